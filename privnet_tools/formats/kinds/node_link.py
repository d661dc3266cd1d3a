"""Node-link JSON, as networkx, d3, Cytoscape, vis.js, graphology and JSON Graph write it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import as_text, clean
from privnet_tools.formats.kinds.attributed_graph import Graph
from privnet_tools.formats.kinds.draft import Draft, InputFile

Record = dict[str, Any]

_PREAMBLE = r"(?:\s*+(?:```|//).*+)*+\s*+"  # comments, or the fence of pasted code
_WRAPPERS = ("elements", "graph", "graphs", "data", "network", "networks", "layers")
_INNER = ("data", "attributes", "metadata", "properties")
_NODE_KEYS = ("id", "key", "name", "label")
# What the tools add to an edge for their own use.
_OWN = {"id", "index", "SUID", "selected", "shared_name", "shared_interaction", "directed"}


def is_json(file: InputFile) -> bool:
    """Whether it opens as JSON does. A header such as "[id],name" opens otherwise."""
    return re.match(rf'{_PREAMBLE}[\[{{]\s*+["{{\[]', file.text[:5000]) is not None


def read_node_link(file: InputFile, draft: Draft) -> None:
    """Add a graph for each network in the file."""
    # The line ends stay, so that an error names the right line.
    text = re.sub(rf"\A{_PREAMBLE}|```\s*+\Z", lambda cut: "\n" * cut[0].count("\n"), file.text)
    if re.match(r"\s*+\{.*\}[ \t]*+\n\s*+\{", text):  # JSON Lines
        text = "[" + re.sub(r"\}(?=[ \t]*+\n\s*+\{)", "},", text) + "]"
    try:
        # Whole numbers stay text, so that a long id keeps every digit.
        document = json.loads(text, parse_int=str)
    except (ValueError, RecursionError) as error:
        place = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        cause = getattr(error, "msg", "it is nested too deeply")
        raise FormatError(
            f"{file.name}{place}: this is not valid JSON ({cause}). Export it again."
        ) from error
    parts = list(_networks(document, file.stem, depth=0))
    if not parts:
        raise FormatError(
            f'{file.name} is JSON without a network in it. Give a list of "links" or "edges", '
            'each with a "source" and a "target", and a list of "nodes".'
        )
    for title, part in parts:
        name, stem = (f"{file.name} [{title}]", title) if len(parts) > 1 else (file.name, file.stem)
        draft.add_graph(_graph(name, stem, part, draft.report))


def _networks(value: Any, title: str, depth: int) -> Iterator[tuple[str, Record]]:
    """Each object that has a list of edges, wherever a tool puts it, with its name."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        flat = [_flat(item) for item in value if isinstance(item, dict)]
        if ends := next(filter(None, map(_end_keys, flat[:1] + flat[-1:])), None):
            # Edges alone, or Cytoscape's one list of nodes and edges.
            nodes = [item for item in flat if ends[0] not in item]
            yield title, {"nodes": nodes, "edges": [item for item in flat if ends[0] in item]}
            return
    if isinstance(value, dict):
        if any(isinstance(value.get(key), list) for key in ("links", "edges", "adjacency")):
            yield title, value
            return
        if not depth and "nodes" not in value and all(map(_is_names, value.values())):
            pairs = [{"source": a, "target": b} for a, names in value.items() for b in names]
            nodes = list(dict.fromkeys([*value, *(pair["target"] for pair in pairs)]))
            yield title, {"nodes": nodes, "edges": pairs}
            return
    if depth < 3 and isinstance(value, dict | list):
        shared = value.get("nodes") if isinstance(value, dict) else None
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            named = inner if isinstance(inner, dict) else {}
            own = next((named[k] for k in ("name", "label") if isinstance(named.get(k), str)), "")
            name = own or (title if key in _WRAPPERS else key)
            name = f"{title} {name}" if isinstance(name, int) else name
            for found, part in _networks(inner, as_text(name)[:200], depth + 1):
                yield found, {**part, "nodes": part.get("nodes") or shared}


def _graph(name: str, stem: str, network: Record, report: Report) -> Graph:
    graph = Graph(name, "JSON edges", stem)
    if isinstance(about := network.get("graph"), dict) and _is_names(about.get("layers")):
        graph.layers = about["layers"]
    nodes = _nodes(network.get("nodes") or network.get("vertices"))
    edges = list(_edges(name, network, nodes))
    ends = {end for source, target, _ in edges for end in (source, target)}
    key, id_of = _ids(name, nodes, ends, "multigraph" in network, report)
    for position, node in enumerate(nodes):
        graph.add_node(node.pop(key, "") if key else str(position), node)
    for source, target, values in edges:
        graph.add_edge(id_of.get(source, source), id_of.get(target, target), values)
    return graph


def _nodes(given: Any) -> list[dict[str, str]]:
    if isinstance(given, dict):  # the nodes are keyed by their ids
        given = [{**(n if isinstance(n, dict) else {}), "id": id} for id, n in given.items()]
    listed = given if isinstance(given, list) else []  # Some files give only the number of nodes.
    nodes = [_flat(n) if isinstance(n, dict) else {"id": n} for n in listed if n is not None]
    return [
        {clean(k): as_text(v) for k, v in n.items() if k == "id" or _is_value(v)} for n in nodes
    ]


