"""What a column's values suggest about its role."""

import re
from functools import cached_property

import numpy as np

from privnet_core.support.limits import MAX_LAYERS
from privnet_tools.formats.common.cells import to_numbers
from privnet_tools.formats.tables.values.answers import CODES, strengths
from privnet_tools.formats.tables.values.times import CLOCK, DATE, FIRST_UNIX_TIME

_SAMPLE_ROWS = 20_000
_DIRECTIONS = {"directed", "undirected"}  # the values of Gephi's column "Type", which is no layer


class Values:
    """A column, as far as a sample shows it."""

    def __init__(self, cells: np.ndarray) -> None:
        self.first = cells[:_SAMPLE_ROWS]  # in their order
        # A fixed seed picks the same rows in every column of a table.
        if len(cells) > _SAMPLE_ROWS:
            cells = cells[np.random.default_rng(0).integers(len(cells), size=_SAMPLE_ROWS)]
        self.cells = cells
        self.distinct = set(cells) - {""}

    @cached_property
    def numbers(self) -> np.ndarray | None:
        some = np.array(list(dict.fromkeys(self.cells[:400])), dtype=object)
        if len(some) > 100 and to_numbers(some)[1].all():
            return None  # These are names, and there is no need to parse thousands more.
        values, is_text = to_numbers(np.array(sorted(self.distinct), dtype=object))
        # A column with a few stray words still counts as numbers, so that the words are reported.
        return None if is_text.sum() * 4 > len(values) else values[~np.isnan(values)]

    @property
    def is_measure(self) -> bool:
        """Whether it holds fractions or negative numbers, which nobody would use as ids."""
        if (numbers := self.numbers) is None:
            return False
        n_codes = 2 if len(numbers) > 12 else 0  # such as -1 for nobody
        return bool((numbers < 0).sum() > n_codes or (numbers != numbers.round()).any())

    @cached_property
    def strengths(self) -> np.ndarray:
        """Each cell as a weight. NaN for any other text, and 0 where it is empty."""
        values, is_text = strengths(self.cells)
        return np.where(is_text, np.nan, np.nan_to_num(values))

    @cached_property
    def _scale(self) -> set[float]:
        """The weights that occur, without codes such as -99."""
        weights = np.unique(self.strengths[~np.isnan(self.strengths)]).tolist()
        return {w for w in weights if -5 < w < 0 or f"{w:g}" not in CODES}

    @property
    def is_yes_or_no(self) -> bool:
        if not self.distinct or np.isnan(self.strengths).any():
            return False
        return self._scale <= {1} or (self.has_none and self._scale == {1, 9})

    @property
    def has_none(self) -> bool:
        return bool((self.strengths == 0).any())

    @property
    def has_words(self) -> bool:
        """Whether it holds several answers in words, and not only a yes and a no."""
        return self.numbers is None and len(self.distinct) > 2

    @property
    def says_whether(self) -> bool:
        """Whether it holds ticks, or counts of which many are 0. A few stray words are allowed."""
        if not self.distinct or np.isnan(self.strengths).mean() > 0.03:
            return False
        are_counts = min(self._scale, default=1) > 0 and (self.strengths == 0).mean() >= 0.1
        return self.is_yes_or_no or are_counts

    @cached_property
    def is_distinct(self) -> bool:
        """Whether nearly every row has a value of its own."""
        return len(set(self.first) - {""}) >= 0.8 * len(self.first)

    @property
    def could_be_ids(self) -> bool:
        return not (self.is_time or self.is_measure) and (self.first != "").mean() > 0.7

    @cached_property
    def has_clock(self) -> bool:
        return self._matches(CLOCK)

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
        if numbers is None or len(numbers) < 2 or not (abs(numbers) < 1e15).all():
            return False
        is_many = len(numbers) > min(4, max(len(self.cells) / 3, 2))
        is_stepped = is_many and np.gcd.reduce(np.diff(numbers).astype(int)) >= 10
        return bool(is_stepped or numbers.min() > FIRST_UNIX_TIME)

    @cached_property
    def is_rising(self) -> bool:
        """Whether its numbers only go up, and are too many or too far apart to be sorted layers."""
        if self.numbers is None or len(self.numbers) < 5 or np.isinf(self.numbers).any():
            return False
        is_sparse = np.ptp(self.numbers) > 3 * len(self.numbers) or self.numbers.min() > 3000
        is_many = len(self.numbers) > min(MAX_LAYERS, max(len(self.cells) / 5, 12))
        is_sparse &= len(self.numbers) > len(self.cells) / 20
        in_order = to_numbers(self.first)[0]
        return bool((is_sparse or is_many) and (in_order[1:] >= in_order[:-1]).all())

    def precedes(self, other: "Values") -> bool:
        """Whether no number is above the other column's, as with an interval's start and end."""
        if self.numbers is None or other.numbers is None:
            return False
        return bool((to_numbers(self.first[:500])[0] <= to_numbers(other.first[:500])[0]).all())

    @property
    def could_be_layer(self) -> bool:
        is_direction = not self.distinct or _DIRECTIONS & {cell.lower() for cell in self.distinct}
        return len(self.distinct) <= MAX_LAYERS and not is_direction and not self.is_measure

    @property
    def looks_like_layer(self) -> bool:
        """Whether its values repeat as layers do, and are not Unix times."""
        is_time = self.numbers is not None and (self.numbers > FIRST_UNIX_TIME).any()
        return self.could_be_layer and (self.repeats or len(self.distinct) <= 3) and not is_time

    @property
    def repeats(self) -> bool:
        return 1 < len(self.distinct) <= len(self.cells) * 2 / 3

    def overlap(self, other: "Values") -> float:
        """The share of the two columns' values that both have."""
        return len(self.distinct & other.distinct) / max(len(self.distinct | other.distinct), 1)

    def agreement(self, other: "Values") -> float:
        """The share of rows in which the two columns are equal."""
        return (self.cells == other.cells).sum() / max(len(self.cells), 1)

    def fit_as_ends(self, other: "Values") -> float:
        """A score, high if the columns share many values of one kind, but differ within a row."""
        fewer, more = sorted([len(self.distinct), len(other.distinct)])
        kinds = {(column.numbers is None, column.is_measure) for column in (self, other)}
        fit = fewer**0.75 * more**0.25 * (0.25 + self.overlap(other)) * (1 - self.agreement(other))
        return fit if len(kinds) == 1 else fit / 10
