"""What an observer may conclude from one published entry."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Number
from pages.views.lesson.icon_array import Dots, dot_grid
from pages.views.lesson.office import OFFICE
from pages.views.lesson.step import Question, Step, preference_slider
from privnet_core import edge_epsilon, flip_probability
from privnet_tools.figures import epsilon_text, plots
from privnet_tools.risk import belief_bounds

_PAIRS, _FRIENDS, _ROWS = 500, 50, 20
_PRIOR = _FRIENDS / _PAIRS
_PREFERENCE = 0.6

PREFERENCE = Number("lesson_denial", _PREFERENCE, 0.0, 1.0, 0.05, page="lesson")


def _published_as_friends(preference: float) -> tuple[int, int]:
    """How many of the friends, and how many of the strangers, on average."""
    flipped = flip_probability(preference, preference)
    return round(_FRIENDS * (1 - flipped)), round((_PAIRS - _FRIENDS) * flipped)


def _question() -> Question:
    true, false = _published_as_friends(_PREFERENCE)
    return Question(
        "The observer looks at that one entry. It says “friends”. How sure can they now be?",
        {"About 20%": 0.2, "About 70%": 0.7, "Almost certain": 1},
        true / (true + false),
        f"Of {_PAIRS} such pairs, about {true} friends and {false} strangers are published as "
        "friends. Most of those edges are false, so Ada can say: “That was the coin.”",
    )


def _setup() -> None:
    kinds = [
        Dots("Friends", np.arange(_FRIENDS), plots.PURPLE, is_filled=False, symbol="diamond"),
        Dots("Strangers", np.arange(_FRIENDS, _PAIRS), plots.GREY, is_filled=False),
    ]
    show_chart(
        dot_grid(kinds, n_rows=_ROWS, size=10),
        f"Each dot is a pair like Ada and Kim. {_PRIOR:.0%} of them are truly friends.",
    )


def _explore() -> None:
    above = st.container()
    preference = preference_slider("Ada's and Kim's", PREFERENCE)
    true, false = _published_as_friends(preference)
    places = np.arange(_PAIRS)
    # Shown pairs of both kinds meet at the border, to be compared at a glance.
    start, end = _FRIENDS - true, _FRIENDS + false
    kinds = [
        Dots(
            "Friends, shown as friends",
            places[start:_FRIENDS],
            plots.PURPLE,
            is_filled=True,
            symbol="diamond",
        ),
        Dots("Strangers, shown as friends", places[_FRIENDS:end], plots.GREY, is_filled=True),
        Dots("Friends, not shown", places[:start], plots.PURPLE, is_filled=False, symbol="diamond"),
        Dots("Strangers, not shown", places[end:], plots.GREY, is_filled=False),
    ]
    with above:
        show_chart(dot_grid(kinds, n_rows=_ROWS, size=10))
    epsilon = edge_epsilon(preference, preference)
    _, surest = belief_bounds(_PRIOR, epsilon)
    budget = (
        "Nothing is flipped, so the entry is **not protected**."
        if np.isinf(epsilon)
        else f"Its *privacy budget* ε is **{epsilon_text(epsilon)}**, and the pair's, over both "
        f"layers, {epsilon_text(OFFICE.n_layers * epsilon)}. Smaller is safer. Other entries can "
        "still hint at the edge."
    )
    st.markdown(
        f"Ada and Kim are one of the filled marks. This entry takes the observer from {_PRIOR:.0%} "
        f"to **at most {surest}** sure. {budget}"
    )


STEP = Step(
    "deny",
    "Any edge might be the coin",
    f"Ada and Kim both choose {_PREFERENCE}, so their entry is flipped with chance "
    f"{flip_probability(_PREFERENCE, _PREFERENCE):.0%}. An observer knows that, and starts out "
    f"{_PRIOR:.0%} sure that they are friends.",
    _question,
    _setup,
    _explore,
    r"""One published entry multiplies the observer's odds by at most $e^\varepsilon$, where

$$
\varepsilon = \log\frac{1 + f_i f_j}{1 - f_i f_j}
$$

The budget is for one entry. A question about a pair in $L$ layers costs up to $L\varepsilon$.
Both hold only if the list of people was fixed without looking at the edges.""",
)
