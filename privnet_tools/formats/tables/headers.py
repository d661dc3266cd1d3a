"""From a file to its tables: find the header, and drop what stands above and below the data."""

import re
from collections import Counter
from itertools import chain

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Layout, Report, quoted, vocabulary
from privnet_tools.formats.common.cells import each_distinct, name_shape, to_numbers
from privnet_tools.formats.tables import first_rows, header_rules
from privnet_tools.formats.tables.adapters import HEADER_FINDERS, TIDIERS
from privnet_tools.formats.tables.header_rules import MAX_TITLE_ROWS
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.allowance import allowance
from privnet_tools.formats.unpack.decoding import decode
from privnet_tools.formats.unpack.delimited import SPACES, Grid, read_grid
from privnet_tools.formats.unpack.sources import File, gather, is_workbook
from privnet_tools.formats.unpack.workbook import read_sheets
from privnet_tools.support.spreadsheet import is_number

_FLOAT = re.compile(r"\d{1,9}(\.\d+|(\.\d+)?[eE]\+0\d)")


@allowance()
def read_table(
    file: File,
    *,
    header: bool | None = None,
    encoding: str | None = None,
    report: Report | None = None,
) -> Table:
    """The one table in a text file or workbook, in any encoding and with any separator.

    Guesses go into `report`; without one they are warnings.
    """
    notes = report or Report()
    grids: list[Grid] = []
    for source in gather([file]):
        if is_workbook(source):
            grids += read_sheets(source, notes).values()
        else:
            grids.append(read_grid(source.name, decode(source, encoding, notes)))
    if len(grids) != 1:
        raise FormatError(
            f"{getattr(file, 'name', file)} holds {len(grids)} tables. "
            "Save the one to use in a file of its own."
        )
    table = to_table(grids[0], "", Layout(header=header), notes)
    if report is None:
        notes.warn()
    return table


def sure_header_row(rows: list[list[str]]) -> int | None:
    """Which of a file's first rows is certainly its column names, if any is."""
    rows = [[] if any(map(is_number, row)) else row for row in rows]
    by_tools = (find(rows) for find in HEADER_FINDERS)
    by_names = (i for i, row in enumerate(rows) if vocabulary.is_sure_header(row))
    return next((i for i in chain(by_tools, by_names) if i is not None), None)


def to_table(grid: Grid, stem: str, layout: Layout, report: Report) -> Table:
    """The grid's data under its header. The layout overrides what the rows suggest."""
    if not len(grid.cells):
        raise FormatError(f"{grid.name} is empty. Export it again, or leave it out.")
    rows = grid.cells[:MAX_TITLE_ROWS].tolist()
    has_header, sure = layout.is_header(rows[0]), sure_header_row(rows)
    if grid.name.lower().endswith(".adjlist") and has_header is None and sure is None:
        sure, has_header = 0, False
    start = _first_full_row(grid) if sure is None or (sure and has_header is False) else sure
    if start:
        titles = [" ".join(filter(None, row)) for row in rows[:start]]
        could_be_data = sure is None and any(sum(map(bool, row)) > 1 for row in rows[:start])
        said = f"{grid.name}: skipped {quoted(titles)} above the table."
        report.add(said, is_doubt=could_be_data)
    if grid.comments:
        report.notes.append(f"{grid.name}: skipped the comments {quoted(grid.comments, 2)}.")
    if grid.unclear_line:
        _doubt_comment(grid, report)
    if has_header is None:
        has_header = sure is not None or header_rules.starts_with_header(grid, start, report)
    cells, lines = grid.cells[start + has_header :], grid.lines[start + has_header :]
    header = [""] * cells.shape[1]
    if has_header:
        header, cells = _aligned(grid, start)
    else:
        cells = _with_whole_numbers(grid, cells, report)
    used = [i for i, name in enumerate(header) if name or any(cells[:, i])]
    if len(used) < len(header):
        header, cells = [header[i] for i in used], cells[:, used]
    table = Table(
        grid.name,
        tuple(header) if has_header else None,
        cells,
        lines,
        stem,
        grid.comments,
        grid.first_lines,
        is_list=grid.is_list,
        is_spaced=grid.separator == SPACES,
    )
    table = first_rows.without_units(tidied(table, layout, report), report)
    table = first_rows.without_counts(first_rows.without_leads(table), report)
    table = _without_totals(_without_repeated_header(table, report), report)
    _doubt_second_table(table, report)
    return table


