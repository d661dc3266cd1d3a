"""Separated text as a grid of cells that remember their lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from clevercsv.detect_pattern import pattern_score
from clevercsv.dialect import SimpleDialect

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import clean, each_distinct, name_shape
from privnet_tools.formats.unpack import limits
from privnet_tools.support.spreadsheet import is_number, unguarded

SPACES = " "
# How much each counts where several fit. Names hold spaces and commas more often than the others.
_SEPARATORS = {",": 1, "\t": 1.4, ";": 1.4, "|": 1, SPACES: 0.45}
_SAMPLE_LINES = _SAMPLE_NAMES = 200
_MOST_NEIGHBOURS = 20
_MOST_PADDING = 1_000_000  # cells
_MARKED = r"(?:[#%]|//|```|[-=|+: ]{4,}$).*"
_PLAIN_COMMENT = re.compile(r"[#%]+( |$)|##|%%|// |```|[-=|+: ]{4,}$")
_REMARK = r"[ \t](?:#+|%+|//)(?: .*|$)"  # a comment after the data on a line
_QUOTED = r'(?<![^\n,;\t |])"(?:[^"]++|"")*+"'


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, padded with "" to one width."""

    name: str
    cells: np.ndarray
    lines: np.ndarray
    separator: str | None = None  # None in a spreadsheet
    first_lines: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    is_list: bool = False  # an adjacency list, in which a long row may go on in the next
    unclear_line: str = ""  # the first line that could be either data or a comment
    took_it_for_comment: bool = False

    def n_fields(self, row: int) -> int:
        """How many cells one of the first rows had before it was padded."""
        if self.separator is None or self.lines[row] > len(self.first_lines):
            return self.cells.shape[1]
        n_filled = int(np.flatnonzero(self.cells[row] != "")[-1]) + 1
        return max(n_filled, len(split(self.first_lines[self.lines[row] - 1], self.separator)))


def read_grid(
    name: str, text: str, separator: str | None = None, comments: bool | None = None
) -> Grid:
    """The cells of text with any separator, without its comments.

    `comments` decides the lines that have a comment's mark but could also be data.
    """
    told = re.match(r'(?i)"?sep=([,;|\t])"?[,;]*$', text[:20].partition("\n")[0])
    text = text[told.end() :] if told else text
    limits.charge(name, tables=1, names=sum(map(text.count, ("#", "%", "//", "```", "--"))))
    lines = [line for line in _first_lines(text) if line.strip()]
    sample = [line for line in lines if not re.match(_MARKED, line.lstrip())] or lines
    sample = _without_remarks(sample)
    separator = separator or (told[1] if told else _separator(sample))
    rows = [split(line, separator) for line in sample]
    marks = _Comments(separator, rows, comments)
    text = marks.without_remarks(marks.without_whole_lines(text))
    is_list = name.lower().endswith(".adjlist") or _has_a_hub(text, separator, rows)
    if is_list and '"' not in text:
        cells, numbers = _folded_lists(name, text, separator)
    else:
        cells, numbers = split_rows(name, text, separator)
    if "'" in text:
        cells = each_distinct(cells, unguarded)
    lines = _first_lines(text)
    return Grid(name, cells, numbers, separator, lines, marks.found, is_list, *marks.unclear)


def _without_remarks(lines: list[str]) -> list[str]:
    """The sample lines without comments after their data, which would distort the table's width."""
    plain = [line for line in lines if '"' in line or not re.search(_REMARK, line)]
    if len(plain) > min(len(lines) - 1, 2):
        return plain
    cut = [line if '"' in line else re.sub(_REMARK, "", line) for line in lines]
    return cut if all(re.search(r"\S[\s,;|]+\S", line) for line in cut) else lines


