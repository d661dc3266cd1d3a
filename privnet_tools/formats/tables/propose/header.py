"""Where a table starts in its grid, and whether its first row is names, sizes or data."""

from collections import Counter

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.cells import name_shape
from privnet_tools.formats.common.options import LONG_LABELS, ROW_NAMES
from privnet_tools.formats.tables.builder.rows import LEAD
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.names import spelled_as
from privnet_tools.formats.tables.propose import tools
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.formats.unpack.separators import SPACES
from privnet_tools.support.spreadsheet import is_number

_MOST_TITLES = 30
_SAMPLE_CELLS = 30_000


def sure_header_row(grid: Grid) -> int | None:
    """Which of the first rows is certainly the column names, if any is."""
    rows: list[list[str]] = [
        [] if any(map(is_number, row)) else row for row in grid.cells[:_MOST_TITLES].tolist()
    ]
    if (row := tools.header_row(rows)) is not None:
        return row
    return next((i for i, row in enumerate(rows) if vocabulary.is_sure_header(row)), None)


def propose_header(proposal: Proposal, grid: Grid) -> None:
    """Decide the fields that `builder.rows.cut` follows."""
    proposal.suggest(separator=grid.separator)
    if grid.unclear_line:
        proposal.suggest(comments=grid.took_it_for_comment)
        taken, other = ("a comment", "data") if grid.took_it_for_comment else ("data", "a comment")
        line = quoted([grid.unclear_line])
        cause = f"{line} could be data or hold a comment, and was read as {taken}."
        proposal.doubt(cause, f"It is {other}", comments=not grid.took_it_for_comment)
    told, sure = proposal.told, sure_header_row(grid)
    start = _propose_skip(proposal, grid, sure)
    rows = grid.cells[start:]
    named = {*(told.source or ()), *(told.nominations or ()), *(told.roster or ())}
    if sure == start or any(name in named and not name.isdecimal() for name in rows[0]):
        proposal.suggest(header=True)
    if not proposal.reading.header and told.sizes is None and _are_sizes(rows[0], rows[1:]):
        proposal.suggest(sizes=True)
        if np.count_nonzero(rows[0]) == np.count_nonzero(rows[1]):
            cause = f"skipped {quoted([' '.join(rows[0]).strip()])} as a line of sizes."
            proposal.doubt(cause, "It is a tie", sizes=False)
    if grid.name.lower().endswith(".adjlist") or proposal.reading.sizes:
        proposal.suggest(header=False)
    if all(map(LEAD.fullmatch, rows[:, 0])):
        proposal.suggest(header=False, leads=True)
    if proposal.reading.header is None:
        _propose_names_or_data(proposal, rows)
    if proposal.reading.header and told.overflow is None and not told.sizes:
        proposal.suggest(overflow=_overflow(grid, start))


def _propose_skip(proposal: Proposal, grid: Grid, sure: int | None) -> int:
    """Decide how many lines stand above the table. Returns the position of its first row."""
    told = proposal.told
    if told.skip is not None:
        return min(int((grid.lines <= told.skip).sum()), len(grid.cells) - 1)
    start = sure if told.header is not False else None
    if start is None:
        start = 0 if grid.is_list or told.sizes else _first_full_row(grid)
        if start and _are_sizes(grid.cells[start - 1], grid.cells[start:]):
            start -= 1
        elif _is_title_above_sizes(grid.cells[start:]):
            start += 1
    proposal.suggest(skip=int(grid.lines[start]) - 1 if start else 0)
    titles = [
        " ".join(filter(None, row)) for row in grid.cells[:start] if np.count_nonzero(row) > 1
    ]
    if titles and sure is None:
        proposal.doubt(f"skipped {quoted(titles)} above the table.", "It is data", skip=0)
    return start


