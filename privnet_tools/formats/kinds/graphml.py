"""GraphML: layers from an edge attribute, from several graphs in one file, or a file a layer.

networkx's reader silently keeps only a file's first graph. It also refuses NaN in a whole-number
attribute, and a mix of directed and undirected edges.
"""

import json
from collections import Counter
from contextlib import suppress
from xml.etree.ElementTree import Element

from privnet_core.support.errors import FormatError
from privnet_tools.formats.kinds.attributed_graph import Graph, xml_root
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.unpack.markup import xml_elements

LAYER_LIST = "privnet_layers"  # keeps the order of the layers, and the empty ones


def is_graphml(file: InputFile) -> bool:
    return xml_root(file.text) == "graphml"


def read_graphml(file: InputFile, draft: Draft) -> None:
    graph = Graph(file.name, "GraphML edges", file.stem)
    names: dict[tuple[str, str], str] = {}  # igraph uses one key id for a graph and for a node
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    edges_until: dict[Element, int] = {}

    def data(element: Element) -> dict[str, str]:
        values = dict(defaults.get(element.tag, {}))
        for item in element.findall("data"):
            key = item.get("key", "")
            if not len(item):
                name = names.get((element.tag, key)) or names.get(("all", key), key)
                values[name] = item.text or ""
            elif label := item.findtext(".//NodeLabel"):  # yEd keeps the label inside its drawing
                values["label"] = label
        return values

    for tag, element in xml_elements(file.name, file.text):
        if tag == "key":
            domain, id = element.get("for", "all"), element.get("id", "")
            name = names[domain, id] = element.get("attr.name", id)
            for kind in defaults if element.findtext("default") else ():
                if domain in (kind, "all"):
                    defaults[kind][name] = element.findtext("default", "")
        elif tag == "node":
            graph.add_node(element.get("id", ""), data(element))
            element.clear()
        elif tag == "edge":
            graph.add_edge(element.get("source", ""), element.get("target", ""), data(element))
            element.clear()
        elif tag == "hyperedge":
            raise FormatError(f"{file.name} has hyperedges. Export them as pairs of nodes.")
        elif tag == "graph":
            edges_until[element] = len(graph.edges)
            listed = data(element).get(LAYER_LIST, "[]")
            with suppress(ValueError, TypeError, RecursionError):
                graph.layers += map(str, json.loads(listed))
        elif tag == "graphml" and len(parts := element.findall("graph")) > 1:
            if ("all", "networkCanvasType") in names:
                break  # Network Canvas writes a graph for each interview, not for each layer.
            named = [(data(p).get("name") or p.get("id"), edges_until[p]) for p in parts]
            _graphs_as_layers(graph, named)
    draft.add_graph(graph)


def _graphs_as_layers(graph: Graph, parts: list[tuple[str | None, int]]) -> None:
    """Make each graph in the file a layer. A part is its name and the index after its last edge."""
    start, uses = 0, Counter(name for name, _ in parts)
    for number, (name, end) in enumerate(parts, 1):
        layer = name if name and uses[name] == 1 else str(number)
        if not any("layer" in edge for edge in graph.edges[start:end]):
            graph.layers.append(layer)
        for edge in graph.edges[start:end]:
            edge.setdefault("layer", layer)
        start = end
    merged: dict[str, dict[str, str]] = {}
    for node in graph.nodes:
        merged.setdefault(node["id"], {}).update(node)
    graph.nodes = list(merged.values())
