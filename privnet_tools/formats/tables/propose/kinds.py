"""What each plain table is, given the others: ties, a matrix, people or layers."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from copy import copy
from itertools import combinations

import numpy as np

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.common import Reading, Report, vocabulary
from privnet_tools.formats.common.options import (
    EDGE_LIST,
    LAYER_TABLE,
    MATRIX,
    NODE_TABLE,
    NOMINATIONS,
    ROSTER,
    UNUSED,
)
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.roles import propose_roles
from privnet_tools.formats.tables.propose.survey import Survey, find_survey, scope_of
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.wordings import NOBODY, meaning
from privnet_tools.support.spreadsheet import is_number

TIES = "ties"  # an edge list or a survey, which its columns' roles will tell apart
_WITH_TIES = {TIES, EDGE_LIST, NOMINATIONS, ROSTER, MATRIX}
_NODE_FILE = re.compile(
    r"(?i)(?<![a-z])(nodes?|nodelist|vertices|vertex|actors|attributes|attrs?|layout|metadata|"
    r"people|preferences|prefs|labels|groups|communities|classes)[\W\d_]*$"
)


def propose_kinds(proposals: Sequence[Proposal], others: Sequence[Edges]) -> set[str]:
    """Give a kind to each table that is no edge list or survey. Returns the certain people.

    `others` are the ties that files in other formats gave.
    """
    is_alone = len(proposals) == 1 and not others
    kinds = {each: each.reading.kind or _own_kind(each, is_alone) for each in proposals}
    kinds |= dict.fromkeys(_beside_bare_matrices(kinds, others), NODE_TABLE)
    if not others and _WITH_TIES.isdisjoint(kinds.values()):
        kinds |= dict.fromkeys(_likeliest_ties(kinds), TIES)
    people, named = {name for edges in others for name in edges.nodes}, set()
    for each in (each for each in proposals if kinds[each] in _WITH_TIES and not is_alone):
        sources, targets = _names(each, kinds[each])
        people |= sources
        named |= targets
    named = {name.removesuffix(".0") for name in people | named} - {""}
    for each in proposals:
        kind = kinds[each] or _kind_beside(each, named)
        each.suggest(kind=None if kind == TIES else kind)
        if kind == MATRIX:
            _doubt_matrix(each)
    return people


def _own_kind(proposal: Proposal, is_alone: bool) -> str | None:
    """What a table shows by itself. None if that is unclear."""
    table, told = proposal.table, proposal.told
    columns = told.nominations or told.roster or told.source or ()
    if vocabulary.sure_ends(table.columns) or any(is_alone or c in table.columns for c in columns):
        return TIES
    if _has_labels_on_both_sides(table):
        return MATRIX
    return _kind_alone(proposal) if is_alone else _kind_among_others(proposal)


def _kind_alone(proposal: Proposal) -> str:
    table, survey = proposal.table, _survey(proposal)
    has_facts = table.called(vocabulary.ABOUT_PEOPLE)
    if survey and (survey.is_sure or (survey.is_likely and not has_facts)):
        return TIES
    if _is_matrix(table) or _is_table_of_marks(table):
        return MATRIX
    has_keys = _keys(table) or table.called(vocabulary.PRIVACY)
    return NODE_TABLE if has_keys and _is_about_people(table) else TIES


def _kind_among_others(proposal: Proposal) -> str | None:
    table = proposal.table
    is_called_nodes = _NODE_FILE.search(table.stem) is not None
    if not is_called_nodes and (survey := _survey(proposal)) and survey.is_sure:
        return TIES
    if _is_matrix(table):
        return MATRIX
    if _is_about_people(table):
        return NODE_TABLE
    if proposal.context.is_one_layer or _starts_like_ties(table):
        return TIES
    if _is_layer_table(table):
        return LAYER_TABLE
    if table.width == 1:
        is_prose = sum(cell.count(" ") for cell in table.cells[:, 0]) > 4 * len(table.cells)
        return UNUSED if is_prose else NODE_TABLE
    if is_called_nodes and (table.header or _keys(table)):
        return NODE_TABLE
    if scope_of(table, table.called(vocabulary.NODE_KEY)[:1]):
        return NODE_TABLE
    values = map(table.values, range(min(table.width, 30)))
    has_pairs = any(a.shares_names_with(b) for a, b in combinations(values, 2))
    return TIES if has_pairs and not _keys(table) else None


def _is_about_people(table: Table) -> bool:
    """Whether it has preferences, or else ids with groups or labels and no two ends."""
    has_facts = table.called((*vocabulary.GROUP, "nodelabel")) and table.called(vocabulary.NODE_KEY)
    has_ends = vocabulary.possible_ends(table.header or ())
    return bool(table.called(vocabulary.PRIVACY) or (has_facts and not has_ends))


def _starts_like_ties(table: Table) -> bool:
    """Whether it has two ends and no key, unlike "badge, wave1, wave2"."""
    ends = vocabulary.possible_ends(table.header or ())
    if not ends or table.called(vocabulary.NODE_KEY):
        return False
    are_people = vocabulary.names_respondent(table.columns[ends[0]][:-1])  # as in "node1"
    return are_people or 0 in ends or not table.is_titled(0) or 0 not in _keys(table)


def _beside_bare_matrices(
    kinds: dict[Proposal, str | None], others: Sequence[Edges]
) -> list[Proposal]:
    """The tables with as many rows as a matrix without labels, whose people they describe."""
    matrices = (each.table for each in kinds if kinds[each] == MATRIX)
    sizes = {len(table.cells) for table in matrices if not table.header}
    sizes |= {len(edges.nodes) for edges in others if edges.is_numbered}
    fitting = (each for each in kinds if len(each.table.cells) in sizes)
    return [
        each
        for each in fitting
        if kinds[each] in (TIES, None)
        and not (each.told.source or vocabulary.possible_ends(each.table.header or ()))
    ]


def _survey(proposal: Proposal) -> Survey | None:
    """The table's questions, whatever roles the user gave to the columns of other tables."""
    trial = Proposal(proposal.table, Reading(ignore=proposal.reading.ignore), Report())
    trial.context = proposal.context
    return find_survey(trial)


