"""Gephi's GEXF.

networkx's reader drops an edge's `kind`, which is its layer, and refuses a file that mixes directed
and undirected edges.
"""

from xml.etree.ElementTree import Element

from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.markup import Attributes, has_root, xml_elements


def recognises(file: InputFile) -> bool:
    return has_root(file.text, "gexf")


def read(file: InputFile) -> None:
    graph = file.new_graph("GEXF", is_directed='type="directed"' in file.text)
    attributes = Attributes()
    for tag, element in xml_elements(file.name, file.text):
        if tag == "attributes":
            for attribute in element:
                title = attribute.get("title", "").replace("networkx_key", "key")
                attributes.declare(element.get("class", "node"), attribute, title)
        elif tag == "node":
            graph.add_node(element.get("id", ""), attributes.of(element, _values(element)))
        elif tag == "edge":
            ends = element.get("source", ""), element.get("target", "")
            graph.add_edge(*ends, attributes.of(element, _values(element)))


def _values(element: Element) -> dict[str, str]:
    built_in = {k: v for k, v in element.items() if k in ("kind", "label", "weight")}
    items = element.findall("attvalues/attvalue")
    return built_in | {item.get("for", item.get("id", "")): item.get("value", "") for item in items}
