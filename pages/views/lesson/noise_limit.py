"""Past a point, a hint at the communities fades when it is passed on, and nothing can be found."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Number
from pages.views.lesson.simulated import CROWD, DRAWS, error_chart, guessing_error, mean_errors
from pages.views.lesson.step import Question, Step, picture, preference_slider
from privnet_tools import predict
from privnet_tools.figures import (
    METHOD_NAMES,
    STUDY_METHOD_NAMES,
    add_curve,
    palette,
    percent,
    plots,
)

_LEVELS = [twentieths / 20 for twentieths in range(2, 15)]
_KNOWN, _ASKED = 0.6, 0.2
_METHODS = (*METHOD_NAMES, "predicted")
_HINT, _ROUNDS = 0.1, 7

LEVEL = Number("lesson_level", _ASKED, _LEVELS[0], _LEVELS[-1], 0.05, page="lesson")


def _errors() -> pd.DataFrame:
    return mean_errors({"level": _LEVELS}, _METHODS)


def _error(level: float) -> float:
    return _errors().set_index(["method", "level"])["mean_error"]["likelihood", level]


def _curves(marked: float, lowest: float = 0) -> go.Figure:
    chart = error_chart(plots.PREFERENCE_AXIS, marked)
    for method, rows in _errors().query(f"level >= {lowest}").groupby("method", sort=False):
        name = STUDY_METHOD_NAMES[str(method)]
        add_curve(chart, rows, "level", name=name, look=palette.curve(str(method)))
    return chart.update_xaxes(range=[_LEVELS[0] - 0.02, _LEVELS[-1] + 0.02])


def _hint_chart(signal: float) -> go.Figure:
    """A hint grows by the signal in each round, and more slowly as less is left to learn."""
    hints = [_HINT]
    for _ in range(_ROUNDS):
        hints.append(np.tanh(signal * hints[-1]))
    chart = picture("Round", "Strength of the hint (a sketch)", yaxis_range=[0, 1])
    return chart.add_bar(y=hints, marker_color=palette.curve("predicted").colour)


def _question() -> Question:
    error, guessing = _error(_ASKED), guessing_error()
    return Question(
        f"When everyone chooses {_KNOWN}, we misplace {percent(_error(_KNOWN))} of people. "
        f"How many at {_ASKED}?",
        {"Still almost none": 0, "About a quarter": 0.25, "As many as guessing": guessing},
        error,
        "We place each person by their links to the others, round after round. Each round "
        "multiplies a faint hint by the *signal*. Above 1 the hint snowballs, and below 1 it dies "
        "out. That is why there is a cliff.",
    )


def _setup() -> None:
    show_chart(
        _curves(_ASKED, lowest=_KNOWN),
        f"Lower is better. Each point is the mean of {DRAWS} draws. How do the curves go on?",
    )


def _explore() -> None:
    level = preference_slider("Everyone's", LEVEL)
    found = predict(CROWD, level=level)
    curves, hints = st.columns([3, 2])
    with curves:
        show_chart(_curves(level))
    with hints:
        show_chart(_hint_chart(found.signal[0]))
    fate = "grows" if found.is_recoverable else "dies out, and recovery fails"
    st.markdown(
        f"The signal is **{found.signal[0]:.2g}**, so a hint {fate}. At best, "
        f"**{percent(found.error)}** of people are misplaced."
    )


STEP = Step(
    "limit",
    "Where it breaks",
    f"Let {CROWD.n_nodes} people grow more private together. *Algorithm 1* is the method you just "
    "saw, and the *likelihood* method also weighs each link by its noise.",
    _question,
    _setup,
    _explore,
    r"""If everyone chooses $f$, a debiased link averages $f^2$ times the true one, while its
noise stays near $\tfrac12$. So the signal grows like

$$
f^4 \, n \, L
$$

and making up for half the $f$ takes about 16 times as many people, or layers.""",
)
