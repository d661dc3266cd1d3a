"""The two ends of an edge list by their columns' names, checked against their values."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.tables.table import Table

Pair = tuple[int, int]


def named_ends(table: Table, free: Sequence[int]) -> Pair | None:
    """The surest pair of names, such as "from" and "to", unless its values are not people."""
    header = table.header or ()
    pairs = [pair for pair in vocabulary.all_ends(header)[:20] if set(pair) <= set(free)]
    pairs = [pair for pair in pairs if not _are_no_people(table, pair, free)]
    fits = {(i, j): table.values(i).fit_as_ends(table.values(j)) for i, j in pairs}
    best = max(fits.values(), default=0)
    sure = vocabulary.sure_ends(header)
    sure = sure if sure and table.values(sure[0]).overlap(table.values(sure[1])) else None
    return next((pair for pair in pairs if pair == sure or fits[pair] >= best / 3), None)


def _are_no_people(table: Table, pair: Pair, free: Sequence[int]) -> bool:
    """Whether the pair holds flags, classes or times, while two other columns look like ends."""
    first, second = map(table.values, pair)
    is_time = first.is_time and second.is_time
    is_interval = first.precedes(second) and not first.repeats
    is_few = len(first.distinct | second.distinct) <= 2 or first.is_measure
    is_sure = pair == vocabulary.sure_ends(table.header or ())
    if not (is_time or is_interval or is_few or not is_sure):
        return False
    rest = [table.values(column) for column in free[:30] if column not in pair]
    rest = [column for column in rest if not (column.is_time or column.is_measure)]
    rivals = [
        one.fit_as_ends(other)
        for i, one in enumerate(rest)
        for other in rest[i + 1 : i + 4]
        if one.overlap(other) > 0.2 and len(one.distinct | other.distinct) > 2
    ]
    if is_time or not rivals:
        return is_time and len(rest) > 1
    if is_interval:
        return first.overlap(second) < 0.2 and (not is_sure or first.is_stamp)
    return max(rivals) > first.fit_as_ends(second) * (1.2 if is_few else 4) or first.is_measure


def rival_ends(table: Table, ends: Pair, free: Sequence[int]) -> Pair | None:
    """Two other columns that share names as ends do, such as the animals beside their watchers."""
    header, own_fit = table.header or (), table.values(ends[0]).fit_as_ends(table.values(ends[1]))
    is_sure = ends == vocabulary.sure_ends(header)
    columns = [c for c in free[:30] if not (table.values(c).is_time or table.values(c).is_measure)]
    columns = [c for c in columns if "layer" not in header[c].lower()]
    for pair in ((i, j) for n, i in enumerate(columns) for j in columns[n + 1 : n + 4]):
        one, other = map(table.values, pair)
        if one.overlap(other) <= 0.2 or len(one.distinct | other.distinct) <= 3:
            continue
        least = own_fit if is_sure else 0.3 * own_fit
        if one.numbers is not None:  # ratings and counts share their numbers too, but are no ids
            is_id = any(vocabulary.mentions(header[c], vocabulary.IDENTIFIER) for c in pair)
            least = own_fit if is_id else np.inf if is_sure or one.agreement(other) else 2 * own_fit
        are_attributes = _tells(_stacked(table, ends), _stacked(table, pair), 0.9)
        is_interval = one.precedes(other)
        if one.fit_as_ends(other) > least and not (are_attributes or is_interval):
            return pair
    return None


def halved_names(table: Table) -> str:
    """An example of "Ann Lee", where spaces separate the cells and names seem to hold them too.

    A first name is always followed by the same word, whichever end of the edge it stands at.
    """
    if not table.is_spaced or table.header or table.width < 3:
        return ""
    rows = [[cell for cell in row if cell] for row in table.cells[:2000, :12].tolist()]
    following, places = defaultdict(list), defaultdict(set)
    for row in rows:
        for place, (word, after) in enumerate(pairwise([*row, ""])):
            if not any(map(str.isdecimal, word)):
                following[word].append(after)
                places[word].add(place)
    names = {word: after[0] for word, after in following.items() if len(set(after)) == 1}
    names = {first: last for first, last in names.items() if last in following}

    # If most names hold a space, many recurring words always have the same word after them.
    recurring = [word for word in following if len(places[word]) > 1]
    lasts = {names[word] for word in recurring if word in names}
    firsts = [word for word in recurring if word in names and word not in lasts]
    has_layers = table.width > 3 and table.values(1).agreement(table.values(3)) > 0.95
    if len(firsts) <= max(1, len(recurring) / 5) or len(lasts) < 2 or has_layers:
        # If only a few do, their rows are longer than the rest, and neither half occurs alone.
        usual, n_usual = Counter(map(len, rows)).most_common(1)[0]
        longer = [row for row in rows if len(row) > usual > 1 and n_usual > 0.6 * len(rows)]
        firsts = [w for row in longer for w in row[: usual + 1] if w in names]
        firsts = [w for w in firsts if len(following[w]) == len(following[names[w]])]
    return f"{firsts[0]} {names[firsts[0]]}" if firsts else ""


def second_halves(table: Table, ends: Pair, free: Sequence[int]) -> tuple[Pair | None, bool, str]:
    """Two more columns that may help to name each end, whether they do, and any doubt about it.

    A member's number may count within a household. Then neither column determines the other, and
    the numbers alone would link people to themselves.
    """
    header = table.header or ()
    for pair in vocabulary.paired_like(header, ends)[:20]:
        names, other = [header[ends[0]], header[pair[0]]], table.values(pair[0])
        if not set(pair) <= set(free):
            continue
        if all(vocabulary.mentions(name, vocabulary.NAME_PART) for name in names):
            return pair, True, ""
        if other.is_time or other.is_measure or vocabulary.mentions(names[1], vocabulary.CHANGING):
            continue
        own, more = _stacked(table, ends), _stacked(table, pair)
        if (more == "").any() or _tells(own, more, 0.9) or _tells(more, own, 0.9):
            continue
        n = len(own) // 2
        has_false_loops = ((own[:n] == own[n:]) & (more[:n] != more[n:])).any()
        is_household = any(vocabulary.mentions(name, vocabulary.HOUSEHOLD) for name in names)
        is_numbered = all(map(str.isdecimal, own))
        if has_false_loops or (is_household and not _tells(own, more, 0.6)):
            return pair, True, "Each person could need one column or two."
        if is_numbered and ends != vocabulary.sure_ends(header):
            return pair, False, f'With "{names[1]}", each person could need one column or two.'
    return None, False, ""


def scope_of(table: Table, key: Sequence[int]) -> int | None:
    """The column within which the ids count, where each school or class has its own number 1."""
    n_rows = len(table.cells)
    if table.values(key[0]).numbers is None or len(set(table.joined(key))) > 0.8 * n_rows:
        return None
    for column, title in enumerate((table.header or ())[:30]):
        is_group = vocabulary.mentions(title, vocabulary.HOUSEHOLD) and column not in key
        if is_group and len(set(table.joined([column, *key]))) >= 0.95 * n_rows:
            return column
    return None


def describing(table: Table, ends: Pair, free: Sequence[int]) -> Pair | None:
    """Two adjacent columns that give one fact about each end, such as its class. Or None."""
    for pair in ((i, i + 1) for i in free[:30] if i + 1 in free):
        people, classes = _stacked(table, ends), _stacked(table, pair)
        if 1 < len(set(classes)) < len(set(people)) and _tells(people, classes, 1):
            return pair
    return None


def _stacked(table: Table, pair: Pair) -> np.ndarray:
    return np.concatenate([table.values(column).cells for column in pair])


def _tells(keys: np.ndarray, values: np.ndarray, share: float) -> bool:
    """Whether at least this share of the keys always come with one value."""
    return bool((pd.Series(values).groupby(keys).nunique() == 1).mean() >= share)
