"""The roles of an edge list's columns: by their names where the values agree, or else by value."""

import re

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables import pair_counts
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.propose import ends
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.survey import Survey

_CALLED_TIE = re.compile(r"(tie|link|edge|connect|adjacent)\w{0,3}$")


def propose_pairs(proposal: Proposal, survey: Survey | None) -> None:
    """Give the columns their roles. `survey` may have found one column that names people."""
    table = proposal.table
    ends.ends_by_name(proposal)
    is_named = len(proposal.ends) == 2
    if (
        not is_named
        and survey
        and len(survey.nominations) == 1
        and (survey.is_asked or survey.is_named)
    ):
        proposal.assign(source=survey.source, target=survey.nominations)
        is_named = table.width > 4
    ends.propose_time(proposal)
    if len(proposal.ends) < 2:
        named = vocabulary.find(table.header or (), vocabulary.LAYER + vocabulary.WEIGHT)
        is_named = bool(named) or (len(proposal.free) > 3 and "time" in proposal.roles)
        ends.ends_by_value(proposal, named if len(proposal.free) - len(named) > 1 else ())
    if table.is_plain:
        _within(proposal)
        _classes(proposal)
    _indicators(proposal)
    _by_name(proposal)
    if proposal.roles.get("layer_columns") or (table.has_names and is_named):
        _layer_under_another_name(proposal)
    else:
        _by_value(proposal)
    proposal.take("time", *(column for column in proposal.free if table.values(column).is_time))


def _within(proposal: Proposal) -> None:
    """Find a column in each of whose values the ids start again: a school, or a respondent."""
    table, people = proposal.table, proposal.ends
    if len(proposal.roles["source"]) > 1:
        return
    proposal.take("within", *vocabulary.find(table.header or (), proposal.context.scopes))
    are_alters = all("alter" in name.lower() for name in table.names(people))
    for column in proposal.free[:30]:
        title, values = table.titles[column], table.values(column)
        if not (vocabulary.mentions(title, vocabulary.SCOPE) and values.repeats):
            continue
        is_numbered = table.values(people[0]).numbers is not None
        restarts = is_numbered and not determines(
            table.stacked(people), np.tile(values.cells, 2), 0.5
        )
        if (are_alters or restarts) and proposal.take("within", column):
            cause = (
                f'the ids seem to start again within each "{title}", so its people were kept apart.'
            )
            if are_alters:
                cause += " These are personal networks, which no tie joins into one network."
            proposal.doubt_roles(cause, within=())


def _classes(proposal: Proposal) -> None:
    """Find two columns with one fact about each end. In a contact log they are the known groups."""
    table, free = proposal.table, proposal.free[:30]
    is_log = bool(proposal.roles.get("time")) and len(proposal.roles["source"]) == 1
    for pair in ((i, i + 1) for i in free if i + 1 in free):
        is_paired = (
            pair in vocabulary.all_ends(table.header or ())
            and "layer" not in table.columns[pair[0]].lower()
        )
        if not (is_log or is_paired):
            continue
        people, classes = table.stacked(proposal.ends), table.stacked(pair)
        if len(set(classes)) > 1 and determines(people, classes):
            if is_log and len(set(classes)) < len(set(people)) and "classes" not in proposal.roles:
                proposal.assign(classes=pair)
            else:
                proposal.add("ignore", dict.fromkeys(table.names(pair), "about the two people"))


def _indicators(proposal: Proposal) -> None:
    """Find the columns that say whether a row's pair is tied: one is a weight, several are layers.

    A row whose marks are all 0 is still a tie, unless the rows are pairs that were asked about.
    """
    table, roles = proposal.table, proposal.roles
    if "layer_columns" in roles or roles.get("weight"):
        return
    found, is_every_pair = _could_indicate(proposal)
    if not any(table.values(column).has_noes for column in found):
        return
    named = [c for c in found if vocabulary.mentions(table.titles[c], vocabulary.RELATION)]
    is_pair = np.logical_and(*(table.values(end).cells != "" for end in proposal.ends))
    share = np.any([table.values(c).strengths[is_pair] != 0 for c in found], axis=0).sum() / max(
        is_pair.sum(), 1
    )
    is_called_tie = len(found) == 1 and _CALLED_TIE.search(vocabulary.plain(table.titles[found[0]]))
    is_asked = vocabulary.names_respondent(table.titles[proposal.ends[0]]) or is_called_tie
    if not (share == 1 or (table.is_plain and (is_every_pair or (named and is_asked)))):
        return
    is_only_layer = named and not is_called_tie and not proposal.context.is_one_of_several
    is_only_layer = is_only_layer and not (roles.get("layer") or _layer_columns(proposal))
    role = "layer_columns" if len(found) > 1 or is_only_layer else "weight"
    if role in roles or (role == "layer_columns" and roles.get("layer") == ()):
        return
    proposal.assign(**{role: found})
    if not (
        (is_every_pair and len(found) == 1) or (named == found and (is_every_pair or share == 1))
    ):
        cause = f"{quoted(table.names(found), 6)} could say who is tied, or only describe the ties."
        proposal.doubt_roles(cause, **{role: ()})


