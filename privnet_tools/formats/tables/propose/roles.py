"""Whether a table of ties is an edge list or a survey, and so the roles of its columns."""

from collections import Counter
from dataclasses import replace
from itertools import chain

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common.options import EDGE_LIST, NOMINATIONS, ROSTER
from privnet_tools.formats.tables.propose.ends import propose_time
from privnet_tools.formats.tables.propose.pairs import propose_pairs
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.survey import find_survey, is_told_survey


def propose_roles(proposal: Proposal) -> None:
    """Decide the kind, and give a role to each column that needs one."""
    table, told = proposal.table, proposal.told
    _check(proposal)
    could_be_survey = (
        table.is_plain and told.kind != EDGE_LIST and (told.nominations != () or told.roster)
    )
    survey = find_survey(proposal) if could_be_survey else None
    if survey and (survey.is_likely or is_told_survey(proposal)):
        survey.propose()
        if told.period is not None:
            propose_time(proposal)
        proposal.suggest(kind=NOMINATIONS if proposal.reading.nominations else ROSTER)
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
    for end in "source", "target":
        if getattr(told, end) == ():
            proposal.reading = replace(proposal.reading, **{end: None})
