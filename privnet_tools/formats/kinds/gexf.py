"""Gephi's GEXF.

networkx's reader drops an edge's `kind`, which is its layer, and refuses a file that mixes directed
and undirected edges.
"""

from xml.etree.ElementTree import Element

from privnet_tools.formats.kinds.attributed_graph import Graph, xml_root
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.unpack.markup import xml_elements


def is_gexf(file: InputFile) -> bool:
    return xml_root(file.text) == "gexf"


def read_gexf(file: InputFile, draft: Draft) -> None:
    graph = Graph(file.name, "GEXF edges", file.stem)
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def values(element: Element, *built_in: str) -> dict[str, str]:
        found = {name: element.attrib[name] for name in built_in if name in element.attrib}
        for item in element.findall("attvalues/attvalue"):
            key = item.get("for") or item.get("id", "")
            found[titles.get((element.tag, key), key)] = item.get("value", "")
        found.pop("networkx_key", None)
        return defaults[element.tag] | found

    for tag, element in xml_elements(file.name, file.text):
        if tag == "attributes":
            kind = element.get("class", "node")
            for attribute in element:
                id = attribute.get("id", "")
                title = titles[kind, id] = attribute.get("title", id)
                if default := attribute.findtext("default"):
                    defaults.setdefault(kind, {})[title] = default
        elif tag == "node":
            graph.add_node(element.get("id", ""), values(element, "label"))
            element.clear()
        elif tag == "edge":
            attributes = values(element, "kind", "label", "weight")
            graph.add_edge(element.get("source", ""), element.get("target", ""), attributes)
            element.clear()
    draft.add_graph(graph)
