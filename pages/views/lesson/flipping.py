"""One pair, flipped many times."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Number
from pages.views.lesson.icon_array import FRIENDS, STRANGERS, Dots, dot_grid
from pages.views.lesson.step import Question, Step, preference_slider
from privnet_core import Network, flip, flip_probability

_TRIES = 200
# Layers are flipped independently, so each layer of this network is one try.
_PAIR = Network.from_tensor(np.ones((2, 2, _TRIES)))

PREFERENCE = Number("lesson_pair", 0.0, 0.0, 1.0, 0.05, page="lesson")


def _link_shown(preference: float) -> np.ndarray:
    """For each try, whether the two friends are published as friends."""
    return flip(_PAIR, [preference] * 2, seed=0).network.to_tensor()[0, 1].astype(bool)


def _question() -> Question:
    shown = _link_shown(0).sum()
    return Question(
        f"Ada and Kim both choose 0. In {_TRIES} tries, how often are they published as friends?",
        {"Never": 0, "About half the time": _TRIES / 2, "Every time": _TRIES},
        shown,
        f"Here, {shown} times. Strangers would get the same fair coin, so the result says "
        "nothing. A coin that always lied could be read backwards.",
    )


def _setup() -> None:
    waiting = Dots("Tries to come", np.arange(_TRIES), STRANGERS)
    show_chart(
        dot_grid([waiting], n_rows=10, size=15),
        "Each dot will be one toss for Ada and Kim's link.",
    )


def _explore() -> None:
    preference = preference_slider("Ada's and Kim's", PREFERENCE)
    shown = _link_shown(preference)
    kinds = [
        Dots("Kept: shown as friends", np.flatnonzero(shown), FRIENDS, is_filled=True),
        Dots("Hidden: shown as strangers", np.flatnonzero(~shown), STRANGERS),
    ]
    show_chart(dot_grid(kinds, n_rows=10, size=15))
    st.markdown(
        f"Each dot is one try. The chance of a flip is "
        f"**{flip_probability(preference, preference):.0%}**, and {(~shown).sum()} of {_TRIES} "
        "were flipped. A real network is published once: every further try spends more privacy."
    )


STEP = Step(
    "flip",
    "Let a coin decide",
    "Before publishing, a coin may *flip* each pair in each layer: a true link is hidden, or a "
    "false one is invented. The two people weight that coin with their *preferences*, from 0 "
    "(fully private) to 1 (fully open).",
    _question,
    _setup,
    _explore,
    r"""With preferences $f_i$ and $f_j$, the pair is flipped in each layer separately, with
probability

$$
\frac{1 - f_i f_j}{2}
$$

That is never more than one half.""",
)
