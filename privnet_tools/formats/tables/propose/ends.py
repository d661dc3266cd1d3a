"""Which columns of an edge list name its two people, and which hold times."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table

Pair = tuple[int, int]

_MOST_WAVES = 12  # So few dates, each with many rows, are waves and not the times of a log.
# Where known tools put the ends in rows of so many numbers, the likeliest first.
_CUSTOMS = {4: [(1, 2), (0, 1), (0, 2)], 5: [(0, 2), (1, 3), (0, 1)]}


def ends_by_name(proposal: Proposal) -> None:
    """Take the surest pair of names, such as "from" and "to", unless its values are no people."""
    table, told = proposal.table, proposal.ends
    if len(told) == 2 or not table.has_names:
        return
    usable = {*proposal.free, *told}
    pairs = [pair for pair in vocabulary.all_ends(table.columns)[:20] if usable.issuperset(pair)]
    if table.is_plain:
        pairs = [pair for pair in pairs if _are_people(table, pair, sorted(usable))]
    if pairs:
        proposal.take("source", *pairs[0])
        proposal.take("target", *pairs[0][::-1])
        if table.is_plain and not told:
            _second_halves(proposal, pairs[0])


def _are_people(table: Table, pair: Pair, free: Sequence[int]) -> bool:
    """Whether the pair does not hold flags, sexes or times while two other columns fit better."""
    first, second = map(table.values, pair)
    rest = [table.values(c) for c in free[:30] if c not in pair and table.values(c).could_be_ids]
    if first.is_time and second.is_time:
        return len(rest) < 2
    rivals = [a.fit_as_ends(b) for a, b in combinations(rest, 2) if a.shares_names_with(b)]
    if not rivals:
        return True
    if first.is_measure or first.starts_intervals_to(second):
        return False
    if pair in vocabulary.all_sure_ends(table.columns) and first.shares_names_with(second):
        return True
    is_few = len(first.distinct | second.distinct) <= 2 or not first.overlap(second)
    return max(rivals) <= first.fit_as_ends(second) * (1.2 if is_few else 4)


def _second_halves(proposal: Proposal, ends: Pair) -> None:
    """Add the columns that name each end together with the first, as a surname or a household does.

    A member's number alone would link people in different households to themselves.
    """
    table = proposal.table
    for pair in vocabulary.paired_like(table.columns, ends)[:20]:
        names = table.names([ends[0], pair[0]])
        if not set(pair) <= set(proposal.free) or not table.values(pair[0]).could_be_ids:
            continue
        are_parts = all(vocabulary.mentions(name, vocabulary.NAME_PART) for name in names)
        if are_parts or (
            _needs_both(table, ends, pair)
            and not vocabulary.mentions(names[1], vocabulary.CHANGING)
        ):
            proposal.reassign(source=sorted([ends[0], pair[0]]), target=sorted([ends[1], pair[1]]))
            if not are_parts:
                cause = "each person could need one column or two."
                proposal.doubt_roles(cause, source=ends[:1], target=ends[1:])
            return


def _needs_both(table: Table, ends: Pair, pair: Pair) -> bool:
    own, more = table.stacked(ends), table.stacked(pair)
    if (more == "").any() or determines(own, more, 0.9) or determines(more, own, 0.9):
        return False
    (source, target), (one, other) = own.reshape(2, -1), more.reshape(2, -1)
    is_household = any(
        vocabulary.mentions(n, vocabulary.SCOPE) for n in table.names([*ends, *pair])
    )
    return bool(((source == target) & (one != other)).any()) or is_household


def ends_by_value(proposal: Proposal, excluded: Sequence[int]) -> None:
    """Take the two columns that share the most names, and doubt it if others do nearly as well."""
    table, known = proposal.table, proposal.ends
    free = [column for column in proposal.free if column not in excluded][
        : 30 if table.has_names else 6
    ]
    if len(free) > 3 and len(table.cells) > 10 and table.values(free[0]).is_row_numbers:
        free = free[1:]
    pairs = [(i, j) for i in known[:1] or free for j in free if known or 0 < j - i <= 2]
    if not pairs:
        raise FormatError(
            f"{table.name}: no source and target among {quoted(table.columns, 8)}. Check that the "
            "file has both people of each tie, and its separator (`separator=`)."
        )
    if proposal.is_konect or proposal.context.is_one_layer:
        pairs = pairs[:1]  # These formats put the ends first.
    customs = [] if proposal.roles.get("time") else _CUSTOMS.get(table.width, [])
    pairs.sort(key=lambda p: customs.index(p) if p in customs else len(customs) + p[1] - p[0])
    fits = _fits(proposal, pairs)
    best, *rivals = (pair for pair in pairs if fits[pair] >= 0.6 * max(fits.values()))
    proposal.take("source", *best)
    proposal.take("target", best[1])
    if rivals and not known:
        cause = "the values do not show which columns are the two ends."
        proposal.doubt_roles(cause, source=rivals[0][:1], target=rivals[0][1:])
    elif table.header and not known and not table.values(best[0]).overlap(table.values(best[1])):
        proposal.doubt_roles(
            "no columns are named as the two ends, and these share no names, as in a two-mode "
            "network of people and events."
        )


def _fits(proposal: Proposal, pairs: list[Pair]) -> dict[Pair, float]:
    values, ids = proposal.table.values, set(proposal.context.layer_ids)
    # In the form "u layer v layer", the two layer columns mostly agree, and are not the ends.
    twins = [(i, j) for i, j in pairs if j - i == 2 and values(i).agreement(values(j)) > 0.6]
    layers = set(twins[0]) if len(twins) == 1 and proposal.table.width > 3 else set()
    listed = {column for column in proposal.free[:30] if values(column).distinct <= ids}
    fits = {}
    for i, j in pairs:
        are_layers = layers & {i, j} or values(i).distinct | values(j).distinct == ids
        leaves_layer = not ids or bool(listed - {i, j})
        fits[i, j] = (
            values(i).fit_as_ends(values(j)) / (10 if are_layers else 1) if leaves_layer else 0
        )
    return fits


def propose_time(proposal: Proposal) -> None:
    """Find the columns of times, which could be mistaken for a person, a layer or a weight."""
    table, free, context = proposal.table, proposal.free[:60], proposal.context
    if proposal.is_konect:
        proposal.take("time", 3)
    is_promised = (
        proposal.is_konect or context.is_one_layer or context.layer_ids or not table.is_plain
    )
    if "time" in proposal.roles or (is_promised and proposal.told.period is None):
        return
    named = [c for c in vocabulary.find(table.titles, vocabulary.TIME) if c in free]
    named += [c for c in free if vocabulary.mentions(table.columns[c], vocabulary.CLOCKED)]
    named.sort(key=lambda column: vocabulary.plain(table.columns[column]) == "day")
    times = [c for c in dict.fromkeys([*named, *free]) if _is_time(proposal, c, c in named)]
    if not times and not proposal.ends:
        times = _interval(table, free[:8])
    if times and len(free) - len(times) >= 2 - len(proposal.ends):
        dated = (c for c in (times[0] - 1, times[0]) if c in free and c + 1 in free)
        both = [
            (c, c + 1) for c in dated if table.holds_dates(c) and table.values(c + 1).is_time_of_day
        ]
        proposal.assign(time=both[0] if both else times[:1])
        proposal.add(
            "ignore", {table.columns[c]: "other times" for c in times if c in proposal.free}
        )


def _is_time(proposal: Proposal, column: int, is_named: bool) -> bool:
    table, is_cut = proposal.table, proposal.told.period is not None
    values, name = table.values(column), vocabulary.plain(table.columns[column])
    if "layer" in name and not is_cut:
        return False
    if values.is_time or table.holds_dates(column):
        is_many = len(values.distinct) > max(_MOST_WAVES, len(values.cells) / 10)
        return values.has_clock or values.is_measure or is_many or is_cut
    if values.numbers is None or not values.distinct:
        return False
    if is_named:
        is_many = len(values.distinct) > _MOST_WAVES or values.is_stamp
        return is_cut or (name != "day" and (is_many or bool(proposal.ends)))
    is_first = column == proposal.free[0] and not values.is_row_numbers
    if not (values.is_stamp or ((is_first or is_cut) and values.is_rising)):
        return False
    if proposal.ends:
        return is_cut
    # If no two other columns look like the ends, these "times" are ids.
    rest = [table.values(other) for other in proposal.free[:7] if other != column]
    shared = max((values.overlap(other) for other in rest), default=0)
    return any(
        a.overlap(b) > max(0.1, 2 * shared) and a.agreement(b) < 0.5 for a, b in pairwise(rest)
    ) or (is_first and values.is_stamp and not shared and len(rest) > 1)


def _interval(table: Table, free: Sequence[int]) -> list[int]:
    """Two columns with the start and the end of each contact, beside two that share their ids."""
    for start, end in pairwise(free):
        rest = [table.values(column) for column in free if column not in (start, end)]
        has_ends = any(a.overlap(b) > 0.5 and len(a.distinct) > 5 for a, b in pairwise(rest))
        if has_ends and table.values(start).starts_intervals_to(table.values(end)):
            return [start, end]
    return []
