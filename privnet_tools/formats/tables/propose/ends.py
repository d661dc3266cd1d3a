"""Which columns of an edge list name its two people."""

from collections.abc import Sequence
from itertools import combinations

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table

Pair = tuple[int, int]

# Where known tools put the ends in rows of so many numbers, the likeliest first.
_CUSTOMS = {4: [(1, 2), (0, 1), (0, 2)], 5: [(0, 2), (1, 3), (0, 1)]}


def ends_by_name(proposal: Proposal) -> None:
    """Take the surest pair of names, such as "from" and "to", unless its values are no people."""
    table, usable = proposal.table, sorted({*proposal.free, *proposal.ends})
    pairs = [
        p for p in vocabulary.all_ends(table.columns)[:20] if table.has_names and {*p} <= {*usable}
    ]
    pairs = [pair for pair in pairs if not table.is_plain or _are_people(table, pair, usable)]
    if pairs and table.is_plain and not proposal.ends:
        _second_halves(proposal, pairs[0])
    for ends in pairs[:1]:
        proposal.take("source", *ends)
        proposal.take("target", *ends[::-1])


def _are_people(table: Table, pair: Pair, usable: Sequence[int]) -> bool:
    """Whether the pair does not hold flags, sexes or times while two other columns fit better."""
    first, second = map(table.values, pair)
    rest = [table.values(c) for c in usable[:30] if c not in pair and table.values(c).could_be_ids]
    rivals = [a.fit_as_ends(b) for a, b in combinations(rest, 2) if a.shares_names_with(b)]
    if first.is_time or first.is_measure or first.starts_intervals_to(second):
        return not rivals and not (first.is_time and rest[1:])
    if first.shares_names_with(second) and pair in vocabulary.all_sure_ends(table.columns):
        return True
    return max(rivals, default=0) <= first.fit_as_ends(second) * (
        4 if first.shares_names_with(second) else 1.2
    )


def _second_halves(proposal: Proposal, ends: Pair) -> None:
    """Take two columns for each end, if a surname or a household helps to name the person."""
    table = proposal.table
    for pair in vocabulary.paired_like(table.columns, ends)[:20]:
        if pair == ends or not ({*pair} <= {*proposal.free} and table.values(pair[0]).could_be_ids):
            continue
        are_parts = all(table.mentions(c, vocabulary.NAME_PART) for c in (*ends, *pair))
        if are_parts or _needs_both(table, ends, pair):
            proposal.suggest(source=sorted([ends[0], pair[0]]), target=sorted([ends[1], pair[1]]))
            if not are_parts:
                cause = "each person could need one column or two, and was given two."
                proposal.doubt(cause, "One column each", source=ends[:1], target=ends[1:])
            return


def _needs_both(table: Table, ends: Pair, pair: Pair) -> bool:
    """Whether a member's number alone would link people in different households to themselves."""
    own, more = table.stacked(ends), table.stacked(pair)
    if (
        table.mentions(pair[0], vocabulary.CHANGING)
        or determines(own, more, 0.9)
        or determines(more, own, 0.9)
    ):
        return False
    (source, target), (one, other) = own.reshape(2, -1), more.reshape(2, -1)
    is_household = any(table.mentions(c, vocabulary.SCOPE) for c in (*ends, *pair))
    return all(more) and (is_household or bool(((source == target) & (one != other)).any()))


def ends_by_value(proposal: Proposal, excluded: Sequence[int]) -> None:
    """Take the two columns that share the most names, and doubt it if others do nearly as well."""
    table, known = proposal.table, proposal.ends
    free = [column for column in proposal.free if column not in excluded][:30]
    if len(free) > 3 and len(table.cells) > 10 and table.values(free[0]).is_row_numbers:
        free = free[1:]
    pairs = [(i, j) for i in known or free for j in free if known or 0 < j - i <= 2]
    if not pairs:
        raise FormatError(
            f"{table.name}: no source and target among {quoted(table.columns, 8)}. Check that the "
            "file has both people of each tie, and its separator (`separator=`)."
        )
    if proposal.konect or proposal.context.is_one_layer:
        pairs = pairs[:1]  # These formats put the ends first.
    customs = [] if proposal.roles.get("time") else _CUSTOMS.get(table.width, [])
    pairs.sort(key=lambda p: customs.index(p) if p in customs else len(customs) + p[1] - p[0])
    fits = _fits(proposal, pairs)
    best, *rivals = (pair for pair in pairs if fits[pair] >= 0.6 * max(fits.values()))
    proposal.take("source", *best)
    proposal.take("target", best[1])
    cause = f"{quoted(table.names(best))} were taken as the two ends, but"
    if rivals:
        names = quoted(table.names(rivals[0]))
        proposal.doubt(
            f"{cause} {names} fit too.",
            f"The ends are {names}",
            source=rivals[0][:1],
            target=rivals[0][1:],
        )
    elif table.header and not table.values(best[0]).overlap(table.values(best[1])):
        cause += " share no names, as in a two-mode network or in personal networks."
        proposal.doubt(cause, source=None, target=None)


def _fits(proposal: Proposal, pairs: list[Pair]) -> dict[Pair, float]:
    values, ids = proposal.table.values, set(proposal.context.layer_ids)
    # In the form "u layer v layer", the two layer columns mostly agree, and are not the ends.
    twins = [(i, j) for i, j in pairs if j - i == 2 and values(i).agreement(values(j)) > 0.6]
    layers = set(twins[0]) if len(twins) == 1 and proposal.table.width > 3 else set()
    listed = {column for column in proposal.free[:30] if values(column).distinct <= ids}
    fits = {}
    for i, j in pairs:
        takes_a_layer = layers & {i, j} or (listed and listed <= {i, j})
        fits[i, j] = values(i).fit_as_ends(values(j)) / (10 if takes_a_layer else 1)
    return fits
