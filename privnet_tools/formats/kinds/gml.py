"""GML: nested lists of keys and values."""

import html
import re

from privnet_core.support.errors import FormatError
from privnet_tools.formats.kinds.attributed_graph import Graph
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.delimited import opens_with
from privnet_tools.formats.unpack.sources import Source

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]]+')


def is_gml(text: str) -> bool:
    return opens_with(r'graph\s*\[[^,"\n]*(?:".*)?', text)


def parse_gml(source: Source, text: str) -> Graph:
    allowance.check_words(source.name, text, _TOKEN.pattern)
    graph = Graph(source.name, "GML edges", source.stem)
    lists: list[tuple[str, dict[str, str]]] = [("", {})]  # those still open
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
                f"{source.name}, line {line}: {token[:40]} is out of place in GML. "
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
        raise FormatError(f"{source.name} ends inside a [ list. It is cut short: export it again.")
    return graph


def _unescaped(value: str) -> str:
    """Only whole entities: html.unescape alone would also change "R&not"."""
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), value)
