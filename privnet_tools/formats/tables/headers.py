"""From a file to its tables: find the header, and drop what stands above and below the data."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import each_distinct, to_numbers
from privnet_tools.formats.common.report import Report, quoted
from privnet_tools.formats.tables.first_rows import (
    has_leads,
    is_import_row,
    without_counts,
    without_leads,
    without_questions,
)
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.column_sample import Values
from privnet_tools.formats.tables.values.ids import spelled_as
from privnet_tools.formats.unpack.allowance import allowance
from privnet_tools.formats.unpack.decoding import decode
from privnet_tools.formats.unpack.delimited import SPACES, Grid, read_grid
from privnet_tools.formats.unpack.sources import File, gather, is_workbook
from privnet_tools.formats.unpack.workbook import read_sheets
from privnet_tools.support.spreadsheet import is_number

_MAX_TITLE_ROWS = 30
_SAMPLE_CELLS = 30_000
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
    table = to_table(grids[0], "", header, notes)
    if report is None:
        notes.warn()
    return table


def to_table(grid: Grid, stem: str, has_header: bool | None, report: Report) -> Table:
    """The grid's data under its header. `has_header` overrides what the rows suggest."""
    if not len(grid.cells):
        raise FormatError(f"{grid.name} is empty. Export it again, or leave it out.")
    rows = grid.cells[:_MAX_TITLE_ROWS].tolist()
    sure = next((i for i, row in enumerate(rows) if vocabulary.is_sure_header(row)), None)
    if ids := next((i for i, row in enumerate(rows) if is_import_row(row)), 0):
        sure = max(ids - 2, 0)
    elif grid.name.lower().endswith(".adjlist") and has_header is None and sure is None:
        sure, has_header = 0, False
    start = _first_full_row(grid) if sure is None or (sure and has_header is False) else sure
    if start:
        titles = [" ".join(filter(None, row)) for row in rows[:start]]
        could_be_data = sure is None and any(sum(map(bool, row)) > 1 for row in rows[:start])
        (report.doubts if could_be_data else report.notes).append(
            f"{grid.name}: skipped {quoted(titles)} above the table."
        )
    if grid.comments:
        report.notes.append(f"{grid.name}: skipped the comments {quoted(grid.comments, 2)}.")
    if has_header is None:
        has_header = sure is not None or _is_header(grid, start, report)
    cells, lines = grid.cells[start + has_header :], grid.lines[start + has_header :]
    header = [""] * cells.shape[1]
    if has_header:
        header, cells = _aligned(grid, start)
    used = [i for i, name in enumerate(header) if name or any(cells[:, i])]
    if not has_header:
        cells = _with_whole_numbers(grid, cells, report)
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
    )
    table = without_counts(without_leads(without_questions(table, report)), report)
    table = _without_totals(_without_repeated_header(table, report), report)
    _doubt_second_table(table, report)
    return table


def is_row_numbers(cells: np.ndarray) -> bool:
    first = cells[:1000].tolist()
    return any(first == list(map(str, range(n, n + len(first)))) for n in (0, 1))


