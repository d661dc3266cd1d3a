"""Read tables: propose a reading for each, build what it says, and account for the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Options, Reading, Report, View, counted, quoted, vocabulary
from privnet_tools.formats.common.options import LAYER_TABLE, MATRIX, NODE_TABLE, UNUSED, is_named
from privnet_tools.formats.tables.account import Account
from privnet_tools.formats.tables.builder.matrix import build_matrix
from privnet_tools.formats.tables.builder.rows import cut, filled_down, without_skipped
from privnet_tools.formats.tables.builder.ties import build_ties
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.propose import tools
from privnet_tools.formats.tables.propose.answers import propose_answers
from privnet_tools.formats.tables.propose.cells import propose_cells
from privnet_tools.formats.tables.propose.header import propose_header, sure_header_row
from privnet_tools.formats.tables.propose.kinds import propose_kinds
from privnet_tools.formats.tables.propose.other_rows import propose_other_rows
from privnet_tools.formats.tables.propose.proposal import Context, Proposal
from privnet_tools.formats.tables.propose.roles import propose_roles
from privnet_tools.formats.tables.propose.survey import scope_of
from privnet_tools.formats.tables.propose.times import propose_clock
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.decoding import decode
from privnet_tools.formats.unpack.delimited import Grid, read_grid
from privnet_tools.formats.unpack.limits import one_read
from privnet_tools.formats.unpack.sources import File, gather, is_workbook
from privnet_tools.formats.unpack.workbook import read_sheets

_PROSE_SHEET = re.compile(r"(?i)read ?me|codebook|notes?$|about$|info$|instructions?$|legend$")
_WITHOUT_TIES = (NODE_TABLE, LAYER_TABLE, UNUSED)


@dataclass
class Listed:
    """What a config file says about the files given with it, by their names."""

    layer_of: dict[str, str] = field(default_factory=dict)
    kind_of: dict[str, str] = field(default_factory=dict)


def start_grid(grid: Grid, stem: str, told: Reading, report: Report) -> Proposal:
    """Find the table in a grid. Its kind and its roles wait until all the files are in."""
    if not len(grid.cells):
        raise FormatError(f"{grid.name} is empty. Export it again, or leave it out.")
    whole = Table(grid.name, None, grid.cells, grid.lines, stem, is_plain=True)
    proposal = Proposal(whole, told, report, grid)
    report.views.append(proposal.view)
    with proposal.shown():
        propose_header(proposal, grid)
        proposal.table = without_skipped(cut(grid, stem, proposal.reading), told)
        tools.propose_by_tool(proposal)
        propose_other_rows(proposal)
    return proposal


def read_graph_ties(
    table: Table, kind: str, told: Reading, context: Context, report: Report
) -> Pieces:
    """The ties of a graph file of this kind, whose attributes are the table's columns."""
    proposal = Proposal(without_skipped(table, told), told, report)
    proposal.view.kind, proposal.context = kind, context
    report.views.append(proposal.view)
    tools.propose_by_statnet(proposal)
    return _read_ties(proposal)


def read_tables(proposals: Sequence[Proposal], listed: Listed, pieces: Pieces) -> None:
    """Add the plain tables to `pieces`, which holds what the files in other formats gave."""
    labels = {id: label for each in proposals for id, label in _labels(each.table)}
    for proposal in proposals:
        name = proposal.table.name
        proposal.suggest(kind=listed.kind_of.get(name))
        proposal.context = Context(is_one_of_several=True, is_one_layer=name in listed.layer_of)
        proposal.context.labels = {} if _labels(proposal.table) else labels
        proposal.table = replace(
            proposal.table, stem=listed.layer_of.get(name, proposal.table.stem)
        )
    context = Context(people=propose_kinds(proposals, pieces.edges))
    with_ties = [each for each in proposals if each.reading.kind not in _WITHOUT_TIES]
    for proposal in (each for each in proposals if each not in with_ties):
        with proposal.shown():
            pieces.add(_read_side_table(proposal, context))
    context.is_one_of_several = len(pieces.edges) + len(with_ties) > 1
    context.layer_ids = () if context.is_one_of_several else pieces.layer_labels
    for proposal in with_ties:
        own = proposal.context
        proposal.context = replace(context, is_one_layer=own.is_one_layer, labels=own.labels)
        pieces.add(_read_ties(proposal))