def _sample(cells: np.ndarray) -> np.ndarray:
    return cells[: max(_SAMPLE_CELLS // cells.shape[1], 2 * _MOST_TITLES)]


def _first_full_row(grid: Grid) -> int:
    """The first row after any titles: it is as wide as most, or its cells come up again."""
    sample = _sample(grid.cells)
    widths = (sample != "").sum(axis=1).tolist()
    usual = Counter(widths[::-1]).most_common(1)[0][0]
    is_ragged = len(set(widths[1:])) > 1  # as an adjacency list is
    uses = Counter(sample.ravel().tolist())
    shapes = Counter(map(name_shape, sample[:200].ravel()))
    # "person1, person2" is a header if no name like person3 stands below it.
    if (
        len(sample) > 1
        and vocabulary.possible_ends(sample[1, :2].tolist())
        and shapes[name_shape(sample[1, 0])] <= 2 < len(sample[1, 0])
    ):
        return 1
    for i, row in enumerate(sample[:_MOST_TITLES]):
        cells = row[row != ""]
        share_again = np.mean([uses[cell] > 1 for cell in cells])
        if is_ragged and (share_again >= 0.5 or all(map(str.isdecimal, cells))):
            return i
        is_long = grid.separator == SPACES and len(cells) > usual
        is_prose = cells[0].endswith(":") or (is_long and not any(map(is_number, cells)))
        # An empty or absent first cell stands above R's row numbers, or above a matrix's labels.
        has_corner = not row[0] or (
            len(cells) == usual - 1 and Values(sample[i + 1 :, 0]).is_distinct
        )
        is_named = vocabulary.has_known_name(cells[:1]) or vocabulary.possible_ends(cells[:2])
        if len(cells) >= usual and not is_prose:
            return i
        if len(cells) > 1 and (share_again > 0.5 or has_corner or is_named):
            return i
    return 0


def _is_title_above_sizes(rows: np.ndarray) -> bool:
    is_title = not (is_number(rows[0, 0]) or vocabulary.possible_ends(rows[0, :2].tolist()))
    return is_title and len(rows) > 5 and _are_sizes(rows[1], rows[2:])


def _are_sizes(first: np.ndarray, rest: np.ndarray) -> bool:
    """Whether a row counts the rows under it, and besides those only the people."""
    given = [cell for cell in first if cell]
    if not len(rest) or len(given) > 3 or str(len(rest)) not in given:
        return False
    if not all(map(str.isdecimal, given)):
        return False
    given.remove(str(len(rest)))
    if len(given) + 1 < rest.shape[1] and set(given) <= {str(len(rest))}:
        return True  # a matrix or an adjacency list, with a row for each person
    names = set(rest[:, :2].ravel()) - {""}
    largest = max(float(name) if name.isdecimal() else 0 for name in [*names, "0"])
    n_people = float(given[0]) if len(set(given)) == 1 else 0
    return len(names) > 2 and (n_people == len(names) or largest <= n_people <= 2 * largest > 0)


def _propose_names_or_data(proposal: Proposal, rows: np.ndarray) -> None:
    first, body = rows[0].tolist(), _sample(rows[1:])
    if not len(body):
        is_header: bool | None = vocabulary.has_known_name(first)
    else:
        is_header = _labels_a_matrix(first, rows[1:]) or _is_header(first, body)
    if is_header is None:
        # Its cells never come up again. That is a sign of names only if nearly all others do.
        uses = Counter(body.ravel().tolist())
        shares = [np.mean([uses[cell] == 1 for cell in column]) for column in body.T]
        chance = np.prod([share for name, share in zip(first, shares, strict=True) if name])
        is_header = len(body) > 3 and bool(chance < 0.05)
        if len(body) > 3 or vocabulary.possible_ends(first):
            taken, other = ("column names", "data") if is_header else ("data", "column names")
            cause = (
                f"{quoted(filter(None, first))} could be a header or data, and was read as {taken}."
            )
            proposal.suggest(header=is_header)
            proposal.doubt(cause, f"It is {other}", header=not is_header)
    proposal.suggest(header=is_header)


def _labels_a_matrix(first: list[str], body: np.ndarray) -> bool:
    """Whether the row holds the people who also label the rows, as above a matrix or a roster."""
    words = {name for name in first if name and not is_number(name)}
    shared = [len(words.intersection(column)) for column in _sample(body).T]
    if sum(shared) == max(shared) >= max(len(set(_sample(body)[:, np.argmax(shared)])) / 2, 3):
        return True
    if len(set(first)) == len(first) == len(body) > 5 and all(map(is_number, body[0])):
        return True
    labels = Values(body[:, 0])
    if not labels.is_unique or (is_number(first[0]) and len(body) <= 5):
        return False
    n_shared = len(labels.distinct.intersection(spelled_as(first[1:], labels.distinct)))
    return not first[0] or n_shared > max((1 if labels.numbers is None else 0.7) * len(body) - 1, 1)


def _is_header(first: list[str], body: np.ndarray) -> bool | None:
    """Whether the row is column names, by the first sign that shows. None if none does."""
    names, seen = [name for name in first if name], set(body.ravel())
    if any(name.endswith("?") and " " in name for name in set(names) - seen):
        return seen.isdisjoint(names[:2])  # A ticked box may hold its own column's name.
    if not seen.isdisjoint(names):
        return False
    if names == list(map(str, range(len(names)))):  # pandas calls unnamed columns 0, 1, 2.
        return not any(map(is_number, body[0, :2]))
    if any(map(is_number, names)):
        return False
    for name, values in zip(first[:60], map(Values, body.T), strict=False):
        is_measured = values.is_time or (values.distinct and all(map(is_number, values.distinct)))
        if is_measured and name and not name[0].isdigit():
            return True
    titles = (name for name in names[:30] if name.lower() != "sid")  # Sid is a first name too.
    if vocabulary.has_known_name(first) or any(map(vocabulary.names_respondent, titles)):
        return True
    if name_shape(names[0]) in map(name_shape, seen):  # n1 above n7 is one more person.
        return False
    return True if vocabulary.possible_ends(first) and max(map(len, names)) > 1 else None


def _overflow(grid: Grid, start: int) -> str | None:
    """What it means that some rows have more cells than the header has names."""
    header, cells, n_names = (
        grid.cells[start].tolist(),
        grid.cells[start + 1 :],
        grid.n_fields(start),
    )
    n_extra = (cells[:, n_names:] != "").sum(axis=1)
    if not n_extra.any():
        return None
    line = grid.lines[start]
    is_quoted = "".join(grid.first_lines[line - 1 : line]).startswith('"')
    if grid.separator == SPACES and not is_quoted and vocabulary.find(header, vocabulary.LABEL):
        return LONG_LABELS
    first = Values(cells[:, 0])
    is_from_r = n_extra.all() and (first.is_row_numbers or (is_quoted and first.is_distinct))
    if n_extra.max() == 1 and (is_from_r or first.distinct == set(header[:n_names])):
        return ROW_NAMES
    last = vocabulary.plain(header[n_names - 1])
    if n_names == 2 and last.endswith("s") and vocabulary.mentions(last, vocabulary.RELATION):
        return None  # Under "name,friends", each row has as many cells as that person has friends.
    raise FormatError(
        f"{grid.name}, line {grid.lines[start + 1 + (n_extra > 0).argmax()]}: this row has more "
        f"cells than the header's {n_names}. Put quotation marks around values that hold "
        f"{'a space' if grid.separator == SPACES else 'the separator'}, or name every column."
    )
