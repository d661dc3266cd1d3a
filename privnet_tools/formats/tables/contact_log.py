"""Contact logs: find the column of times, and cut the rows into a layer for each period."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import Report, vocabulary
from privnet_tools.formats.common.cells import each_distinct
from privnet_tools.formats.tables.headers import is_row_numbers
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.values.column_sample import Values
from privnet_tools.formats.tables.values.times import period_names, period_seconds, serial_date
from privnet_tools.formats.unpack.allowance import WORD, spend

_MOST_WAVES = 12  # So few dates, each with many rows, are waves and not the times of a log.
_DAYS = 25_569, 73_051  # a spreadsheet's numbers for 1970 and 2100


def time_columns(table: Table, free: Sequence[int], has_ends: bool, is_cut: bool) -> list[int]:
    """The columns of times, the likeliest first. `is_cut` says that the user expects one."""
    titles = table.header or ()
    ticking = [c for c in free[:60] if vocabulary.mentions(table.columns[c], vocabulary.CLOCKED)]
    ticking = [column for column in ticking if table.values(column).is_rising]
    named = [c for c in vocabulary.find(titles, vocabulary.TIME) if c in free] + ticking
    named.sort(key=lambda column: vocabulary.plain(titles[column]) == "day")

    def is_time(column: int) -> bool:
        values, name = table.values(column), vocabulary.plain(table.columns[column])
        if "layer" in name and not is_cut:
            return False
        if values.is_time:
            is_many = len(values.distinct) > max(_MOST_WAVES, len(values.cells) / 10)
            return values.has_clock or is_many or is_cut
        if values.numbers is None or not values.distinct:
            return False
        if column in named:
            is_many = len(values.distinct) > _MOST_WAVES or values.is_stamp
            return is_cut or (name != "day" and (has_ends or is_many))
        is_first = column == free[0] and not is_row_numbers(values.first)
        if not (values.is_stamp or ((is_first or is_cut) and values.is_rising)):
            return False
        rest = [table.values(other) for other in free[:7] if other != column]
        return is_cut if has_ends else _leaves_two_ends(values, rest, is_first)

    found = list(filter(is_time, dict.fromkeys([*named, *free[:60]])))
    return found if found or has_ends else _interval(table, free[:8])


def _interval(table: Table, free: Sequence[int]) -> list[int]:
    """Two columns with the start and the end of each contact, beside two that share their ids."""
    for pair in pairwise(free if len(free) > 3 else ()):
        start, end = map(table.values, pair)
        if len(start.distinct) > 20 and start.overlap(end) < 0.2 and start.precedes(end):
            rest = [table.values(column) for column in free if column not in pair]
            has_ends = any(a.overlap(b) > 0.5 and len(a.distinct) > 5 for a, b in pairwise(rest))
            if has_ends and not start.repeats:
                return list(pair)
    return []


def with_its_date(table: Table, column: int, free: Sequence[int]) -> tuple[int, ...]:
    """The time column, or two where a date stands before a time of day."""
    for first in column - 1, column:
        if first in free and first + 1 in free:
            date, clock = table.values(first), table.values(first + 1)
            if date.is_time and not date.has_clock and clock.has_clock:
                return first, first + 1
    return (column,)


def cut_into_periods(
    table: Table, roles: Roles, period: str | float, report: Report
) -> tuple[Table, Roles, list[str]]:
    """The table with a column for each row's period, its roles, and the periods in order."""
    if "time" not in roles:
        raise SettingError(
            f"{table.name} has no column of times to cut into periods. Set one (`time=`)."
        )
    table = with_written_dates(table, report, roles["time"], period)
    times = table.joined(roles["time"])
    is_contact = table.joined(roles["source"]) != ""
    is_contact &= table.joined(roles.get("target", roles["source"])) != ""
    if not is_contact.any():
        return table, roles, []
    names = np.full(len(times), "", dtype=object)
    names[is_contact], order = period_names(
        table.name, table.rows(is_contact).place, times[is_contact], period, report
    )
    roles = roles | {"period": (table.width,)}
    header = table.header and (*table.header, "")
    questions = table.questions and (*table.questions, "")
    table = replace(table, header=header, questions=questions, cells=np.c_[table.cells, names])
    return table, roles, order


def with_periods(edges: Edges, order: Sequence[str], has_own_layers: bool) -> Edges:
    """The edges with a layer for each period, or for each layer in each period."""
    if edges.period is None:
        return edges
    if has_own_layers:
        own = np.array(edges.layers, dtype=object)[edges.layer]
        codes, names = pd.factorize(own + " " + edges.period)
    else:
        codes, names = pd.Index(order, dtype=object).get_indexer(edges.period), order
    return replace(
        edges,
        layers=list(names),
        layer=codes,
        period=None,
        layer_words=[*edges.layer_words, *edges.layers],
        is_named_by_file=False,
    )


def with_written_dates(
    table: Table, report: Report, times: Sequence[int] = (), period: str | float | None = None
) -> Table:
    """The table with a spreadsheet's serial dates, such as 46082.5, written as dates.

    Such numbers could also count seconds. They are dates under a name such as "date", and in the
    `times` that are cut by a `period`, unless they step or spread as a sensor's seconds do.
    """
    titles = (table.header or ())[:60]
    dated = [c for c, title in enumerate(titles) if vocabulary.mentions(title, vocabulary.DATE)]
    for column in times[:1] if period is not None else dated:
        days = table.values(column).numbers
        if days is None or not len(days) or not ((days > _DAYS[0]) & (days < _DAYS[1])).all():
            continue
        seconds = np.inf if period is None else period_seconds(period)
        is_stepped = len(days) > 2 and not (np.diff(days) % 10).any()
        if period is not None and (not seconds or is_stepped or np.ptp(days) > 3660):
            continue
        name = table.columns[column]
        report.add(
            f'{table.name}: the numbers under "{name}" were read as a spreadsheet\'s dates.',
            is_doubt=seconds < 86_400,
            remedy="If they count seconds, give the period as a number of those (`period=`).",
        )
        spend(table.name, 4 * len(pd.unique(table.cells[:, column : column + 2].ravel())), WORD)
        cells = table.cells.copy()
        cells[:, column] = each_distinct(cells[:, column], serial_date)
        if column + 1 < len(titles) and vocabulary.find([titles[column + 1]], vocabulary.TIME):
            hours = table.values(column + 1).numbers  # a time of day is a fraction of one
            if hours is not None and ((hours >= 0) & (hours < 1)).all():
                cells[:, column + 1] = each_distinct(cells[:, column + 1], serial_date)
        table = replace(table, cells=cells)
    return table


def _leaves_two_ends(times: Values, rest: Sequence[Values], is_first: bool) -> bool:
    """Whether two other columns look like the ends. If not, these "times" are ids."""
    shared = max((times.overlap(other) for other in rest), default=0)
    for one, other in pairwise(rest):
        is_shared = one.overlap(other) > max(0.1, 2 * shared)
        # In a short log nobody may be at both ends, but the two columns' ids are spelled alike.
        is_short = is_first and times.is_stamp and not shared and _shapes(one) == _shapes(other)
        if one.agreement(other) < 0.5 and (is_shared or (is_short and _shapes(one) != {"0"})):
            return True
    return False


def _shapes(values: Values) -> set[str]:
    return {re.sub(r"[^\W\d]+", "a", re.sub(r"\d", "0", cell)) for cell in values.first[:200]}
