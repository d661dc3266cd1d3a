"""GML: nested lists of keys and values.

networkx's reader refuses what other tools write: a repeated edge, or an accent in a name.
"""

import html
import re

from privnet_core.support.errors import FormatError
from privnet_tools.formats.kinds.attributed_graph import Graph
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.unpack.delimited import opens_with

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]]+')


def is_gml(file: InputFile) -> bool:
    return opens_with(r'graph\s*\[[^,"\n]*(?:".*)?', file.text)


def read_gml(file: InputFile, draft: Draft) -> None:
    text = file.text
    graph = Graph(file.name, "GML edges", file.stem)
    lists: list[tuple[str, dict[str, str]]] = [("", {})]  # the lists whose "]" is still to come
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token.startswith("#"):
            continue
        if key is None and token == "]" and len(lists) > 1:
            kind, values = lists.pop()
            if kind == "node" and len(lists) == 2:
                graph.add_node(values.pop("id", ""), values)
            elif kind == "edge" and len(lists) == 2:
                graph.add_edge(values.pop("source", ""), values.pop("target", ""), values)
        elif token == "]" or (key is None and not re.match(r"\w", token)):
            line = text.count("\n", 0, match.start()) + 1
            raise FormatError(
                f"{file.name}, line {line}: {token[:40]} is out of place in GML. "
                "Check the brackets and quotation marks before it."
            )
        elif key is None:
            key = token.lower() if token.lower() in ("id", "source", "target") else token
        elif token == "[":
            lists.append((key.lower(), {}))
            key = None
        else:
            lists[-1][1][key], key = _unescaped(token.strip('"')), None
    if len(lists) > 1:
        raise FormatError(f"{file.name} ends inside a [ list. It is cut short: export it again.")
    draft.add_graph(graph)


def _unescaped(value: str) -> str:
    """The text with entities such as &amp; decoded. html.unescape would also change "R&not"."""
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), value)
