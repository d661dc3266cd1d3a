"""GraphML: layers from an edge attribute, from several graphs in one file, or a file a layer.

networkx's reader silently keeps only a file's first graph. It also refuses NaN in a whole-number
attribute, and a mix of directed and undirected edges.
"""

import json
from contextlib import suppress
from xml.etree.ElementTree import Element

from privnet_tools.formats.kinds.graph import Graph, edge_ends
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.markup import Attributes, has_root, xml_elements

LAYER_LIST = "privnet_layers"  # keeps the order of the layers, and the empty ones


def recognises(file: InputFile) -> bool:
    return has_root(file.text, "graphml")


def read(file: InputFile) -> None:
    graph = file.new_graph("GraphML", is_directed='edgedefault="directed"' in file.text)
    attributes = Attributes()
    boxes = {}  # yEd draws a box around a group of people, and saves it as a node that holds them.
    parts: dict[Element, tuple[str, int]] = {}  # each graph's name, and where its edges end
    for tag, element in xml_elements(file.name, file.text):
        id, kind = element.get("id", ""), element.get("for", "all")
        if tag == "key":
            for each in ("node", "edge", "graph") if kind == "all" else [kind]:
                attributes.declare(each, element, element.get("attr.name"))
        elif tag == "node" and element.get("yfiles.foldertype"):
            boxes[id] = _values(element).get("label", id)
        elif tag == "node":
            graph.add_node(id, attributes.of(element, _values(element)))
        elif tag == "edge":
            # networkx saves the key of a parallel edge as its id.
            ends = element.get("source", ""), element.get("target", "")
            graph.add_edge(*ends, {"key": id} | attributes.of(element, _values(element)))
        elif tag == "hyperedge":
            raise file.error("it has hyperedges. Export them as pairs of people.")
        elif tag == "graph":
            about = attributes.of(element, _values(element))
            parts[element] = about.get("name") or id, len(graph.edges)
            with suppress(ValueError, TypeError, RecursionError):
                graph.layers += map(str, json.loads(about.get(LAYER_LIST, "[]")))
        # Network Canvas writes a graph for each interview, not for each layer.
        elif tag == "graphml" and ("node", "networkCanvasType") not in attributes.names:
            _graphs_as_layers(graph, [parts[each] for each in element.findall("graph")])
    if boxes:
        _boxes_as_groups(file, graph, boxes)


def _values(element: Element) -> dict[str, str]:
    values = {}
    for item in element.findall("data"):
        if not len(item):
            values[item.get("key", "")] = item.text or ""
        elif label := item.findtext(".//NodeLabel"):  # yEd keeps the label inside its drawing.
            values["label"] = label
    return values


def _boxes_as_groups(file: InputFile, graph: Graph, boxes: dict[str, str]) -> None:
    """Give each person the label of their box. The id "n0::n1" is inside the box "n0"."""
    for node in graph.nodes:
        node.setdefault("group", boxes.get(node["id"].rpartition("::")[0], ""))
    ties = [edge for edge in graph.edges if boxes.keys().isdisjoint(edge_ends(edge))]
    file.note(f"yEd's boxes were read as groups, not as people: {len(boxes):,} in all.")
    if len(ties) < len(graph.edges):
        said = "lines that end at a box were left out. If they are ties, draw them to people."
        file.note(said, is_doubt=True)
    graph.edges = ties


def _graphs_as_layers(graph: Graph, parts: list[tuple[str, int]]) -> None:
    """Make each graph in the file a layer. A part is its name and the index after its last edge."""
    if len(parts) < 2:
        return
    start = 0
    are_named = len({name for name, _ in parts} - {""}) == len(parts)
    for number, (name, end) in enumerate(parts, 1):
        layer = name if are_named else str(number)
        if not any("layer" in edge for edge in graph.edges[start:end]):
            graph.layers.append(layer)
        for edge in graph.edges[start:end]:
            edge.setdefault("layer", layer)
        start = end
    merged: dict[str, dict[str, str]] = {}
    for node in graph.nodes:
        merged.setdefault(node["id"], {}).update(node)
    graph.nodes = list(merged.values())
