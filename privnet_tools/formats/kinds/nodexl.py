"""NodeXL workbooks: the sheets Edges and Vertices, among others that hold results.

A Visibility of "Skip" or 0 keeps a row out of NodeXL's graph, and so out of ours. A skipped vertex
takes its edges with it, and a skipped group its vertices. "Hide" only changes the drawing.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from privnet_tools.formats.common import View, quoted, vocabulary
from privnet_tools.formats.common.options import UNUSED
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.pieces import Nodes
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.delimited import Grid, read_grid

_SKIP = re.compile(r"(?i)skip( \(0\))?|0(\.0)?")
_HEADER = re.compile(r"(?im)(vertex[ _.]?1\W{1,3}vertex[ _.]?2|^\W?vertex)\b.*\bvisibility\b")
# The template's own columns, which say how to draw an edge and nothing about it.
_DRAWING = (
    *("color", "width", "style", "opacity", "visibility", "labeltextcolor", "labelfontsize"),
    *("reciprocated", "id", "dynamicfilter", "addyourowncolumnshere"),
)


def is_nodexl(file: InputFile) -> bool:
    """A workbook in its template, or its Edges or Vertices sheet saved as text."""
    if file.sheets is None:
        return bool(_HEADER.search(file.text[:3000]))
    edges = _sheets(file).get("Edges")
    row = None if edges is None else _header_row(edges, "vertex1", "vertex2")
    if edges is None or row is None:
        return False
    has_own_sheets = bool({"Overall Metrics", "Groups"} & file.sheets.keys())
    return row > 0 or has_own_sheets or _header_row(edges, "visibility") == row


def read_nodexl(file: InputFile, draft: Draft) -> None:
    sheets, report = _sheets(file), draft.report
    if (edges := _table(sheets["Edges"], "vertex1", "vertex2")) is None:
        if (vertices := _table(sheets["Edges"], "vertex")) and _is_skipped(vertices).any():
            report.doubts.append(
                f"{file.name}: NodeXL skips {quoted(vertices.cells[_is_skipped(vertices), 0])}, "
                "who stayed in the network. To leave them out, give the workbook itself."
            )
        draft.add_grid(sheets["Edges"], file.stem)
        return
    vertices = _table(sheets.get("Vertices"), "vertex")
    members = _table(sheets.get("Group Vertices"), "vertex", "group")
    skipped = set() if vertices is None else set(vertices.cells[_is_skipped(vertices), 0])
    if members and (groups := _table(sheets.get("Groups"), "group")):
        skipped_groups = set(groups.cells[_is_skipped(groups), 0])
        skipped |= {vertex for vertex, group in members.cells[:, :2] if group in skipped_groups}
    skipped -= {""}

    is_out = _is_skipped(edges) | _is_in(edges, 0, skipped) | _is_in(edges, 1, skipped)
    if skipped or is_out.any():
        people = f" and {len(skipped):,} vertex(es), {quoted(sorted(skipped))}" if skipped else ""
        report.notes.append(
            f'{file.name}: as in NodeXL, a Visibility of "Skip" left out {is_out.sum():,} edge '
            f"row(s){people}."
        )
    drawing = vocabulary.find(edges.columns, _DRAWING)
    kept = [c for c in range(edges.width) if c < 2 or (c not in drawing and any(edges.cells[:, c]))]
    header = ("source", "target", *(edges.columns[column] for column in kept[2:]))
    edges = replace(edges, header=header, cells=edges.cells[:, kept], stem=file.stem)
    edges = edges.rows(~is_out & (edges.cells != "").any(axis=1))  # the template has empty rows

    if members:
        # These are usually clusters that NodeXL computed, so they are known groups only on request.
        cells = np.array([*dict(members.cells[:, :2].tolist()).items()], object).reshape(-1, 2)
        members = Table(members.name, ("vertex", "NodeXL group"), cells)
    nodes = [Nodes(t.rows(~_is_in(t, 0, skipped | {""})), key=0) for t in (vertices, members) if t]
    draft.add_edge_table(edges, "NodeXL edges", nodes)
    if others := [t for t in sheets if t not in ("Edges", "Vertices", "Group Vertices")]:
        report.views += [View(sheets[title].name, UNUSED) for title in others]
        report.notes.append(f"{file.name}: NodeXL's sheets {quoted(others, 5)} were not read.")


def _sheets(file: InputFile) -> dict[str, Grid]:
    """The sheets by title. Text, or a lone sheet with a Visibility, stands for the Edges."""
    if file.sheets is None:
        comments = file.draft.options.layout_of(file.name).comments
        return {"Edges": read_grid(file.name, file.text, comments=comments)}
    grids = list(file.sheets.values())
    is_copy = len(grids) == 1 and _header_row(grids[0], "visibility") is not None
    return {"Edges": grids[0]} if is_copy else file.sheets


def _is_skipped(table: Table) -> np.ndarray:
    column = table.find("visibility")
    cells = [""] * len(table.cells) if column is None else table.cells[:, column]
    return np.array([bool(_SKIP.fullmatch(cell)) for cell in cells], dtype=bool)


def _is_in(table: Table, column: int, names: set[str]) -> np.ndarray:
    return pd.Index(table.cells[:, column], dtype=object).isin(names)


def _header_row(grid: Grid, *names: str) -> int | None:
    rows = enumerate(grid.cells[:10, :200].tolist())
    return next((i for i, row in rows if set(names) <= set(map(vocabulary.plain, row))), None)


def _table(grid: Grid | None, *first: str) -> Table | None:
    """The sheet under its header, with these columns first. None if it lacks them."""
    if grid is None or (row := _header_row(grid, *first)) is None:
        return None
    header = grid.cells[row].tolist()
    keys = [vocabulary.find(header, [name])[0] for name in first]
    order = keys + [column for column, name in enumerate(header) if name and column not in keys]
    cells, lines = grid.cells[row + 1 :, order], grid.lines[row + 1 :]
    return Table(grid.name, tuple(header[column] for column in order), cells, lines)
