"""NodeXL workbooks: the sheets Edges and Vertices, among others that hold results."""

from dataclasses import replace

import numpy as np

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.options import UNUSED, Options
from privnet_tools.formats.common.report import Report, View, quoted
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.formats.unpack.sources import Source

# The template's own columns, which say how to draw an edge and nothing about it.
_DRAWING = (
    *("color", "width", "style", "opacity", "visibility", "labeltextcolor", "labelfontsize"),
    *("reciprocated", "id", "dynamicfilter", "addyourowncolumnshere"),
)


def is_nodexl(sheets: dict[str, Grid]) -> bool:
    """Its column names stand in the second row, under the names of groups of columns."""
    edges = sheets.get("Edges")
    row = None if edges is None else _header_row(edges, "vertex1", "vertex2")
    return row is not None and (row > 0 or bool({"Overall Metrics", "Groups"} & sheets.keys()))


def read_nodexl(
    source: Source, sheets: dict[str, Grid], options: Options, context: Context, report: Report
) -> Pieces:
    edges = _table(sheets["Edges"], "vertex1", "vertex2")
    assert edges
    visibility = edges.cells[:, vocabulary.find(edges.columns, ["visibility"])].ravel()
    if n_skipped := sum(cell.lower().startswith("skip") for cell in visibility):
        report.doubts.append(
            f'{edges.name}: {n_skipped:,} row(s) marked "Skip" were read as edges all the same. '
            "Delete them if they are none."
        )
    drawing = vocabulary.find(edges.columns, _DRAWING)
    kept = [c for c in range(edges.width) if c < 2 or (c not in drawing and any(edges.cells[:, c]))]
    header = ("source", "target", *(edges.columns[column] for column in kept[2:]))
    edges = replace(edges, header=header, cells=edges.cells[:, kept], stem=source.stem)
    edges = edges.rows((edges.cells != "").any(axis=1))  # the template numbers its empty rows
    pieces = read_edge_list(edges, options, context, report, kind="NodeXL edges")

    if "Vertices" in sheets and (vertices := _table(sheets["Vertices"], "vertex")):
        pieces.nodes.insert(0, Nodes(vertices.rows(vertices.cells[:, 0] != ""), key=0))
    if "Group Vertices" in sheets and (
        found := _table(sheets["Group Vertices"], "vertex", "group")
    ):
        # Usually clusters that NodeXL computed, so they are known groups only if asked for.
        cells = np.array([*dict(found.cells[:, :2].tolist()).items()], object).reshape(-1, 2)
        pieces.nodes.append(Nodes(Table(found.name, ("vertex", "NodeXL group"), cells), key=0))
    if others := [t for t in sheets if t not in ("Edges", "Vertices", "Group Vertices")]:
        report.views += [View(sheets[title].name, UNUSED) for title in others]
        report.notes.append(f"{source.name}: NodeXL's sheets {quoted(others, 5)} were not read.")
    return pieces


def _header_row(grid: Grid, *names: str) -> int | None:
    rows = enumerate(grid.cells[:10, :200].tolist())
    return next((i for i, row in rows if set(names) <= set(map(vocabulary.plain, row))), None)


def _table(grid: Grid, *first: str) -> Table | None:
    """The sheet under its header, with these columns first."""
    if (row := _header_row(grid, *first)) is None:
        return None
    header = grid.cells[row].tolist()
    keys = [vocabulary.find(header, [name])[0] for name in first]
    order = keys + [column for column, name in enumerate(header) if name and column not in keys]
    cells, lines = grid.cells[row + 1 :, order], grid.lines[row + 1 :]
    return Table(grid.name, tuple(header[column] for column in order), cells, lines)
