"""The text that networkx writes: edge lists with a dictionary, and multiline adjacency lists."""

import ast
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common.cells import as_text
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.table import Table

_WITH_DICTIONARY = re.compile(r"(.{0,500}?[^\s,;|])[\s,;|]+(\{(?:'.{0,20000})?\})")
_WITH_COUNT = re.compile(r"(.{0,500}?[^\s,;|])[\s,;|]+([0-9]{1,9})")

Row = tuple[int, list[str], str]  # a line's number, its names, and its dictionary as written


def is_attribute_list(file: InputFile) -> bool:
    """Lines such as `Ann Bo {'weight': 3}`."""
    _, first = next(_lines(file.text[:5000]), (0, ""))
    match = _WITH_DICTIONARY.fullmatch(first)
    return match is not None and len(_ends(match[1])) > 1


def read_attribute_list(file: InputFile, draft: Draft) -> None:
    def rows() -> Iterator[Row]:
        for number, line in _lines(file.text):
            match = _WITH_DICTIONARY.fullmatch(line)
            if not match or len(ends := _ends(match[1])) != 2:
                raise FormatError(
                    f"{file.name}, line {number}: this is not two names and a dictionary. If the "
                    "names hold spaces, separate them with tabs or commas, or save as GraphML."
                )
            yield number, ends, match[2]

    draft.add_table(_table(file, rows()))


def is_multiline_list(file: InputFile) -> bool:
    """A line with a name and a count, as in `Ann 2`, and then a line for each neighbour."""
    lines = [line for _, line in _lines(file.text[:5000])]
    counts = [_WITH_COUNT.fullmatch(line) for line in lines[:50]]
    first = next((i for i, match in enumerate(counts) if not match or int(match[2])), None)
    if first is None or not counts[first] or first + 1 == len(lines):
        return False
    if _WITH_DICTIONARY.fullmatch(lines[first + 1]):
        return True
    if any(line[0].isdecimal() for line in lines):
        return False
    # Without dictionaries, only counts that keep coming out right tell it from a plain list.
    shapes = [int(match[2]) if match else None for match in map(_WITH_COUNT.fullmatch, lines[:-1])]
    starts = [i for i, count in enumerate(shapes) if count is not None]
    gaps = (np.diff(starts) - 1).tolist()
    return len(gaps) > 1 and gaps == [shapes[i] for i in starts[:-1]]


def read_multiline_list(file: InputFile, draft: Draft) -> None:
    def rows() -> Iterator[Row]:
        lines = _lines(file.text)
        for number, line in lines:
            fault = FormatError(
                f"{file.name}, line {number}: a multiline adjacency list needs a name and a count "
                "here, and then so many lines of neighbours. Export it again."
            )
            if not (head := _WITH_COUNT.fullmatch(line)):
                raise fault
            yield number, [head[1]], "{}"
            for _ in range(int(head[2])):
                number, line = next(lines, (0, ""))
                if not line:
                    raise fault
                neighbour = _WITH_DICTIONARY.fullmatch(line)
                name, literal = neighbour.groups() if neighbour else (line, "{}")
                yield number, [head[1], name], literal

    draft.add_table(_table(file, rows()))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("#"):
            yield number, re.sub(r"(?<=\}) +#[^}]{0,300}$", "", line).strip()


def _ends(names: str) -> list[str]:
    mark = next((mark for mark in "\t,;|" if mark in names), None)
    return [name for name in names.split(mark) if name.strip()]


def _table(file: InputFile, rows: Iterator[Row]) -> Table:
    """The edges, with a column for each key of the dictionaries."""

    @cache
    def attributes(literal: str) -> dict[str, str]:
        literal = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", literal)  # np.float64(0.5) is 0.5
        return {as_text(key): as_text(value) for key, value in ast.literal_eval(literal).items()}

    records, ends = {}, ("source", "target")
    for number, names, literal in rows:
        try:
            records[number] = attributes(literal) | dict(zip(ends, names, strict=False))
        except Exception as error:
            raise FormatError(
                f"{file.name}, line {number}: this is not two names and a dictionary of plain "
                "values. Correct it, or save as GraphML."
            ) from error
    table = Table.from_records(file.name, ends, [*records.values()], file.stem)
    return replace(table, lines=np.array(list(records)), is_graph=True)
