"""Cells that say whether, or how strongly, two people are linked; and codes for "no answer"."""

import re
from collections.abc import Sequence
from string import capwords

import numpy as np
import pandas as pd

from privnet_tools.formats.common import Report, quoted
from privnet_tools.formats.common.cells import texts, to_numbers

_YES = re.compile("[xy✓✔√☑×]|yes|checked|selected|on|ja|oui|s[ií]|sim|wahr|vrai|verdadero")
_NO = re.compile("[n☐]|no|unchecked|not selected|off|nein|non|não|falsch|faux|falso")
_NO_ANSWER = (
    "n/a,#n/a,<na>,n.a.,null,#null!,#ref!,#value!,[],{},none,nobody,no one,noone,don't know,"
    "unknown,none of the above,none of these,not applicable,prefer not to say,"
    "prefer not to answer,refused,nadie,ninguno,ninguém,niemand,keine,aucun,do not know,"
    "don’t know,dont know,declined,declined to answer,not asked,no answer,no response"
)
# "Na" and "Nan" are left out, since they are names.
NOBODY = {
    spelling(word)
    for word in _NO_ANSWER.split(",")
    for spelling in (str.lower, str.upper, str.capitalize, str.title, capwords)
} | {"NA", "na", "NaN", "nan", "-", "--", "–", ".", "?"}
NOBODY |= {f".{letter}" for letter in "abdnrs"}  # Stata's reasons for a missing answer
NOBODY |= {"UNK", "ASKU", "NASK"}  # REDCap's commonest, in an export that lost its own columns
_NEVER = re.compile(
    r"never|not at all|nothing|stranger|no (tie|relation|contact)\w*|(i )?(do not|don['’]?t) know.*"
)
_NEGATIVE_CODES = (-7, -8, -9, -66, -77, -88, -97, -98, -99, -777, -888, -998, -999, -9999)
_LARGE_CODES = (77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9999)
_STRUCTURAL_ZERO, _STRUCTURAL_ONE = 10, 11  # Siena's codes for a tie that cannot, or must, exist.
# What surveys write among ids where nobody was named.
_LONG_CODES = [digit * length for digit in "789" for length in range(4, 11)]
CODES = set(map(str, (0, -1, -2, *_NEGATIVE_CODES, *_LARGE_CODES, *_LONG_CODES)))
CODES |= {f"{code}.0" for code in CODES}


def means_no(word: str) -> bool:
    """Whether a word says no, as "unchecked" and "never" do."""
    return bool(_NO.fullmatch(word.lower()) or _NEVER.fullmatch(word.lower()))


def strengths(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `to_numbers`, but yes is 1 and no is 0. On a scale that has "never", other words are 1."""
    values, is_text = to_numbers(cells)
    if is_text.any():
        codes, distinct = pd.factorize(cells[is_text])
        words = [re.sub(r"^\d[.:] ", "", word.lower()) for word in distinct]  # Stata's "1. Yes"
        is_no = np.array([means_no(word) or word in NOBODY for word in words])
        is_scale = any(map(_NEVER.fullmatch, words))
        is_yes = ~is_no if is_scale else np.array([bool(_YES.fullmatch(word)) for word in words])
        values[is_text] = np.select([is_yes, is_no], [1, 0], np.nan)[codes]
        is_text[is_text] = ~(is_yes | is_no)[codes]
    return values, is_text


def answers(
    name: str, cells: np.ndarray, missing: Sequence[str] | None, report: Report
) -> tuple[np.ndarray, np.ndarray]:
    """As `strengths`, but the codes in `missing` are 0. If that is None, likely codes are.

    Two-dimensional cells are a row for each person who answered.
    """
    values, is_text = strengths(cells)
    if missing is None:
        is_code = np.isin(values, _likely_codes(values))
    else:
        told = np.array(missing, dtype=object)
        is_code = np.isin(values, to_numbers(told)[0])
        is_code[is_text] = pd.Index(cells[is_text]).isin(told)
    if is_code.any():
        codes = texts(pd.unique(cells[is_code])).tolist()
        said = f"{name}: {quoted(codes, 5)} counted as no edge ({is_code.sum():,} in all)"
        if missing is None:
            report.add_ambiguity(
                name,
                f"{said}, since that looks like a code for a missing or impossible answer.",
                "If it is a weight, set the codes for missing (`missing=`, `missing=False`).",
                {"It means no answer": {"missing": codes}, "It is a weight": {"missing": False}},
            )
        else:
            report.notes.append(f"{said}.")
    return np.where(is_code, 0.0, values), is_text & ~is_code


def without_codes(
    name: str, entries: np.ndarray, missing: Sequence[str] | None, report: Report
) -> np.ndarray:
    """A matrix's non-zero entries, with the codes for a missing answer set to 0."""
    return answers(name, entries[:, None], missing, report)[0][:, 0]


def _likely_codes(values: np.ndarray) -> list[float]:
    """The values, such as -99, that surveys use as codes and that lie far from the other values."""
    if not ((values < 0) | (values > 1)).any():
        return []
    distinct = pd.unique(values.ravel())
    distinct = distinct[~np.isnan(distinct)]
    is_customary = np.isin(distinct, _NEGATIVE_CODES + _LARGE_CODES)
    scale, codes = distinct[~is_customary], []
    has_none = values.ndim == 2 or 0 in scale
    if len(scale) and (scale >= 0).all():
        codes += [c for c in distinct[is_customary] if c < 0 or (has_none and scale.max() <= 11)]
    if has_none and 1 in scale and set(scale) <= {0, 1, 9, _STRUCTURAL_ZERO, _STRUCTURAL_ONE}:
        codes += [9, _STRUCTURAL_ZERO]
    elif values.ndim == 2 and values.shape[1] > 3:
        # Someone who did not answer may have one code all along their row, except on the diagonal.
        middle = np.sort(values, axis=1)[:, values.shape[1] // 2]
        is_flat = (values == middle[:, None]).sum(axis=1) >= values.shape[1] - 1
        for code in sorted(set(middle[is_flat]) - {0})[-3:]:
            rest = values[~(is_flat & (middle == code))]
            if (rest > 0).any() and not ((rest < 0) | (rest > 7) | (rest == code)).any():
                codes.append(code)
    return codes
