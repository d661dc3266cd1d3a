"""Decide what each plain table is, given the others: edges, a matrix, nodes or layers."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.common import Report, vocabulary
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
from privnet_tools.formats.tables import matrix
from privnet_tools.formats.tables.column_roles import Context, as_questionnaire, find_roles
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.end_columns import scope_of
from privnet_tools.formats.tables.first_rows import without_sizes
from privnet_tools.formats.tables.layer_table import is_layer_table, read_layer_table
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table

_NODE_FILE = re.compile(
    r"(?i)(?<![a-z])(nodes?|nodelist|vertices|vertex|actors|attributes|attrs?|layout|metadata|"
    r"people|preferences|prefs|labels|groups|communities|classes)[\W\d_]*$"
)
_WITH_EDGES = (EDGE_LIST, NOMINATIONS, ROSTER)
_LAYERS = {*_WITH_EDGES, MATRIX}  # the kinds of table that give layers
_MOST_TO_COMPARE = 12  # with more tables, comparing each with all the others is too slow
_ABOUT_NODES = vocabulary.GROUP + vocabulary.PRIVACY


@dataclass
class Listed:
    """What a config file says about the files given with it, by their names."""

    layer_of: dict[str, str] = field(default_factory=dict)
    kind_of: dict[str, str] = field(default_factory=dict)


def read_tables(
    tables: Sequence[Table], listed: Listed, pieces: Pieces, options: Options, report: Report
) -> None:
    """Add the tables to `pieces`, which holds what the files in other formats gave."""
    layout_of = options.layout_of
    tables = [without_sizes(t, layout_of(t.name).sizes, report) for t in tables]
    is_alone = len(tables) == 1 and not pieces.edges
    kinds: dict[Table, str | None] = {}
    for table in tables:
        kind = listed.kind_of.get(table.name) or _kind(table, layout_of(table.name), is_alone)
        kinds[table] = kind or (EDGE_LIST if table.name in listed.layer_of else None)
    # A table with as many rows as an unlabelled matrix probably describes that matrix's nodes.
    sizes = {len(t.cells) for t in tables if kinds[t] == MATRIX and not t.header}
    sizes |= {len(piece.nodes) for piece in pieces.edges if piece.is_numbered}
    for table in tables:
        is_open = kinds[table] == EDGE_LIST and layout_of(table.name).kind is None
        is_open = is_open and len(table.cells) in sizes
        if is_open and not vocabulary.possible_ends(table.header or ()):
            kinds[table] = None
    if not pieces.edges and _LAYERS.isdisjoint(kinds.values()):
        kinds |= {t: EDGE_LIST for t in tables if _has_questions(t, layout_of(t.name))}
    scopes: list[str] = []
    for table in tables if not is_alone and len(tables) <= _MOST_TO_COMPARE else ():
        if kinds[table] in (EDGE_LIST, None) and _is_about_others(table, kinds, pieces, options):
            kinds[table] = NODE_TABLE
            _doubt_node_table(table, report)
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
    n_layer_files = len(pieces.edges) + sum(kind in _LAYERS for kind in kinds.values())
    layer_ids = frozenset(pieces.layer_labels if n_layer_files == 1 else ())
    for table, kind in kinds.items():
        if kind in _WITH_EDGES:
            is_one_layer = table.name in listed.layer_of
            context = Context(n_layer_files > 1, is_one_layer, layer_ids, True, people, scopes)
            table = replace(table, stem=listed.layer_of.get(table.name, table.stem))
            pieces.add(read_edge_list(table, options, context, report))
        elif kind == MATRIX:
            pieces.add(matrix.read_matrix(table, layout_of(table.name), report))
        elif kind == NODE_TABLE:
            pieces.nodes.append(Nodes(table))
        elif kind == UNUSED:
            report.views.append(table.view(UNUSED))


def _names(
    kinds: Mapping[Table, str | None], pieces: Pieces, options: Options
) -> tuple[set[str], set[str]]:
    """All the names in the files of edges, and those among them that are certainly people."""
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
    return _as_ids(named), people


def _as_ids(names: Iterable[str]) -> set[str]:
    return {name.removesuffix(".0") for name in names}


def _kind(table: Table, layout: Layout, is_alone: bool) -> str | None:
    """What the table shows on its own, by the first rule that applies. None if that is unclear."""
    if layout.kind is not None:
        return layout.kind
    it = _Signs(table, layout, is_alone)
    rules = [
        (it.has_sure_ends, EDGE_LIST),
        (it.has_labels_on_both_sides, MATRIX),
        (it.is_a_survey, EDGE_LIST),
        (it.is_a_square_of_numbers, MATRIX),
        (it.names_layers, LAYER_TABLE),
        (it.has_preferences, NODE_TABLE),
    ]
    if is_alone:
        rules += [(it.has_only_ids_and_groups, NODE_TABLE), (lambda: True, EDGE_LIST)]
    else:
        rules += [
            (it.has_one_column, NODE_TABLE),
            (it.describes_its_ids, NODE_TABLE),
            (it.is_called_nodes_and_has_no_ends, NODE_TABLE),
            (it.has_pairs, EDGE_LIST),
            (it.has_a_row_for_each_id, NODE_TABLE),
        ]
    return next((kind for applies, kind in rules if applies()), None)


class _Signs:
    """The rules of `_kind`, each a question about one table."""

    def __init__(self, table: Table, layout: Layout, is_alone: bool) -> None:
        self.table, self.layout, self.is_alone = table, layout, is_alone
        self.header = header = table.header or ()
        self.is_called_nodes = not is_alone and bool(_NODE_FILE.search(table.stem))
        self.ids = vocabulary.find(header, vocabulary.NODE_ID + vocabulary.NODE_LABEL)
        self.has_groups = bool(vocabulary.find(header, _ABOUT_NODES))
        self.has_ends = vocabulary.possible_ends(header) is not None
        self.key = self.ids[0] if self.ids else _first_column(table)

    def has_sure_ends(self) -> bool:
        """Whether two columns are named like ends, or the user has named its source or answers."""
        told = self.layout.nominations or self.layout.roster or self.layout.source or []
        columns = [told] if isinstance(told, str | int) else told
        is_told = any(self.is_alone or column in self.header for column in columns)
        return is_told or vocabulary.sure_ends(self.header) is not None

    def has_labels_on_both_sides(self) -> bool:
        return matrix.is_labelled_matrix(self.table)

    def is_a_survey(self) -> bool:
        survey = None if self.is_called_nodes else as_questionnaire(self.table, Layout())
        return survey is not None and (survey.is_sure or (self.is_alone and not self.has_groups))

    def is_a_square_of_numbers(self) -> bool:
        table = self.table
        return matrix.is_matrix(table) or (self.is_alone and matrix.is_mostly_zeros(table))

    def names_layers(self) -> bool:
        return not self.is_alone and is_layer_table(self.table)

    def has_preferences(self) -> bool:
        return bool(vocabulary.find(self.header, vocabulary.PRIVACY))

    def has_only_ids_and_groups(self) -> bool:
        is_described = self.has_groups or self.table.find("nodelabel") is not None
        is_keyed = bool(self.ids) and _is_distinct(self.table, self.key)
        return is_keyed and is_described and not self.has_ends

    def has_one_column(self) -> bool:
        return self.table.width == 1

    def describes_its_ids(self) -> bool:
        """Whether it has ids, with their groups or with the class within which each id counts."""
        if not self.ids or self.has_ends:
            return bool(self.ids) and self.is_called_nodes
        return self.has_groups or scope_of(self.table, self.ids[:1]) is not None

    def is_called_nodes_and_has_no_ends(self) -> bool:
        return self.is_called_nodes and bool(self.header) and not self.has_ends

    def has_pairs(self) -> bool:
        return not _is_distinct(self.table, self.key) or (self.has_ends and not self.ids)

    def has_a_row_for_each_id(self) -> bool:
        return self.is_called_nodes or (bool(self.ids) and not _shares_names(self.table, self.key))


def _first_column(table: Table) -> int:
    """The first column, after any row numbers that R or pandas wrote under an empty name."""
    return int(bool(table.header and not table.header[0]))


def _is_about_others(
    table: Table, kinds: dict[Table, str | None], pieces: Pieces, options: Options
) -> bool:
    """Whether it has a row for each person of the other files, under a name that we do not know.

    Read as edges, such a table would link the people's sites to their buildings.
    """
    layout, columns = options.layout_of(table.name), range(_first_column(table), table.width)[:30]
    if not table.has_names or len(columns) < 2 or layout.kind is not None:
        return False
    ends = vocabulary.possible_ends(table.header or ()) or ()
    keys = [c for c in columns if c not in ends and table.values(c).is_distinct]
    keys = [column for column in keys if table.values(column).could_be_ids]
    if not keys or _Signs(table, layout, False).has_sure_ends():
        return False
    others = {other: kind or EDGE_LIST for other, kind in kinds.items() if other is not table}
    named = _names(others, pieces, options)[0]
    known = {c: len(_as_ids(table.values(c).distinct) & named) for c in columns}
    # Grades and floors are small numbers too, and match a few ids by chance.
    people = [
        column
        for column in columns
        if known[column] > len(table.values(column).distinct) / 2
        and (table.values(column).numbers is None or known[column] > max(len(named) / 2, 3))
    ]
    if len(people) != 1 or people[0] not in keys or known[people[0]] <= len(named) / 2:
        return False
    survey = as_questionnaire(table, Layout())
    return _is_distinct(table, people[0]) and not (survey and survey.is_sure)


def _doubt_node_table(table: Table, report: Report) -> None:
    report.add_ambiguity(
        table.name,
        f"{table.name} has one row for each node, and was read as a node table.",
        'If it is a layer, give it the header "source,target", or say so (`kind=`).',
        {"A node table": {"kind": NODE_TABLE}, "An edge list": {"kind": EDGE_LIST}},
    )


def _has_questions(table: Table, layout: Layout) -> bool:
    """Whether it could be a survey, which is the best guess if no other file holds edges."""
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
    """Whether a table whose first column never repeats is a node table or a small layer."""
    first, second = _as_ids(table.cells[:, 0]), _as_ids(table.cells[:, 1])
    n_named = len(first & named)
    links_nodes = len(second & (named | first)) > len(second) / 2
    describes_nodes = n_named > len(first) / 2 and not links_nodes
    has_groups = n_named > len(named) / 2 and len(second) <= len(first) / 2
    # Ages can look like ids, but an edge list seldom has exactly one row for each person.
    has_everyone = n_named >= 0.9 * len(named) > 5
    has_everyone &= table.width > 3 or not second <= named | first
    is_beside_matrix = len(table.cells) in sizes
    if not (describes_nodes or has_everyone or is_beside_matrix or has_groups):
        return EDGE_LIST
    _doubt_node_table(table, report)
    return NODE_TABLE
