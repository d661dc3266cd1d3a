"""Matrix Market: a banner, a line of sizes, then the entries.

scipy's `mmread` allocates what the sizes declare, and names no line when it fails.
"""

import re

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import View
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.pieces import Edges, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.delimited import split_rows

_START = re.compile(
    r"""(?imx) ^%++[ ]?MatrixMarket (?P<banner>.*+) \n (?:[ \t]*+(?:%.*+)?\n)*+
    [ \t]*+(?P<sizes>\d{1,18}(?:[ \t]++\d{1,18}){1,2}) [ \t]*+$"""
)


def _start(text: str) -> re.Match[str] | None:
    banner = re.search(r"(?im)^%++ ?MatrixMarket", text[:2000])
    start = banner and _START.match(text, banner.start())
    is_array = start and "array" in start["banner"].lower()
    return start if start and len(start["sizes"].split()) == (2 if is_array else 3) else None


def is_matrix_market(file: InputFile) -> bool:
    """Whether it has the banner and a line of sizes. Without the sizes it is an edge list."""
    return _start(file.text) is not None


def read_matrix_market(file: InputFile, draft: Draft) -> None:
    text, report = file.text, draft.report
    report.views.append(View(file.name, "Matrix Market"))
    start = _start(text)
    assert start
    banner, (n_nodes, width, *stated) = start["banner"].lower(), map(int, start["sizes"].split())
    if n_nodes != width:
        raise FormatError(
            f"{file.name} has {n_nodes:,} rows and {width:,} columns, so it is not an adjacency "
            "matrix. Give one row and one column for each node."
        )
    allowance.check_declared_nodes(file.name, n_nodes)
    body = re.sub(r"\n[%`].*", "\n", text[start.end() :])
    cells, lines = split_rows(file.name, body, " ", text.count("\n", 0, start.end()) + 1)
    table = Table(file.name, ("row", "column", "value")[0 if stated else 2 :], cells, lines)
    # Of a symmetric array only the lower half is written, column by column.
    skipped = None if "general" in banner else int("skew" in banner)
    n_array = n_nodes**2 if skipped is None else n_nodes * (n_nodes + 1 - 2 * skipped) // 2
    if len(cells) != (n_entries := stated[0] if stated else n_array):
        cause = f"{file.name} declares {n_entries:,} entries and has {len(cells):,}."
        if not stated:
            raise FormatError(f"{cause} Save or download it again.")
        report.doubts.append(f"{cause} Check that the file is whole.")
    if stated:
        rows, columns = (_ends(table, column, n_nodes) for column in (0, 1))
        weights = table.numbers(2) if table.width > 2 else None
    else:
        is_given = np.ones((n_nodes, n_nodes), dtype=bool)
        columns, rows = np.nonzero(is_given if skipped is None else np.triu(is_given, skipped))
        weights = table.numbers(0)
    nodes = [str(number) for number in range(1, n_nodes + 1)]
    edges = Edges(file.name, nodes, [file.stem], np.zeros_like(rows), rows, columns, weights)
    edges.lists_nodes = edges.is_numbered = edges.is_named_by_file = True
    if weights is not None:
        if (is_nan := np.isnan(weights)).any():
            report.doubts.append(
                f"{table.place(int(is_nan.argmax()))}: the value is missing ({is_nan.sum():,} in "
                "all), and was read as no edge. Write 1 where there is one."
            )
        edges = edges.rows(~is_nan & (bool(stated) | (weights != 0)))
    draft.add(Pieces([edges]))


def _ends(table: Table, column: int, n_nodes: int) -> np.ndarray:
    ends = table.numbers(column) if column < table.width else np.zeros(len(table.cells))
    if (is_wrong := ~((ends >= 1) & (ends <= n_nodes) & (ends == np.floor(ends)))).any():
        raise FormatError(
            f"{table.place(int(is_wrong.argmax()))}: an entry needs a row and a column from 1 to "
            f"{n_nodes:,}. Correct it, or the line of sizes."
        )
    return ends.astype(int) - 1
