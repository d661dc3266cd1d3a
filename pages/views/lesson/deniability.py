"""What an observer may conclude from one published link."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Number
from pages.views.lesson.icon_array import FRIENDS, STRANGERS, Dots, dot_grid
from pages.views.lesson.step import Question, Step, preference_slider
from privnet_core import edge_epsilon, flip_probability
from privnet_tools.figures import epsilon_text
from privnet_tools.risk import belief_bounds

_N_PAIRS, _N_FRIENDS, _ROWS = 500, 50, 20
_PRIOR = _N_FRIENDS / _N_PAIRS
_PREFERENCE = 0.6

PREFERENCE = Number("lesson_denial", _PREFERENCE, 0.0, 1.0, 0.05, page="lesson")


def _published_as_friends(preference: float) -> tuple[int, int]:
    """How many of the friends, and how many of the strangers, on average."""
    flipped = flip_probability(preference, preference)
    return round(_N_FRIENDS * (1 - flipped)), round((_N_PAIRS - _N_FRIENDS) * flipped)


def _question() -> Question:
    true, false = _published_as_friends(_PREFERENCE)
    return Question(
        "The observer sees a friendship link between them. How sure can they now be?",
        {"About 20%": 0.2, "About 70%": 0.7, "Almost certain": 1},
        true / (true + false),
        f"Of {_N_PAIRS} such pairs, about {true} friends and {false} strangers are published as "
        "friends. Most of those links are invented, so Ada can say: “That was the coin.”",
    )


def _setup() -> None:
    kinds = [
        Dots("Friends", np.arange(_N_FRIENDS), FRIENDS),
        Dots("Strangers", np.arange(_N_FRIENDS, _N_PAIRS), STRANGERS),
    ]
    show_chart(
        dot_grid(kinds, n_rows=_ROWS, size=10),
        f"Each dot is a pair like Ada and Kim. {_PRIOR:.0%} of them are truly friends.",
    )


def _explore() -> None:
    preference = preference_slider("Ada's and Kim's", PREFERENCE)
    true, false = _published_as_friends(preference)
    places = np.arange(_N_PAIRS)
    # Shown pairs of both kinds meet at the border, to be compared at a glance.
    start, end = _N_FRIENDS - true, _N_FRIENDS + false
    kinds = [
        Dots("Friends, link kept", places[start:_N_FRIENDS], FRIENDS, is_filled=True),
        Dots("Strangers, link invented", places[_N_FRIENDS:end], STRANGERS, is_filled=True),
        Dots("Friends, link hidden", places[:start], FRIENDS),
        Dots("Strangers, no link", places[end:], STRANGERS),
    ]
    show_chart(dot_grid(kinds, n_rows=_ROWS, size=10))
    epsilon = edge_epsilon(preference, preference)
    _, surest = belief_bounds(_PRIOR, epsilon)
    budget = (
        "Nothing is flipped, so the link is **not protected**."
        if np.isinf(epsilon)
        else f"Its *privacy budget* ε is **{epsilon_text(epsilon)}**, and smaller is safer. Other "
        "links can still hint at this one."
    )
    st.markdown(
        f"Ada and Kim are one of the filled marks. Seeing their link takes the observer from "
        f"{_PRIOR:.0%} to **at most {surest}** sure. {budget}"
    )


STEP = Step(
    "deny",
    "Any link might be the coin",
    f"Ada and Kim both choose {_PREFERENCE}, so their pair is flipped with chance "
    f"{flip_probability(_PREFERENCE, _PREFERENCE):.0%}. An observer knows that, and starts out "
    f"{_PRIOR:.0%} sure that they are friends.",
    _question,
    _setup,
    _explore,
    r"""One published link multiplies the observer's odds by at most $e^\varepsilon$, where

$$
\varepsilon = \log\frac{1 + f_i f_j}{1 - f_i f_j}
$$

The budget is for one layer. A question about a pair in $L$ layers costs up to $L\varepsilon$.
Both hold only if the list of people was fixed without looking at the links.""",
)
