"""What each plain table is, given the others: ties, a matrix, people or layers."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import combinations, compress

import numpy as np

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.options import (
    EDGE_LIST,
    LAYER_TABLE,
    MATRIX,
    NODE_TABLE,
    NOMINATIONS,
    ROLES,
    ROSTER,
    UNUSED,
)
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.propose.roles import propose_roles
from privnet_tools.formats.tables.propose.survey import Survey, find_survey, scope_of
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.wordings import meaning
from privnet_tools.support.spreadsheet import is_number

TIES = "ties"  # an edge list or a survey, which its columns' roles will tell apart
_WITH_TIES = (TIES, EDGE_LIST, NOMINATIONS, ROSTER)
_NODE_FILE = re.compile(
    r"(?i)(?<![a-z])(nodes?|nodelist|vertices|vertex|actors|attributes|attrs?|layout|metadata|"
    r"people|preferences|prefs|labels|groups|communities|classes)[\W\d_]*$"
)


def propose_kinds(proposals: Sequence[Proposal], others: Sequence[Edges]) -> set[str]:
    """Give a kind to each table that holds no edge list or survey. Returns the certain people.

    `others` are the ties that files in other formats gave.
    """
    is_alone = len(proposals) == 1 and not others
    kinds = {each: each.reading.kind or _own_kind(each, is_alone) for each in proposals}
    if not others and not any(kind in (*_WITH_TIES, MATRIX) for kind in kinds.values()):
        kinds |= dict.fromkeys(_likeliest_ties(kinds), TIES)
    # A table with as many rows as a matrix without labels describes that matrix's people.
    sizes = {
        len(each.table.cells)
        for each in proposals
        if kinds[each] == MATRIX and not each.table.header
    }
    sizes |= {len(edges.nodes) for edges in others if edges.is_numbered}
    for each in proposals:
        is_open = kinds[each] in (TIES, None) and not vocabulary.possible_ends(
            each.table.header or ()
        )
        if is_open and len(each.table.cells) in sizes and not each.told.source:
            kinds[each] = NODE_TABLE
    people = {name for edges in others for name in edges.nodes}
    named = set(people)
    for proposal, kind in kinds.items() if not is_alone else ():
        if kind in (*_WITH_TIES, MATRIX):
            sources, targets = _names(proposal, kind)
            people |= sources
            named |= sources | targets
    named = {name.removesuffix(".0") for name in named} - {""}
    for proposal, kind in kinds.items():
        kind = kind or _kind_beside(proposal, named)
        if kind != TIES:
            proposal.suggest(kind=kind)
        if kind == MATRIX:
            _doubt_matrix(proposal)
    return people


def _own_kind(proposal: Proposal, is_alone: bool) -> str | None:
    """What a table shows by itself. None if that is unclear."""
    table, told, header = proposal.table, proposal.told, proposal.table.header or ()
    columns = told.nominations or told.roster or told.source or ()
    if vocabulary.sure_ends(header) or any(is_alone or column in header for column in columns):
        return TIES
    if proposal.context.is_one_layer and not is_matrix(table):
        return TIES
    if _has_labels_on_both_sides(table):
        return MATRIX
    is_called_nodes = not is_alone and _NODE_FILE.search(table.stem) is not None
    is_about_people = bool(vocabulary.find(header, vocabulary.GROUP + vocabulary.PRIVACY))
    survey = None if is_called_nodes else _survey(proposal)
    if survey and (survey.is_sure or (is_alone and survey.is_likely and not is_about_people)):
        return TIES
    if is_matrix(table) or (is_alone and _is_table_of_marks(table)):
        return MATRIX
    if not is_alone and _is_layer_table(table):
        return LAYER_TABLE
    if not is_alone and _is_prose(table):
        return UNUSED
    has_ids = bool(vocabulary.find(header, vocabulary.NODE_ID + vocabulary.NODE_LABEL))
    has_ends = vocabulary.possible_ends(header) is not None
    is_described = (
        has_ids and not has_ends and (is_about_people or table.find("nodelabel") is not None)
    )
    if vocabulary.find(header, vocabulary.PRIVACY) or (
        is_described and (not is_alone or _keys(table))
    ):
        return NODE_TABLE
    if is_alone:
        return TIES
    if table.width == 1 or (is_called_nodes and header and (has_ids or not has_ends)):
        return NODE_TABLE
    if has_ids and not has_ends and scope_of_ids(table) is not None:
        return NODE_TABLE
    if not _keys(table) or (has_ends and not has_ids):
        return TIES
    return NODE_TABLE if is_called_nodes else None


def scope_of_ids(table: Table) -> int | None:
    """The column within which a node table's ids count."""
    ids = vocabulary.find(table.header or (), vocabulary.NODE_ID + vocabulary.NODE_LABEL)
    return scope_of(table, ids[:1]) if ids else None


def _survey(proposal: Proposal) -> Survey | None:
    return find_survey(proposal.trial(**dict.fromkeys(ROLES.keys() - {"ignore"})))


def _keys(table: Table) -> list[int]:
    """The columns that could name a person in each row. Without a header, only the first can."""
    columns = range(min(table.width, 30)) if table.has_names else [0]
    is_unique = (len(table.values(c).distinct) > 0 and table.values(c).is_unique for c in columns)
    keys = [c for c in compress(columns, is_unique) if table.values(c).could_be_ids]
    return [column for column in keys if not table.has_names or table.is_titled(column)] or keys


