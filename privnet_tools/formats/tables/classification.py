"""Decide what each plain table is, given the others: edges, a matrix, nodes or layers."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.options import (
    EDGE_LIST,
    LAYER_TABLE,
    MATRIX,
    NODE_TABLE,
    NOMINATIONS,
    ROSTER,
    UNUSED,
    Layout,
    Options,
)
from privnet_tools.formats.common.report import Report
from privnet_tools.formats.tables.column_roles import Context, as_questionnaire, find_roles
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.end_columns import scope_of
from privnet_tools.formats.tables.first_rows import without_sizes
from privnet_tools.formats.tables.matrix import (
    is_labelled_matrix,
    is_matrix,
    is_mostly_zeros,
    read_matrix,
)
from privnet_tools.formats.tables.muxviz import Config, is_layer_table, read_layer_table
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.support.spreadsheet import is_number

_NODE_FILE = re.compile(
    r"(?i)(?<![a-z])(nodes?|nodelist|vertices|vertex|actors|attributes|attrs?|layout|metadata|"
    r"people|preferences|prefs|labels|groups|communities|classes)[\W\d_]*$"
)
_WITH_EDGES = (EDGE_LIST, NOMINATIONS, ROSTER)
_ABOUT_NODES = vocabulary.GROUP + vocabulary.PRIVACY


def read_tables(
    tables: Sequence[Table], config: Config, pieces: Pieces, options: Options, report: Report
) -> None:
    """Add the tables to `pieces`, which holds what the files in other formats gave."""
    tables = [without_sizes(t, options.layout_of(t.name).sizes, report) for t in tables]
    is_alone = len(tables) == 1 and not pieces.edges
    kinds = {
        table: config.kind_of.get(table.name)
        or _kind(table, options.layout_of(table.name), is_alone)
        for table in tables
    }
    kinds |= {
        table: EDGE_LIST for table in tables if table.name in config.layer_of and not kinds[table]
    }
    # Beside a matrix without names, a table without names has a row for each of its rows.
    sizes = {len(t.cells) for t in tables if kinds[t] == MATRIX and not t.header}
    sizes |= {len(piece.nodes) for piece in pieces.edges if piece.is_numbered}
    for table in tables:
        is_open = kinds[table] == EDGE_LIST and options.layout_of(table.name).kind is None
        if (
            is_open
            and len(table.cells) in sizes
            and not vocabulary.possible_ends(table.header or ())
        ):
            kinds[table] = None
    if not pieces.edges and not {*_WITH_EDGES, MATRIX} & set(kinds.values()):
        kinds |= {t: EDGE_LIST for t in tables if _has_questions(t, options.layout_of(t.name))}
    scopes: list[str] = []
    named, people = (set(), set()) if is_alone else _names(kinds, pieces, options)
    for table in tables:
        kinds[table] = kinds[table] or _kind_beside(table, named, sizes, report)
        if kinds[table] == NODE_TABLE:
            keys = vocabulary.find(table.header or (), vocabulary.NODE_ID + vocabulary.NODE_LABEL)
            people.update(table.cells[:, keys or [0]].ravel())
            if keys and (scope := scope_of(table, keys[:1])) is not None:
                scopes.append(vocabulary.plain(table.columns[scope]))

    for table in tables:
        if kinds[table] == LAYER_TABLE:
            pieces.add(read_layer_table(table, report))
    n_layer_files = len(pieces.edges) + sum(
        kind in (*_WITH_EDGES, MATRIX) for kind in kinds.values()
    )
    layer_ids = frozenset(pieces.layer_labels if n_layer_files == 1 else ())
    for table, kind in kinds.items():
        if kind in _WITH_EDGES:
            is_one_layer = table.name in config.layer_of
            context = Context(n_layer_files > 1, is_one_layer, layer_ids, True, people, scopes)
            table = replace(table, stem=config.layer_of.get(table.name, table.stem))
            pieces.add(read_edge_list(table, options, context, report))
        elif kind == MATRIX:
            pieces.add(read_matrix(table, options.layout_of(table.name).missing_codes, report))
            is_short = table.width <= 5 and not table.header and is_number(table.cells[0, 0])
            if is_short and options.layout_of(table.name).kind is None:
                report.doubts.append(
                    f"{table.name} was read as a small adjacency matrix. "
                    "If it is an edge list, say so (`kind=`)."
                )
        elif kind == NODE_TABLE:
            pieces.nodes.append(Nodes(table))
        elif kind == UNUSED:
            report.views.append(table.view(UNUSED))


def _names(
    kinds: dict[Table, str | None], pieces: Pieces, options: Options
) -> tuple[set[str], set[str]]:
    """Everyone whom the sure files name, and those among them who are surely people."""
    people = {node for piece in pieces.edges for node in piece.nodes}
    named = set(people)
    for table, kind in kinds.items():
        if kind == MATRIX:
            is_labelled = table.width > len(table.cells)
            named.update(table.cells[:, 0] if is_labelled else table.header or ())
        elif kind in _WITH_EDGES:
            with suppress(PrivNetError):  # it is raised again when the table is read
                layout = options.layout_of(table.name)
                roles = find_roles(table, layout, Context(True, is_plain=True), Report())
                people |= table.people(roles["source"])
                named |= people | table.people(roles.get("target", roles["source"]))
    return {name.removesuffix(".0") for name in named}, people


def _kind(table: Table, layout: Layout, is_alone: bool) -> str | None:
    """What the table shows on its own; None if it could be edges or nodes."""
    if layout.kind is not None:
        return layout.kind
    header = table.header or ()
    told = layout.nominations or layout.roster or layout.source or []
    columns = [told] if isinstance(told, str | int) else told
    is_told = any(is_alone or column in header for column in columns)
    if vocabulary.sure_ends(header) or is_told:
        return EDGE_LIST
    if is_labelled_matrix(table):
        return MATRIX
    is_node_file = not is_alone and _NODE_FILE.search(table.stem)
    survey = None if is_node_file else as_questionnaire(table, Layout())
    if survey and (survey.is_sure or (is_alone and not vocabulary.find(header, _ABOUT_NODES))):
        return EDGE_LIST
    if is_matrix(table) or (is_alone and is_mostly_zeros(table)):
        return MATRIX
    if not is_alone and is_layer_table(table):
        return LAYER_TABLE
    ids = vocabulary.find(header, vocabulary.NODE_ID + vocabulary.NODE_LABEL)
    has_ends = vocabulary.possible_ends(header) is not None
    if vocabulary.find(header, vocabulary.PRIVACY):
        return NODE_TABLE
    if is_alone:
        is_nodes = ids and not has_ends and vocabulary.find(header, (*_ABOUT_NODES, "nodelabel"))
        return NODE_TABLE if is_nodes and _is_distinct(table, ids[0]) else EDGE_LIST
    if table.width == 1 or (ids and vocabulary.find(header, _ABOUT_NODES) and not has_ends):
        return NODE_TABLE
    if ids and (is_node_file or (not has_ends and scope_of(table, ids[:1]) is not None)):
        return NODE_TABLE
    key = ids[0] if ids else int(bool(header) and not header[0])
    if not _is_distinct(table, key) or (has_ends and not ids):
        return NODE_TABLE if is_node_file and header and not has_ends else EDGE_LIST
    if is_node_file or (ids and not _shares_names(table, key)):
        return NODE_TABLE
    return None


def _has_questions(table: Table, layout: Layout) -> bool:
    """Where no other file holds edges, a doubtful survey is better than none."""
    survey = as_questionnaire(table, Layout()) if layout.kind is None else None
    return survey is not None and "target" not in survey.roles


def _is_distinct(table: Table, column: int) -> bool:
    names = table.cells[:10_000, column].tolist()
    return len(set(names) - {""}) == len(names) - names.count("")


def _shares_names(table: Table, key: int) -> bool:
    """Whether another column is mostly names from the key column, as the other end would be."""
    names = set(table.cells[:, key])
    others = (set(table.cells[:, c]) for c in range(min(table.width, 4)) if c != key)
    is_text = not all(name.isdecimal() for name in names)
    return is_text and any(
        other != names and len(other & names) > len(other) / 2 for other in others
    )


def _kind_beside(table: Table, named: set[str], sizes: Collection[int], report: Report) -> str:
    """A table whose first column never repeats lists nodes, or is a small layer."""
    first, second = ({n.removesuffix(".0") for n in table.cells[:, column]} for column in (0, 1))
    n_named = len(first & named)
    links_nodes = len(second & (named | first)) > len(second) / 2
    describes_nodes = n_named > len(first) / 2 and not links_nodes
    is_varied = len(second) > len(first) / 2
    # Ages may pass for ids, but few edge lists start exactly one row with each person.
    has_everyone = n_named >= 0.9 * len(named) > 5 and (
        table.width > 3 or not second <= named | first
    )
    is_beside_matrix = len(table.cells) in sizes
    if not (describes_nodes or has_everyone or is_beside_matrix) and (
        n_named <= len(named) / 2 or is_varied
    ):
        return EDGE_LIST
    report.doubts.append(
        f"{table.name} has one row for each node, and was read as a node table. "
        'If it is a layer, give it the header "source,target".'
    )
    return NODE_TABLE
