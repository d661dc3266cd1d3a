"""Qualtrics: column names, then the questions, then (in CSV) a row of import ids.

Previews, tests and spam are stored among the responses, and the order in which the choices were
shown among the answers.
"""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from privnet_tools.formats.common import Layout, Report, quoted, vocabulary
from privnet_tools.formats.common.cells import each_distinct
from privnet_tools.formats.tables.first_rows import with_questions, without_questions
from privnet_tools.formats.tables.table import Table

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:?\s*["']?(\w*)""")
_OWN_COLUMNS = vocabulary.words(
    "startdate enddate status responsetype ipaddress progress duration finished recordeddate "
    "responseid responseset locationlatitude locationlongitude distributionchannel userlanguage"
)
# A numeric Status is a sum of flags, to which 4 (imported) and 16 (offline) may be added.
_NO_RESPONSE = {"preview": 1, "test": 2, "spam": 8}
_REAL_CODES = ("0", "4", "16", "32")
_MARKS = ("status", "responsetype", "distributionchannel")
_STATUS_IN_WORDS = {"ip address", "survey preview", "survey test"}
# R, Stata and SPSS change the case and the punctuation of a column's name.
_DISPLAY_ORDER_NAME = re.compile(r"(?i)(q|fl_)\d[\w.]*[-_. ]do(?![a-z])|do[-_.](q|bl|br)[-_.]")
_DISPLAY_ORDER_TAG = re.compile(r"\w_DO(_|$)")
_DISPLAY_ORDER_TITLE = re.compile(r"(?i)[-–] display order\b|^display order:")
_TIMER = re.compile(r"[_-] ?(First.Click|Last.Click|Page.Submit|Click.Count)$")


def header_row(rows: list[list[str]]) -> int | None:
    if ids := next((i for i, row in enumerate(rows) if _is_import_row(row)), 0):
        return max(ids - 2, 0)
    named = next((i for i, row in enumerate(rows) if _has_own_columns(row)), None)
    # The legacy export calls its own columns V1, V2 and so on, and names them in the next row.
    return named - 1 if named and rows[named - 1][:2] == ["V1", "V2"] else named


def tidy(table: Table, layout: Layout, report: Report) -> Table:
    header, first = list(table.header or ()), table.cells[:2].tolist()
    if not header or not first:
        return table
    ids = next(filter(_is_import_row, first), None)
    is_numbered = any(re.match(r"(?i)Q\d", name) for name in header)
    is_trimmed = is_numbered and vocabulary.find(header, _MARKS)  # other columns were deleted
    if ids:
        questions = () if ids is first[0] else first[0]
        table = with_questions(table, questions, first.index(ids) + 1, report)
    elif _has_own_columns(first[0]):
        table = with_questions(table, first[0], 1, report)
    elif is_trimmed or any(re.match(r"\d+_", name) for name in header):
        table = without_questions(table, report)
    table = replace(table, questions=tuple(map(_question_first, header, table.questions)))

    # A question may be tagged "Status" too, so the import ids say best what a column is.
    tags = [match[1] if (match := _IMPORT_ID.match(id)) else "" for id in ids or ()]
    names = next(filter(_has_own_columns, [tags, header, list(table.questions)]), tags)
    if not names and is_trimmed:
        names = _remaining_marks(table, report)
    own = vocabulary.find(names, _OWN_COLUMNS)
    labelled = [
        column
        for column in vocabulary.find(header, _MARKS)
        if not _STATUS_IN_WORDS.isdisjoint(map(str.lower, table.values(column).distinct))
    ]
    table = _real_responses(table, vocabulary.find(names, _MARKS) or labelled, report)
    if not (ids or own or labelled or is_numbered):
        return table
    shown = [
        column
        for column, (name, tag) in enumerate(zip(header, tags or header, strict=True))
        if _DISPLAY_ORDER_NAME.match(name)
        or _DISPLAY_ORDER_TAG.search(tag)
        or _DISPLAY_ORDER_TITLE.search(table.titles[column])
    ]
    if shown:
        report.notes.append(
            f"{table.name}: left out {len(shown):,} Qualtrics display-order column(s), "
            f"{quoted((header[column] for column in shown), 2)}."
        )
    timers = [column for column, name in enumerate(header) if _TIMER.search(name)]
    return replace(table, bookkeeping=frozenset([*own, *labelled, *shown, *timers]))


def _is_import_row(row: list[str]) -> bool:
    return any(map(_IMPORT_ID.match, row[:50]))


def _has_own_columns(row: list[str]) -> bool:
    found = {vocabulary.plain(row[c]) for c in vocabulary.find(row[:1000], _OWN_COLUMNS)}
    return bool(found & {"responseid", "distributionchannel"}) and (
        len(found) > 2 or "startdate" in found
    )


def _remaining_marks(table: Table, report: Report) -> list[str]:
    """The header with only the names that mark previews. A lone Status may be the study's own."""
    names = [name if vocabulary.plain(name) in _MARKS else "" for name in table.columns]
    if (column := table.find("status")) is None or not len(table.cells):
        return names
    cells = table.cells[:, column]
    causes = each_distinct(cells, _cause)
    is_usual = np.isin(cells, _REAL_CODES) | (causes != "")
    is_coded = is_usual.all() and (causes == "").mean() > 0.5
    has_company = len(vocabulary.find(table.columns, _OWN_COLUMNS)) > 1
    is_titled = vocabulary.plain(table.titles[column]) == "responsetype"
    if is_titled or (is_coded and has_company) or "spam" in map(str.lower, cells):
        return names
    if is_coded and causes.any():
        row = int((causes != "").argmax())
        report.doubts.append(
            f"{table.place(row)}: in Qualtrics a Status of {cells[row]} marks a {causes[row]} "
            "row, and such rows were kept. If they are no real responses, delete them."
        )
    names[column] = ""
    return names


def _question_first(name: str, title: str) -> str:
    """A question that loops over people, as 1_Q2 and 2_Q2, is titled "Ada - Do you trust them?"."""
    return " - ".join(title.split(" - ", 1)[::-1]) if re.match(r"\d+_", name) else title


def _real_responses(table: Table, columns: list[int], report: Report) -> Table:
    """Without the rows that one of these columns marks as a preview, a test or spam."""
    if not columns or not len(table.cells):
        return table
    causes = each_distinct(table.cells[:, columns], _cause).max(axis=1)
    if counts := Counter(causes[causes != ""]):
        first = int((causes != "").argmax())
        listed = ", ".join(f"{count:,} {cause}" for cause, count in counts.items())
        report.notes.append(
            f"{table.place(first)}: left out the rows that Qualtrics "
            f"marks as no real response ({listed})."
        )
    return table.rows(causes == "")


def _cause(status: str) -> str:
    code = int(status.removesuffix(".0")) if re.fullmatch(r"[0-9]{1,4}(\.0)?", status) else 0
    words = status.lower().split()
    return next((word for word, flag in _NO_RESPONSE.items() if code & flag or word in words), "")
