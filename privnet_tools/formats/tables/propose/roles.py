"""Whether a table of ties is an edge list or a survey, and what a survey's columns ask."""

from collections import Counter
from dataclasses import replace
from itertools import chain

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.options import EDGE_LIST, NOMINATIONS, ROSTER
from privnet_tools.formats.tables import titles
from privnet_tools.formats.tables.propose.pairs import propose_pairs
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.survey import Survey, find_survey
from privnet_tools.formats.tables.propose.times import propose_time


def propose_roles(proposal: Proposal) -> None:
    """Decide the kind, and give a role to each column that needs one."""
    table, told = proposal.table, proposal.told
    _check(proposal)
    is_list = proposal.grid is not None and proposal.grid.is_list
    is_told = bool(told.nominations or told.roster or told.kind in (NOMINATIONS, ROSTER) or is_list)
    has_pairs = told.target or told.layer_columns or told.weight or told.kind == EDGE_LIST
    survey = None
    if table.is_plain and not has_pairs and (is_told or not _names_two_ends(proposal)):
        survey = find_survey(proposal) or (
            Survey(proposal, (0,), proposal.free) if is_told else None
        )
    if survey and (is_told or survey.is_likely):
        _propose_survey(proposal, survey, is_told)
        proposal.suggest(
            kind=ROSTER
            if proposal.reading.roster and not proposal.reading.nominations
            else NOMINATIONS
        )
    else:
        propose_pairs(proposal, survey)
        proposal.suggest(kind=EDGE_LIST)


def _check(proposal: Proposal) -> None:
    table, told = proposal.table, proposal.told
    if table.width < 2:
        raise FormatError(
            f"{table.name} has one column, and an edge list needs two: source and target. "
            "Say what separates them (`separator=`)."
        )
    uses = Counter(chain(*table.roles(told).values()))
    if twice := [table.columns[column] for column, count in uses.items() if count > 1]:
        raise SettingError(f'{table.name}: "{twice[0]}" has two roles. Give each its own column.')
    if told.target and (told.nominations or told.roster):
        raise SettingError(
            f"{table.name}: nomination and roster columns take the place of the target. "
            "Give one or the other."
        )
    # An end that the user has taken from one column must be found in another.
    proposal.reading = replace(
        proposal.reading, source=told.source or None, target=told.target or None
    )


def _names_two_ends(proposal: Proposal) -> bool:
    """Whether it has columns such as "ego" and "alter", with no "alter2" after them."""
    table = proposal.table
    ends = vocabulary.sure_ends(table.columns)
    return ends is not None and [ends[1]] in titles.by_question(
        table, range(table.width)[ends[1] :][:3]
    )


def _propose_survey(proposal: Proposal, survey: Survey, is_told: bool) -> None:
    told, nominations, roster = proposal.told, survey.nominations, sorted(survey.roster)
    if told.nominations or told.roster:
        nominations, roster = [], []
    elif is_told and not (proposal.table.has_names and nominations + roster):
        nominations, roster = ([], survey.free) if told.kind == ROSTER else (survey.free, [])
    proposal.suggest(source=survey.source, nominations=nominations, roster=roster, **survey.repeats)
    if told.period is not None:
        propose_time(proposal)
    _name_nominations(proposal)
    _name_rosters(proposal, survey)
    if survey.repeats["within"]:
        cause = "the ids start again in each group, so each group's people were kept apart."
        proposal.doubt(cause, "The ids are the same people everywhere", within=())
    if survey.is_guess and not is_told:
        cause = "the numbers were read as people's ids, but could be ids or other answers."
        proposal.doubt(cause, **{"roster" if roster else "nominations": None})
    if not (survey.has_one_row_each or proposal.reading.ignore or is_told):
        proposal.doubt("many respondents have several rows, which were joined.", source=None)


def _name_nominations(proposal: Proposal) -> None:
    table, columns = proposal.table, proposal.roles.get("nominations", ())
    families = titles.by_question(table, columns)
    for family in families:
        own = [table.titles[column] for column in family]
        is_only = len(families) == 1 and not proposal.reading.roster
        name = titles.question_of(table, family[0]) if family[1:] else "" if is_only else own[0]
        proposal.add("layer_of", dict.fromkeys(table.names(family), name))
        if table.has_names and titles.skips_a_number(own):
            cause = (
                f"a number is missing among {quoted(own)}. If another column has its place, give "
                "them one name."
            )
            proposal.doubt(cause, layer_of=None)
        elif titles.counts_in_runs(own):
            cause = (
                f"{quoted(own)} could be several questions, such as friend_w1_1, and are one layer."
            )
            proposal.doubt(cause, layer_of=None)
    # Each name may have its relation beside it: "alter1, relation1, alter2, relation2".
    beside = sorted({column + 1 for column in columns}.intersection(proposal.free))
    questions = [titles.question_of(table, column) for column in beside]
    if len(vocabulary.find(questions, vocabulary.LAYER)) == len(columns) > 1:
        proposal.suggest(relations=beside)


def _name_rosters(proposal: Proposal, survey: Survey) -> None:
    table, columns = proposal.table, proposal.roles.get("roster", ())
    asked = {
        table.columns[c]: survey.asked.get(c, titles.Asked("", table.titles[c])) for c in columns
    }
    proposal.add("person_of", {name: each.person for name, each in asked.items()})
    proposal.add("layer_of", {name: each.question for name, each in asked.items()})
    uses = Counter(each[:2] for each in asked.values() if each.part)
    if joined := [question for (question, _), count in uses.items() if count > 1]:
        cause = f"{quoted(joined[:1])} has several columns for each person, which make one layer."
        parted = {name: f"{each.question} {each.part}".strip() for name, each in asked.items()}
        proposal.doubt(cause, "A layer for each", layer_of=parted)
