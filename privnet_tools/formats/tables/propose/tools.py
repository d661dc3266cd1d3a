"""What Qualtrics, SurveyMonkey, REDCap and statnet define about the tables that they export."""

import re
from dataclasses import replace

import numpy as np

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import each_distinct, to_numbers
from privnet_tools.formats.tables.propose.other_rows import propose_questions, skip, take_questions
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.wordings import CODES, NOBODY

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:?\s*["']?(\w*)""")
_SITE_COLUMNS = vocabulary.words(
    "startdate enddate status responsetype ipaddress progress duration finished recordeddate "
    "responseid responseset locationlatitude locationlongitude distributionchannel userlanguage "
    "respondentid collectorid"
)
_STATUS = ("status", "responsetype", "distributionchannel")
# A numeric Status is a sum of flags, to which 4 (imported), 16 (offline) and 32 may be added.
_NO_RESPONSE = {"preview": 1, "test": 2, "spam": 8}
_STATUS_IN_WORDS = {"ip address", "survey preview", "survey test"}
# R, Stata and SPSS change the case and the punctuation of a column's name.
_DISPLAY_ORDER = re.compile(
    r"(?i)^(q|qid|fl_)\d[\w.]*[-_. ]do(?![a-z])|^do[-_.](q|bl|br)[-_.]|[-–] display order\b"
    r"|[_-] ?(First.Click|Last.Click|Page.Submit|Click.Count)$"
)

_REDCAP_COLUMN = re.compile(
    r"(?i)(redcap_)?repeat[ _]inst|redcap_survey_id|complete\?$|\w+_complete$"
)
_CHECKBOX = re.compile(r"(?s).*[(\uff08]choice=(.*)[)\uff09]|\w+?___(\w+)")
# The missing-data codes that REDCap offers a project, and their labels.
_REDCAP_CODES = re.split(
    ", ?",
    "NI,No information, INV,Invalid, UNK,Unknown, NASK,Not asked, ASKU,Asked but unknown, "
    "NAV,Temporarily unavailable, MSK,Masked, NA,Not applicable, NAVU,Not available, "
    "NP,Not present, QS,Sufficient quantity, QI,Insufficient quantity, TRC,Trace, "
    "UNC,Unencoded, DER,Derived, PINF,Positive infinity, NINF,Negative infinity, OTH,Other",
)
_NO_CHOICE = {word.lower() for word in (*_REDCAP_CODES, *NOBODY, "missing", "dk", "ref")} - {"nan"}


def header_row(rows: list[list[str]]) -> int | None:
    """The first of a survey site's header rows."""
    if ids := next((i for i, row in enumerate(rows) if _is_import_row(row)), 0):
        return max(ids - 2, 0)
    named = next((i for i, row in enumerate(rows) if _has_site_columns(row)), None)
    # Qualtrics' legacy export calls its own columns V1, V2 and so on, and names them in row 2.
    return named - 1 if named and rows[named - 1][:2] == ["V1", "V2"] else named


def propose_by_tool(proposal: Proposal) -> None:
    """Leave out the rows and columns that the tool which wrote the table says are no answers."""
    if proposal.table.header and len(proposal.table.cells):
        _survey_site(proposal)
        _redcap(proposal)
        propose_by_statnet(proposal)


def _is_import_row(row: list[str]) -> bool:
    return any(map(_IMPORT_ID.match, row[:50]))


def _has_site_columns(row: list[str]) -> bool:
    found = {vocabulary.plain(row[c]) for c in vocabulary.find(row[:1000], _SITE_COLUMNS)}
    is_telling = not found.isdisjoint(["responseid", "distributionchannel", "collectorid"])
    return is_telling and (len(found) > 2 or "startdate" in found)


def _survey_site(proposal: Proposal) -> None:
    header, first = list(proposal.table.header or ()), proposal.table.cells[:2].tolist()
    ids: list[str] = next(filter(_is_import_row, first), [])
    if ids is not first[0] and (ids or _has_site_columns(first[0])):
        take_questions(proposal, first[0])
    if ids:
        skip(proposal, [0], "Qualtrics' import ids")
    propose_questions(proposal)
    table = proposal.table

    # A question may be tagged "Status" too, so the import ids say best what a column is.
    tags = [match[1] if (match := _IMPORT_ID.match(id)) else "" for id in ids]
    names = next(filter(_has_site_columns, [tags, header, list(table.questions)]), tags)
    status = table.called(_STATUS)
    cells = {cell.lower() for column in status for cell in table.values(column).distinct}
    if not names and (cells & _STATUS_IN_WORDS or any(re.match(r"(?i)Q\d", n) for n in header)):
        names = _remaining_site_columns(proposal)
    for cause in _NO_RESPONSE:
        marks = proposal.table.cells[:, vocabulary.find(names, _STATUS)]
        is_marked = (each_distinct(marks, _no_response) == cause).any(axis=1)
        skip(proposal, is_marked, f"Qualtrics marks a {cause}")
    if names:
        proposal.ignore(vocabulary.find(names, _SITE_COLUMNS), "the survey site's own")
        spellings = enumerate(zip(header, tags or header, table.titles, strict=True))
        shown = [column for column, each in spellings if any(map(_DISPLAY_ORDER.search, each))]
        proposal.ignore(shown, "Qualtrics' display order and timings")