def _keys(table: Table) -> list[int]:
    """The columns that could name a person in each row. Without a header, only the first can."""
    columns = filter(table.is_titled, range(min(table.width, 30))) if table.has_names else []
    return [c for c in [*columns, 0] if table.values(c).is_unique and table.values(c).could_be_ids]


def _likeliest_ties(kinds: dict[Proposal, str | None]) -> list[Proposal]:
    """The tables to take the ties from, when none shows by itself that it holds any."""
    guessed = [each for each in kinds if not each.reading.kind]
    surveys = [each for each in guessed if (found := _survey(each)) and found.is_likely]
    unclear = [each for each in kinds if kinds[each] is None]
    linking = [each for each in unclear if each.table.values(0).overlap(each.table.values(1))]
    return surveys or linking or unclear


def _names(proposal: Proposal, kind: str | None) -> tuple[set[str], set[str]]:
    """Those who name others in a table of ties, and those who are named."""
    table, trial = proposal.table, copy(proposal)
    if kind == MATRIX:
        return set(), set(table.cells[:, 0] if table.width > len(table.cells) else table.columns)
    trial.report = Report()
    with suppress(PrivNetError):  # It is raised again when the table is read.
        propose_roles(trial)
        roles = trial.roles
        sources = set(table.with_pairs(roles).joined(roles["source"])) - NOBODY
        return sources, set(table.joined(roles.get("target") or roles["source"]))
    return set(), set()


