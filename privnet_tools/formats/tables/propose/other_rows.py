"""Rows under the header that are no data: questions, units, rules, the header again, and totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.cells import to_numbers
from privnet_tools.formats.tables.builder.rows import without_skipped
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.wordings import meaning
from privnet_tools.support.spreadsheet import is_number

_QUESTION = re.compile(r"\S \S+\?|\b([Yy]our|[Pp]lease|Name (of|one)|Select|Enter) [a-z]")
_RULE = re.compile(r"[-–—=_*.:]*")
_BRACKETED = re.compile(r"[(\[<].{1,20}[)\]>]")


def skip(proposal: Proposal, rows: list[int] | np.ndarray, reason: str) -> None:
    """Leave out these rows of the proposal's table."""
    lines = proposal.table.line_numbers[rows]
    proposal.add("skip_lines", dict.fromkeys(lines.tolist(), reason))
    proposal.table = without_skipped(proposal.table, proposal.reading)


def take_questions(proposal: Proposal, questions: Sequence[str]) -> None:
    """Leave out the first row, and keep these questions as the columns' titles."""
    skip(proposal, [0], "a second header")
    proposal.table = replace(proposal.table, questions=tuple(questions))


def propose_questions(proposal: Proposal) -> None:
    """Find a second header in words, or one that names what the merged cells of the first span."""
    table = proposal.table
    if not table.header or table.questions or len(table.cells) < 2:
        return
    # SurveyMonkey writes "Response" or "Open-Ended Response" under a question with one column.
    first = table.cells[0].tolist()
    parts = ["" if part.endswith("Response") else part for part in first]
    unnamed = [part for name, part in zip(table.header, parts, strict=True) if not name]
    spans = all(unnamed) and (bool(unnamed) or parts != first)
    if spans and table.header[0] and first[0] in ("", table.header[0]) and any(table.cells[1:3, 0]):
        questions: Iterator[str] = accumulate(table.header, lambda before, name: name or before)
        titles = (dict.fromkeys(filter(None, both)) for both in zip(questions, parts, strict=True))
        take_questions(proposal, list(map(" - ".join, titles)))
    elif _asks_questions(first, table.cells[1:200]):
        take_questions(proposal, first)


def _asks_questions(first: list[str], below: np.ndarray) -> bool:
    if any(map(is_number, first)) or not set(below.ravel()).isdisjoint(filter(None, first)):
        return False
    asked = [i for i, cell in enumerate(first) if _QUESTION.search(cell)][:50]
    return bool(asked) and not any(map(_QUESTION.search, below[:, asked].ravel()))


def propose_other_rows(proposal: Proposal) -> None:
    """Leave out a row of units, a rule of dashes, repeats of the header and a row of totals."""
    if proposal.table.header and len(proposal.table.cells) > 1:
        _units(proposal)
        table = proposal.table
        again = np.flatnonzero(table.cells[:, 0] == table.columns[0])
        is_same = (table.cells[again] == np.array(table.header, dtype=object)).all(axis=1)
        skip(proposal, again[is_same], "the header again")
    if _ends_with_totals(proposal.table):
        skip(proposal, [-1], "totals")


def _units(proposal: Proposal) -> None:
    table = proposal.table
    first = table.cells[0, :200].tolist()
    words = {c: cell for c, cell in enumerate(first) if not _RULE.fullmatch(cell)}
    # A row with only a person or a layer declares it, whatever it is called.
    if not words and np.flatnonzero(first).tolist() not in ([0], [table.find("layer")]):
        skip(proposal, [0], "a rule under the header")
        return
    if words.keys() <= {table.find("layer")}:
        return
    below = table.cells[1 : 2 + 20_000 // table.width]
    if any(map(is_number, first)) or not set(below.ravel()).isdisjoint(words.values()):
        return
    # A name, a layer or a preference may be a word among numbers.
    exempt = table.called(vocabulary.LAYER + vocabulary.PRIVACY)
    exempt += vocabulary.possible_ends(table.columns) or ()
    measured = [c for c in words if c not in exempt and _tops_measures(words[c], below[:, c])]
    is_marked = bool(words) and all(map(_BRACKETED.fullmatch, words.values()))
    # With a row for each person, one word may be a stray value in someone's own row.
    could_be_person = 0 in words and 0 not in measured and Values(below[:, 0]).is_distinct
    if is_marked or len(measured) >= (2 if could_be_person and not exempt else 1):
        line = int(table.line_numbers[0])
        skip(proposal, [0], "units")
        if not is_marked and 0 in words and not vocabulary.has_known_name(first[:1]):
            cause = f"skipped {quoted(words.values(), 6)} on line {line} as a row of units."
            proposal.doubt(cause, "It is data", skip_lines=False)


def _tops_measures(cell: str, below: np.ndarray) -> bool:
    """Whether it stands above numbers or times, and is no tick, no "unknown" and no "<5"."""
    values = Values(below)
    is_word = meaning(cell) is None and not re.search(r"\d(?!/)", cell)
    return (
        is_word
        and bool(values.distinct)
        and (values.is_time or all(map(is_number, values.distinct)))
    )


def _ends_with_totals(table: Table) -> bool:
    """Whether the last row is called "Total" and adds up. Otherwise it may be a person."""
    if len(table.cells) < 3 or not vocabulary.find(table.cells[-1].tolist(), vocabulary.TOTAL):
        return False
    values = to_numbers(table.cells)[0]
    sums = np.where(np.isfinite(values), values, 0)[:-1].sum(axis=0)
    return bool((np.isclose(values[-1], sums, rtol=1e-3) & (sums != 0)).any())
