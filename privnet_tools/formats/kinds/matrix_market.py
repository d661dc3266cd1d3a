"""Matrix Market: a banner, a line of sizes, then the entries."""

import io
import re

from scipy import sparse

from privnet_tools.formats.common import View, damage_reported
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.kinds.two_mode import two_mode_error
from privnet_tools.formats.tables.matrix import matrix_edges
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.unpack import limits

# Network Repository writes the banner with one percent sign.
_START = re.compile(
    r"""(?ix) \s*+%++[ ]?MatrixMarket (?P<banner>.*+) \n (?:[ \t]*+(?:%.*+)?\n)*+ [ \t]*+
    (?P<rows>\d{1,18}) [ \t]++ (?P<columns>\d{1,18}) (?:[ \t]++(?P<entries>\d{1,18}))? [ \t]*+\n"""
)


def is_matrix_market(file: InputFile) -> bool:
    """Whether it has the banner and a line of sizes. Without the sizes it is an edge list."""
    start = _START.match(file.text)
    return start is not None and ("array" in start["banner"].lower()) != bool(start["entries"])


def read_matrix_market(file: InputFile, draft: Draft) -> None:
    from scipy.io import mmread  # slow to import, and seldom needed

    draft.report.views.append(View(file.name, "Matrix Market"))
    start = _START.match(file.text)
    assert start
    n_people = int(start["rows"])
    if n_people != int(start["columns"]):
        raise two_mode_error(file.name)
    # mmread allocates what the sizes declare.
    limits.charge(file.name, cells=int(start["entries"] or n_people**2))
    people = limits.numbered_people(file.name, n_people)
    text = f"%%MatrixMarket{file.text[start.start('banner') :]}\n"
    with damage_reported(file.name, "Matrix Market file"):
        matrix = sparse.coo_array(mmread(io.BytesIO(text.encode()))).real
    # Of a symmetric matrix only the lower half is written, and mmread adds the other.
    is_directed = "general" in start["banner"].lower()
    matrix = matrix if is_directed else sparse.tril(matrix)
    edges = matrix_edges(file.name, [matrix], [file.stem], people, draft.report)
    edges.is_numbered = edges.is_named_by_file = True
    draft.add(Pieces([edges]))
