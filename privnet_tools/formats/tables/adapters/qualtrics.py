"""Qualtrics: column names, then the questions, then (in CSV) a row of import ids.

Previews, tests and spam are stored among the responses, and the order in which the choices were
shown among the answers.
"""

import re
from collections import Counter
from dataclasses import replace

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
_STATUS_IN_WORDS = {"IP Address", "Survey Preview", "Survey Test"}
_DISPLAY_ORDER_NAME = re.compile(r"\w_DO(_|$)|^DO[-.](Q|BL|BR)[-.]")
_DISPLAY_ORDER_TITLE = re.compile(r"- Display Order\b|^Display Order:")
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
    if ids:
        questions = () if ids is first[0] else first[0]
        table = with_questions(table, questions, first.index(ids) + 1, report)
    elif _has_own_columns(first[0]):
        table = with_questions(table, first[0], 1, report)
    elif any(re.match(r"\d+_", name) for name in header):  # perhaps with its own columns deleted
        table = without_questions(table, report)
    table = replace(table, questions=tuple(map(_question_first, header, table.questions)))

    # A question may be tagged "Status" too, so the import ids say best what a column is.
    names = [match[1] if (match := _IMPORT_ID.match(id)) else "" for id in ids or ()]
    names = next(filter(_has_own_columns, [names, header, list(table.questions)]), names)
    own = vocabulary.find(names, _OWN_COLUMNS)
    labelled = vocabulary.find(header, ("status", "responsetype"))
    labelled = [c for c in labelled if not _STATUS_IN_WORDS.isdisjoint(table.cells[:, c])]
    marks = vocabulary.find(names, ("status", "responsetype", "distributionchannel"))
    table = _real_responses(table, marks or labelled, report)

    is_export = ids or own or labelled or any(re.match(r"Q\d", name) for name in header)
    if not is_export:
        return table
    shown = [
        column
        for column, (name, title) in enumerate(zip(header, table.titles, strict=True))
        if _DISPLAY_ORDER_NAME.search(name) or _DISPLAY_ORDER_TITLE.search(title)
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