def _labels(table: Table) -> list[list[str]]:
    """Each id with its label, if the table has a column of each."""
    keys = table.called(vocabulary.NODE_KEY)
    return table.cells[:, [keys[0], keys[-1]]].tolist() if keys[1:] else []


def _read_ties(proposal: Proposal) -> Pieces:
    context, report = proposal.context, proposal.report
    with proposal.shown():
        if proposal.reading.kind == MATRIX:
            proposal.reading = proposal.reading.without_roles()
            propose_answers(proposal)
            pieces = build_matrix(proposal.table, proposal.reading, report)
        else:
            propose_roles(proposal)
            if proposal.table.is_plain:
                propose_cells(proposal)
            propose_answers(proposal)
            propose_clock(proposal)
            pieces = build_ties(
                proposal.table, proposal.reading, context.people, context.layers, report
            )
        account = Account(proposal)
        account.of_ties(pieces.edges[0])
        account.of_skipped()
    return pieces


def _read_side_table(proposal: Proposal, context: Context) -> Pieces:
    """A node table or a layer table. What it says about the people also goes into `context`."""
    table = proposal.table = filled_down(proposal.table, proposal.reading)
    proposal.reading = proposal.reading.without_roles()
    if proposal.reading.kind == UNUSED:
        return Pieces()
    proposal.view.summary = counted(len(table.cells), "row")
    Account(proposal).of_skipped()
    if proposal.reading.kind == LAYER_TABLE:
        key = table.find(*vocabulary.LAYER_ID) or 0
        others = (
            c for c in [*table.called(vocabulary.LAYER_LABEL), *range(table.width)] if c != key
        )
        return Pieces(
            layer_labels={id: name for id, name in table.cells[:, [key, next(others, key)]] if id}
        )
    keys = table.called(vocabulary.NODE_KEY)
    context.people.update(table.cells[:, keys or [0]].ravel())
    context.scopes = [
        *context.scopes,
        *map(vocabulary.plain, table.names(scope_of(table, keys[:1]))),
    ]
    return Pieces(nodes=[Nodes(table, view=proposal.view)])


def refuse_unused(options: Options, views: Sequence[View]) -> None:
    """Refuse a choice that no table followed, since it would be ignored without a word."""
    for key in options.readings:
        if not any(is_named(view.name, key) for view in views):
            raise SettingError(
                f'No table is called "{key}". Choose from {quoted((v.name for v in views), 9)}.'
            )
    for name, value in options.decided.items():
        is_followed = any(name in view.possible_choices for view in views)
        if name in ("ignore", "fill_down"):
            spellings = {vocabulary.plain(c) for view in views for c in view.columns}
            is_followed &= all(
                str(c).isdecimal() or vocabulary.plain(str(c)) in spellings for c in value
            )
        if value and not is_followed:
            kinds = "; ".join(f"{view.name}: {view.kind}" for view in views[:5])
            raise SettingError(
                f"Nothing in these files ({kinds}) follows this choice (`{name}=`). Leave it out."
            )


def is_prose_sheet(title: str, grid: Grid) -> bool:
    """Whether a workbook's sheet is notes for people."""
    return _PROSE_SHEET.match(title) is not None and sure_header_row(grid) is None


@one_read()
def read_table(file: File, *, report: Report | None = None) -> Table:
    """The one table in a text file or workbook, in any encoding and with any separator.

    Guesses go into `report`; without one they are warnings.
    """
    notes = report or Report()
    grids: list[Grid] = []
    for source in gather([file]):
        if is_workbook(source):
            grids += read_sheets(source, notes).values()
        else:
            grids.append(read_grid(source.name, decode(source, None, notes)))
    if len(grids) > 1:  # Sheets of notes have no header.
        grids = [grid for grid in grids if sure_header_row(grid) is not None] or grids
    if len(grids) != 1:
        raise FormatError(
            f"{getattr(file, 'name', file)} holds {len(grids)} tables. "
            "Save the one to use in a file of its own."
        )
    table = start_grid(grids[0], "", Reading(), notes).table
    if report is None:
        notes.warn()
    return table
