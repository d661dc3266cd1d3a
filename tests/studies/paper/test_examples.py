import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.paper.examples import EXAMPLES


def points(name, *columns):
    return sorted(tuple(cell.columns[c] for c in columns) for cell in EXAMPLES[name].cells)


def test_the_grids_are_the_papers():
    highs = [0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
    assert points("example1", "n_nodes", "n_layers", "low", "high") == [
        (n, n_layers, 0, b) for n in (400, 800) for n_layers in (4, 8, 16, 32) for b in highs
    ]
    assert points("example2", "n_nodes", "n_layers", "low", "high") == sorted(
        [(n, 8, 0.95, 1) for n in (100, 150, 250, 300, 350, 400, 450, 500)]
        + [(200, n_layers, 0.95, 1) for n_layers in (4, 8, 16, 32, 64, 128)]
    )
    assert points("example3", "n_nodes", "n_layers", "private_exponent") == [
        (n, 4, a) for n in (500, 1000, 1500, 2000, 2500) for a in (0.1, 0.3, 0.5, 0.7)
    ]


def test_example_3_hides_exactly_the_papers_number_of_people():
    for cell in EXAMPLES["example3"].cells:
        n, a = cell.scenario.n_nodes, cell.settings["private_exponent"]
        preferences = cell.scenario.build_preferences(cell.scenario)
        levels, counts = np.unique(preferences, return_counts=True)
        assert levels == pytest.approx([math.sqrt(math.log(n) / (4 * n)), 1])
        assert counts[0] == int(2 * n**a)


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_a_stored_table_has_every_cell_at_100_replications(example):
    expected = pd.DataFrame(
        {**cell.columns, "method": method, "replications": 100, "seed": 0}
        for cell in example.cells
        for method in ("tucker", "likelihood")
    )
    stored = example.stored()
    pd.testing.assert_frame_equal(stored[list(expected)], expected, check_dtype=False)
    assert stored[["mean_error", "std_error"]].stack().between(0, 0.75).all()


def test_a_stored_cell_can_be_recomputed():
    example = EXAMPLES["example3"]
    stored = example.stored().query("n_nodes == 500 and private_exponent == 0.7")
    again = run_study(replace(example, cells=[example.cells[3]]).study(), workers=1).table()
    # Another BLAS rounds differently, which moves a few borderline people but draws no new
    # networks: that is well within the one standard error by which fresh draws would differ.
    gaps = np.abs(again.mean_error.to_numpy() - stored.mean_error.to_numpy())
    assert (gaps < stored.std_error.to_numpy()).all()
    assert again.std_error.tolist() == pytest.approx(stored.std_error.tolist(), rel=0.25)
