"""Separated text as a grid of cells that remember their lines."""

import csv
import io
import re
import statistics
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
    # Comments after the data would distort the table's width.
    plain = [line for line in sample if '"' in line or not re.search(_REMARK, line)]
    cut = [re.sub(_REMARK, "", line) for line in sample]
    are_rows = all(re.search(r"\S[\s,;|]+\S", line) for line in cut)
    sample = plain if len(plain) > min(len(sample) - 1, 2) else cut if are_rows else sample
    separator = separator or (told[1] if told else _separator(sample))
    rows = [split(line, separator) for line in sample]
    marks = _Comments(separator, rows, comments)
    text = marks.removed_from(text)
    is_list = name.lower().endswith(".adjlist") or _has_a_hub(text, separator, rows)
    if is_list and '"' not in text:
        cells, numbers = _folded_lists(name, text, separator)
    else:
        cells, numbers = split_rows(name, text, separator)
    if "'" in text:
        cells = each_distinct(cells, unguarded)
    lines = _first_lines(text)
    return Grid(name, cells, numbers, separator, lines, marks.found, is_list, *marks.unclear)


class _Comments:
    """Takes the comments out of a text, and keeps its lines where they are."""

    def __init__(self, separator: str, rows: list[list[str]], told: bool | None) -> None:
        """`rows` are the text's first rows of data."""
        self.separator, self.told = separator, told
        widths = sorted(map(len, rows), reverse=True) or [0]
        self.width = statistics.mode(widths)
        self.has_lone_names = self.width == 1 < widths[0]
        self.is_even = widths.count(self.width) > len(widths) / 2
        self.known = {cell for row in rows for cell in row[:_SAMPLE_NAMES]} - {""}
        self.shapes = set(map(name_shape, self.known))
        self.has_header = not rows or not any(map(is_number, rows[0]))
        self.top = 0  # where the comments above the table end
        self.found: list[str] = []
        self.unclear = "", False

    def removed_from(self, text: str) -> str:
        # Most files have no comments, and these searches are far cheaper than the passes.
        if re.search(rf"\n[ \t]*+{_MARKED}", "\n" + text, re.M):
            above = re.match(rf"(\s*+{_MARKED})*+", text, re.M)
            self.top = above.end() if above else 0
            text = re.sub(rf"(?m)^[ \t]*+(?P<line>{_MARKED})|{_QUOTED}", self._line, text)
        start = rf"[ \t{re.escape(self.separator)}](?:#|%|//)"
        if self.told is not False and any(mark in text for mark in ("#", "%", "//")):
            text = re.sub(
                rf'(?m){_QUOTED}|(?P<remark>{start}[^\n"]{{0,300}}+$)', self._remark, text
            )
        return text

    def _line(self, match: re.Match[str]) -> str:
        """What stays of a line that starts with a comment's mark. "#python,Ann" is a row."""
        if not (line := (match["line"] or "").strip()):
            return match[0]
        cells, is_above = split(line, self.separator), match.start() < self.top
        if len(cells) == self.width and line[0] in "#%/" and not self.has_lone_names:
            is_comment = bool(_PLAIN_COMMENT.match(line))
            # A row that was commented out starts with a name like the others.
            has_name = name_shape(cells[0].lstrip("#%/ ")) in self.shapes
            could_be_row = not self.known.isdisjoint(cells[1:])
            if self.separator == SPACES:  # A sentence has as many words as a row now and then.
                could_be_row = could_be_row and not is_above
            elif not is_above and all(cell.count(" ") < 3 for cell in cells):
                could_be_row = True
            is_unclear = could_be_row and is_comment != has_name
            if self.told is not None and (is_unclear or not is_above):
                is_comment = self.told
            elif is_unclear and not self.unclear[0]:
                self.unclear = line, is_comment
            if not is_comment:
                return match[0]
        if len(self.found) < _SAMPLE_LINES and self._is_header(line.lstrip("#% "), is_above):
            self.has_header = True
            return line.lstrip("#% ")
        self.found.append(line)
        return ""

    def _is_header(self, comment: str, is_above: bool) -> bool:
        """Whether a comment holds the column names, as SNAP, graph-tool and numpy write them."""
        names = split(comment, self.separator)
        if not names or len(names) != self.width or any(map(is_number, names)):
            return False
        names = names[:_SAMPLE_NAMES]
        if vocabulary.is_sure_header(names) or names[0] == "index":
            return True
        is_open = is_above and not self.has_header and self.separator != SPACES
        return is_open and bool(vocabulary.possible_ends(names) or vocabulary.has_known_name(names))

    def _remark(self, match: re.Match[str]) -> str:
        """What stays of a mark that follows the data, as in "Ann Bo # met at work"."""
        if not (remark := match["remark"]):
            return match[0]
        start = match.string.rfind("\n", 0, match.start()) + 1
        data = match.string[start : match.start()]
        cells = split(data, self.separator)
        is_comment = len(cells) == self.width
        if self.separator in (SPACES, remark[0]):
            # "#python" may be a name, unless the row is full without it.
            is_comment = is_comment and self.width > 1 and self.is_even
            is_comment |= self.separator == SPACES and bool(re.match(r".(#+|%+|//) +\S", remark))
        elif is_comment := bool(is_comment and start and re.match(r".# +\D", remark)):
            # "Bo # met at work" is one cell, and all of it could be a name.
            is_comment = self.told or cells[-1] in self.known or is_number(cells[-1])
            if self.told is None and not self.unclear[0]:
                self.unclear = data + remark, is_comment
        if not is_comment:
            return remark
        self.found.append(remark[1:].strip())
        return ""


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


def _separator(lines: list[str]) -> str:
    """The separator that gives the most even rows, by CleverCSV's measure."""
    sample = re.sub(" +", " ", "\n".join(lines[:50])[:50_000])
    return max(
        _SEPARATORS,
        key=lambda mark: _SEPARATORS[mark] * pattern_score(sample, SimpleDialect(mark, '"', "")),
    )
