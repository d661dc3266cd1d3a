"""Noise averages out over layers and people."""

from functools import cache

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.pictures import show_matrix
from pages.shell.widgets import widget
from pages.state.choices import Option
from pages.views.lesson.simulated import CROWD, DRAWS, error_chart, mean_errors
from pages.views.lesson.step import PICTURE_HEIGHT, Question, Step
from privnet_core import FlippedNetwork, edge_epsilon, flip_probability
from privnet_tools import Grouping, flip_scenario
from privnet_tools.figures import (
    Arrangement,
    add_curve,
    by_community,
    counted,
    epsilon_text,
    palette,
    percent,
)

_LAYERS = [1, 2, 4, 8, 16, 32]
_PEOPLE = (CROWD.n_nodes // 4, CROWD.n_nodes // 2, CROWD.n_nodes)

N_LAYERS = Option("lesson_layers", _LAYERS, _LAYERS[-1], page="lesson")


def _errors() -> pd.DataFrame:
    return mean_errors({"n_nodes": list(_PEOPLE), "n_layers": list(_LAYERS)}, ("tucker",))


def _error(n_layers: int) -> float:
    return _errors().set_index(["n_nodes", "n_layers"])["mean_error"][CROWD.n_nodes, n_layers]


@cache
def _deepest() -> tuple[FlippedNetwork, Arrangement]:
    scenario = CROWD.changed(n_layers=_LAYERS[-1])
    network = scenario.build_network()
    flipped = flip_scenario(scenario, network)
    names = tuple(str(number + 1) for number in range(CROWD.n_communities))
    groups = Grouping(np.asarray(network.groups), names, "team")
    return flipped, by_community(network.nodes, groups, flipped.preferences)


def _show_average(n_layers: int) -> None:
    flipped, arrangement = _deepest()
    average = np.mean([flipped.debiased_rows(layer) for layer in range(n_layers)], axis=0)
    cells = arrangement.cells(lambda rows: average[rows] - average.mean()).clip(min=0)
    show_matrix(cells, arrangement, counted(n_layers, "layer"), height=PICTURE_HEIGHT)


def _curves(n_layers: int) -> go.Figure:
    # Doublings are evenly spaced.
    table = _errors().assign(place=lambda rows: rows["n_layers"].map(_LAYERS.index))
    chart = error_chart("Layers", _LAYERS.index(n_layers))
    for position, n_nodes in enumerate(_PEOPLE):
        rows = table[table["n_nodes"] == n_nodes]
        add_curve(chart, rows, "place", name=str(n_nodes), look=palette.curve("", position))
    chart.update_layout(legend_title="People")
    return chart.update_xaxes(tickvals=list(range(len(_LAYERS))), ticktext=_LAYERS)


def _question() -> Question:
    one, many = _error(_LAYERS[0]), _error(_LAYERS[-1])
    return Question(
        f"From one layer, we put {one:.0%} of people in the wrong community. How many from "
        f"{_LAYERS[-1]} layers, each just as noisy?",
        {"About as many": one, "About half as many": one / 2, "Almost none": 0},
        many,
        f"We misplace {percent(many)}. The coins are independent, so their noise averages out. The "
        "communities stay the same, so every layer and every extra person adds evidence.",
    )


def _setup() -> None:
    _show_average(1)
    st.caption("One published layer. Each cell is a pair: stronger colour is more links.")


def _explore() -> None:
    n_layers = widget(st.select_slider, N_LAYERS, "Layers")
    average, curves = st.columns(2)
    with average:
        _show_average(n_layers)
    with curves:
        show_chart(_curves(n_layers))
    epsilon = edge_epsilon(CROWD.level, CROWD.level)
    st.markdown(
        f"The grid averages {counted(n_layers, 'layer')}; stronger is more. The curves average "
        f"{DRAWS} draws. **Layers have a price:** each link keeps ε = {epsilon_text(epsilon)}, "
        f"but a pair's total budget is **{epsilon_text(n_layers * epsilon)}**."
    )


STEP = Step(
    "average",
    "Noise cancels, patterns add up",
    f"These {CROWD.n_nodes} simulated people form {CROWD.n_communities} *communities*, with more "
    f"links inside than between. All choose {CROWD.level}, so each pair is flipped with chance "
    f"{flip_probability(CROWD.level, CROWD.level):.0%}.",
    _question,
    _setup,
    _explore,
    r"""With $n$ people and $L$ layers, each person has $(n-1)L$ possible links. The noise in their
average shrinks like

$$
\frac{1}{\sqrt{(n-1)L}}
$$

while the pattern keeps its size. More people cost a pair no budget; $L$ layers cost it
$L\varepsilon$.""",
)
