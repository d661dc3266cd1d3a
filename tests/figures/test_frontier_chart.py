import re

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.figures import frontier_figure, mark_point
from privnet_tools.figures.brief_chart import static_svg
from privnet_tools.studies import Recipient, Search

TABLE = pd.DataFrame(
    {
        "pair_epsilon": [1, 2, 4, 1, 1, 2],
        "merge_at_least": [0, 0, 0, 1, 2, 2],
        "mean_error": [0.95, 0.5, 0.05, 0.6, 0.4, 0.2],
        "margin": [0.4, np.nan, 0.4, np.nan, 0.1, 0.1],
        "replications": [3, 1, 3, 1, 3, 3],
        "guess_error": 0.7,
    }
)


def figure(**options):
    return frontier_figure(Search(pn.Scenario(), Recipient(), 3, **options), TABLE, "pair_epsilon")


def test_two_curves_show_unless_all_are_asked_for_and_bars_stay_between_none_and_all():
    apart, merged, guessing = figure().data
    assert (merged.name, list(guessing.y)) == (
        "Merged: linked in 2 or more",
        pytest.approx([0.7] * 2),
    )
    assert len(figure(every_merge=True).data) == 4
    assert list(apart.error_y.array) == pytest.approx([0.05, 0, 0.4])
    assert list(apart.error_y.arrayminus) == pytest.approx([0.4, 0, 0.05])


def test_the_printed_chart_has_the_figures_points_and_marks():
    chart = figure()
    mark_point(chart, 2, 0.5, "Here")
    svg = static_svg(chart)
    curve = re.search(f'points="([^"]*)" fill="none" stroke="{chart.data[0].line.color}"', svg)[1]
    x, y = np.array([point.split(",") for point in curve.split()], dtype=float).T
    assert np.diff(x, 2) == pytest.approx(0, abs=0.2), "1, 2 and 4 are evenly spaced"
    assert np.diff(y, 2) == pytest.approx(0, abs=0.2) and y[0] < y[2]
    assert f'<circle cx="{x[1]}" cy="{y[1]}"' in svg and ">Here<" in svg
