"""First rows that are neither column names nor data: questions, units, and a line of sizes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np
import pandas as pd

from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import texts
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.answers import strengths
from privnet_tools.formats.tables.values.column_sample import Values
from privnet_tools.formats.unpack.allowance import check_declared_nodes
from privnet_tools.support.spreadsheet import is_number

_UNIT = re.compile(
    r"(?i)[(\[<].{1,20}[)\]>]|[#%]|(in )?(m?s|sec|second|min|minute|h|hr|hour|d|day|week|month|yr|"
    r"year|[ckm]?m|met(er|re)|k?g|dbm?|n|no\.|count|time|unit|point|score|id|name|text|string|str|"
    r"chr|char|character|factor|int|integer|num|number|numeric|float|double|date|datetime|utc|"
    r"category|code|label|"
    r"eur|usd|hh:mm(:ss)?|[dmy]{2,4}([-/.][dmy]{2,4}){2}( hh:mm(:ss)?)?)s?( ?(/|per) ?[a-z]+)?"
)
_LEAD = re.compile(r"([^:>→]+?)(?::| [-=]{1,3}>| →)( [^:>→]*)?")
_QUESTION = re.compile(r"\S \S+\?|\b([Yy]our|[Pp]lease|Name (of|one)|Select|Enter) [a-z]")


def with_questions(table: Table, questions: Sequence[str], n_rows: int, report: Report) -> Table:
    """The table with these questions as its titles, and without its first `n_rows` rows."""
    report.notes.append(f"{table.place(0)}: skipped {n_rows} more header row(s).")
    return replace(table.without_first(n_rows), questions=tuple(questions))


def without_questions(table: Table, report: Report) -> Table:
    """The table without a second header in words, which becomes its `questions`."""
    if table.header is None or table.questions or not len(table.cells):
        return table
    first = table.cells[0].tolist()
    titles = two_row_titles(table, first) or (first if _asks_questions(table) else [])
    return with_questions(table, titles, 1, report) if titles else table


def two_row_titles(table: Table, parts: list[str]) -> list[str]:
    """A title for each column, if the header is of merged cells and `parts` name what they span."""
    header, (first, *rest) = table.header or (), table.cells[:3].tolist()
    unnamed = [part for name, part in zip(header, parts, strict=True) if not name]
    is_second_header = all(unnamed) and (bool(unnamed) or parts != first)
    if not is_second_header or not header[0] or first[0] or not any(row[0] for row in rest):
        return []
    questions: Iterator[str] = accumulate(header, lambda before, name: name or before)
    return [" - ".join(filter(None, title)) for title in zip(questions, parts, strict=True)]


def _asks_questions(table: Table) -> bool:
    """Whether the first row under the header holds questions, and no answers."""
    first, below = table.cells[0].tolist(), table.cells[1:200]
    if not len(below) or any(map(is_number, first)):
        return False
    if not set(below.ravel()).isdisjoint(filter(None, first)):
        return False
    asked = [i for i, cell in enumerate(first) if _QUESTION.search(cell)]
    above_numbers = [
        i for i, cell in enumerate(first[:50]) if " " in cell and all(map(is_number, below[:, i]))
    ]
    is_only_one = not any(map(_QUESTION.search, below[:, asked[:50]].ravel()))
    return (bool(asked) and is_only_one) or (len(above_numbers) > 1 and len(below) > 2)


def without_units(table: Table, report: Report) -> Table:
    """The table without a row such as "id, id, minutes" or "(s), (m)" under its header."""
    if table.header is None or len(table.cells) < 2:
        return table
    below = table.cells[1 : 2 + 20_000 // max(table.width, 1)]
    filled = {c: cell for c, cell in enumerate(table.cells[0, :200]) if cell.strip("-–")}
    units = [c for c, cell in filled.items() if _UNIT.fullmatch(cell)]
    if any(map(is_number, filled.values())) or not set(below.ravel()).isdisjoint(filled.values()):
        return table
    if filled.keys() <= {table.find("layer")}:  # a row with only a layer declares it
        return table
    numeric = [c for c in filled if any(below[:, c]) and _are_measured(Values(below[:, c]))]
    is_marked = any(column in numeric or not filled[column][0].isalpha() for column in units)
    is_whole = filled.keys() <= {*units, *numeric}
    # "Min" and "Day" are also people, and so are "m" and "s" where everyone is a letter.
    are_long = bool(units) and all(len(filled[column]) > 1 for column in units)
    tops_numbers = set(units) & set(numeric) or _has_unknown_units(table, numeric, 0 in units)
    if not (tops_numbers or (is_whole and (is_marked or are_long))):
        return table
    said = f"{table.place(0)}: skipped {quoted(filled.values(), 6)} as a row of units."
    remedy = "If it is data, move it below another row."
    report.add(said, is_doubt=not (is_marked and is_whole), remedy=remedy)
    return table.without_first(1)


def _has_unknown_units(table: Table, numeric: list[int], starts_with_unit: bool) -> bool:
    """Whether words stand above measures. No list of units is complete."""
    header, first, ids = table.header or (), table.cells[0], table.cells[1:1000, 0]
    # A name, a layer or a preference may be a word among numbers.
    others = [*(vocabulary.possible_ends(header) or ())]
    others += vocabulary.find(header, vocabulary.LAYER + vocabulary.PRIVACY)
    n_words = sum(column not in others and _is_word(first[column]) for column in numeric)
    # With a row for each person, one word may be a stray value in someone's own row.
    could_be_person = first[0] and not starts_with_unit and len(set(ids)) == len(ids)
    return len(ids) > 3 and n_words >= (2 if could_be_person else 1)


def _is_word(cell: str) -> bool:
    """Whether it is text that could not be a value: no tick, no "unknown", no time, no "<5"."""
    is_text = strengths(np.array([cell], dtype=object))[1][0]
    return bool(is_text) and not re.search(r"\d(?!/)", cell)


def _are_measured(values: Values) -> bool:
    return values.is_time or all(map(is_number, values.distinct))


def without_sizes(table: Table, has_sizes: bool | None, report: Report) -> Table:
    """The table without a first line that counts the nodes and edges, or a matrix's rows."""
    if table.header or has_sizes is False or len(table.cells) < 2:
        return table
    given = [cell for cell in table.cells[0] if cell]
    if not (has_sizes or _are_sizes(given, table.cells[1:])):
        return table
    said = f"{table.place(0)}: skipped {quoted([' '.join(given)])} as a line of sizes."
    if has_sizes or len(given) != np.count_nonzero(table.cells[1] != ""):
        report.notes.append(said)
    else:
        report.add_ambiguity(
            table.name,
            said,
            "If it is an edge, say that there is none (`sizes=False`).",
            {"The first line gives sizes": {"sizes": True}, "It is an edge": {"sizes": False}},
        )
    rest = table.without_first(1)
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
        # Three numbers above rows of three are an edge, unless they are a matrix's "n n m".
        return False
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
    """The table with a first cell such as "Ann: Bo" split into "Ann" and "Bo"."""
    first = table.cells[:, 0]
    if table.header or not has_leads(table.cells):
        return table
    halves = np.array([[half.strip() for half in _LEAD.findall(c)[0]] for c in first], dtype=object)
    cells = np.column_stack([halves if halves[:, 1].any() else halves[:, 0], table.cells[:, 1:]])
    return replace(table, cells=cells)


def without_counts(table: Table, report: Report) -> Table:
    """The table without a second column that says how many names follow it."""
    if table.header or table.width < 4 or not 2 < len(set(table.cells[:200, 1])) < table.width:
        return table
    if (table.cells[:, 1] != (table.cells[:, 2:] != "").sum(axis=1).astype(str)).any():
        return table
    report.notes.append(f"{table.name}: skipped column 2, which counts the names after it.")
    return replace(table, cells=np.delete(table.cells, 1, axis=1))


def with_declared_nodes(edges: Edges, n_declared: int) -> Edges:
    """The edges with everyone whom the line of sizes counts, even those without an edge."""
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
