"""GraphML: layers from an edge attribute, from several graphs in one file, or a file a layer.

networkx's reader silently keeps only a file's first graph. It also refuses NaN in a whole-number
attribute, and a mix of directed and undirected edges.
"""

import json
from contextlib import suppress
from xml.etree.ElementTree import Element

from privnet_tools.formats.kinds.graph import Graph
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.markup import has_root, xml_elements

LAYER_LIST = "privnet_layers"  # keeps the order of the layers, and the empty ones


def recognises(file: InputFile) -> bool:
    return has_root(file.text, "graphml")


def read(file: InputFile) -> None:
    graph = file.new_graph("GraphML", is_directed='edgedefault="directed"' in file.text)
    names: dict[tuple[str, str], str] = {}  # igraph uses one key id for a graph and for a node
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
    boxes = set()
    parts: dict[Element, tuple[str, int]] = {}  # each graph's name, and where its edges end

    def data(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for item in element.findall("data"):
            key = item.get("key", "")
            if not len(item):
                values[names.get((element.tag, key), key)] = item.text or ""
            elif label := item.findtext(".//NodeLabel"):  # yEd keeps the label inside its drawing
                values["label"] = label
        element.clear()
        return values

    for tag, element in xml_elements(file.name, file.text):
        id = element.get("id", "")
        if tag == "key":
            for kind in defaults:
                if element.get("for", "all") in (kind, "all"):
                    name = names[kind, id] = element.get("attr.name", id)
                    if default := element.findtext("default"):
                        defaults[kind][name] = default
        elif tag == "node" and element.get("yfiles.foldertype"):
            # yEd draws a box around a group of people, and saves it as a node that holds them.
            boxes.add(id)
            box = data(element).get("label", id)
            for node in reversed(graph.nodes):
                if "group" in node or not node["id"].startswith(f"{id}::"):
                    break
                node["group"] = box
        elif tag == "node":
            graph.add_node(id, data(element))
        elif tag == "edge":
            # networkx saves the key of a parallel edge as its id.
            ends = element.get("source", ""), element.get("target", "")
            graph.add_edge(*ends, {"key": id} | data(element))
        elif tag == "hyperedge":
            raise file.error("it has hyperedges. Export them as pairs of people.")
        elif tag == "graph":
            about = data(element)
            parts[element] = about.get("name") or id, len(graph.edges)
            with suppress(ValueError, TypeError, RecursionError):
                graph.layers += map(str, json.loads(about.get(LAYER_LIST, "[]")))
        # Network Canvas writes a graph for each interview, not for each layer.
        elif tag == "graphml" and ("node", "networkCanvasType") not in names:
            _graphs_as_layers(graph, [parts[each] for each in element.findall("graph")])
    if boxes:
        ties = [edge for edge in graph.edges if boxes.isdisjoint([edge["source"], edge["target"]])]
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
