"""Node-link JSON, as networkx, d3, Cytoscape, vis.js, graphology and JSON Graph write it."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.cells import as_text, clean
from privnet_tools.formats.kinds.graph import Record
from privnet_tools.formats.kinds.input_file import InputFile

_PREAMBLE = r"(?:\s*+(?:```|//).*+)*+\s*+"  # comments, or the fence of pasted code
_WRAPPERS = ("elements", "graph", "graphs", "data", "network", "networks", "layers")
_NODE_KEYS = ("id", "key", "name", "label")
# What the tools add to an edge for their own use.
_OWN = {"id", "index", "SUID", "selected", "shared_name", "shared_interaction", "directed"}


def recognises(file: InputFile) -> bool:
    """Whether it opens as JSON does. A header such as "[id],name" opens otherwise."""
    return bool(re.match(rf'{_PREAMBLE}[\[{{]\s*+["{{\[]', file.text[:5000]))


def read(file: InputFile) -> None:
    """Add a graph for each network in the file."""
    # The line ends stay, so that an error names the right line.
    text = re.sub(rf"\A{_PREAMBLE}|```\s*+\Z", lambda cut: "\n" * cut[0].count("\n"), file.text)
    if re.match(r"\s*+\{.*\}[ \t]*+\n\s*+\{", text):  # JSON Lines
        text = "[" + re.sub(r"\}(?=[ \t]*+\n\s*+\{)", "},", text) + "]"
    try:
        # Whole numbers stay text, so that a long id keeps every digit.
        parts = list(_networks(json.loads(text, parse_int=str), file.stem, depth=0))
    except (ValueError, RecursionError) as error:
        cause, line = getattr(error, "msg", "it is nested too deeply"), getattr(error, "lineno", 0)
        raise file.error(f"this is not valid JSON ({cause}). Export it again.", line) from error
    if not parts:
        raise file.error(
            'it is JSON without a network in it. Give a list of "links" or "edges", each with a '
            '"source" and a "target", and a list of "nodes".'
        )
    for title, network in parts:
        graph = file.new_graph("JSON", is_directed=network.get("directed") is True or None)
        if len(parts) > 1:
            graph.name, graph.stem = f"{file.name} [{title}]", title
        if isinstance(about := network.get("graph"), dict) and _is_names(about.get("layers")):
            graph.layers = about["layers"]
        nodes = _nodes(network.get("nodes") or network.get("vertices"))
        edges = list(_edges(file, network, nodes))
        ends = {end for source, target, _ in edges for end in (source, target)}
        key, id_of = _ids(file, nodes, ends, is_networkx="multigraph" in network)
        for position, node in enumerate(nodes):
            graph.add_node(node.pop(key, "") if key else str(position), node)
        for source, target, values in edges:
            graph.add_edge(id_of.get(source, source), id_of.get(target, target), values)


def _networks(value: Any, title: str, depth: int) -> Iterator[tuple[str, dict]]:
    """Each object that has a list of edges, wherever a tool puts it, with its name."""
    if isinstance(value, list):
        items = list(map(_flat, value))
        if items and (ends := _end_keys(items[0]) or _end_keys(items[-1])):
            # Edges alone, or Cytoscape's one list of nodes and edges.
            nodes = [item for item in items if ends[0] not in item]
            yield title, {"nodes": nodes, "edges": [item for item in items if ends[0] in item]}
            return
        value = {f"{title} {number}": inner for number, inner in enumerate(value, 1)}
    if not isinstance(value, dict):
        return
    if any(isinstance(value.get(key), list) for key in ("links", "edges", "adjacency")):
        yield title, value
    elif not depth and "nodes" not in value and all(map(_is_names, value.values())):
        pairs = [[name, other] for name, others in value.items() for other in others]
        yield title, {"nodes": dict.fromkeys(chain(value, *pairs)), "edges": pairs}
    elif depth < 3:
        for key, inner in value.items():
            own = _values(inner) if isinstance(inner, dict) else {}
            name = own.get("name") or own.get("label") or (title if key in _WRAPPERS else key)
            for found, part in _networks(inner, clean(name)[:200], depth + 1):
                yield found, {**part, "nodes": part.get("nodes") or value.get("nodes")}


def _nodes(given: Any) -> list[Record]:
    if isinstance(given, dict):  # The nodes are keyed by their ids.
        return [_values(_flat(node)) | {"id": clean(id)} for id, node in given.items()]
    listed = given if isinstance(given, list) else []  # Some files give only the number of nodes.
    return [_values(_flat(n)) if isinstance(n, dict) else {"id": as_text(n)} for n in listed]


def _edges(
    file: InputFile, network: dict, nodes: list[Record]
) -> Iterator[tuple[str, str, Record]]:
    lists = [network[key] for key in ("links", "edges") if isinstance(network.get(key), list)]
    if not lists:  # networkx's adjacency form has a list of neighbours for each node.
        lists = [
            [[node.get("id"), to.get("id"), to] for to in map(_flat, neighbours)]
            for node, neighbours in zip(nodes, network["adjacency"], strict=False)
            if isinstance(neighbours, list)
        ]
    end_keys = None
    for number, edge in enumerate((edge for edges in lists for edge in edges), 1):
        record = _flat(_as_object(edge) if isinstance(edge, list) else edge)
        end_keys = end_keys or _end_keys(record)
        ends = [_end(record.pop(key, None)) for key in end_keys or ()]
        if not ends or not all(ends):
            raise file.error(
                f'edge {number:,} lacks a "source" or a "target". Give each edge both.'
            )
        values = {key: value for key, value in _values(record).items() if key not in _OWN}
        listed = [key for key in record if _is_names(record[key])]
        if found := listed and vocabulary.find(listed, vocabulary.LAYER):
            for layer in record[listed[found[0]]]:
                yield ends[0], ends[1], values | {"layer": layer}
        else:
            yield ends[0], ends[1], values


def _as_object(edge: list) -> dict:
    """An edge that was given as two ends, and then perhaps a weight, a layer or attributes."""
    rest = edge[2] if len(edge) > 2 else {}
    if not isinstance(rest, dict):
        is_weight = not isinstance(rest, str) or rest.lstrip("-").isdecimal()
        rest = {"weight" if is_weight else "layer": rest}
    return rest | dict(zip(("source", "target"), edge, strict=False))


def _ids(
    file: InputFile, nodes: list[Record], ends: set[str], is_networkx: bool
) -> tuple[str | None, dict[str, str]]:
    """The attribute that identifies a node, and the id for each end that is a position."""
    columns = {key: [node.get(key, "") for node in nodes] for key in _NODE_KEYS}
    usable = [key for key, ids in columns.items() if len(set(ids) - {""}) == len(nodes)]
    key = max(usable or ["id"], key=lambda key: len(ends.intersection(columns[key])))
    ids = columns[key]
    by_position = {str(i): id if usable else str(i) for i, id in enumerate(ids)}
    could_be_positions = ends <= by_position.keys()
    if ends <= set(ids) and any(ids):
        if could_be_positions and not is_networkx and any(by_position[e] != e for e in ends):
            file.note(
                f'the ends of the edges were matched to each node\'s "{key}". If they are '
                "positions in the list of nodes, as in older d3, write the ids in their place.",
                is_doubt=True,
            )
    elif could_be_positions:
        return key if usable else None, by_position
    elif nodes and ends.isdisjoint(ids) and any(map(str.isdecimal, ends)):
        raise file.error(
            f"it lists {len(nodes):,} nodes, and no node {quoted([max(ends - {*by_position})])}. "
            "Give each end as a node's id, or as its position counted from 0."
        )
    return key, {}


def _flat(record: Any) -> dict:
    """An object together with the attributes inside it. Anything else gives an empty one."""
    if not isinstance(record, dict):
        return {}
    inner = map(record.get, ("data", "attributes", "metadata", "properties"))
    return {k: v for part in (*inner, record) if isinstance(part, dict) for k, v in part.items()}


def _values(record: dict) -> Record:
    """Its plain values as text. An id may be a list, as networkx writes a tuple."""
    plain = ((k, v) for k, v in record.items() if k == "id" or not isinstance(v, dict | list))
    return {clean(key): as_text(value) for key, value in plain}


def _end_keys(record: dict) -> list[str]:
    keys = list(record)[:200]
    return [keys[position] for position in vocabulary.possible_ends(keys) or ()]


def _end(value: Any) -> str:
    """The id of an edge's end. After a layout, d3 saves the whole node in place of its id."""
    if isinstance(value, dict):
        value = next((value[key] for key in (*_NODE_KEYS, "index") if key in value), None)
    return as_text(value)


def _is_names(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)
