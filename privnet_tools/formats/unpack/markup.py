"""XML that may come from a stranger."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import damage_reported


def refuse_entities(name: str, xml: str) -> None:
    """Refuse what could reach other files or grow without end. The fast parser is then safe."""
    if "<!ENTITY" in xml or "<!ATTLIST" in xml:
        raise FormatError(
            f"{name} defines XML entities or defaults, which could reach other files or grow "
            "without end. Export it again without a DOCTYPE."
        )


def xml_elements(name: str, xml: str) -> Iterator[tuple[str, Element]]:
    """Each element as it closes, with its tag, and without namespaces."""
    refuse_entities(name, xml)
    with damage_reported(name, "XML file"):
        for _, element in iterparse(io.StringIO(xml.lstrip())):
            element.tag = element.tag.rpartition("}")[2]
            yield element.tag, element


def has_root(text: str, tag: str) -> bool:
    """Whether the text is XML that opens with this element."""
    return bool(re.match(rf"(?s)\s*+(?=<).*?<(\w+:)?{tag}\b", text[:5000]))


class Attributes:
    """The attributes that a graph file declares for each kind of element, with their defaults."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, str], str] = {}  # igraph uses one id for a graph and a node
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)

    def declare(self, kind: str, declaration: Element, name: str | None) -> None:
        id = declaration.get("id", "")
        self.names[kind, id] = name or id
        if default := declaration.findtext("default"):
            self.defaults[kind][name or id] = default

    def of(self, element: Element, values: dict[str, str]) -> dict[str, str]:
        """An element's values by name, from those by id. It is then emptied, to save memory."""
        element.clear()
        named = {self.names.get((element.tag, id), id): value for id, value in values.items()}
        return self.defaults[element.tag] | named
