"""Algorithm 1 in three pictures: rays, clusters, communities."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.page import link_to
from pages.state.choices import Option
from pages.views.lesson.simulated import CROWD
from pages.views.lesson.step import Question, Step, picture, view_switch
from privnet_core import Matching
from privnet_core.detection import Detection
from privnet_tools import flip_scenario, score, truth_of
from privnet_tools.figures import SteadyView, palette

_SCENARIO = CROWD.changed(n_layers=24, distribution="uniform", low=0.1, high=1.0)
_STAGES = ["Rays", "Clusters", "Communities"]

STAGE = Option("lesson_stage", _STAGES, page="lesson")


@cache
def _detected() -> tuple[np.ndarray, Detection, Matching]:
    network = _SCENARIO.build_network()
    flipped = flip_scenario(_SCENARIO, network)
    return flipped.preferences, *score(flipped, truth_of(network, None), "tucker", _SCENARIO.seed)


def _chart(points: np.ndarray) -> tuple[go.Figure, np.ndarray]:
    """Empty axes with the centre marked, and where the points fall on them."""
    cross = {"zeroline": True, "zerolinecolor": palette.faded(palette.GREY, 0.5)}
    axis = cross | {"showgrid": False, "showticklabels": False}
    chart = picture("Projection 1", "Projection 2", xaxis=axis, yaxis=axis)
    _, found, matching = _detected()
    view = SteadyView(found.embedding, matching.groups, _SCENARIO.n_communities)
    return chart, view.places(points)


def _add_people(chart: go.Figure, places: np.ndarray, name: str = "", **marker: object) -> None:
    chart.add_scatter(
        x=places[:, 0],
        y=places[:, 1],
        mode="markers",
        name=name,
        showlegend=bool(name),
        marker={"size": 8, **marker},
        hoverinfo="skip",
    )


def _by_preference(points: np.ndarray) -> go.Figure:
    chart, places = _chart(points)
    _add_people(
        chart,
        places,
        color=_detected()[0],
        size=4 + 7 * _detected()[0],
        cmin=0,
        cmax=1,
        colorscale=[palette.ORANGE, palette.GREY, palette.BLUE],
        colorbar={"thickness": 10, "tickvals": [0, 1], "ticktext": ["0 private", "1 open"]},
    )
    return chart


def _by_community() -> go.Figure:
    _, found, matching = _detected()
    chart, places = _chart(found.directions)
    for label in np.unique(matching.labels):
        members = places[matching.labels == label]
        _add_people(chart, members, f"Community {label + 1}", **palette.group(label).marker)
    wrong = places[matching.misplaced]
    _add_people(chart, wrong, "Misplaced", symbol="circle-open", size=16, color=palette.ORANGE)
    return chart


def _question() -> Question:
    preferences, found, _ = _detected()
    distances = np.linalg.norm(found.embedding, axis=1)
    return Question(
        "Where in this picture are the most private people?",
        {"Near the centre": 1, "At the tips": -1, "Anywhere along the rays": 0},
        np.corrcoef(preferences, distances)[0, 1],
        "Debiasing left them faint. So distance from the centre mostly shows preference, and "
        "*direction* shows community. Choose “Clusters” to keep only the direction.",
    )


def _setup() -> None:
    chart, places = _chart(_detected()[1].embedding)
    _add_people(chart, places, color=palette.GREY)
    show_chart(chart, "Each dot is a person. The lines cross at the centre.")


def _explore() -> None:
    _, found, matching = _detected()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stage = view_switch("Stage", STAGE)
        link_to("method", "Try each step on the Method page")
    if stage == "Rays":
        chart = _by_preference(found.embedding)
        reading = (
            "Each dot is a person, and each community is a ray from the centre. "
            "Smaller dots are more private."
        )
    elif stage == "Clusters":
        chart = _by_preference(found.directions)
        reading = (
            "Every point slides along its ray to the same distance, so each ray becomes a cluster. "
            "Private people scatter most: their noise is magnified too."
        )
    else:
        chart = _by_community()
        reading = (
            f"Each cluster becomes a community: **{(~matching.misplaced).sum()} of "
            f"{_SCENARIO.n_nodes}** people are placed correctly. Flipping protects single links. "
            "It does not promise to hide anyone's community."
        )
    show_chart(chart)
    st.markdown(reading)


STEP = Step(
    "cluster",
    "From rays to communities",
    "To find the communities, we squeeze each person's debiased links into one point, so that "
    f"people with similar links point the same way. Here are {_SCENARIO.n_nodes} people with "
    f"preferences from {_SCENARIO.low:g} to {_SCENARIO.high:g}.",
    _question,
    _setup,
    _explore,
    r"""A Tucker decomposition of the debiased layers gives person $i$ a point $u_i$. Without
noise,

$$
u_i = f_i \, d_i \, v_{c_i}
$$

where $d_i$ is how sociable they are and $v_{c_i}$ is their community's ray. Dividing by
$\lVert u_i \rVert$ removes $f_i d_i$, and K-medians groups what is left. The dashboard calls
this Algorithm 1.""",
)
