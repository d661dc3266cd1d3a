"""First rows that are neither column names nor data: survey questions, and a line of sizes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np
import pandas as pd

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import texts
from privnet_tools.formats.common.report import Report, quoted
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.allowance import check_declared_nodes
from privnet_tools.support.spreadsheet import is_number

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")
_LEAD = re.compile(r"([^:>→]+?)(?::| [-=]{1,3}>| →)( [^:>→]*)?")
_QUESTION = re.compile(r"\S \S+\?|\b([Yy]our|[Pp]lease|Name (of|one)|Select|Enter) [a-z]")


def is_import_row(row: list[str]) -> bool:
    """Qualtrics writes column names, then the questions, then these."""
    return any(map(_IMPORT_ID.match, row[:50]))


def without_questions(table: Table, report: Report) -> Table:
    """The rows of words under a survey's column names become the table's `questions`."""
    rows = table.cells[:3].tolist()
    if table.header is None or not rows:
        return table
    n_rows = next((i + 1 for i, row in enumerate(rows[:2]) if is_import_row(row)), 0)
    parts = [] if n_rows else _in_parts(table.header, rows)
    if not (n_rows := n_rows or int(bool(parts) or _asks_questions(table))):
        return table
    report.notes.append(f"{table.place(0)}: skipped {n_rows} more header row(s).")
    questions = tuple(parts or map(_question_first, table.header, rows[0]))
    questions = () if is_import_row(rows[0]) else questions
    return replace(table.rows(np.arange(len(table.cells)) >= n_rows), questions=questions)


def _in_parts(header: Sequence[str], rows: list[list[str]]) -> list[str]:
    """The titles, if each question stands once above its columns, and a second row names those.

    SurveyMonkey writes this, and so does a sheet with merged cells.
    """
    below = ["" if part.endswith("Response") else part for part in rows[0]]
    unnamed = [part for name, part in zip(header, below, strict=True) if not name]
    is_second = all(unnamed) and (bool(unnamed) or below != rows[0])
    if not is_second or not header[0] or rows[0][0] or not any(row[0] for row in rows[1:]):
        return []
    questions: Iterator[str] = accumulate(header, lambda before, name: name or before)
    return [" - ".join(filter(None, title)) for title in zip(questions, below, strict=True)]


def _question_first(name: str, title: str) -> str:
    """Where Qualtrics repeats a question for each person, as 1_Q2 and 2_Q2, it starts with them."""
    return " - ".join(title.split(" - ", 1)[::-1]) if re.match(r"\d+_", name) else title


def _asks_questions(table: Table) -> bool:
    """Workbooks and older exports have no row of import ids."""
    first, below = table.cells[0].tolist(), table.cells[1:200]
    if not len(below) or any(map(is_number, first)):
        return False
    if {"startdate", "responseid"} <= set(map(vocabulary.plain, first)):
        return True
    if not set(below.ravel()).isdisjoint(filter(None, first)):
        return False
    asked = [i for i, cell in enumerate(first) if _QUESTION.search(cell)]
    above_numbers = [
        i for i, cell in enumerate(first[:50]) if " " in cell and all(map(is_number, below[:, i]))
    ]
    is_only_one = not any(map(_QUESTION.search, below[:, asked[:50]].ravel()))
    return (bool(asked) and is_only_one) or (len(above_numbers) > 1 and len(below) > 2)


def without_sizes(table: Table, has_sizes: bool | None, report: Report) -> Table:
    """Without a first line that counts the nodes and the edges, or a matrix's rows and columns."""
    if table.header or has_sizes is False or len(table.cells) < 2:
        return table
    given = [cell for cell in table.cells[0] if cell]
    if not (has_sizes or _are_sizes(given, table.cells[1:])):
        return table
    said = f"{table.place(0)}: skipped {quoted([' '.join(given)])} as a line of sizes."
    if has_sizes or len(given) != np.count_nonzero(table.cells[1] != ""):
        report.notes.append(said)
    else:
        report.doubts.append(f"{said} If it is an edge, say that there is none (`sizes=False`).")
    rest = table.rows(np.arange(len(table.cells)) > 0)
    is_used = (rest.cells != "").any(axis=0)
    counts = [int(cell) for cell in given if cell.isdecimal() and len(cell) < 15]
    if len(rest.cells) in counts[1:] or (len(counts) > 1 and len(rest.cells) == counts[0]):
        counts.remove(len(rest.cells))
    return replace(rest, cells=rest.cells[:, is_used], n_declared=max(counts, default=0))


def _are_sizes(given: list[str], rest: np.ndarray) -> bool:
    if len(given) > 3 or str(len(rest)) not in given or not all(map(str.isdecimal, given)):
        return False
    if len(given) < rest.shape[1] and rest.shape[1] - len(rest) in (0, 1) and len(set(given)) == 1:
        return True
    others = given.copy()
    others.remove(str(len(rest)))
    if len(set(others)) > 1 and np.count_nonzero(rest[0] != "") == 3:
        return False  # among rows of three, only a sparse matrix's "n n m" stands out
    names = set(rest[:, :2].ravel()) - {""}
    largest = max(float(name) if name.isdecimal() else 0 for name in [*names, "0"])
    is_list = len(set(rest[:, 0])) == len(rest) and largest <= len(rest) and rest.shape[1] > 3
    return is_list or any(
        n == len(names) > 2 or (2 < len(names) <= n and largest <= n <= 2 * largest)
        for n in map(float, others)
    )


def has_leads(cells: np.ndarray) -> bool:
    """Whether every row starts like "Ann: Bo" or "Ann -> Bo"."""
    return all(map(_LEAD.fullmatch, cells[:, 0]))


def without_leads(table: Table) -> Table:
    """Rows such as "Ann: Bo, Cy" as three cells."""
    first = table.cells[:, 0]
    if table.header or not has_leads(table.cells):
        return table
    halves = np.array([[half.strip() for half in _LEAD.findall(c)[0]] for c in first], dtype=object)
    cells = np.column_stack([halves if halves[:, 1].any() else halves[:, 0], table.cells[:, 1:]])
    return replace(table, cells=cells)


def without_counts(table: Table, report: Report) -> Table:
    """Without a second column that says how many names follow it."""
    if table.header or table.width < 4 or not 2 < len(set(table.cells[:200, 1])) < table.width:
        return table
    if (table.cells[:, 1] != (table.cells[:, 2:] != "").sum(axis=1).astype(str)).any():
        return table
    report.notes.append(f"{table.name}: skipped column 2, which counts the names after it.")
    return replace(table, cells=np.delete(table.cells, 1, axis=1))


def with_declared_nodes(edges: Edges, n_declared: int) -> Edges:
    """Numbered people whom the line of sizes counts are there even without an edge."""
    if len(edges.nodes) >= n_declared or not all(map(str.isdecimal, edges.nodes)):
        return edges
    check_declared_nodes(edges.origin, n_declared)
    first = int("0" not in edges.nodes)
    nodes = pd.Index(texts(range(first, first + n_declared)), dtype=object)
    position = nodes.get_indexer(edges.nodes)
    if (position < 0).any():
        return edges
    source, target = position[edges.source], position[edges.target]
    return replace(edges, nodes=nodes.tolist(), source=source, target=target, lists_nodes=True)
