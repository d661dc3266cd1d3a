"""The simulated people of the last four steps."""

from functools import cache

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pages.state import results
from pages.views.lesson.step import picture
from privnet_core import BlockModel, Network, chance_error
from privnet_core.support import Progress
from privnet_tools import Scenario, truth_of
from privnet_tools.figures import palette, plots
from privnet_tools.studies import sweep

CROWD = Scenario(n_nodes=200, n_layers=8, n_communities=3, distribution="alike", level=0.5)
DRAWS = 5


def mean_errors(
    vary: dict[str, list[float]], methods: tuple[str, ...], at_odds: bool = False
) -> pd.DataFrame:
    """Computed once for the whole class."""

    def work(progress: Progress) -> pd.DataFrame:
        crowd = CROWD.changed(distribution="pair_epsilon") if "pair_epsilon" in vary else CROWD
        if at_odds:
            crowd = crowd.changed(network=_layers_at_odds())
        return sweep(crowd, vary, methods=methods, replications=DRAWS, workers=1, progress=progress)

    return results.step("lesson errors", (CROWD, str(vary), at_odds, *methods), work)


def _layers_at_odds() -> Network:
    """Every other layer favours pairs across communities, just as the rest favour those within."""
    within = np.eye(CROWD.n_communities, dtype=bool)[:, :, None]
    favoured = within ^ (np.arange(CROWD.n_layers) % 2 == 1)
    communities = np.arange(CROWD.n_nodes) % CROWD.n_communities
    return BlockModel(communities, np.ones(CROWD.n_nodes), np.where(favoured, 0.5, 0.1)).sample()


@cache
def guessing_error() -> float:
    truth = truth_of(CROWD.build_network(), None)
    return chance_error(truth.groups, truth.n_sought)


def error_chart(x_title: str, marked: float) -> go.Figure:
    """Axes for error curves, with a line at the error of guessing and one at the `marked` x."""
    chart = picture(
        x_title,
        "People misplaced",
        yaxis={"tickformat": ".0%", "range": [-0.03, 0.75]},
        showlegend=True,
    )
    chart.add_hline(
        guessing_error(),
        line=plots.GUIDE,
        annotation={"text": "guessing"},
    )
    return chart.add_vline(marked, line={"color": palette.faded(palette.GREY, 0.25), "width": 12})
