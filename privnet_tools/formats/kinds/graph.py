"""What the reader of every format fills in: people and ties that carry attributes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from operator import itemgetter
from typing import Any

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.limits import charge

Record = dict[str, str]
edge_ends = itemgetter("source", "target")

TWO_MODE = (
    "it is two-mode: it links people to something else, such as events. Export a network of people "
    "by people, such as who shares an event (in Pajek: Network, 2-Mode Network; in UCINET: Data, "
    "Affiliations; in networkx: projected_graph)."
)


@dataclass
class Graph:
    """One network of a file. Its ties come as edges, as a table of edges, or as matrices."""

    name: str
    kind: str
    stem: str  # This names its layer, if nothing else does.
    is_directed: bool | None = None  # None: the file does not say.
    has_labels: bool = True  # An attribute such as "label" names the people in place of their ids.
    is_numbered: bool = False  # The people have no names, but only their positions.
    is_node_table: bool = False  # It only describes the people of other files.
    nodes: list[Record] = field(default_factory=list)
    edges: list[Record] = field(default_factory=list)
    edge_table: Table | None = None  # A format that is a table already is much faster this way.
    # Each has its layer's name, or "". Rows and columns follow the order of the nodes.
    matrices: list[tuple[str, Any]] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)  # those that the file declares, in order
    # The options of `read_network` that the format fixes, unless the user sets them.
    settings: dict[str, Any] = field(default_factory=dict)
    group_names: Sequence[str] = ()  # what else this format calls the known groups

    def add_node(self, id: str, attributes: Record) -> None:
        self.nodes.append(self._record({"id": id}, attributes))

    def add_edge(self, source: str, target: str, attributes: Record) -> None:
        self.edges.append(self._record({"source": source, "target": target}, attributes))

    def number_people(self, count: int, labels: Sequence[str] = (), first: int = 1) -> None:
        """Add people whose ids are their positions."""
        charge(self.name, declared_people=count)
        self.is_numbered = not labels
        for number, label in zip_longest(range(first, first + count), labels, fillvalue=""):
            self.add_node(str(number), {"label": label})

    def numbered(self, word: str) -> Record:
        """The person at this position, counted from 1. Any other word is a ValueError."""
        if not (word[:18].isdecimal() and 1 <= int(word) <= len(self.nodes)):
            raise ValueError(f"{quoted([word])} is not a number from 1 to {len(self.nodes):,}")
        return self.nodes[int(word) - 1]

    def settle_keys(self) -> None:
        """Make networkx's keys the layers if someone chose them, and otherwise drop them.

        networkx numbers each pair's edges from 0, and other tools give each edge an id of its own.
        """
        keys = [edge.pop("key", "") for edge in self.edges]
        pairs = list(map(edge_ends, self.edges))
        are_chosen = {*pairs} != {pair for pair, key in zip(pairs, keys, strict=True) if key == "0"}
        if are_chosen and all(keys) and len(set(keys)) < len(keys):
            for edge, key in zip(self.edges, keys, strict=True):
                edge["key"] = key
            if not vocabulary.find(list(self.edges[0]), vocabulary.LAYER):
                self.settings["layer"] = "key"

    def has_two_sides(self) -> bool:
        """Whether every edge joins two kinds of node, as in a two-mode or a personal network."""
        pairs = set(map(edge_ends, self.edges))
        # networkx and igraph mark the kinds. A few edges can have two sides by chance.
        side = {node["id"]: node.get("bipartite", node.get("type")) for node in self.nodes}
        if len(kinds := set(side.values())) == 2 and None not in kinds:
            return bool(pairs) and all(side.get(a) != side.get(b) for a, b in pairs)
        sources, targets = {a for a, _ in pairs}, {b for _, b in pairs}
        fewer = min(len(sources), len(targets))
        return sources.isdisjoint(targets) and len(pairs) >= 8 and 1 < fewer <= len(pairs) / 2

    def _record(self, own: Record, attributes: Record) -> Record:
        """One row of a table. An attribute that is also called "id" or "source" gets a new name."""
        # Each record is paid for, since a default that is written once is copied into all.
        charge(self.name, characters=40 + 10 * len(attributes) + sum(map(len, attributes.values())))
        return own | {f"{key} attribute" if key in own else key: v for key, v in attributes.items()}
