"""Cytoscape's SIF: a line is a node, a relation and any number of targets, or a node alone."""

import re

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import clean
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.table import Table
from privnet_tools.support.spreadsheet import is_number


def is_sif(file: InputFile) -> bool:
    """Whether it is SIF. A .sif file with a header, weights or commas is read as a table."""
    start = file.text[:20_000]
    if file.suffix != ".sif" and max(map(len, map(str.split, start.split("\n")))) < 4:
        # No line has two targets. This cheap test comes first, since every text file gets here.
        return False
    rows = list(_rows(start).values())
    if not any(len(row) > 2 for row in rows) or vocabulary.sure_ends(rows[0][:20]):
        return False
    if file.suffix != ".sif" and not _has_relations(rows[:-1]):
        return False
    has_weights = any(re.fullmatch(r"-?\d+[.,]\d+", row[3]) for row in rows if len(row) == 4)
    has_commas = "\t" not in file.text and all(re.search("[,;]", "".join(row)) for row in rows)
    return not (has_weights or has_commas or rows[0][0] == "PARTICIPANT_A")


def _has_relations(rows: list[list[str]]) -> bool:
    """Whether a few words, which are nobody's name, stand before lists of people."""
    sources = {row[0] for row in rows}
    relations = {word for row in rows for word in row[1:2]}
    later = [name for row in rows for name in row[3:]]
    is_ragged = len(lengths := set(map(len, rows))) > 2 and 2 not in lengths
    is_few = len(relations) < len(rows) / 3 and not any(map(is_number, relations))
    are_people = sum(name in sources for name in later) > 0.7 * len(later)
    return is_ragged and is_few and are_people and relations.isdisjoint([*sources, *later])


def read_sif(file: InputFile, draft: Draft) -> None:
    rows = _rows(file.text)
    if short := next((line for line, row in rows.items() if len(row) == 2), None):
        raise FormatError(
            f"{file.name}, line {short}: a line of SIF is a node alone, or a node, a relation "
            "and its targets. Add what is missing. If names hold spaces, separate them with tabs."
        )
    edges = [(row[0], target, row[1], line) for line, row in rows.items() for target in row[2:]]
    cells = np.array(edges, dtype=object).reshape(-1, 4)
    header = ("source", "target", "layer")
    table = Table(file.name, header, cells[:, :3], cells[:, 3].astype(int), file.stem)
    draft.add_edge_table(table, "SIF edges", others=[row[0] for row in rows.values()])


def _rows(text: str) -> dict[int, list[str]]:
    """The words of each line, by its number. If there is any tab, only tabs separate them."""
    word = re.compile(r'"[^"\t]*"|[^\t]+' if re.search(r"\S *\t\s*+\S", text) else r'"[^"]*"|\S+')
    rows = {}
    for number, line in enumerate(text.split("\n"), 1):
        names = [name for cell in word.findall(line) if (name := clean(cell.strip('"')))]
        if names and not re.match(r"#( |$)|```", line):
            rows[number] = names
    return rows