def _first_full_row(grid: Grid) -> int:
    """The first row that is as wide as most are, or whose cells come up again."""
    sample = _sample(grid.cells)
    is_filled = sample != ""
    usual = Counter(is_filled.sum(axis=1).tolist()[::-1]).most_common(1)[0][0]
    occurrences = Counter(sample.ravel().tolist())
    shapes = Counter(map(_shape, sample[:200].ravel()))
    for i, row in enumerate(sample[:5]):
        if _ends_first(row) and len(row[0]) > 2 and shapes[_shape(row[0])] <= 2:
            return i  # person1, person2, with no person3 below
        if any(occurrences[cell] > 1 for cell in row[:2] if cell):
            break
    is_ragged = len(set(is_filled[1:].sum(axis=1).tolist())) > 1  # as an adjacency list is
    for i, row in enumerate(sample[:_MAX_TITLE_ROWS]):
        cells = row[is_filled[i]]
        again = [occurrences[cell] > 1 for cell in cells]
        recurs = (len(cells) > 1 and all(again[:2])) or sum(again) > max(2, len(cells) / 2)
        if is_ragged and (sum(again) >= len(cells) / 2 or all(map(str.isdecimal, cells))):
            return i
        is_prose = (
            grid.separator == SPACES and len(cells) > usual and not any(map(is_number, cells))
        )
        has_corner = not row[0] and len(cells) > 1  # R's row numbers, or a matrix
        lacks_corner = len(cells) == usual - 1 > 1 and is_row_numbers(sample[i + 1 :, 0])
        is_full = len(cells) >= usual and not is_prose and not cells[0].endswith(":")
        if recurs or is_full or has_corner or lacks_corner:
            return i
        if len(cells) > 1 and (vocabulary.has_known_name(cells[:1]) or _ends_first(row)):
            return i
    return 0


def _ends_first(row: np.ndarray) -> bool:
    return vocabulary.possible_ends(row[:2].tolist()) is not None


