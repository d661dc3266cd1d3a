"""Which of the columns without a role could hold people or ties."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import Any, NamedTuple

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables import pair_counts, titles
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.names import named_in
from privnet_tools.formats.tables.propose.proposal import Proposal, in_words

_MOST_COLUMNS = 200
_MOST_SORTED_LAYERS = 12


class Suspect(NamedTuple):
    columns: Sequence[int]
    cause: str  # follows the columns' names
    remedy: str
    readings: Mapping[str, Mapping[str, Any]]


def suspects(proposal: Proposal, people: Collection[str]) -> Iterator[Suspect]:
    """The unused columns that need explaining, the likeliest cause first."""
    if proposal.roles.get("target"):
        yield from _rival_ends(proposal)
        yield from _beside_pairs(proposal, people)
    else:
        yield from _beside_questions(proposal, people)


def _suspect(
    proposal: Proposal, columns: Sequence[int], cause: str, **rival: Sequence[int]
) -> Suspect:
    """The columns with their two readings: unused, or in the roles `rival`."""
    table, roles = proposal.table, proposal.roles
    taken = {role: table.names(roles.get(role, ())) for role in rival}
    other = {role: table.names(each) for role, each in rival.items()}
    options = ", ".join(f"`{role}=`" for role in rival)
    remedy = f"Give the role ({options}), or say that it is not needed (`ignore=`)."
    return Suspect(columns, cause, remedy, {in_words(taken): taken, in_words(other): other})


def _rival_ends(proposal: Proposal) -> Iterator[Suspect]:
    """Two columns that share names as ends do, such as the animals beside their watchers."""
    table, ends = proposal.table, proposal.ends
    own_fit = table.values(ends[0]).fit_as_ends(table.values(ends[1]))
    is_sure = tuple(ends) in vocabulary.all_sure_ends(table.header or ())
    columns = [c for c in proposal.free[:30] if table.values(c).could_be_ids and table.has_names]
    for pair in combinations(columns, 2):
        one, other = map(table.values, pair)
        if not one.shares_names_with(other) or len(one.distinct | other.distinct) <= 3:
            continue
        # Ratings and counts share their numbers too, but are no ids.
        least = 0.3 if one.numbers is None and not is_sure else 1
        fits = (one.numbers is None or not is_sure) and one.fit_as_ends(other) > least * own_fit
        if fits and not determines(table.stacked(ends), table.stacked(pair), 0.9):
            cause = "could also be the two ends."
            yield _suspect(proposal, pair, cause, source=pair[:1], target=pair[1:])


def _beside_pairs(proposal: Proposal, people: Collection[str]) -> Iterator[Suspect]:
    table, roles, free = proposal.table, proposal.roles, proposal.free[:_MOST_COLUMNS]
    is_log = bool(roles.get("time"))
    marks = [c for c in pair_counts.says_whether(table, roles, free) if table.values(c).has_noes]
    marks = [
        c for c in marks if table.values(c).is_yes_or_no or not (is_log or roles.get("weight"))
    ]
    if marks and not proposal.told.weight:
        rival = {"layer_columns" if len(marks) > 1 else "weight": marks}
        if len(marks) == 1 or proposal.told.layer is None:
            yield _suspect(proposal, marks, "could say who is tied, with 0 for no tie.", **rival)
    for column in free:
        values, title = table.values(column), table.titles[column]
        if (
            column in marks
            or vocabulary.is_remark(title)
            or not values.distinct
            or vocabulary.find([title], vocabulary.ORIGIN)
        ):
            continue
        if (
            values.numbers is None
            and values.holds(people)
            and values.agreement(table.values(proposal.ends[0])) < 0.5
        ):
            yield _suspect(proposal, [column], "names people too.", target=[column])
        elif _could_be_layer(proposal, column):
            cause = "could name layers, or groups within which the ids start again (`within=`)."
            yield _suspect(proposal, [column], cause, layer=[column])
        elif not (table.has_names or values.is_row_numbers or proposal.is_konect):
            yield _suspect(proposal, [column], "went unused.", layer=[column], weight=())


def _could_be_layer(proposal: Proposal, column: int) -> bool:
    table, roles = proposal.table, proposal.roles
    values, title = table.values(column), table.titles[column]
    if not (values.repeats and values.could_be_layer) or vocabulary.mentions(
        title, vocabulary.AMOUNT
    ):
        return False
    if roles.get("time") and values.numbers is not None:
        return (
            False  # A log repeats its pairs anyway, and a logger adds numbers such as its battery.
        )
    if layer := roles.get("layer"):
        if (
            "layer" in table.columns[layer[0]].lower()
            and values.numbers is not None
            and not table.waves
        ):
            return False
        if (
            vocabulary.find([title], vocabulary.LAYER)
            and "layer" not in table.columns[layer[0]].lower()
        ):
            return not determines(table.values(layer[0]).cells, values.cells)
    elif (
        values.numbers is not None
        and len(values.distinct) <= _MOST_SORTED_LAYERS
        and values.is_sorted
    ):
        return not pair_counts.follows_one_end(table, roles, column)
    return pair_counts.explains_repeats(table, roles, column)


def _beside_questions(proposal: Proposal, people: Collection[str]) -> Iterator[Suspect]:
    table, roles, free = proposal.table, proposal.roles, proposal.free
    asked = titles.people_in_titles(
        {c: table.titles[c] for c in free if table.is_titled(c)}, people
    )
    # Items such as q1 and q2 have small numbers in their titles by chance.
    named = [
        c for c, each in asked.items() if each.person in people and not each.person.isdecimal()
    ]
    if named or len({each.person for each in asked.values()} & set(people)) > max(
        0.7 * len(people), 5
    ):
        columns = named or list(asked)
        roster = sorted([*roles.get("roster", ()), *columns])
        question = quoted([asked[columns[0]].question or asked[columns[0]].person])
        yield _suspect(
            proposal,
            columns,
            f"have people's names in their titles, as in {question}.",
            roster=roster,
        )
    own = table.values(roles["source"][-1])
    found = [
        column
        for column in free[:_MOST_COLUMNS]
        if column not in asked
        and table.values(column).agreement(own) < 0.5
        and _could_name(proposal, column, people)
    ]
    if found:
        nominations = sorted([*roles.get("nominations", ()), *found])
        yield _suspect(proposal, found, "could name people too.", nominations=nominations)


def _could_name(proposal: Proposal, column: int, people: Collection[str]) -> bool:
    """Whether the cells hold the people's names, or the title asks for names."""
    table = proposal.table
    values, title = table.values(column), table.titles[column]
    if (
        values.is_time
        or vocabulary.mentions(title, vocabulary.AMOUNT)
        or vocabulary.names_respondent(title)
    ):
        return False
    names = set(chain(*(named_in(cell, people) for cell in values.cells[:500] if cell)))
    n_known = sum(name in people for name in names)
    is_asked = vocabulary.mentions(title, vocabulary.RELATION)
    if values.numbers is not None:
        is_ids = (
            values.holds(people)
            and not values.is_row_numbers
            and not determines(values.cells, table.values(proposal.ends[0]).cells)
        )
        return is_ids or (is_asked and n_known > max(len(names) / 2, 2))
    is_varied = len(names) > max(len(values.cells) / 4, 5) and all(
        name.count(" ") < 3 for name in names
    )
    return n_known > max(len(names) / 4, 0 if is_asked else 1) or (
        is_varied and is_asked and vocabulary.mentions(title, vocabulary.PERSON)
    )
