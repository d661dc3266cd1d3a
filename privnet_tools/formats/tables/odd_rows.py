"""Rows that were read, but may be remarks, headings or marks for "the same again"."""

import re
import unicodedata
from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd

from privnet_tools.formats.common import Reading
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.table import Roles, Table

_FEWEST_ROWS = 6  # In a shorter table, most names come up only once.
_NO_NAME = re.compile(
    r"""(?i)[-–—=_*.'"”〃]+$|ditto$|(same )?as above$|(no ?one|nobody|none|no more|no other)\b"""
)


def remarks(
    table: Table, reading: Reading, is_lone: np.ndarray, edges: Edges, listed: Collection[str]
) -> np.ndarray:
    """Which rows hold nothing but one name, of someone who is neither tied nor listed."""
    if not is_lone.any():
        return is_lone
    source = table.roles(reading)["source"]
    others = set(range(table.width)).difference(source, table.present(reading.fill_down or ()))
    is_known = pd.Index(table.joined(source)).isin(edges.tied.union(listed))
    return is_lone & ~is_known & ~table.is_filled(tuple(others))


def without_targets(table: Table, roles: Roles, is_lone: np.ndarray) -> np.ndarray:
    """Which of the rows with only a source are of someone who names others in that layer.

    Someone's first row may only introduce them. A survey may also give everyone the same number
    of rows, and leave the spare ones empty.
    """
    if not is_lone.any():
        return is_lone
    keys = pd.factorize(table.joined(roles["source"] + roles.get("layer", ())))[0]
    has_spare_rows = len(set(np.bincount(keys))) == 1
    is_later = pd.Index(keys).duplicated()
    return is_lone & is_later & np.isin(keys, keys[~is_lone]) & (not has_spare_rows)


def strays(
    table: Table, roles: Roles, row_of: np.ndarray, edges: Edges, listed: Collection[str]
) -> np.ndarray:
    """Which rows stand apart: their names are in no other row, and they look unlike the others.

    Only the first row, the last and those after a gap are looked at. `row_of` has each edge's row.
    """
    steps = np.diff(table.line_numbers)
    after_gap = (np.flatnonzero(steps > steps.min(initial=9))[:20] + 1).tolist()
    outer = [0, len(steps)] if len(table.cells) >= _FEWEST_ROWS else []
    ends = np.array([edges.source, edges.target])
    uses, is_stray = np.bincount(ends.ravel()), np.zeros(len(table.cells), dtype=bool)
    for row in outer + after_gap:
        own = ends[:, row_of == row].ravel()
        names = {edges.nodes[end] for end in own}
        if edges.is_survey and not names:
            names = {" ".join(table.cells[row, roles["source"]])} & {*edges.nodes} - edges.tied
        if uses[np.unique(own)].sum() == len(own) and names.difference(listed):
            others = [name for name in edges.nodes[:1000] if name not in names]
            is_stray[row] = row in after_gap or bool(unlike(names, others))
    return is_stray


def unlike(names: Iterable[str], others: Iterable[str]) -> list[str]:
    """The names with a word that starts as none of the others' words does."""
    usual = set(map(_start, " ".join(others).split()))
    # Short words such as "van" start in lower case in names too.
    words = ((name, word) for name in names for word in name.split() if word[3:] or word.isdigit())
    return list(dict.fromkeys(name for name, word in words if _start(word) not in usual))


def _start(word: str) -> str:
    """Whether a word starts with a capital, a small letter or a digit."""
    return unicodedata.category(word[0])


def no_names(edges: Edges, listed: Collection[str]) -> list[str]:
    """The people who are called like a ditto mark, a rule or a word for nobody."""
    return [name for name in filter(_NO_NAME.match, edges.nodes) if name not in listed]
