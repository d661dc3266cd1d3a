"""Whether the answers to a question name people, or are ages, ratings or other words."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import chain

import numpy as np

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.tables.values.name_cells import named_in
from privnet_tools.support.spreadsheet import is_number


class Verdict(Enum):
    NO = auto()
    YES = auto()
    PERHAPS = auto()  # small numbers that could be ids
    UNLIKELY = auto()  # The title asks for people, but the values do not fit.
    OUTSIDERS = auto()  # The title asks for people, but those named are not respondents.


class Respondents:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = {name.removesuffix(".0") for name in set(names)} - {""}
        ids = sorted(float(name) for name in self.names if name.isdecimal()) or [np.inf]
        self.is_numbered = ids[0] < np.inf and len(ids) >= 0.8 * len(self.names)
        self.least_id, self.middle_id = ids[0], ids[len(ids) // 2]
        self.are_small_numbers = self.is_numbered and ids[0] < 1000


class Nominations:
    """The cells under one question, a row for each respondent in `own`."""

    def __init__(self, cells: list[list[str]], own: Sequence[str], people: Respondents) -> None:
        self.cells, self.people, self.n_columns = cells, people, len(cells[0])
        self.rows = [[n for c in row if c for n in named_in(c, people.names)] for row in cells]
        self.names = list(chain(*self.rows))
        self.known = [name for name in self.names if name in people.names]
        self.has_lists = any(len(row) > self.n_columns for row in self.rows)
        self.lengths = {len(row) for row in self.rows}
        n_names = max(len(self.names), 1)
        self.share_known = len(self.known) / n_names
        self.share_twice = sum(len(row) - len(set(row)) for row in self.rows) / n_names
        self.share_own = sum(map(list.__contains__, self.rows, own)) / n_names

    def under(self, title: str) -> Verdict:
        is_asked = vocabulary.mentions(title, vocabulary.RELATION)
        n_known = len(set(self.known))
        if not self.names or self.share_own > 0.4:
            return Verdict.NO
        if self.share_known < (0.2 if is_asked or self.has_lists else 0.5):
            is_several = self.has_lists or self.n_columns > 2 or len(self.lengths - {0}) > 1
            is_varied = self.share_twice <= 0.1 and len(set(self.names)) > len(self.names) / 5
            is_person = vocabulary.mentions(title, vocabulary.PERSON)
            are_words = not any(map(is_number, self.names))
            is_named = is_several and is_varied and is_person and are_words
            return Verdict.OUTSIDERS if is_named else Verdict.NO
        if not self.people.are_small_numbers:
            return Verdict.YES if is_asked or n_known > 1 else Verdict.NO
        if self.has_lists and self.people.least_id < 100 and self._are_thousands():
            return Verdict.NO
        if self.share_twice > 0.25 or vocabulary.mentions(title, vocabulary.AMOUNT):
            return Verdict.NO
        if self.share_twice > 0.1 or self.share_own > 0.2 or not self._spreads(self.known):
            return Verdict.UNLIKELY if is_asked else Verdict.NO
        if is_asked and n_known > min(2, len(self.people.names) / 4):
            return Verdict.YES
        is_several = self.has_lists or self.n_columns + (len(self.lengths) > 1) > 2
        is_likely = self.share_twice <= 0.02 and n_known > 3 and self.share_known > 0.7
        if not (is_several and is_likely):
            return Verdict.NO
        return Verdict.YES if self.people.least_id > 100 else Verdict.PERHAPS

    def without_a_header(self) -> Verdict:
        """Whether rows without a header are an adjacency list, and not weighted edges."""
        rows, people = self.rows, self.people
        later = [name for row in rows for name in row[1:]]
        has_gaps = any("" in row[: len(row) - row.count("")] for row in self.cells)
        is_alike = all(map(str.isdecimal, later)) == people.is_numbered
        is_varied = self.share_twice <= 0.1 and len(set(later)) >= min(len(later) / 2, 3)
        if not later or has_gaps or not is_alike or not is_varied or self.share_own > 0.2:
            return Verdict.NO
        ends = people.names | {row[0] for row in rows if row}
        are_ends = sum(name in ends for name in later) >= len(later) / 2
        is_ragged = len({row.count("") for row in self.cells}) > 2
        if not people.is_numbered:
            if are_ends and len(rows) > 2:
                return Verdict.YES
            return Verdict.PERHAPS if is_ragged and len(set(later)) > len(later) / 2 else Verdict.NO
        if len(rows) > 5 and len(later) >= 0.8 * len(rows) * (len(people.names) - 2):
            return Verdict.NO  # Everyone lists nearly everyone, so these are ranks in a matrix.
        if are_ends and (is_ragged or (len(self.lengths) > 2 and self.share_known > 0.7)):
            return Verdict.YES
        has_slips = self.share_twice or self.share_own
        is_exact = len(rows) > 5 and self.share_known > 0.8 and not has_slips
        is_wide = self.n_columns > 2 and all(map(self._spreads, zip(*self.cells, strict=True)))
        return Verdict.PERHAPS if is_ragged or (is_exact and is_wide) else Verdict.NO

    def _are_thousands(self) -> bool:
        """Whether cells such as 1,380 are numbers. A list of ids would have parts of any length."""
        return all(re.fullmatch(r"\d*|\d{1,3}([, ]\d{3})+", cell) for cell in chain(*self.cells))

    def _spreads(self, names: Sequence[str]) -> bool:
        """Whether the numbers range over the ids, which ages, ratings and counts do not."""
        ids = set(filter(str.isdecimal, self.people.names.intersection(names)))
        is_many = len(ids) >= 0.3 * min(len(self.people.names), len(names))
        return is_many and max(map(float, ids), default=0) >= self.people.middle_id
