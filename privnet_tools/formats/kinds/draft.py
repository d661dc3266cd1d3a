"""What the reader of every format works with: one input file, and the draft that it adds to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, View
from privnet_tools.formats.common.options import NODE_TABLE, UNUSED, Options
from privnet_tools.formats.kinds.attributed_graph import Graph, read_graph
from privnet_tools.formats.kinds.network_canvas import Interviews
from privnet_tools.formats.tables.classification import Listed, read_tables
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.headers import to_table
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.decoding import decode
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.formats.unpack.sources import Source, is_workbook
from privnet_tools.formats.unpack.workbook import read_sheets


class NoEdgesError(FormatError):
    """Only side files were given, such as a node table."""


@dataclass(frozen=True)
class InputFile(Source):
    """A file that is decoded once, however many formats look at it."""

    draft: "Draft"

    @cached_property
    def text(self) -> str:
        return decode(self, self.draft.options.encoding, self.draft.report)

    @cached_property
    def sheets(self) -> dict[str, Grid] | None:
        """A workbook's sheets by title, or None for any other file."""
        return read_sheets(self, self.draft.report) if is_workbook(self) else None


class Draft:
    """What the files have given so far. Columns get their roles only once all files are in."""

    def __init__(self, sources: Sequence[Source], options: Options, report: Report) -> None:
        self.sources, self.options, self.report = sources, options, report
        self._tables: list[Table] = []
        self.listed = Listed()
        self._pieces = Pieces()
        self._interviews = Interviews(report)
        self._edge_tables: list[Callable[[Context], Pieces]] = []

    def add(self, pieces: Pieces) -> None:
        """Add edges and nodes that need no more interpreting."""
        self._pieces.add(pieces)

    def add_graph(self, graph: Graph) -> None:
        """Add nodes and edges with attributes, of which one may be the layer or the weight."""
        if not self._interviews.take_graph(graph):
            self._edge_tables.append(partial(read_graph, graph, self.options, report=self.report))

    def add_edge_table(
        self, table: Table, kind: str, nodes: Sequence[Nodes] = (), others: Sequence[str] = ()
    ) -> None:
        """Add a table with an edge in every row. `others` are people who may have no edge."""

        def read(context: Context) -> Pieces:
            pieces = read_edge_list(table, self.options, context, self.report, kind=kind)
            pieces.edges[0].nodes = list(dict.fromkeys([*pieces.edges[0].nodes, *others]))
            return replace(pieces, nodes=[*nodes, *pieces.nodes])

        self._edge_tables.append(read)

    def add_table(self, table: Table) -> None:
        """Add a table that may hold edges, nodes or layers. The user can say which."""
        self._tables.append(replace(table, is_plain=True))

    def add_grid(self, grid: Grid, stem: str) -> None:
        """Add cells of which nothing is known yet, not even whether they have a header."""
        if not self._interviews.take_grid(grid, stem):
            self.add_table(to_table(grid, stem, self.options.layout_of(grid.name), self.report))

    def skip(self, name: str, cause: str = "looks like documentation") -> None:
        self.report.views.append(View(name, UNUSED))
        self.report.notes.append(f"{name} {cause}, and was not read.")

    def finish(self) -> Pieces:
        """The edges and nodes of all the files."""
        options, report, pieces = self.options, self.report, self._pieces
        if study := self._interviews.graph(options):
            self._edge_tables.append(partial(read_graph, study, options, report=report))
        # With a file for each layer, a column that holds one value does not name the layers.
        context = Context(is_one_of_several=len(self._edge_tables) > 1)
        for read in self._edge_tables:
            pieces.add(read(context))
        order = {name: i for i, name in enumerate(self.listed.layer_of)}
        self._tables.sort(key=lambda table: order.get(table.name, len(order)))
        read_tables(self._tables, self.listed, pieces, options, report)
        if not pieces.edges:
            report.views += [nodes.table.view(NODE_TABLE) for nodes in pieces.nodes]
            found = "; ".join(f"{view.name}: {view.kind}" for view in report.views[:5])
            raise NoEdgesError(
                f"No file holds edges ({found or 'all are empty'}). Give the edge list too, or "
                "say that one of these is the edge list (`kind=`)."
            )
        _pay_for_joining(pieces)
        return pieces


def _pay_for_joining(pieces: Pieces) -> None:
    seen: set[str] = set()
    for edges in pieces.edges:
        n_seen = len(seen)
        seen.update(edges.nodes)
        n_names = len(seen) - n_seen + len(edges.layers)
        limits.charge(edges.origin, words=2 * len(edges.nodes), names=n_names)
    for table in (nodes.table for nodes in pieces.nodes):
        n_names = max(len(table.cells) - len(seen), 0) + len(table.cells) // 2
        limits.charge(table.name, words=2 * table.cells.size, names=n_names)