class _Comments:
    """Takes the comments out of a text, and keeps its lines where they are."""

    def __init__(self, separator: str, rows: list[list[str]], told: bool | None) -> None:
        """`rows` are the text's first rows of data."""
        self.separator, self.rows, self.told = separator, rows, told
        self.width, self.share = _usual_width(rows)
        self.known = {cell for row in rows for cell in row[:_SAMPLE_NAMES]} - {""}
        self.shapes = set(map(name_shape, self.known))
        self.found: list[str] = []
        self.unclear = "", False

    def without_whole_lines(self, text: str) -> str:
        pieces, done, is_above = [], 0, True
        has_header = not self.rows or not any(map(is_number, self.rows[0]))
        for match in lines_matching(_MARKED, text):
            line, before = match[0].strip(), text[done : match.start()]
            is_above = is_above and not before.strip()
            if self._is_data(line, is_above):
                is_above = False
                continue
            is_header = self._is_header(line, is_above and not has_header)
            has_header |= is_header
            pieces += [before, line.lstrip("#% ") if is_header else ""]
            self.found += [] if is_header else [line]
            done = match.end()
        return "".join([*pieces, text[done:]])

    def without_remarks(self, text: str) -> str:
        """The text without comments that follow the data, as in "Ann Bo # met at work"."""
        start = rf"[ \t{re.escape(self.separator)}](?:#|%|//)"
        marks = [mark for mark in ("#", "%", "//") if mark in text]
        if self.told is False or not marks or not re.search(start, text):
            return text
        pattern = rf'{_QUOTED}|(?P<remark>{start}[^\n"]{{0,300}}+$)'
        return re.sub(pattern, self._without_remark, text, flags=re.M)

    def _without_remark(self, match: re.Match[str]) -> str:
        if not (remark := match["remark"]):
            return match[0]
        start = match.string.rfind("\n", 0, match.start()) + 1
        data = match.string[start : match.start()]
        cells = split(data, self.separator)
        is_full, has_words = len(cells) == self.width, re.match(r".(#+|%+|//) +\S", remark)
        if self.separator in (SPACES, remark[0]):
            # "#python" may be a name, unless the row is full without it.
            is_full &= self.width > 1 and self.share > 0.5
            is_comment = is_full or bool(has_words and self.separator == SPACES)
        elif is_full and start and re.match(r".# +\D", remark):
            # "Bo # met at work" is one cell, and all of it could be a name.
            is_comment = self.told or cells[-1] in self.known or is_number(cells[-1])
            if self.told is None and not self.unclear[0]:
                self.unclear = data + remark, is_comment
        else:
            is_comment = False
        self.found += [remark[1:].strip()] * is_comment
        return "" if is_comment else remark

    def _is_data(self, line: str, is_above: bool) -> bool:
        """Whether a line that starts with a comment's mark is a row, as "#python,Ann" is."""
        cells = split(line, self.separator)
        if len(cells) != self.width or not (self.width > 1 or self.share == 1):
            return False
        is_data = not _PLAIN_COMMENT.match(line)
        names_someone = not self.known.isdisjoint(cells[1:]) and line[0] in "#%/"
        # If this is a known name, the line is an edge that was commented out.
        rest = cells[0].lstrip("#%/ ")
        if is_data:
            is_unclear = names_someone and rest in self.known
        else:
            is_terse = line[0] in "#%" and all(cell.count(" ") < 3 for cell in cells)
            if self.separator == SPACES:
                is_unclear = names_someone and not is_above
            else:
                is_unclear = names_someone or (is_terse and not is_above)
            is_unclear = is_unclear and name_shape(rest) not in self.shapes
        if self.told is not None and (is_unclear or not is_above):
            return not self.told and line[0] in "#%/"
        if is_unclear and not self.unclear[0]:
            self.unclear = line, not is_data
        return is_data

    def _is_header(self, line: str, is_above_numbers: bool) -> bool:
        """Whether a comment holds the column names, as SNAP, graph-tool and numpy write them."""
        names = split(line.lstrip("#% "), self.separator) if len(self.found) < _SAMPLE_LINES else []
        if not names or len(names) != self.width:
            return False
        names = names[:_SAMPLE_NAMES]
        if vocabulary.is_sure_header(names) or names[0] == "index":
            return True
        are_words = is_above_numbers and self.separator != SPACES and not any(map(is_number, names))
        return are_words and bool(
            vocabulary.possible_ends(names) or vocabulary.has_known_name(names)
        )


def lines_matching(pattern: str, text: str) -> Iterator[re.Match[str]]:
    """The whole lines that match, except those inside a quoted cell."""
    line = rf"^[ \t]*+(?P<line>{pattern})$"
    # Searching for the line end before it is many times faster than searching for "^".
    candidates = re.finditer(rf"\n[ \t]*+(?:{pattern})$", "\n" + text, re.M | re.I)
    last = max((candidate.start() for candidate in candidates), default=-1)
    if last < 0:
        return
    for match in re.finditer(f"{line}|{_QUOTED}", text, re.M | re.I):
        if match["line"] is not None:
            yield match
        if match.end() > last:
            return


def opens_with(pattern: str, text: str) -> bool:
    """Whether one of the first lines matches. Formats are known by this, and not by file name."""
    first = next(lines_matching(pattern, text[:50_000]), None)
    return first is not None and first.start() < 20_000


