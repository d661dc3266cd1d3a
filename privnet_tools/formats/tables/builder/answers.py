"""Cells that say whether, or how strongly, two people are tied."""

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Reading, quoted
from privnet_tools.formats.common.cells import is_missing, to_numbers
from privnet_tools.formats.tables.table import Table
from privnet_tools.support.spreadsheet import is_number


def meanings(reading: Reading) -> dict[str, bool]:
    """Whether each wording or code that the reading knows reports a tie."""
    return {**(reading.answers or {}), **dict.fromkeys(reading.missing or (), False)}


def strengths(table: Table, columns: tuple[int, ...], reading: Reading) -> np.ndarray:
    """Each cell as a weight. A wording is 1, unless the reading says that it is no tie."""
    answers, known = table.answers(columns), meanings(reading)
    values = answers.values.copy()
    noes = np.array([cell for cell, is_tie in known.items() if not is_tie], dtype=object)
    values[np.isin(values, to_numbers(noes[[is_number(cell) for cell in noes]])[0])] = 0
    for i in np.flatnonzero(answers.is_wording).tolist():
        wording = answers.distinct[i]
        if answers.has_weights and wording not in known and not is_missing(wording):
            row, place = np.argwhere(answers.codes == i)[0]
            raise FormatError(
                f'{table.place(row)}: {quoted([wording])} under "{table.columns[columns[place]]}" '
                "is not a number. Correct it, or say whether it is a tie (`answers=`)."
            )
        values[i] = known.get(wording, True)
    return values[answers.codes]
