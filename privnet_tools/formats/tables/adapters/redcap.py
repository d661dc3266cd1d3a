"""REDCap: a checkbox column for each choice, as `friend___12` or as "Friends (choice=Ada)".

A project's missing-data codes, such as UNK for "Unknown", are exported as further choices and as
the values of other fields. They are not people.
"""

import re
import unicodedata
from dataclasses import replace

import numpy as np
import pandas as pd

from privnet_tools.formats.common import Layout, Report, quoted, vocabulary
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.answers import CODES, NOBODY, strengths

_OWN_COLUMN = re.compile(r"(?i)(redcap_)?repeat[ _]inst|redcap_survey_id|complete\?$|\w+_complete$")
_CHECKBOX = re.compile(r"(?s)(?P<question>.*)\(choice=(?P<label>.*)\)|\w+?___(?P<code>\w+)")
# The codes that REDCap offers a project, with their labels.
_OFFERED = (
    "NI No information, INV Invalid, UNK Unknown, NASK Not asked, ASKU Asked but unknown, "
    "NAV Temporarily unavailable, MSK Masked, NA Not applicable, NAVU Not available, "
    "NP Not present, QS Sufficient quantity, QI Insufficient quantity, TRC Trace, "
    "UNC Unencoded, DER Derived, PINF Positive infinity, NINF Negative infinity, OTH Other"
)
_MISSING_DATA = dict(entry.split(" ", 1) for entry in _OFFERED.split(", "))
_LABELS = {*_MISSING_DATA.values(), *(f"{label} ({code})" for code, label in _MISSING_DATA.items())}
_CHOICES = {word.lower() for word in (*_LABELS, *_MISSING_DATA, *NOBODY)} - {"nan"}
_CHOICES |= {"missing", "miss", "dk", "ref"}  # the codes that projects most often add
_ALSO_NAMES = {"ni", "na", "nav", "der", "trace", "dk", "ref"}


def tidy(table: Table, layout: Layout, report: Report) -> Table:
    header = table.header or ()
    own = {column for column, name in enumerate(header) if _OWN_COLUMN.match(name)}
    names = [unicodedata.normalize("NFKC", name[:600]) for name in header]
    boxes = {c: match for c, name in enumerate(names) if (match := _CHECKBOX.fullmatch(name))}
    events = vocabulary.find(header, ["redcapeventname"])
    if not (own or boxes or events or table.find("recordid") == 0):
        return table
    titles = {c: _bracketed(header[c]) for c, box in boxes.items() if box["label"]}
    titles |= dict.fromkeys(events, "Event name")
    if titles and not table.questions:
        table = replace(table, questions=tuple(titles.get(c, "") for c in range(table.width)))
    table = replace(table, bookkeeping=table.bookkeeping | own)
    choices = {column: box["label"] or box["code"] or "" for column, box in boxes.items()}
    return table if layout.missing is False else _without_missing_data(table, choices, report)


def _bracketed(name: str) -> str:
    """The title that most tools give a roster's column, such as "Friends [Ada]"."""
    return re.sub(r"(?s).choice=(.*).$", r"[\1]", name)


def _without_missing_data(table: Table, choices: dict[int, str], report: Report) -> Table:
    """Whoever has a record under such a name, as Trace or NI may, is a person all the same."""
    keys = [c for c, title in enumerate(table.titles[:30]) if vocabulary.names_respondent(title)]
    people = {name.lower() for name in table.cells[:, [0, *keys]].ravel()}
    last_id = max((int(name) for name in people if re.fullmatch("[0-9]{1,15}", name)), default=0)

    def is_missing(choice: str) -> bool:
        is_negative = re.fullmatch(r"[_-]\d+", choice)  # a column's name spells -99 as _99
        is_far = choice in CODES and not 0 < float(choice) <= 1.5 * last_id
        label = re.sub(r" ?\(-?\w+\)$", "", choice).lower()  # "Unknown (-99)" shows its code too
        is_code = label in _CHOICES or is_negative or is_far
        return bool(is_code) and choice.lower() not in people

    columns = [column for column, choice in choices.items() if is_missing(choice)]
    words = {word for word in (*_MISSING_DATA, *_LABELS) if word.lower() not in people}
    is_code = pd.Index(table.cells.ravel(), dtype=object).isin(words).reshape(table.cells.shape)
    for column in np.flatnonzero(is_code.any(axis=0)).tolist():
        # Among other words that name nobody, as under "Gender", "Other" is an ordinary answer.
        rest = np.array([c.lower() for c in table.values(column).distinct - words], dtype=object)
        is_asked = vocabulary.mentions(table.titles[column], vocabulary.PERSON)
        if not is_asked and people.isdisjoint(rest) and strengths(rest)[1].any():
            is_code[:, column] = False
    found = list(dict.fromkeys([*(choices[c] for c in columns), *table.cells[is_code]]))
    if not found:
        return table
    said = f"{table.name}: left out {quoted(found, 6)}, which REDCap uses for missing data."
    is_name = _ALSO_NAMES.intersection(word.lower() for word in found if word != "NA")
    remedy = "If that is a person, use no codes (`missing=False`)."
    report.add(said, is_doubt=bool(is_name) and not last_id, remedy=remedy)
    cells = np.where(is_code, "", table.cells)
    return replace(table, cells=cells, bookkeeping=table.bookkeeping.union(columns))
