"""Gephi's GEXF.

networkx's reader drops an edge's `kind`, which is its layer, and refuses a file that mixes directed
and undirected edges.
"""

from xml.etree.ElementTree import Element

from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.markup import has_root, xml_elements


def recognises(file: InputFile) -> bool:
    return has_root(file.text, "gexf")


def read(file: InputFile) -> None:
    graph = file.new_graph("GEXF", is_directed='type="directed"' in file.text)
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def values(element: Element, *built_in: str) -> dict[str, str]:
        found = {name: element.attrib[name] for name in built_in if name in element.attrib}
        for item in element.findall("attvalues/attvalue"):
            key = item.get("for") or item.get("id", "")
            found[titles.get((element.tag, key), key)] = item.get("value", "")
        element.clear()
        return defaults[element.tag] | found

    for tag, element in xml_elements(file.name, file.text):
        if tag == "attributes":
            kind = element.get("class", "node")
            for attribute in element:
                id = attribute.get("id", "")
                title = titles[kind, id] = attribute.get("title", id).replace("networkx_key", "key")
                if default := attribute.findtext("default"):
                    defaults.setdefault(kind, {})[title] = default
        elif tag == "node":
            graph.add_node(element.get("id", ""), values(element, "label"))
        elif tag == "edge":
            ends = element.get("source", ""), element.get("target", "")
            graph.add_edge(*ends, values(element, "kind", "label", "weight"))
