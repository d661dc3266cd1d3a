"""The one list of nodes that all the files of a network share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError, PreferenceError
from privnet_tools.formats.common import Report, counted, quoted, vocabulary
from privnet_tools.formats.common.cells import natural_key, texts, to_numbers
from privnet_tools.formats.common.options import Columns, Options
from privnet_tools.formats.tables import node_table
from privnet_tools.formats.tables.names import spelled_as
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table


class NodeList:
    """Nodes by the ids that the edges use. Listed ones come first, then the rest by name."""

    def __init__(self, pieces: Pieces, options: Options, report: Report) -> None:
        self.options, self.report, edges = options, report, pieces.edges
        self.in_edges = {node for piece in edges for node in piece.nodes}
        self.listed = dict.fromkeys(n for piece in edges if piece.lists_nodes for n in piece.nodes)
        # A matrix and a node table are rosters. A graph file's own list of nodes is not, since
        # most programs add a node with its first edge.
        self.on_roster = set(self.listed)
        self.is_numbered = all(piece.is_numbered for piece in edges)
        self.labels: dict[str, str] = {}
        self.values: dict[str, dict[str, str]] = {}
        self.preference_of: dict[str, float] = {}
        # A survey's attributes and tables with labels go first, since others may be keyed by those.
        label = vocabulary.NODE_LABEL
        for nodes in sorted(pieces.nodes, key=lambda n: (n.is_list, not n.table.called(label))):
            self._add(nodes)
        self.unlisted = sorted(self.in_edges - self.listed.keys(), key=natural_key)
        self.ids = [*self.listed, *self.unlisted]

    def names(self) -> list[str]:
        labels = [self.labels.get(id, "") for id in self.ids]
        return node_table.distinct_labels("Nodes", self.ids, labels, self.report)

    def attributes(self) -> dict[str, np.ndarray]:
        return {
            name: np.array([values.get(id) for id in self.ids], dtype=object)
            for name, values in self.values.items()
            if values
        }

    def preferences(self) -> np.ndarray | None:
        if not self.preference_of:
            return None
        return np.array([self.preference_of.get(id, np.nan) for id in self.ids])

    def _add(self, nodes: Nodes) -> None:
        table, key = nodes.table, nodes.key
        told = self.options.reading_of(table.name)
        if key is None:
            table, key = self._keyed(table, told.node)
        table = replace(table, cells=table.cells.copy())
        table.cells[:, key] = spelled_as(table.cells[:, key], self._known)
        if not nodes.is_list:
            table = table.rows(pd.Index(table.cells[:, key]).isin(self._known))
        table = node_table.one_row_each(table, key, self.report)
        given = table.cells[:, key].tolist()
        id_of = self._ids_by(table, key) if nodes.key is None else {}
        ids = [id_of.get(name, name) for name in given]
        self.listed |= dict.fromkeys(ids if nodes.is_list else ())
        self.on_roster.update(ids if nodes.key is None else ())

        # The ids are names already where a graph file, a survey or another table has given those.
        is_named = nodes.key is not None or self.options.keep_ids or id_of
        label = None if is_named else table.find(*vocabulary.NODE_LABEL)
        roles = {"node": key}
        if label is not None and label != key:
            roles["label"] = label
            self.labels |= dict(zip(ids, table.cells[:, label], strict=True))
        if (preference := node_table.preference_column(table)) is not None:
            roles["preference"] = preference
            self._add_preferences(table, ids, node_table.read_preferences(table, preference, given))
        used = [*roles.values()]
        if view := nodes.view:
            used += table.present(told.ignore or ())
            view.roles |= {role: view.columns[c : c + 1] for role, c in roles.items()}
            view.summary += f": {counted(len(ids), 'person', 'people')}"
        if table.header and not table.header[0]:  # R and pandas put their row numbers there.
            used.append(0)
        for column, name in enumerate(table.columns):
            if column not in used:
                cells = zip(ids, table.cells[:, column], strict=True)
                self.values.setdefault(name, {}).update((id, c) for id, c in cells if c)

    def _add_preferences(self, table: Table, ids: list[str], values: np.ndarray) -> None:
        for row in np.flatnonzero(~np.isnan(values)).tolist():
            if self.preference_of.setdefault(ids[row], values[row]) != values[row]:
                raise PreferenceError(
                    f'{table.place(row)}: another file gives "{ids[row]}" a different preference. '
                    "Keep one of the two."
                )

    @property
    def _known(self) -> set[str]:
        return self.in_edges | self.listed.keys()

    def _ids_by(self, table: Table, column: int) -> dict[str, str]:
        """The id for each label or attribute, if the column holds more of those than of the ids."""
        cells, title = set(table.cells[:, column]), vocabulary.plain(table.columns[column])
        is_telling = any(len(cell) > 2 for cell in cells)  # Ages, say, would match by chance.
        keys = [self.labels] + [
            values
            for name, values in self.values.items()
            if (is_telling or vocabulary.plain(name) == title)
            and len(set(values.values())) == len(values)
        ]
        best = max(keys, key=lambda values: len(cells.intersection(values.values())))
        id_of = {value: id for id, value in best.items()}
        return id_of if len(cells & id_of.keys()) > _n_known(cells, self._known) else {}

    def _keyed(self, table: Table, told: Columns | None) -> tuple[Table, int]:
        """The table and its column of the names that the edges use, or else of its row numbers."""
        if told:
            if len(columns := table.present(told)) < len(told):
                raise table.no_column(told, "node")
            return _with_key(table, columns)
        known = self._known | set(self.labels.values())
        named = table.called(vocabulary.NODE_KEY)
        preference = node_table.preference_column(table)
        others = [column for column in range(table.width) if column != preference]
        matches = {c: _n_known(table.cells[:, c], known) for c in named + others}
        # A column of ages may match a few ids by chance, so it has to do much better.
        key = max(matches, key=lambda c: matches[c] * (2 if c in named else 1), default=0)
        n_rows, n_matches = len(table.cells), matches.get(key, 0)
        fits_matrix = self.is_numbered and n_rows == len(self.in_edges) > n_matches
        is_key = key in named or len(set(table.cells[:, key])) > n_rows / 2
        if told is None:
            if not known or (n_matches and is_key and not fits_matrix):
                return table, key
            for column in [*named, *others][:30]:
                if table.values(column).is_unique and self._ids_by(table, column):
                    return table, column
            for pair in permutations(range(min(table.width, 6)), 2) if n_rows < 100_000 else ():
                if _n_known(table.joined(pair), known) > n_rows / 2:
                    return _with_key(table, pair)
        return self._by_order(table, key if key in named else 0, is_told=told is not None)

    def _by_order(self, table: Table, own_numbers: int, is_told: bool) -> tuple[Table, int]:
        n_rows = len(table.cells)
        for first in (0, 1):
            numbers = texts(range(first, first + n_rows))
            if self.in_edges <= set(numbers):
                own = to_numbers(table.cells[:, own_numbers])[0]
                if self.is_numbered and (np.sort(own) == np.arange(1, n_rows + 1)).all():
                    # The table's own numbers count from 1, and may be in any order.
                    numbers = numbers[own.astype(int) - 1]
                self.report.add(
                    f"{table.name}: its rows were matched to the people in order, the first row "
                    f"to number {first}.",
                    is_doubt=not is_told,
                    remedy="Say that this is right, or which column has the ids (`node=False`, "
                    "`node=`).",
                )
                return table.with_column("row", numbers), table.width
        raise FormatError(
            f"{table.name}: no column holds the names that the edges use, such as "
            f"{quoted(sorted(self._known, key=natural_key)[:3])}. Check that the files belong "
            f"together."
        )


def _n_known(cells: Iterable[str], known: set[str]) -> int:
    return len(known.intersection(spelled_as(set(cells), known)))


def _with_key(table: Table, columns: Sequence[int]) -> tuple[Table, int]:
    """The table and its key column. Two columns that name a person are joined in a new one."""
    if len(columns) == 1:
        return table, columns[0]
    name = " ".join(table.columns[column] for column in columns)
    return table.with_column(name, table.joined(columns)), table.width
