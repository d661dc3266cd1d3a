"""Whether a table's first row is column names or data, where the names alone do not show it."""

from collections import Counter
from functools import cached_property

import numpy as np

from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import name_shape
from privnet_tools.formats.tables.first_rows import has_leads
from privnet_tools.formats.tables.values.column_sample import Values
from privnet_tools.formats.tables.values.ids import spelled_as
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.support.spreadsheet import is_number

MAX_TITLE_ROWS = 30
_SAMPLE_CELLS = 30_000
HEADER, DATA = True, False


def starts_with_header(grid: Grid, start: int, report: Report) -> bool:
    """Whether the row at `start` is a header. The first rule that applies decides."""
    row = _FirstRow(grid.cells[start:])
    if not len(row.body):
        return vocabulary.has_known_name(row.cells)
    rules = [
        (row.is_like_every_row_a_list, DATA),
        (row.names_the_rows, HEADER),
        (row.repeats_the_first_column, HEADER),
        (row.has_an_empty_corner, HEADER),
        (row.tops_a_square_of_numbers, HEADER),
        (row.numbers_the_respondents, HEADER),
        (row.asks_above_checkboxes, HEADER),
        (row.comes_up_again, DATA),
        (row.counts_from_zero, HEADER),
        (row.has_a_number, DATA),
        (row.has_a_known_name, HEADER),
        (row.tops_numbers_or_times, HEADER),
        (row.asks_about_people, HEADER),
        (row.is_spelled_like_the_rest, DATA),
        (row.names_two_ends, HEADER),
    ]
    for applies, verdict in rules:
        if applies():
            return verdict
    is_header = row.is_unusually_rare()
    if len(row.body) > 3 or vocabulary.possible_ends(row.cells):
        words = {HEADER: "column names", DATA: "data"}
        report.add_ambiguity(
            grid.name,
            f"{grid.name}, line {grid.lines[start]}: {quoted(row.names)} could be a header or "
            f"data, and was read as {words[is_header]}.",
            f"If that is wrong, set the header (`header={not is_header}`).",
            {f"The first row is {words[h]}": {"header": h} for h in (is_header, not is_header)},
        )
    return is_header


class _FirstRow:
    """The rules, each a question about the first row and a sample of the rows under it."""

    def __init__(self, rows: np.ndarray) -> None:
        self.rows, self.cells, self.body = rows, rows[0].tolist(), first_cells(rows[1:])
        self.names = [name for name in self.cells if name]
        self.first_column = rows[1:, 0]

    @cached_property
    def seen(self) -> set[str]:
        return set(self.body.ravel())

    @cached_property
    def columns(self) -> list[list[str]]:
        """The filled cells under each name that has any."""
        named = (column for name, column in zip(self.cells, self.body.T, strict=True) if name)
        return [cells for column in named if (cells := [cell for cell in column if cell])]

    @property
    def has_a_question(self) -> bool:
        return any(n.endswith("?") and " " in n and n not in self.seen for n in self.names)

    def is_like_every_row_a_list(self) -> bool:
        return has_leads(self.rows)

    def names_the_rows(self) -> bool:
        """One column, and no other, holds this row's names, as in a matrix or a roster."""
        names = {name for name in self.names if not is_number(name)}
        shared = [len(names.intersection(column)) for column in self.body.T]
        labels = self.body[:, int(np.argmax(shared))]
        return sum(shared) == max(shared) >= max(len(set(labels)) / 2, 3)

    def repeats_the_first_column(self) -> bool:
        """A matrix has its first column again as its header, perhaps in another order."""
        names, n_rows = self.names, len(self.first_column)
        if n_rows < 2 or len(names) - n_rows not in (0, 1):
            return False
        is_same = sorted(self.first_column) == sorted(set(names[-n_rows:]))
        return is_same and (n_rows > 5 or not self.cells[0] or not is_number(names[0]))

    def has_an_empty_corner(self) -> bool:
        is_distinct = len(set(self.body[:, 0])) == len(self.body)
        return not self.cells[0] and all(self.first_column) and is_distinct

    def tops_a_square_of_numbers(self) -> bool:
        is_square = len(set(self.cells)) == len(self.cells) == len(self.first_column) > 5
        return is_square and all(map(is_number, self.body[0]))

    def numbers_the_respondents(self) -> bool:
        """As in a matrix of numbered people, some of whom have no row."""
        if is_number(self.cells[0]):
            return False
        ids = set(self.first_column) - {""}
        if len(ids) <= 2 or not all(map(is_number, ids)):
            return False
        return len(ids.intersection(spelled_as(self.cells, ids))) > 0.7 * len(ids)

    def asks_above_checkboxes(self) -> bool:
        """A ticked box may hold its column's name, so only the first two names must be new."""
        is_new = self.seen.isdisjoint(self.names[:2])
        return self.comes_up_again() and self.has_a_question and is_new

    def comes_up_again(self) -> bool:
        return not self.seen.isdisjoint(self.names)

    def counts_from_zero(self) -> bool:
        """pandas calls unnamed columns 0, 1, 2."""
        is_counting = self.names == list(map(str, range(len(self.names))))
        return is_counting and not any(map(is_number, self.body[0, :2]))

    def has_a_number(self) -> bool:
        return any(map(is_number, self.names))

    def has_a_known_name(self) -> bool:
        return vocabulary.has_known_name(self.cells)

    def tops_numbers_or_times(self) -> bool:
        if any(all(map(is_number, column)) for column in self.columns):
            return True
        times = [n for i, n in enumerate(self.cells[:30]) if Values(self.body[:50, i]).is_time]
        return bool(times) and not any(map(str.isdecimal, times[0]))

    def asks_about_people(self) -> bool:
        names = self.names[:30]
        has_relation = any(vocabulary.mentions(name, vocabulary.RELATION) for name in names)
        has_respondent = any(map(vocabulary.names_respondent, names))
        return self.has_a_question or (has_relation and has_respondent)

    def is_spelled_like_the_rest(self) -> bool:
        """n1 above n7 is one more node."""
        return name_shape(self.names[0]) in map(name_shape, self.seen)

    def names_two_ends(self) -> bool:
        return bool(vocabulary.possible_ends(self.cells)) and max(map(len, self.names)) > 1

    def is_unusually_rare(self) -> bool:
        """Its cells never come up again, where nearly every other cell does."""
        counts = Counter(self.body.ravel().tolist())
        lone_shares = [np.mean([counts[cell] == 1 for cell in column]) for column in self.columns]
        return len(self.body) > 3 and bool(np.prod(lone_shares) < 0.05)


def first_cells(cells: np.ndarray) -> np.ndarray:
    """As many of the first rows as it takes to judge a table."""
    return cells[: max(_SAMPLE_CELLS // cells.shape[1], 2 * MAX_TITLE_ROWS)]
