"""A table of text cells that knows where each came from."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Report, View, quoted, vocabulary
from privnet_tools.formats.common.cells import clean, texts, to_numbers
from privnet_tools.formats.tables.values.answers import answers
from privnet_tools.formats.tables.values.column_sample import Values
from privnet_tools.formats.tables.values.ids import whole_numbers
from privnet_tools.formats.unpack.allowance import check_cells
from privnet_tools.support.spreadsheet import is_number

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 30
# The columns that play each role: the column fields of `Layout`, with layer_weights for a list of
# layers, and classes for two columns that describe the two ends.
Roles = dict[str, tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Table:
    """Trimmed text cells, "" where empty, without titles, comments or empty rows."""

    name: str
    header: tuple[str, ...] | None
    cells: np.ndarray  # rows x columns, of str
    lines: np.ndarray | None = None  # each row's line in the file, counted from 1
    stem: str = "layer"  # what the file or sheet would call a layer
    comments: Sequence[str] = ()
    first_lines: Sequence[str] = ()  # as the file has them
    questions: tuple[str, ...] = ()  # a second header, in words
    n_declared: int | None = None  # the nodes that a first line of sizes counted
    is_list: bool = False  # an adjacency list, in which a long row may go on in the next
    is_spaced: bool = False  # spaces separate the cells
    is_plain: bool = False  # no format says what it holds
    is_graph: bool = False  # a graph library wrote it, with a row for each edge
    bookkeeping: frozenset[int] = frozenset()  # the columns that a tool adds for its own use

    @classmethod
    def from_records(
        cls, name: str, first: Sequence[str], records: Sequence[Mapping[str, str]], stem: str = ""
    ) -> "Table":
        """A table from a mapping for each row. The columns named in `first` come first."""
        header = tuple(dict.fromkeys([*first, *(key for record in records for key in record)]))
        check_cells(name, len(records) * len(header))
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
    def waves(self) -> list[int]:
        """The columns that are called something like "wave" or "year", the surest first."""
        titles = (self.header or (), self.questions)
        return list(dict.fromkeys(c for t in titles for c in vocabulary.find(t, vocabulary.WAVE)))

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

    def joined(self, columns: Sequence[int]) -> np.ndarray:
        """A column's cells; or those of several, joined by spaces into one name or one time."""
        if len(columns) == 1:
            return self.cells[:, columns[0]]
        rows = self.cells[:, columns].tolist()
        whole = whole_numbers({cell for row in rows for cell in row})
        return texts(" ".join(whole.get(cell, cell) for cell in row if cell) for row in rows)

    def people(self, columns: Sequence[int]) -> set[str]:
        """The names in these columns. Among numbered people, a word such as NA is nobody."""
        names = set(self.joined(columns)) - {""}
        is_numbered = len(columns) == 1 and self.values(columns[0]).numbers is not None
        return set(filter(is_number, names)) if is_numbered else names

    def quotes(self, word: str) -> bool | None:
        """Whether the file quotes a word, or None if unclear. R never quotes a missing NA."""
        text = "\n".join(self.first_lines[1:])
        is_bare = re.search(rf"(?m)(^|[,;\s]){re.escape(word)}($|[,;\s])", text)
        is_quoted, uses_quotes = f'"{word}"' in text, '"' in "".join(self.first_lines[:1])
        return is_quoted if uses_quotes and is_quoted != bool(is_bare) else None

    def find(self, *names: str) -> int | None:
        """The position of the first of these columns, whatever its case or punctuation."""
        return next(iter(vocabulary.find(self.header or (), names)), None)

    def position(self, role: str, column: str | int) -> int:
        """Where a column is that the user named, or counted from 1."""
        text = str(column)
        if isinstance(column, str) and column in self.columns:
            return self.columns.index(column)
        if text in map(str, range(1, self.width + 1)):
            return int(text) - 1
        if (found := self.find(vocabulary.plain(text) or text)) is not None:
            return found
        raise SettingError(
            f'{self.name} has no column "{column}" to use as the {role.replace("_", " ")}. '
            f"Choose from {quoted(self.columns, 12)}, or count from 1."
        )

    def place(self, row: int) -> str:
        """Where a row is, to start an error message."""
        if self.lines is None:
            return f"{self.name}, row {row + 1}"
        return f"{self.name}, line {self.lines[row]}"

    def numbers(self, column: int) -> np.ndarray:
        """A column as floats, with either decimal mark. NaN where a cell is empty or NA."""
        return self._checked(column, *to_numbers(self.cells[:, column]))

    def weights(self, column: int, missing: Sequence[str] | None, report: Report) -> np.ndarray:
        """As `numbers`, with ticks as 1 and codes for missing as 0."""
        return self._checked(column, *answers(self.name, self.cells[:, column], missing, report))

    def _checked(self, column: int, values: np.ndarray, is_text: np.ndarray) -> np.ndarray:
        if is_text.any():
            row = int(is_text.argmax())
            raise FormatError(
                f"{self.place(row)}: {quoted([self.cells[row, column]])} under "
                f'"{self.columns[column]}" is not a number. Correct it, or use another column.'
            )
        return values

    def rows(self, keep: np.ndarray) -> "Table":
        """Only the rows where `keep` is true."""
        if keep.all():
            return self
        lines = None if self.lines is None else self.lines[keep]
        return replace(self, cells=self.cells[keep], lines=lines)

    def without_first(self, n_rows: int) -> "Table":
        return self.rows(np.arange(len(self.cells)) >= n_rows)

    def with_column(self, name: str, cells: np.ndarray) -> "Table":
        """The table with one more column, at the position `self.width`."""
        header = (*self.columns, name)
        return replace(self, header=header, cells=np.c_[self.cells, cells], questions=())

    def view(self, kind: str) -> View:
        preview = tuple(map(tuple, self.cells[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]))
        view = View(self.name, kind, self.columns, preview, self.header is not None)
        view.had_sizes, view.is_plain_table = self.n_declared is not None, self.is_plain
        view.questions = {c: q for c, q in zip(self.columns, self.questions, strict=False) if q}
        return view
