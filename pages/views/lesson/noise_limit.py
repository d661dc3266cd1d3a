"""Past a point, the communities are lost in the noise."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Number
from pages.views.lesson.simulated import CROWD, RUNS, error_chart, guessing_error, mean_errors
from pages.views.lesson.step import Question, Step, preference_slider
from privnet_core import flip_probability
from privnet_tools.figures import METHOD_NAMES, add_curve, palette, plots

_LEVELS = [tenths / 10 for tenths in range(11)]
_KNOWN, _ASKED = 0.6, 0.2

LEVEL = Number("lesson_level", _ASKED, 0.0, 1.0, 0.1, page="lesson")


def _errors() -> pd.DataFrame:
    return mean_errors({"level": _LEVELS}, tuple(METHOD_NAMES))


def _error(level: float, method: str = "tucker") -> float:
    return _errors().set_index(["method", "level"])["mean_error"][method, round(level, 1)]


def _curves(marked: float, lowest: float = 0) -> go.Figure:
    chart = error_chart(plots.PREFERENCE_AXIS, marked)
    table = _errors()
    for method, name in METHOD_NAMES.items():
        rows = table[(table["method"] == method) & (table["level"] >= lowest)]
        add_curve(chart, rows, "level", name=name, look=palette.curve(method))
    return chart.update_xaxes(range=[-0.03, 1.03])


def _question() -> Question:
    error, guessing = _error(_ASKED), guessing_error()
    return Question(
        f"When everyone chooses {_KNOWN}, Algorithm 1 misplaces {_error(_KNOWN):.0%} of people. "
        f"How many at {_ASKED}?",
        {"Still almost none": 0, "About a quarter": 0.25, "As many as guessing": guessing},
        error,
        f"It misplaces {error:.0%}; guessing misplaces {guessing:.0%}. Accuracy holds for a "
        "long way, then falls off a cliff. A better method can move the cliff, but not remove it.",
    )


def _setup() -> None:
    show_chart(
        _curves(_ASKED, lowest=_KNOWN),
        f"Lower is better. Each point is the mean of {RUNS} runs. How do the curves go on?",
    )


def _explore() -> None:
    above = st.container()
    level = preference_slider("Everyone's", LEVEL)
    with above:
        show_chart(_curves(level))
    st.markdown(
        f"At a flip chance of {flip_probability(level, level):.1%}, Algorithm 1 misplaces "
        f"**{_error(level):.0%}** of people and the likelihood method "
        f"**{_error(level, 'likelihood'):.0%}** (mean of {RUNS} runs). Fewer people, layers or "
        "edges push the cliff to the right."
    )


STEP = Step(
    "limit",
    "Where it breaks",
    f"Take {CROWD.n_nodes} people in {CROWD.n_layers} layers, and let them all grow more private "
    "together. *Algorithm 1* is the method you just saw. The *likelihood* method also weighs each "
    "entry by its noise.",
    _question,
    _setup,
    _explore,
    r"""If everyone chooses $f$, a debiased entry averages $f^2$ times the true one, while its
noise stays near $\tfrac12$. The evidence on each person grows roughly like

$$
f^4 \, n \, L
$$

so making up for half the $f$ takes about 16 times as many entries a person.""",
)
