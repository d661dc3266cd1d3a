"""What each format's reader hands on, to be joined into one network."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from privnet_tools.formats.common import View
from privnet_tools.formats.tables.table import Table


@dataclass
class Edges:
    """Rows as a file gave them: still directed, repeated and weighted."""

    origin: str
    nodes: Sequence[str]
    layers: Sequence[str]
    layer: np.ndarray  # positions in `layers`
    source: np.ndarray  # positions in `nodes`
    target: np.ndarray
    weight: np.ndarray | None = None
    row: np.ndarray | None = None  # which of the table's rows with a source and a target gave each
    threshold: float | None = None  # the least weight that is a tie, if the table has its own
    is_directed: bool | None = None  # None: the file does not say
    lists_nodes: bool = False  # `nodes` is the file's own list, not gathered from its edges
    is_numbered: bool = False  # `nodes` are only the row numbers of a matrix
    is_named_by_file: bool = False  # the layer has no name but the file's
    has_layer_cells: bool = False  # the layers came from cells, and a cell may list several
    declared_layers: Sequence[str] = ()  # the file lists these layers, so they are never split
    layer_words: Sequence[str] = ()  # the layers' names before a period or a wave was added
    is_survey: bool = False  # the sources answered questions about the targets

    def names_at(self, end: np.ndarray) -> set[str]:
        """The people who occur in `source` or in `target`."""
        return set(compress(self.nodes, np.bincount(end)))

    @property
    def tied(self) -> set[str]:
        return self.names_at(self.source) | self.names_at(self.target)

    def rows(self, keep: np.ndarray) -> "Edges":
        """Only the rows that `keep` picks."""
        names = ("layer", "source", "target", "weight", "row")
        columns = {name: getattr(self, name) for name in names}
        return replace(self, **{name: c[keep] for name, c in columns.items() if c is not None})


@dataclass
class Nodes:
    """A table with a row for each node."""

    table: Table
    key: int | None = None  # the column of names; None: the one that best matches the edges
    is_list: bool = True  # False: it only describes people whom the edges name
    view: View | None = None  # of a separate node table, which gets its roles once it is joined


@dataclass
class Pieces:
    edges: list[Edges] = field(default_factory=list)
    nodes: list[Nodes] = field(default_factory=list)
    layer_labels: dict[str, str] = field(default_factory=dict)  # by the id that the edges use
    group_names: list[str] = field(default_factory=list)  # what this format calls known groups

    def add(self, other: "Pieces") -> None:
        self.edges += other.edges
        self.nodes += other.nodes
        self.layer_labels |= other.layer_labels
        self.group_names += other.group_names
