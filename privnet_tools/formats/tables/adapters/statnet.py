"""statnet, whose edges all carry the attribute `na`: true where a tie was not observed.

Its `vertex.names` is one of the usual names for a label, in `vocabulary.NODE_LABEL`.
"""

from dataclasses import replace

import numpy as np

from privnet_tools.formats.common import Layout, Report, vocabulary
from privnet_tools.formats.common.cells import to_numbers
from privnet_tools.formats.tables.table import Table


def tidy(table: Table, layout: Layout, report: Report) -> Table:
    """An edge table without its missing edges, which statnet leaves out of its counts too."""
    header = table.header or ()
    column = next((c for c, name in enumerate(header) if name in ("na", ".na")), None)
    if column is None or not vocabulary.possible_ends(header[:3]):
        return table
    flags, is_text = to_numbers(table.cells[:, column])
    if is_text.any() or not np.isin(np.nan_to_num(flags), (0, 1)).all():
        return table
    if n_missing := np.count_nonzero(flags == 1):
        report.notes.append(
            f'{table.name}: left out {n_missing:,} edge(s) that statnet marks as missing ("na").'
        )
    return replace(table.rows(flags != 1), bookkeeping=table.bookkeeping | {column})
