"""Which columns hold times, and how those are written."""

import re
from itertools import pairwise

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.cells import could_be_thousands
from privnet_tools.formats.common.options import DAY_FIRST, MONTH_FIRST, SECONDS, SERIAL, UNIX
from privnet_tools.formats.tables.builder.periods import period_seconds
from privnet_tools.formats.tables.column_values import FIRST_UNIX_TIME
from privnet_tools.formats.tables.propose.proposal import Proposal

_MOST_WAVES = 12  # So few dates, each with many rows, are waves and not the times of a log.
_PACKED_DATE = re.compile(r"(19|20)\d\d(0\d|1[0-2])[0-3]\d(\d{4}|\d{6})?")  # such as 20260316


def propose_time(proposal: Proposal) -> None:
    """Find the columns of times, which could be mistaken for a person, a layer or a weight."""
    table, free, context = proposal.table, proposal.free[:60], proposal.context
    if proposal.konect:
        proposal.take("time", 3)
    is_fixed = proposal.konect or context.is_one_layer or context.layer_ids or not table.is_plain
    if "time" in proposal.roles or (is_fixed and proposal.told.period is None):
        return
    times = _time_columns(proposal, free)
    if times and len(free) - len(times) >= 2 - len(proposal.ends):
        # A date may stand before its time of day.
        pairs = (pair for pair in pairwise(free) if times[0] in pair)
        both = [(a, b) for a, b in pairs if table.holds_dates(a) and table.values(b).is_time_of_day]
        proposal.suggest(time=both[0] if both else times[:1])
        proposal.ignore([column for column in times if column in proposal.free], "other times")


def _time_columns(proposal: Proposal, free: list[int]) -> list[int]:
    """The likeliest first. Failing all else, two columns that start and end intervals."""
    table, called = proposal.table, proposal.table.called(vocabulary.TIME)
    named = [c for c in free if c in called or table.mentions(c, vocabulary.CLOCKED)]
    named.sort(key=lambda column: column == table.find("day"))  # It may be the day of the month.
    times = [c for c in dict.fromkeys([*named, *free]) if _is_time(proposal, c, c in named)]
    if times or proposal.ends:
        return times
    pairs = pairwise(free[2:])
    return next(
        ([a, b] for a, b in pairs if table.values(a).starts_intervals_to(table.values(b))), []
    )


def _is_time(proposal: Proposal, column: int, is_named: bool) -> bool:
    table, is_cut = proposal.table, proposal.told.period is not None
    values = table.values(column)
    is_many = len(values.distinct) > _MOST_WAVES
    if "layer" in table.columns[column].lower() and not is_cut:
        return False
    if values.is_time or table.holds_dates(column):
        return (
            is_cut
            or values.has_clock
            or values.is_measure
            or (is_many and len(values.distinct) > len(values.cells) / 10)
        )
    if values.numbers is None or not values.distinct:
        return False
    if is_named:
        return is_cut or (
            column != table.find("day") and (is_many or values.is_stamp or bool(proposal.ends))
        )
    is_first = column == proposal.free[0] and not values.is_row_numbers
    if not (values.is_stamp or ((is_first or is_cut) and values.is_rising)):
        return False
    # Times that come up in another column too are ids.
    others = [table.values(other) for other in proposal.free[:7] if other != column]
    return is_cut if proposal.ends else len(others) > 1 and max(map(values.overlap, others)) < 0.1


def propose_clock(proposal: Proposal) -> None:
    """Say how the times are written, if they are cut into periods or name the layers."""
    table, roles, period = proposal.table, proposal.roles, proposal.told.period
    if period is None or not roles.get("time"):
        if any(table.holds_dates(c) and table.values(c).is_serial for c in roles.get("layer", ())):
            proposal.suggest(clock=SERIAL)
        return
    column, seconds = roles["time"][0], period_seconds(period)
    values, cells = table.values(column), table.distinct([column])
    if values.numbers is None or all(map(_PACKED_DATE.fullmatch, cells)):
        _propose_date_order(proposal, cells)
    elif seconds and values.is_serial:
        proposal.suggest(clock=SERIAL)
        if seconds < 86_400 and not table.holds_dates(column):
            cause = f"times such as {quoted(cells[:1])} were read as a spreadsheet's dates."
            proposal.doubt(cause, "They count seconds", clock=SECONDS)
    else:
        is_unix = seconds and (values.numbers > FIRST_UNIX_TIME).any()
        proposal.suggest(clock=UNIX if is_unix else SECONDS)
        if marked := could_be_thousands(cells):
            cause = f"times such as {quoted(marked[:1])} were read as decimals, not thousands."
            proposal.doubt(cause, clock=None)
        elif not is_unix and len(cells) > 1 and values.numbers.max(initial=0) < seconds:
            cause = (
                "all times fall in one period. If they do not count seconds, give the period as a "
                "number (`period=`)."
            )
            proposal.doubt(cause, clock=None)


def _propose_date_order(proposal: Proposal, cells: list[str]) -> None:
    matches = (re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", cell) for cell in cells)
    first, second = np.array([match.groups() for match in matches if match], int).reshape(-1, 2).T
    if (first == second).all() or max(first.max(), second.max()) > 12:
        proposal.suggest(clock=DAY_FIRST if (first > 12).any() else MONTH_FIRST)
        return
    # Days in a row are likelier than one day of each month, so take the shorter span.
    is_day_first = np.ptp(first * 31 + second) >= np.ptp(second * 31 + first)
    taken, other = (DAY_FIRST, MONTH_FIRST) if is_day_first else (MONTH_FIRST, DAY_FIRST)
    proposal.suggest(clock=taken)
    cause = f"{quoted(cells[:1])} could have the day or the month first, and got the {taken}."
    proposal.doubt(cause, f"With the {other}", clock=other)
