"""Adjacency matrices, in memory or as a table with or without labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Reading, Report, quoted
from privnet_tools.formats.tables.builder.answers import strengths
from privnet_tools.formats.tables.pieces import Edges, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.limits import charge
from privnet_tools.support.spreadsheet import is_number


def matrix_edges(
    origin: str,
    matrices: Sequence[Any],
    layers: Sequence[str],
    nodes: Sequence[str] | None,
    report: Report,
) -> Edges:
    """The edges of square matrices of one size, dense or sparse. Unnamed nodes count from 0."""
    n_nodes = matrices[0].shape[0]
    counts = [m.nnz if sparse.issparse(m) else np.count_nonzero(m) for m in matrices]
    charge(
        origin,
        declared_people=n_nodes,
        cells=3 * int(np.sum(counts)),
        words=2 * int(np.sum(counts)),
    )
    if nodes is not None and (len(set(nodes) - {""}) != n_nodes or len(nodes) != n_nodes):
        raise FormatError(
            f"{origin}: {n_nodes:,} rows have {len(set(nodes) - {''}):,} different names. "
            "Give each row a name of its own."
        )
    entries = [_entries(matrix) for matrix in matrices]
    source, target, weight = (np.concatenate(column) for column in zip(*entries, strict=True))
    layer = np.repeat(np.arange(len(entries)), [len(rows) for rows, _, _ in entries])
    names = list(map(str, range(n_nodes))) if nodes is None else nodes
    edges = Edges(origin, names, layers, layer, source, target, weight, lists_nodes=True)
    edges.is_numbered = nodes is None
    return known_entries(edges, ~np.isnan(weight), report)


def known_entries(edges: Edges, is_known: np.ndarray, report: Report) -> Edges:
    """A matrix's edges without its missing entries, which are counted in a note."""
    if n_missing := np.count_nonzero(~is_known):
        report.notes.append(f"{edges.origin}: missing entries read as no edge: {n_missing:,}.")
    return edges.rows(is_known)


def build_matrix(table: Table, reading: Reading, report: Report) -> Pieces:
    """The edges of a table that is one matrix, or several one under another."""
    (columns,), n_rows = table.questions_in(reading), len(table.cells)
    above = list(table.header[columns[0] :]) if table.header and columns else None
    people = table.cells[:, 0].tolist() if columns and columns[0] else above
    if not (n_rows and columns) or n_rows % len(columns):
        raise FormatError(
            f"{table.name} has {n_rows:,} rows and {table.width:,} columns, so it is not an "
            "adjacency matrix. If it is two-mode (people by events), export who shares an event "
            "with whom. If not, give one row and one column for each person."
        )
    values = strengths(table, columns, reading)
    if above and people and sorted(above) == sorted(people):
        position = {name: column for column, name in enumerate(above)}
        values = values[:, [position[name] for name in people]]
    elif above and people:
        report.doubts.append(
            f"{table.name}: the columns ({quoted(above)}) are not named like the rows "
            f"({quoted(people)}), and were matched to them in order. Check that they are the same "
            "people, and that the table is not two-mode (people by events)."
        )
        people = above if all(map(is_number, people)) and not is_number(above[0]) else people
    matrices = np.split(values, n_rows // len(columns))
    layers = [f"{table.stem} {number}" for number in range(1, len(matrices) + 1)]
    edges = matrix_edges(
        table.name, matrices, layers if layers[1:] else [table.stem], people, report
    )
    edges.is_named_by_file, edges.threshold = True, reading.threshold
    return Pieces([edges])


def _entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if sparse.issparse(matrix):
        listed = sparse.coo_array(matrix, copy=True)
        listed.sum_duplicates()
        return listed.row, listed.col, listed.data.astype(float)
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns].astype(float)