def _likeliest_ties(kinds: dict[Proposal, str | None]) -> list[Proposal]:
    """The tables to take the ties from, when none shows by itself that it holds any."""
    still_open = [
        each for each, kind in kinds.items() if kind in (None, NODE_TABLE) and not each.reading.kind
    ]
    surveys = [each for each in still_open if (found := _survey(each)) and found.is_likely]
    unclear = [each for each in still_open if kinds[each] is None]
    columns = ((each, map(each.table.values, range(min(each.table.width, 4)))) for each in unclear)
    linking = [
        each for each, values in columns if any(a.overlap(b) for a, b in combinations(values, 2))
    ]
    return surveys or linking or unclear


def _names(proposal: Proposal, kind: str) -> tuple[set[str], set[str]]:
    """Those who name others in a table of ties, and those who are named."""
    table, trial = proposal.table, proposal.trial()
    if kind == MATRIX:
        is_labelled = table.width > len(table.cells)
        return set(), set(
            table.cells[:, 0] if is_labelled else table.header or map(str, range(table.width))
        )
    with suppress(PrivNetError):  # It is raised again when the table is read.
        propose_roles(trial)
        roles = trial.roles
        sources = set(table.distinct(roles["source"]))
        if table.values(roles["source"][0]).numbers is not None and len(roles["source"]) == 1:
            sources = set(filter(is_number, sources))  # Among numbered people, NA is nobody.
        return sources, set(table.distinct(roles["target"]) if roles.get("target") else ())
    return set(), set()


def _kind_beside(proposal: Proposal, named: Collection[str]) -> str:
    """Whether a table with a key column describes the people, or is a small layer."""
    table, keys = proposal.table, _keys(proposal.table)
    columns = [c for c in range(min(table.width, 30)) if table.is_titled(c) or not table.header]
    key = next((column for column in keys if table.values(column).holds(named)), keys[0])
    people = {*named, *table.values(key).distinct}
    others = [c for c in columns if c != key and table.values(c).holds(people)]
    has_ids = vocabulary.find(table.header or (), vocabulary.NODE_ID + vocabulary.NODE_LABEL)
    if not others:
        return (
            NODE_TABLE
            if table.has_names or table.values(key).holds(named) or len(table.cells) == len(named)
            else TIES
        )
    # Ages can look like ids, but an edge list seldom has exactly one row for each person.
    is_numbered = all(table.values(column).numbers is not None for column in others)
    has_everyone = len(table.cells) >= 0.9 * len(named) > 5 and table.width > 3
    if not (is_numbered and (has_ids or has_everyone)):
        return TIES
    if not has_ids:
        proposal.doubt(
            "it has one row for each person, and was read as a node table.",
            "Say what it is (`kind=`).",
            {"A node table": {"kind": NODE_TABLE}, "An edge list": {"kind": EDGE_LIST}},
        )
    return NODE_TABLE


def _is_layer_table(table: Table) -> bool:
    """Whether it has a row for each layer, with its id and its name, as muxViz and CoMuNe write."""
    has_names = (
        table.find("layerid", "layer") is not None
        and table.find(*vocabulary.LAYER_LABEL[:4]) is not None
    )
    is_named_so = table.width == 2 and (has_names or table.stem.lower().endswith("layers"))
    return (is_named_so or (has_names and table.find("layerid") == 0)) and table.values(0).is_unique


def _is_prose(table: Table) -> bool:
    """Whether it is one column of sentences, such as a sheet of instructions."""
    cells = table.cells[:50].ravel()
    return table.width == 1 and len(cells) > 0 and np.mean([cell.count(" ") for cell in cells]) > 4


def _has_labels_on_both_sides(table: Table) -> bool:
    """Whether the same people label the rows and the columns, with hardly a word between."""
    if (
        not table.header
        or len(table.cells) != table.width - 1
        or set(table.header[1:]) != set(table.cells[:, 0])
    ):
        return False
    return bool(len(table.cells)) and _has_only_marks(table, 1)


def _has_only_marks(table: Table, first: int) -> bool:
    answers = table.answers(tuple(range(first, table.width)))
    n_unknown = sum(meaning(wording) is None for wording in answers.wordings if wording)
    return n_unknown <= (1 if answers.has_weights and table.header else 0)


def is_matrix(table: Table) -> bool:
    """Whether a table is a square of numbers, with labels above it, beside it, both or neither."""
    (n_rows, width), header = table.cells.shape, table.header or ()
    if _has_labels_on_both_sides(table):
        return True
    if n_rows < 2 or not (width - n_rows in (0, 1) or (width > 5 and n_rows % width == 0)):
        return False
    first = int(width == n_rows + 1)
    if vocabulary.sure_ends(header) or vocabulary.has_known_name(header[1:]):
        return False
    if not Values(table.cells[:, first]).is_marks or not _has_only_marks(table, first):
        return False
    values = np.nan_to_num(table.answers(tuple(range(first, width))).numbers)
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
            f"it was read as {taken}, and could be an edge list.",
            "Say what it is (`kind=`).",
            {taken.capitalize(): {"kind": MATRIX}, "An edge list": {"kind": EDGE_LIST}},
        )
