"""What separates the cells of a text, and the cells of one line."""

import csv
import re

from clevercsv import Detector

from privnet_tools.formats.common import vocabulary

SPACES = " "  # This stands for any run of spaces and tabs.
_MARKS = "\t;|,"  # Names and numbers hold the later ones more often.


def find_separator(lines: list[str]) -> str:
    """The mark that every line has equally often, or else CleverCSV's choice.

    CleverCSV alone takes the comma in `Lee, Ann;Kim, Bo`.
    """
    sample = re.sub(r'"[^"]*"', "x", "\n".join(lines[:50])[:50_000])
    lines = sample.split("\n")
    if vocabulary.names_respondent(lines[0]) and not re.search(rf"[{_MARKS}\d]", sample):
        return ","  # One column of names under a title such as "Name" is not cut at its spaces.
    for mark in _MARKS + SPACES:
        if mark in sample and len({line.count(mark) for line in lines}) == 1:
            return mark
    # Spaces stand inside so many names that they compete only where other marks are rare.
    is_marked = len(re.findall(f"[{_MARKS}].*", sample)) > len(lines) / 3
    short = "\n".join(line[:400] for line in lines)  # It is very slow on long cells.
    dialect = Detector().detect(short, _MARKS if is_marked else _MARKS + SPACES)
    return dialect.delimiter if dialect and dialect.delimiter else SPACES


def split(line: str, separator: str) -> list[str]:
    """One line's cells."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]