def _could_indicate(proposal: Proposal) -> tuple[list[int], bool]:
    """The columns of ticks or counts about the pair, and whether every pair has a row."""
    table = proposal.table
    layers = [
        c
        for c in _layer_columns(proposal)
        if table.values(c).numbers is None and not table.values(c).is_yes_or_no
    ]
    weights = [
        c
        for c in vocabulary.find(table.header or (), vocabulary.WEIGHT)
        if table.values(c).numbers is not None
    ]
    found = [
        c
        for c in pair_counts.says_whether(table, proposal.roles, proposal.free)
        if c not in layers + weights
    ]
    found = [column for column in found if table.header or column > max(proposal.ends)]
    if not found or (len(found) == 1 and any(table.values(c).has_noes for c in weights)):
        return [], False
    roles = {"layer": tuple(layers[:1])} | proposal.roles
    if pair_counts.lists_every_pair(table, roles):
        named = [c for c in found if vocabulary.mentions(table.titles[c], vocabulary.RELATION)]
        return [c for c in found if c in named or table.values(c).has_noes], True
    is_named = any(vocabulary.mentions(table.titles[c], vocabulary.RELATION) for c in found)
    found = [
        c
        for c in found
        if (is_named or table.values(c).is_yes_or_no) and c not in _layer_columns(proposal)
    ]
    return (found if table.header and not roles["layer"] else []), False


def _layer_columns(proposal: Proposal) -> list[int]:
    """The free columns that are named like a layer, and could tell layers apart."""
    table, found = proposal.table, []
    for column in vocabulary.find(table.header or (), vocabulary.LAYER):
        values = table.values(column)
        # With a file for each layer, one value in every file would merge the files.
        is_needless = proposal.context.is_one_of_several and len(values.distinct) == 1
        if "layer" in table.columns[column].lower() or (values.could_be_layer and not is_needless):
            found.append(column)
    return [column for column in found if column in proposal.free]


def _by_name(proposal: Proposal) -> None:
    table = proposal.table
    if (pair := vocabulary.layer_ends(table.header or ())) and proposal.take("layer", pair[0]):
        proposal.take("target_layer", pair[1])
    if proposal.roles.get("layer_columns"):
        return
    proposal.take("layer", *_layer_columns(proposal))
    for column in vocabulary.find(table.header or (), vocabulary.WEIGHT):
        values, is_called_so = table.values(column), "weight" in table.columns[column].lower()
        # A graph file lists only ties, so only a true weight may remove some.
        removes_ties = not table.is_plain and values.numbers is not None and 0 in values.numbers
        if removes_ties and not (is_called_so and set(values.cells) != {"0"}):
            continue
        if is_called_so or values.numbers is not None:
            proposal.take("weight", column)


def _layer_under_another_name(proposal: Proposal) -> None:
    table, free = proposal.table, proposal.free
    waves = [c for c in table.waves if c in free and table.values(c).repeats]
    if proposal.roles.get("layer_columns"):
        proposal.take(
            "layer", *(c for c in waves if pair_counts.explains_repeats(table, proposal.roles, c))
        )
    elif not proposal.context.is_one_of_several:
        words = [
            c for c in free if table.values(c).numbers is None and not table.values(c).is_yes_or_no
        ]
        words = [c for c in words if not vocabulary.is_remark(table.titles[c])]
        likely = vocabulary.find(table.columns, vocabulary.LIKELY_LAYER)
        found = [*likely, *vocabulary.find(table.columns, vocabulary.PERHAPS_LAYER), *waves, *words]
        found = [c for c in found if table.values(c).could_be_layer and table.values(c).repeats]
        if proposal.take("layer", *found) and proposal.roles["layer"][0] not in likely:
            proposal.doubt_roles('no column is named "layer".', layer=())


def _by_value(proposal: Proposal) -> None:
    values, (source, target) = proposal.table.values, proposal.ends
    if proposal.is_konect or proposal.context.is_one_layer:
        proposal.assign(layer=())
    if abs(target - source) == 2:  # u layer v layer, or layer u layer v
        step = 1 if min(source, target) == 0 else -1
        one, other = source + step, target + step
        if {one, other} <= set(proposal.free) and values(one).agreement(values(other)) > 0.1:
            proposal.assign(layer=[one], target_layer=[other])
    if "layer" not in proposal.roles:
        _layer_by_value(proposal)
    proposal.take(
        "weight", *(c for c in proposal.free if values(c).numbers is not None and c > source)
    )


def _layer_by_value(proposal: Proposal) -> None:
    table, ids = proposal.table, set(proposal.context.layer_ids)
    listed = [c for c in proposal.free if ids and table.values(c).distinct <= ids]
    possible = [c for c in proposal.free if table.values(c).looks_like_layer or c in listed]
    words = [column for column in possible if table.values(column).numbers is None]
    numbers = [column for column in possible if len(table.values(column).distinct) > 1]
    if possible and possible[0] < min(proposal.ends):  # layer u v, as CoMuNe writes it
        proposal.take("layer", possible[0])
        if table.width == 3 and not (words or listed):
            cause = "the first column could be a layer, a time or a weight."
            proposal.doubt_roles(cause, layer=(), weight=possible[:1])
    elif words or listed:
        proposal.take("layer", *words, *listed)
    elif numbers and not proposal.context.is_one_of_several:  # Otherwise the files are the layers.
        cause = f'"{table.columns[numbers[0]]}" could be layers or weights.'
        if len(proposal.free) > 1 or pair_counts.explains_repeats(
            table, proposal.roles, numbers[0]
        ):
            proposal.take("layer", numbers[0])
            proposal.doubt_roles(cause, layer=(), weight=numbers[:1])
        else:
            proposal.doubt_roles(cause, layer=numbers[:1], weight=())
        return
    if table.has_names and proposal.roles.get("layer"):
        proposal.doubt_roles('no column is named "layer".', layer=())
