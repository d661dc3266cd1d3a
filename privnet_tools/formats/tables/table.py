"""A table of text cells that knows where each came from."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import pandas as pd

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import Reading, View, quoted, vocabulary
from privnet_tools.formats.common.cells import clean, texts
from privnet_tools.formats.common.options import MATRIX, ROLES
from privnet_tools.formats.tables.column_values import Answers, Values
from privnet_tools.formats.tables.names import plain_spellings
from privnet_tools.formats.unpack.limits import charge

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 200

Roles = dict[str, tuple[int, ...]]  # the positions of the columns in each of `ROLES`


@dataclass(frozen=True, eq=False)
class Table:
    """Trimmed text cells, "" where empty, without titles, comments or empty rows."""

    name: str
    header: tuple[str, ...] | None
    cells: np.ndarray  # rows x columns, of str
    lines: np.ndarray | None = None  # each row's line in the file, counted from 1
    stem: str = "layer"  # what the file or sheet would call a layer
    questions: tuple[str, ...] = ()  # a second header, in words
    is_plain: bool = False  # no format says what it holds
    n_declared: int | None = None  # the people whom a line of sizes counts

    @classmethod
    def from_records(
        cls, name: str, first: Sequence[str], records: Sequence[Mapping[str, str]], stem: str = ""
    ) -> "Table":
        """A table from a mapping for each row. The columns named in `first` come first."""
        header = tuple(dict.fromkeys([*first, *(key for record in records for key in record)]))
        charge(name, cells=2 * len(records) * len(header))
        cells = np.empty((len(records), len(header)), dtype=object)
        for column, key in enumerate(header):
            cells[:, column] = [clean(record.get(key, "")) for record in records]
        return cls(name, header, cells, stem=stem)

    @property
    def width(self) -> int:
        return self.cells.shape[1]

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """A distinct name for every column, with or without a header."""
        names: dict[str, None] = {}
        for position, name in enumerate(self.header or [""] * self.width, 1):
            name = name or f"column {position}"
            while name in names:
                name += f" ({position})"
            names[name] = None
        return tuple(names)

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """What each column is about: its question, or else its name."""
        questions = self.questions or [""] * self.width
        names = self.header or [""] * self.width
        return tuple(q or n or c for q, n, c in zip(questions, names, self.columns, strict=True))

    @cached_property
    def line_numbers(self) -> np.ndarray:
        """Each row's line, or its place in a table that came from no file."""
        return np.arange(1, len(self.cells) + 1) if self.lines is None else self.lines

    @cached_property
    def has_names(self) -> bool:
        """Whether the header means something, unlike R's V1, V2, V3 or pandas's 0, 1, 2."""
        rest = [re.sub(r"^(v|x|col|column)", "", vocabulary.plain(n)) for n in self.header or ()]
        is_numbered = sum(map(str.isdecimal, rest)) > 2 and all(map(str.isdecimal, rest[1:]))
        return bool(self.header) and (bool(self.questions) or not is_numbered)

    @cached_property
    def values(self) -> Callable[[int], Values]:
        """A function that gives a column's sample, which is drawn once."""
        cells = self.cells
        return cache(lambda column: Values(cells[:, column]))

    @cached_property
    def answers(self) -> Callable[[tuple[int, ...]], Answers]:
        """A function that gives the distinct answers in some columns, which are parsed once."""
        cells = self.cells
        return cache(lambda columns: Answers(cells[:, columns]))

    @cached_property
    def is_filled(self) -> Callable[[tuple[int, ...]], np.ndarray]:
        """A function that says whether each row holds anything in some columns."""
        cells = self.cells
        return cache(lambda columns: (cells[:, columns] != "").any(axis=1))

    @cached_property
    def waves(self) -> list[int]:
        """The columns that are called something like "wave" or "year", the surest first."""
        titles = (self.header or (), self.questions)
        return list(dict.fromkeys(c for t in titles for c in vocabulary.find(t, vocabulary.WAVE)))

    @property
    def matrix_columns(self) -> tuple[int, ...]:
        """The columns of a matrix's entries. With one column too many, the first has labels."""
        return tuple(range(1 if self.width == len(self.cells) + 1 else 0, self.width))

    def distinct(self, columns: Sequence[int]) -> list[str]:
        return pd.unique(self.joined(columns)).tolist()

    def with_pairs(self, roles: Roles) -> "Table":
        """Only the rows that name both a source and, if there is such a column, a target."""
        ends = [self.is_filled(roles[end]) for end in ("source", "target") if roles.get(end)]
        return self.rows(np.all(ends, axis=0)) if ends else self

    def is_titled(self, column: int) -> bool:
        return any(titles[column] for titles in (self.header, self.questions) if titles)

    def holds_dates(self, column: int) -> bool:
        """Whether it has dates without times of day, written or as a spreadsheet counts them."""
        values = self.values(column)
        is_called_so = vocabulary.mentions(self.columns[column], vocabulary.DATE)
        return (values.is_time and not values.has_clock) or (is_called_so and values.is_serial)

    def stacked(self, columns: Sequence[int]) -> np.ndarray:
        """The samples of these columns, one after another."""
        return np.concatenate([self.values(column).cells for column in columns])

    def joined(self, columns: Sequence[int]) -> np.ndarray:
        """A column's cells; or those of several, joined by spaces into one name or one time."""
        if len(columns) == 1:
            return self.cells[:, columns[0]]
        rows = self.cells[:, columns].tolist()
        whole = plain_spellings({cell for row in rows for cell in row})
        return texts(" ".join(whole.get(cell, cell) for cell in row if cell) for row in rows)

    def called(self, names: Sequence[str]) -> list[int]:
        """The columns with one of these names, whatever their case or punctuation, surest first."""
        return vocabulary.find(self.header or (), names)

    def mentions(self, column: int, words: re.Pattern[str]) -> bool:
        return vocabulary.mentions(self.titles[column], words)

    def find(self, *names: str) -> int | None:
        return next(iter(self.called(names)), None)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.columns)}

    def present(self, columns: Iterable[str | int]) -> tuple[int, ...]:
        """Where those columns are that the table has. Each is named, or counted from 1."""
        found = (self._position(column) for column in columns)
        return tuple(position for position in found if position is not None)

    def _position(self, column: str | int) -> int | None:
        text = str(column)
        if column in self._positions:
            return self._positions[text]
        if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= self.width:
            return int(text) - 1
        return self.find(vocabulary.plain(text) or text)

    def roles(self, reading: Reading) -> Roles:
        """The positions of the columns in each role that the reading has decided."""
        roles = {}
        for role in ROLES:
            if (columns := getattr(reading, role)) is None:
                continue
            roles[role] = self.present(columns)
            # The columns to ignore, or a node table's key, may be those of another table.
            if len(roles[role]) < len(columns) and role not in ("ignore", "node"):
                raise self.no_column(columns, role)
        return roles

    def no_column(self, columns: Iterable[str | int], role: str) -> SettingError:
        absent = [column for column in columns if not self.present([column])]
        return SettingError(
            f"{self.name} has no column {quoted(absent)} to use as the {role.replace('_', ' ')}. "
            f"Choose from {quoted(self.columns, 12)}, or count from 1."
        )

    def questions_in(self, reading: Reading) -> list[tuple[int, ...]]:
        """The columns that say whether there is a tie, grouped by the question that they answer."""
        if reading.kind == MATRIX:
            return [self.matrix_columns]
        roles, rosters = self.roles(reading), defaultdict(list)
        for column in roles.get("roster", ()):
            rosters[(reading.layer_of or {}).get(self.columns[column])].append(column)
        single = roles.get("weight", ()) + roles.get("layer_columns", ())
        return [*((column,) for column in single), *map(tuple, rosters.values())]

    def names(self, columns: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.columns[column] for column in columns)

    def place(self, row: int) -> str:
        """Where a row is, to start an error message."""
        return f"{self.name}, {'row' if self.lines is None else 'line'} {self.line_numbers[row]}"

    def rows(self, keep: np.ndarray) -> "Table":
        """Only the rows where `keep` is true."""
        if keep.all():
            return self
        return replace(self, cells=self.cells[keep], lines=self.line_numbers[keep])

    def with_column(self, name: str, cells: np.ndarray) -> "Table":
        """The table with one more column, at the position `self.width`."""
        header = (*self.columns, name)
        return replace(self, header=header, cells=np.c_[self.cells, cells], questions=())

    def show(self, view: View, reading: Reading) -> None:
        """Put the first rows, and how they are read, into a view."""
        view.columns, view.reading, view.is_plain_table = self.columns, reading, self.is_plain
        view.kind = reading.kind if reading.kind and self.is_plain else view.kind
        view.preview = tuple(map(tuple, self.cells[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]))
        view.questions = {c: q for c, q in zip(self.columns, self.questions, strict=False) if q}
        found = {role: self.present(getattr(reading, role) or ()) for role in ROLES}
        view.roles = {role: self.names(columns) for role, columns in found.items() if columns}