def split(line: str, separator: str) -> list[str]:
    """One line's cells."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def split_rows(
    name: str, text: str, separator: str, first_line: int = 1
) -> tuple[np.ndarray, np.ndarray]:
    """The clean cells of every row that has any, and the line on which each row starts."""
    if not text or text.isspace():
        return np.empty((0, 1), dtype=object), np.empty(0, dtype=int)
    if separator * 50 in text:  # a spreadsheet saves its formatted blank cells too
        mark = re.escape(separator)
        text = re.sub(rf"(?m)(?<!{mark}){mark}{{50,}}+$", "", text)
    width = max(1, *(len(split(line, separator)) for line in _first_lines(text)))
    n_lines = text.count("\n") + (not text.endswith("\n"))
    cells = _tokenised(name, text, separator, width, n_lines, first_line)
    numbers = first_line + np.arange(len(cells))
    if len(cells) < n_lines:  # some quoted cell runs over several lines
        n_breaks = each_distinct(cells, lambda cell: cell.count("\n")).sum(axis=1).astype(int)
        numbers[1:] += n_breaks.cumsum()[:-1]
    # Most files have nothing to clean, and finding that out is far cheaper than cleaning.
    if not _is_clean(text.replace(separator, "\0").replace("\n", "\0")) or '"' in text:
        for columns in np.array_split(cells, min(cells.shape[1], 20), axis=1):
            if not _is_clean("\0".join(columns.ravel(order="F"))):
                columns[:] = each_distinct(columns, clean)
    is_filled = cells[:, 0] != ""
    is_filled[~is_filled] = (cells[~is_filled] != "").any(axis=1)
    return (cells, numbers) if is_filled.all() else (cells[is_filled], numbers[is_filled])


def _has_a_hub(text: str, separator: str, rows: list[list[str]]) -> bool:
    """Whether it is an adjacency list with a row so long that padding the others is costly."""
    if len(set(map(len, rows))) < 2 or len({row[0] for row in rows}) < len(rows):
        return False
    long_lines = re.finditer(r"\n.{200,}", "\n" + text)
    longest = max((line[0].count(separator) for line in long_lines), default=0)
    return longest * text.count("\n") > max(_MOST_PADDING, 10 * text.count(separator))


def _folded_lists(name: str, text: str, separator: str) -> tuple[np.ndarray, np.ndarray]:
    """The cells and lines of an adjacency list, with each long row split into short ones."""
    rows, lines = [], []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.rstrip(separator)
        first, *others = line.split(None if separator == SPACES else separator) or [""]
        for start in range(0, max(len(others), 1), _MOST_NEIGHBOURS):
            limits.charge(name, characters=len(first), names=1)
            rows.append(separator.join([first, *others[start : start + _MOST_NEIGHBOURS]]))
            lines.append(number)
    cells, numbers = split_rows(name, "\n".join(rows), separator)
    return cells, np.array(lines)[numbers - 1]


def _is_clean(joined: str) -> bool:
    return joined.isascii() and not any(blank in joined for blank in " \t\n\v\f\x1c\x1d\x1e\x1f")


def _tokenised(
    name: str, text: str, separator: str, width: int, n_lines: int, first_line: int
) -> np.ndarray:
    paid = 0
    while True:
        limits.charge(name, columns=width, cells=(width - paid) * n_lines)
        paid = width
        # A first row of the full width stops pandas from taking extra cells for an index.
        padded = separator.join("x" * width) + "\n" + text
        try:
            frame = pd.read_csv(
                io.BytesIO(padded.encode("utf-8", "replace")),
                sep=r"\s+" if separator == SPACES else separator,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
            return frame.to_numpy()[1:].copy(order="F")
        except pd.errors.ParserError as error:
            if wider := re.search(r"saw (\d+)", str(error)):
                width = max(int(wider[1]), width + width // 2)
                continue
            row = re.search(r"row (\d+)", str(error))
            place = f"{name}, line {first_line + int(row[1]) - 1}" if row else name
            cause = "a quotation mark is never closed" if row else "the rows cannot be told apart"
            raise FormatError(f"{place}: {cause}. Check the quotation marks.") from error


def _first_lines(text: str) -> list[str]:
    return text[:2_000_000].split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]


def _usual_width(rows: list[list[str]]) -> tuple[int, float]:
    """The commonest number of cells, and the share of rows that have it."""
    counts = Counter(map(len, rows))
    width = max(counts, key=lambda width: (counts[width], width), default=0)
    return width, counts[width] / max(len(rows), 1)


def _separator(lines: list[str]) -> str:
    """The separator that gives the most even rows, by CleverCSV's measure."""
    sample = re.sub(" +", " ", "\n".join(lines[:50])[:50_000])
    return max(
        _SEPARATORS,
        key=lambda mark: _SEPARATORS[mark] * pattern_score(sample, SimpleDialect(mark, '"', "")),
    )
