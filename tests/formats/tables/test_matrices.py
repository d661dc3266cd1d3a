"""Adjacency matrices, and codes for a missing answer in them."""

import pytest

from tests.helpers.reading import load, sure
from tests.helpers.tables import ARCS, NEXT, N, layers, lines, only_layer, planted


def test_sienas_structural_one_is_an_edge_and_its_zero_is_none():
    rows = ["0 11 0 0 0 0", "0 0 10 0 0 0", "0 0 0 1 0 0", "9 9 9 0 9 9", *["0 0 0 0 0 0"] * 2]
    assert only_layer(load("\n".join(rows)).network) == {"0-1", "2-3"}


@pytest.mark.parametrize(
    ("start", "code"), [("", 6), (f"dl n={N}\ndata:\n", -99), (f"*Vertices {N}\n*Matrix\n", 9)]
)
def test_a_row_of_codes_in_a_matrix_of_any_format_is_no_edges(start, code):
    rows = [[code if a == 0 else int(b in NEXT[a]) for b in NEXT] for a in NEXT]
    loaded = load(start + lines(rows, " "))
    assert loaded.network.edge_counts == (len(ARCS) - 1,)
    assert f'"{code}" counted as no tie' in loaded.report.doubts[0]
    assert load(start + lines(rows, " "), missing=False).network.edge_counts[0] > len(ARCS)


def test_a_matrix_may_have_its_numbers_as_floats_above_and_whole_beside():
    rows = [[a, *(int(b in NEXT[a]) for b in NEXT)] for a in NEXT]
    assert layers(sure(lines([["id", *map(float, NEXT)], *rows]))) == [planted()]
