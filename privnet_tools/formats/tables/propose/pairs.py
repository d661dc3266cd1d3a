"""The roles of an edge list's columns: by their names where the values agree, or else by value."""

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables import pair_counts
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.propose.ends import ends_by_name, ends_by_value
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.survey import Survey
from privnet_tools.formats.tables.propose.times import propose_time
from privnet_tools.formats.tables.table import Table


def propose_pairs(proposal: Proposal, survey: Survey | None) -> None:
    """Give the columns their roles. `survey` may have found one column that names people."""
    table = proposal.table
    ends_by_name(proposal)
    has_one_question = (
        survey and len(survey.nominations) == 1 and (survey.is_asked or survey.is_named)
    )
    if survey and has_one_question and len(proposal.ends) < 2:
        proposal.suggest(source=survey.source, target=survey.nominations)
    propose_time(proposal)
    if len(proposal.ends) < 2:
        named = table.called(vocabulary.LAYER + vocabulary.WEIGHT)
        ends_by_value(proposal, named if len(proposal.free) - len(named) > 1 else ())
    if table.is_plain:
        _within(proposal)
        _classes(proposal)
    _indicators(proposal)
    if proposal.roles.get("layer_columns"):
        waves = (c for c in table.waves if pair_counts.explains_repeats(table, proposal.roles, c))
        proposal.take("layer", *waves)
    elif table.has_names:
        _by_name(proposal)
    else:
        _by_value(proposal)
    proposal.take("time", *(column for column in proposal.free if table.values(column).is_time))


def _within(proposal: Proposal) -> None:
    """Find a column in each of whose values the ids start again: a school, or a respondent."""
    table, ends = proposal.table, proposal.ends
    if proposal.roles["source"][1:]:
        return
    proposal.take("within", *table.called(proposal.context.scopes))
    are_alters = all("alter" in name.lower() for name in table.names(ends))
    for column in (c for c in proposal.free[:30] if table.mentions(c, vocabulary.SCOPE)):
        values = table.values(column)
        restarts = not determines(table.stacked(ends), np.tile(values.cells, 2), 0.5)
        restarts &= table.values(ends[0]).numbers is not None
        if values.repeats and (are_alters or restarts) and proposal.take("within", column):
            name = quoted(table.names([column]))
            cause = f"the ids seem to start again in each {name}, so its people were kept apart."
            if are_alters:
                cause += " These are personal networks, which no tie joins into one network."
            proposal.doubt(cause, "The ids are the same people everywhere", within=())


def _classes(proposal: Proposal) -> None:
    """Find two columns with one fact about each end. In a contact log they are the known groups."""
    table, free = proposal.table, proposal.free[:30]
    is_log = proposal.roles.get("time") and not proposal.roles["source"][1:]
    named = vocabulary.all_ends(table.header or ())
    for pair in ((i, i + 1) for i in free if i + 1 in free and (is_log or (i, i + 1) in named)):
        people, classes = table.stacked(proposal.ends), table.stacked(pair)
        if len(set(classes)) > 1 and determines(people, classes):
            if is_log and len(set(classes)) < len(set(people)):
                proposal.suggest(classes=pair)
            proposal.ignore([c for c in pair if c in proposal.free], "about the two people")


def _indicators(proposal: Proposal) -> None:
    """Find the columns that say whether a row's pair is tied: one is a weight, several are layers.

    A row whose marks are all 0 is still a tie, unless the rows are pairs that were asked about.
    """
    table, roles = proposal.table, proposal.roles
    if "layer_columns" in roles or roles.get("weight"):
        return
    layers = [c for c in _named_layers(proposal) if not table.values(c).is_yes_or_no]
    layers = [*roles.get("layer", ()), *layers]
    if not (found := _could_be_indicators(proposal, layers)):
        return
    named = [column for column in found if table.mentions(column, vocabulary.RELATION)]
    is_every_pair = pair_counts.lists_every_pair(table, {"layer": tuple(layers[:1])} | roles)
    if is_every_pair:
        found = [c for c in found if c in named or table.values(c).has_noes]
    elif layers or not table.header:
        return
    elif not named:
        found = [column for column in found if table.values(column).is_yes_or_no]
    is_complete = _marks_every_row(proposal, found) or (is_every_pair and table.is_plain)
    if is_complete or _is_asked(proposal, found, named):
        _take_indicators(proposal, found, is_layer=bool(named) and not layers)
        if not is_complete or (found[1:] and named != found):
            _doubt_indicators(proposal, found)


def _could_be_indicators(proposal: Proposal, layers: list[int]) -> list[int]:
    """The free columns of ticks or counts, if any of them ever says no."""
    table = proposal.table
    weights = [c for c in table.called(vocabulary.WEIGHT) if table.values(c).numbers is not None]
    first = 0 if table.header else max(proposal.ends)
    free = [c for c in proposal.free if c >= first and c not in layers + weights]
    found = pair_counts.says_whether(table, proposal.roles, free)
    return found if any(table.values(column).has_noes for column in found) else []


def _marks_every_row(proposal: Proposal, columns: list[int]) -> bool:
    values = proposal.table.values
    is_marked = [values(column).strengths != 0 for column in columns]
    is_lone = [values(end).cells == "" for end in proposal.ends]
    return bool(columns and np.any(is_marked + is_lone, axis=0).all())