def _is_header(grid: Grid, start: int, report: Report) -> bool:
    row, body = grid.cells[start].tolist(), _sample(grid.cells[start + 1 :])
    names = [name for name in row if name]
    if not len(body):
        return vocabulary.has_known_name(row)
    if has_leads(grid.cells[start:]):
        return False
    if _has_row_labels_above(row, body):
        return True
    first_column = grid.cells[start + 1 :, 0]
    if len(first_column) in (len(names), len(names) - 1) and len(first_column) > 1:
        # A matrix has its first column again as its header, perhaps in another order.
        labels = set(first_column)
        is_labels = len(labels) == len(first_column) and labels == set(names[-len(labels) :])
        if is_labels and (len(labels) > 5 or not row[0] or not is_number(names[0])):
            return True
    if not row[0] and all(first_column) and len(set(body[:, 0])) == len(body):
        return True
    if len(set(row)) == len(row) == len(first_column) > 5 and all(map(is_number, body[0])):
        return True  # numbered columns above a square
    ids = set(first_column) - {""}
    if (
        not is_number(row[0])
        and len(ids) > 2
        and all(map(is_number, ids))
        and len(ids.intersection(spelled_as(row, ids))) > 0.7 * len(ids)
    ):
        return True  # a matrix with numbered people, some of whom have no row
    seen = set(body.ravel())
    asked = [name for name in names if name.endswith("?") and " " in name and name not in seen]
    if seen & set(names):  # checkboxes may repeat their column's name
        return bool(asked) and not seen & set(names[:2])
    if any(map(is_number, names)):
        return names == list(map(str, range(len(names)))) and not any(map(is_number, body[0, :2]))
    columns = [[cell for cell in body[:, i] if cell] for i, name in enumerate(row) if name]
    if vocabulary.has_known_name(row) or any(c and all(map(is_number, c)) for c in columns):
        return True
    times = [i for i in range(min(len(row), 30)) if Values(body[:50, i]).is_time]
    if times and not any(letter.isdecimal() for letter in row[times[0]]):
        return True
    if asked or (
        any(map(vocabulary.names_respondent, names[:30]))
        and any(vocabulary.mentions(name, vocabulary.RELATION) for name in names[:30])
    ):
        return True
    if _shape(names[0]) in map(_shape, seen):  # n1 above n7 is one more node
        return False
    if vocabulary.possible_ends(row) and max(map(len, names)) > 1:
        return True
    # Names that never come up again, where nearly every other cell does, are probably a header.
    counts = Counter(body.ravel().tolist())
    lone_share = [np.mean([counts[cell] == 1 for cell in column]) for column in columns if column]
    is_header = len(body) > 3 and np.prod(lone_share) < 0.05
    if is_header or len(body) > 3 or vocabulary.possible_ends(row):
        report.doubts.append(
            f"{grid.name}, line {grid.lines[start]}: {quoted(names)} could be a header or data, "
            f"and was read as {'column names' if is_header else 'data'}. If that is wrong, "
            f"set the header (`header={not is_header}`)."
        )
    return bool(is_header)


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _sample(cells: np.ndarray) -> np.ndarray:
    return cells[: max(_SAMPLE_CELLS // cells.shape[1], 2 * _MAX_TITLE_ROWS)]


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
        return header, cells  # "name,friends", and then as many as each has
    raise FormatError(
        f"{grid.name}, line {grid.lines[start + 1 + extra.astype(bool).argmax()]}: this row has "
        f"more cells than the header's {n_names}. Put quotation marks around values that hold "
        "the separator, or name every column."
    )


def _quotes_names(grid: Grid, start: int) -> bool:
    return grid.first_lines[grid.lines[start] - 1].startswith('"')


def _with_whole_numbers(grid: Grid, cells: np.ndarray, report: Report) -> np.ndarray:
    """numpy and MATLAB save the id 7 as 7.0 or 7.000e+00, all the way down a column."""
    floats = [cell for cell in cells[0] if _FLOAT.fullmatch(cell)]
    for column in cells.T if floats and cells.shape[1] <= 6 else ():
        if all(_FLOAT.fullmatch(cell) and float(cell).is_integer() for cell in pd.unique(column)):
            note = f"{grid.name}: columns of whole numbers such as 7.0 were read as 7."
            report.notes += [] if note in report.notes else [note]
            column[:] = each_distinct(column, lambda cell: str(int(float(cell))))
    return cells


def _has_row_labels_above(header: Sequence[str], cells: np.ndarray) -> bool:
    """Whether a column names the rows as this row names the columns, as in a matrix or a roster."""
    names = {name for name in header if name and not is_number(name)}
    shared = [names.intersection(column) for column in cells.T]
    labels = max(range(len(shared)), key=lambda column: len(shared[column]))
    n_elsewhere = sum(map(len, shared)) - len(shared[labels])
    return len(shared[labels]) >= max(len(set(cells[:, labels])) / 2, 3) and not n_elsewhere


def _without_repeated_header(table: Table, report: Report) -> Table:
    """Files joined end to end keep their headers."""
    if table.header is None or table.width < 2 or not vocabulary.is_sure_header(table.header):
        return table
    repeats = table.cells[:, 0] == table.header[0]
    if not repeats.any() or not (table.cells[repeats] == np.array(table.header, object)).all():
        return table
    report.notes.append(f"{table.place(int(repeats.argmax()))}: skipped a repeat of the header.")
    return table.rows(~repeats)


def _doubt_second_table(table: Table, report: Report) -> None:
    if table.header is None or table.lines is None:
        return
    for row in (np.flatnonzero(np.diff(table.lines) > 1)[:20] + 1).tolist():
        names = table.cells[row, :30].tolist()
        is_header = vocabulary.has_known_name(names[:1]) or vocabulary.is_sure_header(names)
        if (
            is_header
            and not any(map(is_number, names))
            and (table.cells[:, :2] == names[0]).sum() == 1
        ):
            report.doubts.append(
                f"{table.place(row)}: {quoted(filter(None, names))} looks like the header of a "
                "second table, and was read as data. Save each table in a file of its own."
            )
            return


def _without_totals(table: Table, report: Report) -> Table:
    """A last row called "Total" is dropped only if it adds up: it might be someone's name."""
    if len(table.cells) < 3 or not vocabulary.find(table.cells[-1].tolist(), vocabulary.TOTAL):
        return table
    values = to_numbers(table.cells)[0]
    sums = np.where(np.isfinite(values), values, 0)[:-1].sum(axis=0)
    if not (np.isclose(values[-1], sums, rtol=1e-3) & (sums != 0)).any():
        return table
    last = len(table.cells) - 1
    report.notes.append(f"{table.place(last)}: skipped a row of totals.")
    return table.rows(np.arange(last + 1) < last)
