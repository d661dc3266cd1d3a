"""SurveyMonkey: each question once above its columns, and a second row that names those columns."""

from dataclasses import replace

from privnet_tools.formats.common import Layout, Report, vocabulary
from privnet_tools.formats.tables.first_rows import two_row_titles, with_questions
from privnet_tools.formats.tables.table import Table

_OWN_COLUMNS = vocabulary.words("respondentid collectorid startdate enddate ipaddress")


def header_row(rows: list[list[str]]) -> int | None:
    return next((i for i, row in enumerate(rows) if _own_columns(row)), None)


def tidy(table: Table, layout: Layout, report: Report) -> Table:
    if not table.header or not len(table.cells) or table.questions:
        return table
    # A question with one column has "Response" or "Open-Ended Response" under it.
    parts = ["" if part.endswith("Response") else part for part in table.cells[0]]
    if parts != table.cells[0].tolist() and (titles := two_row_titles(table, parts)):
        table = with_questions(table, titles, 1, report)
    own = _own_columns(list(table.header or ()))
    return replace(table, bookkeeping=table.bookkeeping.union(own))


def _own_columns(row: list[str]) -> list[int]:
    found = vocabulary.find(row[:1000], _OWN_COLUMNS)
    return found if len(found) > 2 and vocabulary.find(row[:1000], ["collectorid"]) else []