def _is_asked(proposal: Proposal, columns: list[int], named: list[int]) -> bool:
    """Whether a respondent was asked about the `named` relations, or the column is called "tie"."""
    table = proposal.table
    has_respondent = vocabulary.names_respondent(table.titles[proposal.ends[0]])
    return table.is_plain and (_is_called_tie(table, columns) or (has_respondent and bool(named)))


def _is_called_tie(table: Table, columns: list[int]) -> bool:
    return len(columns) == 1 and table.mentions(columns[0], vocabulary.TIE)


def _take_indicators(proposal: Proposal, columns: list[int], is_layer: bool) -> None:
    """One column is a weight, unless it `is_layer` and nothing else names the layer."""
    is_layer &= not (proposal.context.is_one_of_several or _is_called_tie(proposal.table, columns))
    if len(columns) == 1 and not is_layer:
        proposal.suggest(weight=columns)
    elif proposal.told.layer != ():
        proposal.suggest(layer_columns=columns)


def _doubt_indicators(proposal: Proposal, columns: list[int]) -> None:
    names = quoted(proposal.table.names(columns), 6)
    cause = f"{names} could say who is tied, as they were read, or only describe the ties."
    if proposal.reading.layer_columns:
        proposal.doubt(cause, "Every row is a tie", layer_columns=())
    elif proposal.reading.weight:
        proposal.doubt(cause, "Every row is a tie", weight=())


def _named_layers(proposal: Proposal) -> list[int]:
    """The free columns that are named like a layer, and could tell layers apart."""
    table, found = proposal.table, []
    for column in table.called(vocabulary.LAYER):
        values = table.values(column)
        # With a file for each layer, one value in every file would merge the files.
        is_needless = proposal.context.is_one_of_several and len(values.distinct) == 1
        if "layer" in table.columns[column].lower() or (values.could_be_layer and not is_needless):
            found.append(column)
    return [column for column in found if column in proposal.free]


def _by_name(proposal: Proposal) -> None:
    table = proposal.table
    if (pair := vocabulary.layer_ends(table.columns)) and proposal.take("layer", pair[0]):
        proposal.take("target_layer", pair[1])
    proposal.take("layer", *_named_layers(proposal))
    for column in table.called(vocabulary.WEIGHT):
        values, is_called_so = table.values(column), "weight" in table.columns[column].lower()
        # A graph file lists only ties, so only a true weight may remove some.
        removes_ties = not table.is_plain and values.numbers is not None and 0 in values.numbers
        if (is_called_so and set(values.cells) != {"0"}) or (
            values.numbers is not None and not removes_ties
        ):
            proposal.take("weight", column)
    if not proposal.context.is_one_of_several:
        words = [
            c
            for c in proposal.free
            if table.values(c).numbers is None and not table.values(c).is_yes_or_no
        ]
        words = [
            c
            for c in words
            if not (vocabulary.is_remark(table.titles[c]) or table.values(c).is_notes)
        ]
        likely = table.called(vocabulary.LIKELY_LAYER)
        found = [*likely, *table.called(vocabulary.PERHAPS_LAYER), *table.waves, *words]
        found = [c for c in found if table.values(c).could_be_layer and table.values(c).repeats]
        if proposal.take("layer", *found) and (column := proposal.roles["layer"][0]) not in likely:
            cause = (
                f'"{table.columns[column]}" was read as the layer, though its name does not say so.'
            )
            proposal.doubt(cause, "There is one layer", layer=())


def _by_value(proposal: Proposal) -> None:
    values, (source, target) = proposal.table.values, proposal.ends
    if proposal.konect or proposal.context.is_one_layer:
        proposal.suggest(layer=())
    if abs(target - source) == 2:  # u layer v layer, or layer u layer v
        step = 1 if min(source, target) == 0 else -1
        one, other = source + step, target + step
        if {one, other} <= set(proposal.free) and values(one).agreement(values(other)) > 0.1:
            proposal.suggest(layer=[one], target_layer=[other])
    if "layer" not in proposal.roles:
        _layer_by_value(proposal)
    proposal.take(
        "weight", *(c for c in proposal.free if values(c).numbers is not None and c > source)
    )


def _layer_by_value(proposal: Proposal) -> None:
    table, ids, free = proposal.table, set(proposal.context.layer_ids), proposal.free
    listed = [column for column in free if ids and table.values(column).distinct <= ids]
    possible = [c for c in free if table.values(c).looks_like_layer or c in listed]
    sure = [column for column in possible if table.values(column).numbers is None] + listed
    first = [column for column in possible[:1] if column < min(proposal.ends)]  # as in CoMuNe
    numbers = [column for column in possible if len(table.values(column).distinct) > 1][:1]
    if sure or (first and table.width > 3):
        proposal.take("layer", *first, *sure)
    # With several files, the files are the layers and a number after the ends is a weight.
    elif column := first or (numbers if not proposal.context.is_one_of_several else []):
        cause = f"{quoted(table.names(column))} could be layers or weights, and was read as"
        if first or free[1:] or pair_counts.explains_repeats(table, proposal.roles, column[0]):
            proposal.suggest(layer=column)
            proposal.doubt(f"{cause} layers.", "They are weights", layer=())
        else:
            proposal.doubt(f"{cause} weights.", "They are layers", layer=column)
