"""What a user can say about files, where the reader would otherwise infer it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common.cells import as_text
from privnet_tools.formats.common.report import quoted

# A name, or a position counted from 1. None: infer it. False: there is no such column.
Column = str | int | None
Columns = Sequence[str | int]

EDGE_LIST, NOMINATIONS, ROSTER, MATRIX, NODE_TABLE, LAYER_TABLE, UNUSED = KINDS = (
    "edge list",
    "nominations",
    "roster",
    "adjacency matrix",
    "node table",
    "layer table",
    "not used",
)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How to read a table."""

    kind: str | None = None  # one of KINDS
    header: bool | None = None
    sizes: bool | None = None  # the first line counts the nodes and the edges
    comments: bool | None = None  # whether # or % starts a comment in a line that could be data
    source: Column | Columns = None  # in a list, the columns that together name one person
    target: Column | Columns = None
    layer: Column | Columns = None  # in a list, each column is a layer of weights
    target_layer: Column = None
    weight: Column = None
    within: Column = None  # each of its values, such as a school, numbers its own people
    nominations: Columns | None = None  # their cells name people
    roster: Columns | None = None  # each is named for a person, and its cells say yes or no
    time: Column | Columns = None  # in a list, a date and a time of day
    period: str | float | None = None  # cuts the times into layers: "day", "15min", 3600
    split: str | bool | None = None  # what separates several names or relations in a cell
    missing: Sequence[str | float] | str | float | None = None  # codes for nobody or no answer
    node: Column | Columns = None  # a node table's column of the names that the edges use

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            raise SettingError(f'kind is "{self.kind}". Choose from {quoted(KINDS, 9)}.')
        if not (self.split is None or isinstance(self.split, bool | str)) or self.split == "":
            raise SettingError(f'split is {self.split!r}. Give a separator such as ";", or False.')

    def is_header(self, first_row: Sequence[str]) -> bool | None:
        """Whether there is a header: as told, or True if columns were named by this row's cells."""
        told = (self.source, self.target, self.nominations, self.roster)
        columns = chain(*(c if isinstance(c, list | tuple) else [c] for c in told))
        names = {c for c in columns if isinstance(c, str) and not c.isdecimal()}
        return True if self.header is None and names and names <= {*first_row} else self.header

    @property
    def missing_codes(self) -> list[str] | None:
        if self.missing is None:
            return None
        if isinstance(self.missing, str) or not isinstance(self.missing, Iterable):
            return [] if self.missing is False else [as_text(self.missing)]
        return list(map(as_text, self.missing))


@dataclass(frozen=True, kw_only=True)
class Options(Layout):
    """How to read a set of files. The layout applies to each table without one of its own."""

    encoding: str | None = None
    threshold: float | None = None  # the least weight that is an edge
    groups: str | bool | None = None  # None takes an obvious attribute, and False takes none.
    keep_ids: bool = False  # name nodes by their ids even where they have labels
    layouts: Mapping[str, Layout] = field(default_factory=dict)  # by `View.name`

    def layout_of(self, name: str) -> Layout:
        return self.layouts.get(name, self)