def tidied(table: Table, layout: Layout, report: Report) -> Table:
    """The table with only answers in its rows, whichever tool wrote it."""
    n_rows = len(table.cells)
    for tidy in TIDIERS:
        table = tidy(table, layout, report)
    return first_rows.without_questions(table, report) if len(table.cells) == n_rows else table


def is_row_numbers(cells: np.ndarray) -> bool:
    """Whether the cells count up from 0 or from 1."""
    first = cells[:1000].tolist()
    return any(first == list(map(str, range(n, n + len(first)))) for n in (0, 1))


def _first_full_row(grid: Grid) -> int:
    """The first row after any titles, which is as wide as most or has recurring cells."""
    sample = header_rules.first_cells(grid.cells)
    is_filled = sample != ""
    usual = Counter(is_filled.sum(axis=1).tolist()[::-1]).most_common(1)[0][0]
    occurrences = Counter(sample.ravel().tolist())
    shapes = Counter(map(name_shape, sample[:200].ravel()))
    for i, row in enumerate(sample[:5]):
        if _ends_first(row) and len(row[0]) > 2 and shapes[name_shape(row[0])] <= 2:
            return i  # "person1, person2" is a header if no name like person3 stands below it.
        if any(occurrences[cell] > 1 for cell in row[:2] if cell):
            break
    is_ragged = len(set(is_filled[1:].sum(axis=1).tolist())) > 1  # as an adjacency list is
    for i, row in enumerate(sample[:MAX_TITLE_ROWS]):
        cells = row[is_filled[i]]
        again = [occurrences[cell] > 1 for cell in cells]
        recurs = (len(cells) > 1 and all(again[:2])) or sum(again) > max(2, len(cells) / 2)
        if is_ragged and (sum(again) >= len(cells) / 2 or all(map(str.isdecimal, cells))):
            return i
        is_long = grid.separator == SPACES and len(cells) > usual
        is_prose = is_long and not any(map(is_number, cells))
        # An empty first cell stands above R's row numbers, or above a matrix's labels.
        has_corner = not row[0] and len(cells) > 1
        lacks_corner = len(cells) == usual - 1 > 1 and is_row_numbers(sample[i + 1 :, 0])
        is_full = len(cells) >= usual and not is_prose and not cells[0].endswith(":")
        is_named = len(cells) > 1 and (vocabulary.has_known_name(cells[:1]) or _ends_first(row))
        if recurs or is_full or has_corner or lacks_corner or is_named:
            return i
    return 0


def _ends_first(row: np.ndarray) -> bool:
    return vocabulary.possible_ends(row[:2].tolist()) is not None


def _aligned(grid: Grid, start: int) -> tuple[list[str], np.ndarray]:
    """The header and the rows under it, where some rows have more cells than it has names."""
    header, cells = grid.cells[start].tolist(), grid.cells[start + 1 :]
    n_names = grid.n_fields(start)
    extra = (cells[:, n_names:] != "").sum(axis=1)
    if not extra.any():
        return header, cells
    first = cells[:, 0]
    label = next(iter(vocabulary.find(header, (*vocabulary.NODE_LABEL, "layerlabel"))), None)
    has_row_names = extra.max() == 1 and len(set(first)) == len(first)
    if grid.separator == SPACES and label is not None and not _quotes_names(grid, start):
        cells = cells.copy()
        for i in np.flatnonzero(extra):  # a label with spaces in it
            row, end = cells[i].tolist(), label + extra[i] + 1
            cells[i] = [*row[:label], " ".join(row[label:end]), *row[end:], *[""] * extra[i]]
        return header, cells
    if has_row_names and (
        set(first) == set(header[:n_names])
        or (extra.all() and (is_row_numbers(first) or _quotes_names(grid, start)))
    ):
        return ["", *header[:-1]], cells  # R's write.table gives its row names no column name
    last = vocabulary.plain(header[n_names - 1])
    if last.endswith("s") and vocabulary.mentions(last, vocabulary.RELATION) and n_names == 2:
        # Under "name,friends", each row has as many cells as that person has friends.
        return header, cells
    raise FormatError(
        f"{grid.name}, line {grid.lines[start + 1 + extra.astype(bool).argmax()]}: this row has "
        f"more cells than the header's {n_names}. Put quotation marks around values that hold "
        f"{'a space' if grid.separator == SPACES else 'the separator'}, or name every column."
    )


