"""Flipping makes private people look like hubs, and debiasing takes that back."""

from functools import cache

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Option
from pages.views.lesson.step import Question, Step, picture, view_switch
from privnet_tools import Scenario, flip_scenario
from privnet_tools.figures import palette, plots

_SCENARIO = Scenario(
    n_nodes=200, n_layers=1, sparsity=0.4, distribution="beta", beta_a=1.1, beta_b=0.3
)
_READINGS = {
    "True": "Preference has nothing to do with a person's true links.",
    "Published": "Private people look like hubs. So flipping does not hide who is private.",
    "Debiased": "With the expected invented links subtracted, private people are faint, not hubs.",
}

COUNTED = Option("lesson_counts", list(_READINGS), "Published", page="lesson")


@cache
def links_per_person() -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The preferences, and each person's number of links in each view."""
    network = _SCENARIO.build_network()
    flipped = flip_scenario(_SCENARIO, network)
    return flipped.preferences, {
        "True": network.degrees[:, 0],
        "Published": flipped.network.degrees[:, 0],
        "Debiased": flipped.debiased_rows(0).sum(axis=1),
    }


def _tenth_means(view: str) -> tuple[float, float]:
    """The mean count of the most private tenth of people, and of the most open."""
    preferences, counts = links_per_person()
    private, *_, most_open = np.array_split(counts[view][preferences.argsort()], 10)
    return private.mean(), most_open.mean()


def _chart(view: str) -> go.Figure:
    preferences, counts = links_per_person()
    every = np.concatenate(list(counts.values()))
    chart = picture(
        plots.PREFERENCE_AXIS,
        "Links of one person",
        xaxis_range=[-0.02, 1.02],
        yaxis_range=[every.min() - 5, every.max() + 5],
        showlegend=True,
    )
    looks = {
        "True": palette.curve("original"),
        "Published": palette.curve("added"),
        "Debiased": palette.curve("flipped"),
    }
    for name in dict.fromkeys(["True", view]):
        chart.add_scatter(
            x=preferences,
            y=counts[name],
            name=name,
            mode="markers",
            marker=looks[name].marker | {"size": 7, "opacity": 0.6 if name == "True" else 1},
            hovertemplate="preference %{x:.2f}: %{y:.0f}",
        )
    return chart


def _question() -> Question:
    private, most_open = _tenth_means("Published")
    return Question(
        "After flipping, who seems to have the most links?",
        {"The most private": 1, "The most open": -1, "Neither": 0},
        (private - most_open) / min(private, most_open),
        "Most pairs are strangers, so most flips add a link. We know each coin, so we can "
        "subtract what it adds on average. That is *debiasing*: try it.",
    )


def _setup() -> None:
    show_chart(_chart("True"), "Each dot is a person. Higher means more links.")


def _explore() -> None:
    view = view_switch("Count the links", COUNTED)
    show_chart(_chart(view))
    private, most_open = map(round, _tenth_means(view))
    st.markdown(
        f"Each dot is a person. The most private tenth average **{private}** links, the most "
        f"open tenth **{most_open}**. {_READINGS[view]}"
    )


STEP = Step(
    "debias",
    "Flipping distorts the picture",
    f"Now take {_SCENARIO.n_nodes} simulated people: most are fairly open, and a few are very "
    "private. Both kinds have about as many true links. Nobody is a *hub*, with far more than the "
    "rest.",
    _question,
    _setup,
    _explore,
    r"""$M$ is 1 if a pair is published as linked, and 0 if not. Subtract its chance of a
flip:

$$
T = M - \frac{1 - f_i f_j}{2}
$$

On average $T$ is $f_i f_j$ times the truth: fainter, but with no invented links. The noise
stays, and so does the privacy, since this uses only what was published.""",
)
