"""Adjacency matrices, in memory or as a table with or without labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import to_numbers
from privnet_tools.formats.common.options import EDGE_LIST, MATRIX, Layout
from privnet_tools.formats.tables.pieces import Edges, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.answers import answers, strengths
from privnet_tools.formats.unpack.allowance import ENTRY, check_cells, check_declared_nodes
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
    check_declared_nodes(origin, n_nodes)
    counts = [m.nnz if sparse.issparse(m) else np.count_nonzero(m) for m in matrices]
    check_cells(origin, int(np.sum(counts)), ENTRY)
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


def is_labelled_matrix(table: Table) -> bool:
    """Whether the same people label the rows and the columns, with hardly a word between."""
    names = table.cells[:, 0] if len(table.cells) == table.width - 1 else ()
    is_square = table.header is not None and len(names) > 0 and set(table.header[1:]) == set(names)
    return is_square and strengths(table.cells[:, 1:])[1].sum() * 10 <= len(names)


def is_matrix(table: Table) -> bool:
    """Whether a table is a square of numbers, with labels above it, beside it, both or neither."""
    n_rows, width = table.cells.shape
    if table.header and vocabulary.sure_ends(table.header):
        return False
    if is_labelled_matrix(table):
        return True
    if n_rows < 2 or not (width - n_rows in (0, 1) or (width > 5 and n_rows % width == 0)):
        return False
    values, is_text = strengths(table.cells[:, int(width == n_rows + 1) :])
    if is_text.any() or (table.header and vocabulary.has_known_name(table.header[1:])):
        return False
    # Up to five columns of numbers could as well be a short edge list.
    values = np.nan_to_num(values)
    # Stacked matrices have mostly one value on their diagonals, which other tall tables lack.
    if n_rows > width:
        own = values[np.arange(n_rows), np.arange(n_rows) % width]
        return bool((own == np.median(own)).mean() > 0.8)
    return width > 5 or (n_rows > 2 and not values.diagonal().any()) or set(values.flat) <= {0, 1}


def is_mostly_zeros(table: Table) -> bool:
    """Whether it is wide and mostly zeros: a matrix, which is refused if it is not square."""
    has_ends = vocabulary.possible_ends((table.header or ())[:2])
    if table.width <= 5 or not len(table.cells) or has_ends:
        return False
    values, is_text = to_numbers(table.cells[:100, 1:])
    return not is_text.any() and (np.nan_to_num(values[:, :2]) == 0).mean() > 0.5


def read_matrix(table: Table, layout: Layout, report: Report) -> Pieces:
    """The edges of a table that is one matrix, or several one under another."""
    report.views.append(table.view(MATRIX))
    n_rows, width = table.cells.shape
    has_row_labels = width == n_rows + 1
    cells, n_nodes = table.cells[:, int(has_row_labels) :], width - has_row_labels
    if not n_rows or n_rows % n_nodes:
        raise FormatError(
            f"{table.name} has {n_rows:,} rows and {width:,} columns, so it is not an adjacency "
            "matrix. Give one row and one column for each node."
        )
    values, is_text = answers(table.name, cells, layout.missing_codes, report)
    if is_text.any():
        row, column = np.argwhere(is_text)[0]
        raise FormatError(
            f"{table.place(row)}: {quoted([cells[row, column]])} is not a number. "
            "Give each pair a weight, and 0 or nothing where there is no edge."
        )
    values[cells == ""] = 0
    above = list(table.header[int(has_row_labels) :]) if table.header else None
    nodes = table.cells[:, 0].tolist() if has_row_labels else above
    if above and nodes and above != nodes:
        if sorted(above) == sorted(nodes):
            position = {name: column for column, name in enumerate(above)}
            values = values[:, [position[name] for name in nodes]]
        else:
            report.doubts.append(
                f"{table.name}: the columns ({quoted(above)}) are not named like the rows "
                f"({quoted(nodes)}), and were matched to them in order. Check that they are "
                "the same nodes."
            )
            nodes = above if all(map(is_number, nodes)) and not is_number(above[0]) else nodes
    matrices = np.split(values, n_rows // n_nodes)
    layers, read_as = [table.stem], "a small adjacency matrix"
    if len(matrices) > 1:
        read_as = f"{len(matrices)} matrices, one under another"
        layers = [f"{table.stem} {number}" for number in range(1, len(matrices) + 1)]
    is_small = width <= 5 and not table.header and is_number(table.cells[0, 0])
    if layout.kind is None and (is_small or len(matrices) > 1):
        report.add_ambiguity(
            table.name,
            f"{table.name} was read as {read_as}.",
            "If it is an edge list, say so (`kind=`).",
            {read_as.capitalize(): {"kind": MATRIX}, "An edge list": {"kind": EDGE_LIST}},
        )
    edges = matrix_edges(table.name, matrices, layers, nodes, report)
    edges.is_named_by_file = True
    return Pieces([edges])


def _entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if sparse.issparse(matrix):
        listed = sparse.coo_array(matrix, copy=True)
        listed.sum_duplicates()
        return listed.row, listed.col, listed.data.astype(float)
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns].astype(float)