def _edges(
    name: str, network: Record, nodes: list[dict[str, str]]
) -> Iterator[tuple[str, str, dict[str, str]]]:
    lists = [network[key] for key in ("links", "edges") if isinstance(network.get(key), list)]
    if not lists:  # networkx's adjacency form: a list of neighbours for each node
        lists = [
            [{**_flat(to), "source": node.get("id"), "target": to.get("id")} for to in neighbours]
            for node, neighbours in zip(nodes, network["adjacency"], strict=False)
            if isinstance(neighbours, list) and all(isinstance(to, dict) for to in neighbours)
        ]
    known: dict[tuple[str, ...], tuple[tuple[str, str] | None, str | None]] = {}
    for number, edge in enumerate((edge for edges in lists for edge in edges), 1):
        if isinstance(edge, list):  # two ends, then perhaps a weight, a layer or attributes
            rest = edge[2] if len(edge) > 2 else {}
            is_weight = not isinstance(rest, str) or rest.lstrip("-").isdecimal()
            rest = rest if isinstance(rest, dict) else {"weight" if is_weight else "layer": rest}
            edge = rest | dict(zip(("source", "target"), edge, strict=False))
        record = _flat(edge) if isinstance(edge, dict) else {}
        if (keys := tuple(record)) not in known:
            layers = vocabulary.find(keys, vocabulary.LAYER)
            known[keys] = _end_keys(record), keys[layers[0]] if layers else None
        end_keys, layer_key = known[keys]
        ends = [_end(record.pop(key)) for key in end_keys or ()]
        if not ends or not all(ends):
            raise FormatError(
                f'{name}: edge {number:,} lacks a "source" or a "target". Give each edge both.'
            )
        values = {clean(k): as_text(v) for k, v in record.items() if k not in _OWN and _is_value(v)}
        # A numeric key only tells parallel edges apart, and is no layer.
        if values.get("key", "").isdecimal() or "attributes" in edge:
            values.pop("key", None)
        if layer_key and _is_names(record[layer_key]):
            for layer in record[layer_key]:
                yield ends[0], ends[1], values | {clean(layer_key): layer}
        else:
            yield ends[0], ends[1], values


def _ids(
    name: str, nodes: list[dict[str, str]], ends: set[str], is_networkx: bool, report: Report
) -> tuple[str | None, dict[str, str]]:
    """The attribute that identifies a node, and the id for each end that is given otherwise."""
    columns = {key: [node.get(key, "") for node in nodes] for key in _NODE_KEYS}
    usable = [key for key, ids in columns.items() if len(set(ids) - {""}) == len(nodes)]
    key = max(usable or ["id"], key=lambda key: len(ends.intersection(columns[key])))
    ids, positions = columns[key], [str(i) for i in range(len(nodes) + 1)]
    by_position = dict(zip(positions, ids if usable else positions[:-1], strict=False))
    could_be_positions = ends <= by_position.keys()
    if ends <= set(ids) and (usable or any(ids)):
        if could_be_positions and not is_networkx and any(by_position[e] != e for e in ends):
            report.doubts.append(
                f'{name}: the ends of the edges were matched to each node\'s "{key}". If they are '
                "positions in the list of nodes, as in older d3, write the ids in their place."
            )
        return key, {}
    if could_be_positions:
        return key if usable else None, by_position
    if ends <= set(positions[1:]) and not ends & set(ids):
        report.doubts.append(
            f"{name}: the ends of the edges were read as positions in the list of nodes, counted "
            f"from 1, so that 1 is {quoted(ids[:1])}. If that is wrong, give each node an id."
        )
        return key if usable else None, dict(zip(positions[1:], by_position.values(), strict=True))
    if nodes and not ends & set(ids) and any(map(str.isdecimal, ends)):
        unknown = quoted(sorted(ends - by_position.keys()), 1)
        raise FormatError(
            f"{name} lists {len(nodes):,} nodes, and no node {unknown}. "
            "Give each end as a node's id, or as its position counted from 0."
        )
    return key, {}


def _flat(record: Record) -> Record:
    inner = [record[key] for key in _INNER if isinstance(record.get(key), dict)]
    return {k: v for part in (*inner, record) for k, v in part.items()} if inner else dict(record)


def _end_keys(record: Record) -> tuple[str, str] | None:
    keys = list(record)[:200]
    ends = vocabulary.possible_ends(keys)
    return None if ends is None else (keys[ends[0]], keys[ends[1]])


def _end(value: Any) -> str:
    """The id of an edge's end. After a layout, d3 saves the whole node in place of its id."""
    if isinstance(value, dict):
        value = next((value[key] for key in (*_NODE_KEYS, "index") if key in value), None)
    return as_text(value)


def _is_value(value: Any) -> bool:
    return not isinstance(value, dict | list)


def _is_names(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)
