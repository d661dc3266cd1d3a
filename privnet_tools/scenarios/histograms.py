"""Preferences as a histogram: counted from people, or read from pasted text."""

import math
import re
from itertools import dropwhile

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.preferences import checked_heights
from privnet_core.support.errors import PreferenceError

N_BARS = 20
MAX_BARS = 50  # what the sidebar can show, and a link can carry
# It starts with a word, which is not one for a missing value.
_TITLE = re.compile(r"(?i)\W*(?!(n/?a|nan|null|none)\W*$)[^\W\d]")


def preference_counts(preferences: ArrayLike) -> list[int]:
    """How many people fall in each of `N_BARS` equal bins from 0 to 1."""
    # The edges are divided, not added up: 19 steps of 0.05 come to just over 0.95.
    return np.histogram(preferences, np.arange(N_BARS + 1) / N_BARS)[0].tolist()


def histogram_of_counts(text: str) -> tuple[float, ...]:
    """The heights in pasted text: counts or shares, from private to open."""
    cells = _cells(text, keep_gaps=True)  # skipping one would move every later bar
    if len(cells) > MAX_BARS:
        raise PreferenceError(
            f"That is {len(cells):,} counts, and a histogram has at most {MAX_BARS} bars. "
            "If each is one person's answer, use them as preferences."
        )
    for place, cell in cells:
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            raise PreferenceError(
                f'{place}: the comma in "{cell}" may mark thousands or decimals. '
                "Leave it out, or write a point."
            )
    return checked_heights([_number(place, cell) for place, cell in cells])


def histogram_of_preferences(text: str) -> tuple[float, ...]:
    """The counts of the preferences in pasted text, which has one for each person."""
    cells, preferences = _cells(text), []
    are_percentages = any(cell.endswith("%") for _, cell in cells)
    for place, cell in cells:
        preferences.append(_number(place, cell) / (100 if are_percentages else 1))
        if are_percentages and preferences[-1] and not cell.endswith("%"):
            raise PreferenceError(
                f"{place}: {cell} stands among percentages. Write them all alike."
            )
        if preferences[-1] > 1:
            raise PreferenceError(
                f"{place}: {cell} is no preference, which runs from 0 (fully private) to 1 (fully "
                "open). If these are numbers of people, use them as counts."
            )
    return checked_heights(preference_counts(preferences))


def _cells(text: str, *, keep_gaps: bool = False) -> list[tuple[str, str]]:
    """Each value with its place. They stand in one row or one column, under an optional title."""
    lines = [(n, line.strip()) for n, line in enumerate(text.rstrip().splitlines(), 1)]
    lines = list(dropwhile(lambda line: not line[1], lines))
    if len(lines) > 1 and _TITLE.match(lines[0][1]):
        del lines[0]
    lines = [(n, line) for n, line in lines if line or keep_gaps]
    if not lines:
        raise PreferenceError("There is nothing to read. Paste a row or a column of numbers.")
    if len(lines) > 1:
        return [(f"Line {number}", line.rstrip(",;")) for number, line in lines]
    row = re.sub(r"\s+%", "%", lines[0][1]).strip("[](),;")
    # Where something else separates the values, a comma between digits belongs to its number.
    separator = r",?[;\s]+" if re.search(r"[;\s]", row) else ","
    return [(f"Value {n}", cell) for n, cell in enumerate(re.split(separator, row), 1)]


def _number(place: str, cell: str) -> float:
    try:
        value = float(cell.removesuffix("%").replace(",", "."))
    except ValueError:
        value = math.nan
    if not cell:
        raise PreferenceError(f"{place} is empty. Write 0 for a bar with nobody, or close the gap.")
    if not 0 <= value < math.inf:
        raise PreferenceError(
            f'{place}: "{cell[:30]}" is not a number of 0 or more. '
            "Paste one row or one column of numbers, with no names and no gaps."
        )
    return value