def _kind_beside(proposal: Proposal, named: Collection[str]) -> str:
    """Whether a table that shows no kind describes the people, or is a small layer."""
    table, keys = proposal.table, _keys(proposal.table)
    if table.width == 2 and Values(table.joined((0, 1))).holds(named):
        return NODE_TABLE  # Each row is one name, which was cut at its space.
    key = next((column for column in keys if table.values(column).holds(named)), None)
    people = {*named, *table.values(key or 0).distinct}
    columns = [c for c in range(min(table.width, 30)) if table.is_titled(c) or not table.header]
    others = [c for c in columns if c != (key or 0) and table.values(c).holds(people)]
    if not others:
        fits = key is not None or (keys and table.has_names) or len(table.cells) == len(named)
        return NODE_TABLE if fits else TIES
    are_names = any(table.values(column).numbers is None for column in others)
    if keys and table.called(vocabulary.NODE_KEY) and not are_names:
        return NODE_TABLE
    # Ages look like ids and managers are people, but ties seldom have one row for each person.
    has_one_row_each = key is not None and len(table.cells) >= max(0.9 * len(named), 6)
    is_asked = are_names and any(table.mentions(column, vocabulary.RELATION) for column in others)
    is_narrow = table.width <= (2 if table.has_names else 3)
    if not has_one_row_each or is_asked or is_narrow:
        return TIES
    proposal.suggest(kind=NODE_TABLE)
    cause = "it has one row for each person, and was read as a node table."
    proposal.doubt(cause, "It is an edge list", kind=EDGE_LIST)
    return NODE_TABLE


def _is_layer_table(table: Table) -> bool:
    """Whether it has a row for each layer, with its id and its name, as muxViz and CoMuNe write."""
    has_names = (
        table.find("layerid", "layer") is not None
        and table.find(*vocabulary.LAYER_LABEL[:4]) is not None
    )
    is_named_so = table.width == 2 and (has_names or table.stem.lower().endswith("layers"))
    return (is_named_so or (has_names and table.find("layerid") == 0)) and table.values(0).is_unique


def _has_labels_on_both_sides(table: Table) -> bool:
    """Whether the same people label the rows and the columns, with hardly a word between."""
    labels = table.cells[:, 0]
    if not table.header or not 0 < len(labels) == table.width - 1:
        return False
    return set(table.header[1:]) == set(labels) and _has_only_marks(table)


def _has_only_marks(table: Table) -> bool:
    answers = table.answers(table.matrix_columns)
    n_unknown = sum(meaning(wording) is None for wording in answers.wordings if wording)
    return n_unknown <= (1 if answers.has_weights and table.header else 0)


def _is_matrix(table: Table) -> bool:
    """Whether a table is a square of numbers, with labels above it, beside it, both or neither."""
    (n_rows, width), header = table.cells.shape, table.header or ()
    if n_rows < 2 or not (width - n_rows in (0, 1) or (width > 5 and n_rows % width == 0)):
        return False
    columns = table.matrix_columns
    if vocabulary.has_known_name(header[1:]):
        return False
    if not (table.values(columns[0]).is_marks and _has_only_marks(table)):
        return False
    values = np.nan_to_num(table.answers(columns).numbers)
    if n_rows > width:  # Stacked matrices have mostly one value on their diagonals.
        own = values[np.arange(n_rows), np.arange(n_rows) % width]
        return bool((own == np.median(own)).mean() > 0.8)
    # Up to five columns of numbers could as well be a short edge list.
    return width > 5 or (n_rows > 2 and not values.diagonal().any()) or set(values.flat) <= {0, 1}


def _is_table_of_marks(table: Table) -> bool:
    """Whether each row has a label and then only ticks or counts: a matrix that is not square."""
    if (
        table.width < 4
        or len(table.cells) < 2
        or vocabulary.possible_ends((table.header or ())[:2])
    ):
        return False
    columns = [table.values(column) for column in range(1, min(table.width, 30))]
    is_labelled = table.values(0).is_distinct or table.width > 5
    return (
        is_labelled
        and all(c.is_marks for c in columns)
        and all(c.says_whether or not c.distinct for c in columns[:2])
    )


def _doubt_matrix(proposal: Proposal) -> None:
    table = proposal.table
    is_small = table.width <= 5 and not table.header and is_number(table.cells[0, 0])
    is_stack = len(table.cells) > table.width and not len(table.cells) % table.width
    if is_small or is_stack:
        taken = "matrices, one under another" if is_stack else "a small adjacency matrix"
        proposal.doubt(
            f"it was read as {taken}, but could be an edge list.",
            "It is an edge list",
            kind=EDGE_LIST,
        )
