"""What a column's values look like, as far as a sample shows it."""

import re
from collections.abc import Collection
from functools import cached_property

import numpy as np
import pandas as pd

from privnet_core.support.limits import MAX_LAYERS
from privnet_tools.formats.common.cells import each_distinct, to_numbers
from privnet_tools.formats.tables.wordings import CODES, meaning
from privnet_tools.support.spreadsheet import is_number

_SAMPLE_ROWS = 20_000
_MOST_WORDINGS = 12
_DIRECTIONS = {"directed", "undirected"}  # the values of Gephi's column "Type", which is no layer
FIRST_UNIX_TIME = 1e8  # This is in 1973. Smaller numbers count from the start of the recording.
_DAYS = 25_569, 73_051  # a spreadsheet's numbers for 1970 and 2100
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?[- ][a-z]{3}[- ]\d+"
)
ZONE = r"(?<=[\dm]) ?(z|(utc|gmt)([-+][\d:]+)?|[-+]\d\d:?\d\d|[a-z]{1,3}[sde]t)$"
DATE = re.compile(_DATE, re.I)
_CLOCK = re.compile(rf"(({_DATE})[ T,]+)?\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?({ZONE})?", re.I)


class Values:
    """One column. A fixed seed samples the same rows in every column of a table."""

    def __init__(self, cells: np.ndarray) -> None:
        self.first = cells[:_SAMPLE_ROWS]  # in their order
        if len(cells) > _SAMPLE_ROWS:
            cells = cells[np.random.default_rng(0).integers(len(cells), size=_SAMPLE_ROWS)]
        self.cells = cells
        self.distinct = set(cells) - {""}

    @cached_property
    def numbers(self) -> np.ndarray | None:
        """Its distinct numbers, or None if it holds words. A few stray words are allowed."""
        some = pd.unique(self.cells[:400])
        if len(some) > 100 and to_numbers(some)[1].all():
            return None  # These are names, and there is no need to parse thousands more.
        values, is_text = to_numbers(np.array(list(self.distinct), dtype=object))
        return None if is_text.sum() * 4 > len(values) else np.sort(values[np.isfinite(values)])

    @property
    def is_measure(self) -> bool:
        """Whether it holds fractions or negative numbers, which nobody would use as ids."""
        if (numbers := self.numbers) is None:
            return False
        n_codes = 2 if len(numbers) > 12 else 0  # such as -1 for nobody
        return bool((numbers < 0).sum() > n_codes or (numbers != numbers.round()).any())

    @property
    def is_signed(self) -> bool:
        """Whether it holds a short scale on both sides of zero, such as -2 to 2."""
        scale = [] if self.numbers is None else self.numbers.tolist()
        return 1 < len(scale) <= 21 and -10 <= scale[0] < 0 < scale[-1] <= 10

    @cached_property
    def strengths(self) -> np.ndarray:
        """Each cell as a weight: 0 for no or nothing, 1 for yes, NaN for any other word."""
        if self.numbers is None and len(self.distinct) > _MOST_WORDINGS:
            return np.full(len(self.cells), np.nan)
        values, is_text = to_numbers(self.cells)
        values = np.nan_to_num(values)
        values[is_text] = each_distinct(self.cells[is_text], meaning).astype(float)
        return values

    @property
    def has_noes(self) -> bool:
        return bool((self.strengths == 0).any())

    @cached_property
    def _scale(self) -> set[float]:
        """The weights that occur, without 0 and without codes such as -99."""
        weights = np.unique(self.strengths[~np.isnan(self.strengths)]).tolist()
        return {w for w in weights if -5 < w < 0 or f"{w:g}" not in CODES}

    @property
    def is_yes_or_no(self) -> bool:
        if not (self.distinct and self.is_marks):
            return False
        return self._scale <= {1} or (self.has_noes and self._scale == {1, 9})

    @property
    def says_whether(self) -> bool:
        """Whether it holds ticks, counts of which many are 0, or a scale with a word for no."""
        if self.is_yes_or_no:
            return True
        if not self.distinct or not self.has_noes:
            return False
        if self.numbers is None:
            return False in map(meaning, self.distinct)
        return bool((self.strengths == 0).mean() >= 0.1) and min(self._scale, default=1) > 0

    @cached_property
    def is_distinct(self) -> bool:
        """Whether nearly every row has a value of its own."""
        return len(set(self.first) - {""}) >= 0.8 * len(self.first)

    @property
    def is_unique(self) -> bool:
        filled = [cell for cell in self.first if cell]
        return len(set(filled)) == len(filled)

    @property
    def is_marks(self) -> bool:
        """Whether every cell is a number, a tick, a no or empty."""
        return not np.isnan(self.strengths).any()

    @property
    def repeats(self) -> bool:
        return 1 < len(self.distinct) <= len(self.cells) * 2 / 3

    @property
    def is_notes(self) -> bool:
        """Whether it starts empty and says something new in each filled cell."""
        return not any(self.first[:1]) and self.is_unique

    @cached_property
    def is_row_numbers(self) -> bool:
        first = self.first[:1000].tolist()
        return any(first == list(map(str, range(n, n + len(first)))) for n in (0, 1))

    @property
    def could_be_ids(self) -> bool:
        return bool(self.distinct) and not (self.is_time or self.is_measure)

    @property
    def could_be_layer(self) -> bool:
        if not 0 < len(self.distinct) <= MAX_LAYERS or self.is_measure:
            return False
        return _DIRECTIONS.isdisjoint(map(str.lower, self.distinct))

    @property
    def looks_like_layer(self) -> bool:
        """Whether its values repeat as layers do, and are not Unix times."""
        is_time = self.numbers is not None and (self.numbers > FIRST_UNIX_TIME).any()
        return self.could_be_layer and (self.repeats or len(self.distinct) <= 3) and not is_time

    @cached_property
    def has_clock(self) -> bool:
        return self._matches(_CLOCK)

    @cached_property
    def is_time(self) -> bool:
        """Whether it holds written dates or times of day."""
        return self.has_clock or self._matches(DATE)

    def _matches(self, pattern: re.Pattern[str]) -> bool:
        cells = [cell for cell in self.first[:50] if cell]
        return sum(len(c) < 50 and bool(pattern.fullmatch(c)) for c in cells) > 0.8 * len(cells)

    @cached_property
    def is_stamp(self) -> bool:
        """Whether it holds Unix times, or seconds that go up in a sensor's steps: 20, 40, 60."""
        numbers = self.numbers
        if numbers is None or len(numbers) < 2 or abs(numbers).max() > 1e15:
            return False
        is_stepped = (
            len(numbers) > min(4, max(len(self.cells) / 3, 2))
            and np.gcd.reduce(np.diff(numbers).astype(int)) >= 10
        )
        return bool(is_stepped or numbers[0] > FIRST_UNIX_TIME)

    @cached_property
    def is_rising(self) -> bool:
        """Whether its numbers only go up, and are too many or too far apart to be sorted layers."""
        if self.numbers is None or len(self.numbers) < max(5, len(self.cells) / 20):
            return False
        is_sparse = np.ptp(self.numbers) > 3 * len(self.numbers) or self.numbers[0] > 3000
        is_many = len(self.numbers) > min(MAX_LAYERS, max(len(self.cells) / 5, 12))
        return bool(is_sparse or is_many) and self.is_sorted

    @property
    def is_sorted(self) -> bool:
        return bool((np.diff(to_numbers(self.first)[0]) >= 0).all())

    @property
    def is_serial(self) -> bool:
        """Whether it could count days as spreadsheets do, and not in a sensor's steps or spread."""
        days = self.numbers
        if days is None or not len(days) or days[0] < _DAYS[0] or days[-1] > _DAYS[1]:
            return False
        return bool(np.ptp(days) <= 3660 and (len(days) < 3 or (np.diff(days) % 10).any()))

    @property
    def is_time_of_day(self) -> bool:
        """Whether it holds clock times, or a spreadsheet's fractions of a day."""
        numbers = self.numbers
        return self.has_clock or (
            self.is_measure and numbers is not None and 0 <= numbers[0] <= numbers[-1] < 1
        )

    def starts_intervals_to(self, other: "Values") -> bool:
        """Whether its many numbers are each the start of an interval that the other column ends."""
        if (
            self.numbers is None
            or other.numbers is None
            or self.repeats
            or self.overlap(other) > 0.2
        ):
            return False
        starts, ends = to_numbers(self.first[:500])[0], to_numbers(other.first[:500])[0]
        return len(self.distinct) > 20 and bool((starts <= ends).all())

    def shares_names_with(self, other: "Values") -> bool:
        return self.overlap(other) > 0.2 and len(self.distinct | other.distinct) > 2

    def fit_as_ends(self, other: "Values") -> float:
        """A score, high if the columns share many values of one kind, but differ within a row."""
        fewer, more = sorted([len(self.distinct), len(other.distinct)])
        kinds = {(column.numbers is None, column.is_measure) for column in (self, other)}
        fit = fewer**0.75 * more**0.25 * (0.25 + self.overlap(other)) * (1 - self.agreement(other))
        return fit if len(kinds) == 1 else fit / 10

    def overlap(self, other: "Values") -> float:
        """The share of the two columns' values that both have."""
        n_shared = len(self.distinct & other.distinct)
        return n_shared / max(len(self.distinct) + len(other.distinct) - n_shared, 1)

    def agreement(self, other: "Values") -> float:
        """The share of rows in which the two columns are equal."""
        return (self.cells == other.cells).sum() / max(len(self.cells), 1)

    def holds(self, people: Collection[str]) -> bool:
        """Whether most of its values are these people.

        Grades and floors are small numbers too, so small numbers must cover many of the people.
        """
        n_known = sum(name.removesuffix(".0") in people or name in people for name in self.distinct)
        is_small = self.numbers is not None and (self.numbers < 100).all()
        is_by_chance = is_small and n_known <= max(len(people) / 2, 2)
        return n_known > len(self.distinct) / 2 and not is_by_chance


class Answers:
    """All the cells under one question, with each distinct one parsed once."""

    def __init__(self, cells: np.ndarray) -> None:
        codes, self.distinct = pd.factorize(cells.ravel())
        self.codes = codes.reshape(cells.shape)
        self.values, is_text = to_numbers(self.distinct)
        # "yes" and "NA" are parsed as 1 and NaN, and are wordings too.
        self.is_wording = is_text | np.isnan(self.values)
        for i in np.flatnonzero(np.isin(self.values, (0, 1))):
            self.is_wording[i] = not is_number(self.distinct[i])
        self.wordings: list[str] = self.distinct[self.is_wording].tolist()
        self.has_weights = bool(self.values[~self.is_wording].any())

    @property
    def numbers(self) -> np.ndarray:
        """Each cell as a number, or NaN."""
        return self.values[self.codes]


def determines(keys: np.ndarray, values: np.ndarray, share: float = 1) -> bool:
    """Whether at least this share of the keys always come with one value."""
    return bool((pd.Series(values, dtype=object).groupby(keys).nunique() == 1).mean() >= share)