def _quotes_names(grid: Grid, start: int) -> bool:
    return grid.first_lines[grid.lines[start] - 1].startswith('"')


def _with_whole_numbers(grid: Grid, cells: np.ndarray, report: Report) -> np.ndarray:
    """The cells with ids such as 7.0 or 7.000e+00, which numpy and MATLAB write, as 7."""
    floats = [cell for cell in cells[0] if _FLOAT.fullmatch(cell)]
    for column in cells.T if floats and cells.shape[1] <= 6 else ():
        if all(_FLOAT.fullmatch(cell) and float(cell).is_integer() for cell in pd.unique(column)):
            note = f"{grid.name}: columns of whole numbers such as 7.0 were read as 7."
            report.notes += [] if note in report.notes else [note]
            column[:] = each_distinct(column, lambda cell: str(int(float(cell))))
    return cells


def _without_repeated_header(table: Table, report: Report) -> Table:
    """The table without repeats of its header, which files joined end to end have."""
    if table.header is None or table.width < 2 or sure_header_row([[*table.header]]) is None:
        return table
    repeats = table.cells[:, 0] == table.header[0]
    if not repeats.any() or not (table.cells[repeats] == np.array(table.header, object)).all():
        return table
    report.notes.append(f"{table.place(int(repeats.argmax()))}: skipped a repeat of the header.")
    return table.rows(~repeats)


def _doubt_comment(grid: Grid, report: Report) -> None:
    line, is_comment = grid.unclear_line, grid.took_it_for_comment
    readings = {"It is a comment": {"comments": True}, "It is data": {"comments": False}}
    report.add_ambiguity(
        grid.name,
        f"{grid.name}: {quoted([line])} could be data or hold a comment. Such text was read as "
        f"{'a comment' if is_comment else 'data'}.",
        f"If that is wrong, set the comments (`comments={not is_comment}`).",
        readings if is_comment else dict(reversed(readings.items())),
    )


def _doubt_second_table(table: Table, report: Report) -> None:
    if table.header is None or table.lines is None:
        return
    for row in (np.flatnonzero(np.diff(table.lines) > 1)[:20] + 1).tolist():
        names = table.cells[row, :30].tolist()
        is_header = vocabulary.has_known_name(names[:1]) or vocabulary.is_sure_header(names)
        is_header = is_header and not any(map(is_number, names))
        if is_header and (table.cells[:, :2] == names[0]).sum() == 1:
            report.doubts.append(
                f"{table.place(row)}: {quoted(filter(None, names))} looks like the header of a "
                "second table, and was read as data. Save each table in a file of its own."
            )
            return


def _without_totals(table: Table, report: Report) -> Table:
    """The table without a last row called "Total" that adds up. Otherwise it may be a person."""
    if len(table.cells) < 3 or not vocabulary.find(table.cells[-1].tolist(), vocabulary.TOTAL):
        return table
    values = to_numbers(table.cells)[0]
    sums = np.where(np.isfinite(values), values, 0)[:-1].sum(axis=0)
    if not (np.isclose(values[-1], sums, rtol=1e-3) & (sums != 0)).any():
        return table
    last = len(table.cells) - 1
    report.notes.append(f"{table.place(last)}: skipped a row of totals.")
    return table.rows(np.arange(last + 1) < last)