def _remaining_site_columns(proposal: Proposal) -> list[str]:
    """The header of a trimmed export, without a lone numeric Status, which may be the study's."""
    table = proposal.table
    names, column = list(table.columns), table.find("status")
    if column is None or table.values(column).numbers is None or "Response Type" in table.titles:
        return names
    lines = table.line_numbers[each_distinct(table.cells[:, column], _no_response) != ""].tolist()
    if 0 < len(lines) < len(table.cells) / 2:
        if len(table.called(_SITE_COLUMNS)) > 1:
            return names
        cause = f"line {lines[0]} was kept, though in Qualtrics its Status marks a preview or spam."
        proposal.doubt(cause, "Leave them out", skip_lines=lines)
    names[column] = ""
    return names


def _no_response(status: str) -> str:
    code = int(status.removesuffix(".0")) if re.fullmatch(r"[0-9]{1,4}(\.0)?", status) else 0
    words = status.lower().split()
    return next((word for word, flag in _NO_RESPONSE.items() if code & flag or word in words), "")


def _redcap(proposal: Proposal) -> None:
    """A checkbox has a column for each choice, and a project's missing-data codes are choices."""
    table = proposal.table
    own = [c for c, name in enumerate(table.columns) if _REDCAP_COLUMN.match(name)]
    boxes = {c: box for c, name in enumerate(table.columns) if (box := _CHECKBOX.fullmatch(name))}
    if not (own or boxes or table.find("recordid") == 0):
        return
    proposal.ignore(own, "REDCap's own")
    if any(box[1] for box in boxes.values()) and not table.questions:
        # Most tools title a roster's column "Friends [Ada]".
        titles = (re.sub(r"(?s).choice=(.*).$", r"[\1]", name) for name in table.header or ())
        proposal.table = replace(table, questions=tuple(titles))
    if proposal.told.missing != ():
        choices = {column: (box[1] or box[2] or "").lower() for column, box in boxes.items()}
        _redcap_codes(proposal, choices)


def _redcap_codes(proposal: Proposal, choices: dict[int, str]) -> None:
    table = proposal.table
    # Whoever has a record under such a name, as Trace or NI may, is a person all the same.
    keys = [c for c, title in enumerate(table.titles[:30]) if vocabulary.names_respondent(title)]
    people = {name.lower() for name in table.cells[:, [0, *keys]].ravel()}
    last_id = max((int(name) for name in people if re.fullmatch("[0-9]{1,15}", name)), default=0)
    codes = [
        c for c, choice in choices.items() if choice not in people and _is_code(choice, last_id)
    ]
    proposal.ignore(codes, "REDCap's choices for missing data")
    proposal.codes = {word for word in _REDCAP_CODES if word.lower() not in people}


def _is_code(choice: str, last_id: int) -> bool:
    is_negative = re.fullmatch(r"[_-]\d+", choice) is not None  # A column's name has _99 for -99.
    is_far = choice in CODES and not 0 < float(choice) <= 1.5 * last_id
    label = re.sub(r" ?\(-?\w+\)$", "", choice)  # "Unknown (-99)" shows its code too.
    return label in _NO_CHOICE or is_negative or is_far


def propose_by_statnet(proposal: Proposal) -> None:
    """statnet gives every tie the attribute `na`, which is true where it was not observed."""
    table = proposal.table
    columns = [c for c, name in enumerate(table.columns) if name in ("na", ".na")][:1]
    if columns and vocabulary.possible_ends(table.columns[:3]):
        flags, is_text = to_numbers(table.cells[:, columns[0]])
        if not is_text.any() and np.isin(np.nan_to_num(flags), (0, 1)).all():
            proposal.ignore(columns, "statnet's own")
            skip(proposal, np.flatnonzero(flags == 1), "statnet marks the tie as missing")
