"""The elbow: how many communities stand above the noise."""

import streamlit as st

from pages.shell.pictures import show_elbow
from pages.state import results
from pages.state.choices import Number
from pages.state.controls import TYPICAL
from pages.views.lesson.step import PICTURE_HEIGHT, Question, Step, preference_slider
from privnet_tools import Scenario
from privnet_tools.figures import counted
from privnet_tools.screens import count_above_noise

_SCENARIO = Scenario(**TYPICAL)  # what the dashboard opens on
_ASKED = 0.65

HIGHEST = Number("lesson_highest", _ASKED, 0.0, 1.0, 0.05, page="lesson")


def _count(highest: float) -> int:
    return count_above_noise(results.STEPS.strengths(_SCENARIO.changed(high=highest)))


def _question() -> Question:
    before, after = _count(_SCENARIO.high), _count(_ASKED)
    return Question(
        f"That leaves {before} points above the noise. How many stay, if people grow more private "
        f"and nobody chooses above {_ASKED}?",
        {"Fewer": before - 1, "As many": before, "More": before + 1},
        after,
        f"Only {after}. The communities are still there, but the weakest differences between "
        "them sink into the noise first. Move the slider to watch them go.",
    )


def _setup() -> None:
    show_elbow(_SCENARIO, height=PICTURE_HEIGHT + 50)


def _explore() -> None:
    highest = preference_slider("The highest", HIGHEST)
    show_elbow(_SCENARIO.changed(high=highest), height=PICTURE_HEIGHT + 20)
    points = counted(_count(highest), "point")
    st.markdown(
        f"There are {_SCENARIO.n_communities} communities, and **{points}** above the noise."
    )


STEP = Step(
    "elbow",
    "How many communities?",
    "Nobody tells us how many to look for. So we rank the network's patterns by strength: each "
    "community adds one, and the rest are the coin's. The bend between them is the *elbow*. These "
    f"{_SCENARIO.n_nodes} people chose preferences from 0 to {_SCENARIO.high}.",
    _question,
    _setup,
    _explore,
    r"""Without noise, the debiased layers of $K$ communities have rank $K$: only $K$ singular
values differ from 0. The paper plots those values,

$$
\sigma_1 \ge \sigma_2 \ge \dots
$$

and looks for the bend. Private people add noise to all of them, which can bury it. So here each
person is first weighted by how much their links tell, and the values are scaled so that noise
ends at 1.""",
)
