"""Which of the columns without a role could hold people or ties."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables import pair_counts, titles
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.names import named_in
from privnet_tools.formats.tables.propose.proposal import Proposal

# Some columns, what they could be, and the roles that would use them so.
Suspect = tuple[Sequence[int], str, dict[str, Sequence[int]]]

_WORD = re.compile(r"[^\W\d_]{2,}")
_MOST_COLUMNS = 200
_MOST_SORTED_LAYERS = 12


def suspects(proposal: Proposal, people: Collection[str]) -> Iterator[Suspect]:
    """The unused columns that need explaining, the likeliest cause first."""
    table = proposal.table
    free = [
        c
        for c in proposal.free
        if table.values(c).distinct and c not in table.called(vocabulary.ORIGIN)
    ]
    if proposal.roles.get("target"):
        yield from _rival_ends(proposal, free[:30])
        yield from _beside_pairs(proposal, free[:_MOST_COLUMNS], people)
    else:
        yield from _beside_questions(proposal, free, people)


def _rival_ends(proposal: Proposal, free: list[int]) -> Iterator[Suspect]:
    """Two columns that share names as ends do, such as the animals beside their watchers."""
    table, ends = proposal.table, proposal.ends
    is_sure = tuple(ends) in vocabulary.all_sure_ends(table.columns)
    least = table.values(ends[0]).fit_as_ends(table.values(ends[1])) * (1 if is_sure else 0.5)
    # Ratings and counts share their numbers too, but are no ids.
    free = [
        c
        for c in free
        if table.values(c).could_be_ids and (table.values(c).numbers is None or not is_sure)
    ]
    for pair in combinations(free if table.has_names else (), 2):
        one, other = map(table.values, pair)
        fits = one.shares_names_with(other) and one.fit_as_ends(other) > least
        if fits and not determines(table.stacked(ends), table.stacked(pair), 0.9):
            yield pair, "could be the two ends.", {"source": pair[:1], "target": pair[1:]}


def _beside_pairs(
    proposal: Proposal, free: list[int], people: Collection[str]
) -> Iterator[Suspect]:
    table, roles = proposal.table, proposal.roles
    # Beside a time or a weight, a count that may be 0 is only one more measurement.
    is_measured = roles.get("time") or roles.get("weight")
    marks = [c for c in pair_counts.says_whether(table, roles, free) if table.values(c).has_noes]
    if marks := [c for c in marks if table.values(c).is_yes_or_no or not is_measured]:
        role = "layer_columns" if marks[1:] else "weight"
        yield marks, "could say who is tied, with 0 for no tie.", {role: marks}
    for column in (c for c in free if not vocabulary.is_remark(table.titles[c])):
        values = table.values(column)
        if values.numbers is None and _names_others(proposal, column, people):
            yield [column], "names people too.", {"target": [column]}
        elif values.is_signed and not (
            roles.get("time") or vocabulary.describes_an_edge(table.titles[column])
        ):
            yield [column], "its negative values could be dislikes.", {"weight": [column]}
        elif _could_be_layer(proposal, column):
            cause = "could name layers, or groups within which the ids start again (`within=`)."
            yield [column], cause, {"layer": [column]}
        elif not (table.has_names or values.is_row_numbers or proposal.konect):
            yield (
                [column],
                "could be a layer, or part of a name that holds a space.",
                {"layer": [column]},
            )


def _could_be_layer(proposal: Proposal, column: int) -> bool:
    table, roles, values = proposal.table, proposal.roles, proposal.table.values(column)
    if not (values.repeats and values.could_be_layer) or table.mentions(column, vocabulary.AMOUNT):
        return False
    if values.numbers is not None:
        # A log repeats its pairs anyway, and a logger adds numbers such as its battery's charge.
        if roles.get("time") or values.is_yes_or_no:
            return False
        if (
            len(values.distinct) <= _MOST_SORTED_LAYERS
            and values.is_sorted
            and not roles.get("layer")
        ):
            return True
    if column in table.called(vocabulary.LAYER) and table.find("layer") is None:
        return not any(
            determines(table.values(c).cells, values.cells) for c in roles.get("layer", ())
        )
    return pair_counts.explains_repeats(table, roles, column)


def _beside_questions(
    proposal: Proposal, free: list[int], people: Collection[str]
) -> Iterator[Suspect]:
    table, roles = proposal.table, proposal.roles
    asked = titles.people_in_titles(table, proposal.free, people)
    named = {each.person for each in asked.values()}.intersection(people)
    # Items such as q1 and q2 have small numbers in their titles by chance.
    if len(named) > (max(0.7 * len(people), 5) if all(map(str.isdecimal, named)) else 0):
        cause = f"the titles hold people's names, as {quoted([table.titles[min(asked)]])} does."
        yield list(asked), cause, {"roster": sorted([*roles.get("roster", ()), *asked])}
    # The titles may hold the names in another form, such as "Lee, Ann" or just "Ann".
    parts = {word for name in people for word in _WORD.findall(name)}
    found_in = {c: parts.intersection(_WORD.findall(table.titles[c][:500])) for c in free}
    if len(set().union(*found_in.values())) > max(len(people) / 3, 3):
        titled = [column for column in free if found_in[column]]
        cause = "the titles hold parts of people's names. Write them as the rows do."
        yield titled, cause, {"roster": sorted([*roles.get("roster", ()), *titled])}
    if roles.get("roster") and (alike := _like_the_roster(proposal, free)):
        cause = "could be about people too, with answers like the roster's."
        yield alike, cause, {"roster": sorted([*roles["roster"], *alike])}
    if found := [
        c for c in free[:_MOST_COLUMNS] if c not in asked and _names_others(proposal, c, people)
    ]:
        yield (
            found,
            "could name people too.",
            {"nominations": sorted([*roles.get("nominations", ()), *found])},
        )


def _like_the_roster(proposal: Proposal, free: list[int]) -> list[int]:
    """The columns with the roster's answers, if they make a whole question or fill a gap in one."""
    table, roster = proposal.table, set(proposal.roles["roster"])
    answers = set().union(*(table.values(column).distinct for column in roster))
    alike = [column for column in free if table.values(column).distinct <= answers]
    sizes = [len(question) for question in table.questions_in(proposal.reading)]
    for family in titles.by_question(table, alike):
        if len(family) in sizes:
            return family
    if min(sizes) >= max(*sizes, len(table.distinct(proposal.roles["source"]))):
        return []
    beside = (column for column in alike if roster & {column - 1, column + 1})
    return [column for column in beside if not vocabulary.is_attribute(table.titles[column])]


def _names_others(proposal: Proposal, column: int, people: Collection[str]) -> bool:
    """Whether the cells name other people than the row's, or the title asks for some."""
    table, values = proposal.table, proposal.table.values(column)
    is_own = any(values.agreement(table.values(end)) > 0.5 for end in proposal.ends)
    is_own |= vocabulary.names_respondent(table.titles[column]) or values.is_row_numbers
    if is_own or values.is_time or table.mentions(column, vocabulary.AMOUNT):
        return False
    names = {name for cell in values.cells[:500] if cell for name in named_in(cell, people)}
    n_known, is_asked = len(names.intersection(people)), table.mentions(column, vocabulary.RELATION)
    if values.numbers is not None:
        return n_known > max(len(names) / 2, 2) and (
            is_asked or (values.holds(people) and not values.is_unique)
        )
    are_names = len(names) > max(len(values.cells) / 4, 5) and max(n.count(" ") for n in names) < 3
    return n_known > max(len(names) / 4, 1) or (
        are_names and is_asked and table.mentions(column, vocabulary.PERSON)
    )
