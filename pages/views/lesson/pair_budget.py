"""Many layers cost a pair more, and merging them first may or may not help."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell.figures import show_chart
from pages.state.choices import Option
from pages.views.lesson.simulated import CROWD, DRAWS, error_chart, guessing_error, mean_errors
from pages.views.lesson.step import Question, Step, view_switch
from privnet_tools.figures import add_curve, palette

_BUDGETS = [1.0, 2.0, 3.0, 5.0, 8.0]
_PROMISED = 2.0
_MARKED = {"Layers agree": _PROMISED, "Layers disagree": 5.0}
_CURVES = [
    ("Layers apart", palette.Look(palette.INK, "circle", "dash")),
    ("Merged first", palette.Look(palette.GREEN, "square")),
]

AGREEMENT = Option("lesson_agreement", list(_MARKED), page="lesson")


def _errors(crowd: str) -> pd.DataFrame:
    vary = {"merge_at_least": [0.0, 1.0], "pair_epsilon": _BUDGETS}
    return mean_errors(vary, ("tucker",), at_odds=crowd == "Layers disagree")


def _apart_and_merged(crowd: str, budget: float) -> tuple[float, float]:
    table = _errors(crowd)
    apart, merged = table.mean_error[table.pair_epsilon == budget]
    return apart, merged


def _curves(crowd: str, marked: float, n_shown: int = 2) -> go.Figure:
    table, chart = _errors(crowd), error_chart("Budget of each pair (ε)", marked)
    for at_least, (name, look) in enumerate(_CURVES[:n_shown]):
        rows = table[table.merge_at_least == at_least]
        add_curve(chart, rows, "pair_epsilon", name=name, look=look)
    return chart.update_xaxes(tickvals=_BUDGETS)


def _question() -> Question:
    apart, merged = _apart_and_merged("Layers agree", _PROMISED)
    return Question(
        f"We then misplace {apart:.0%} of people. How many if we merge the layers into one, and "
        f"spend all {_PROMISED:g} on it?",
        {"As many as guessing": guessing_error(), "About half as many": apart / 2, "Very few": 0},
        merged,
        f"We misplace {merged:.0%}, and each pair is just as safe. One clear layer beats "
        f"{CROWD.n_layers} drowned ones. But now try layers that disagree.",
    )


def _setup() -> None:
    show_chart(
        _curves("Layers agree", _PROMISED, n_shown=1),
        f"Lower is better, and further left is more private. Each point averages {DRAWS} draws.",
    )


def _explore() -> None:
    crowd = view_switch("Do the layers agree?", AGREEMENT)
    budget = _MARKED[crowd]
    show_chart(_curves(crowd, budget))
    apart, merged = _apart_and_merged(crowd, budget)
    moral = (
        "The price: the layers are lost, and a published link is more likely to be real."
        if crowd == "Layers agree"
        else "Half the layers favour links within communities, half across. Merged, they cancel."
    )
    st.markdown(
        f"With ε = {budget:g} a pair, we misplace **{apart:.0%}** apart (ε = "
        f"{budget / CROWD.n_layers:g} a link) and **{merged:.0%}** merged ({budget:g} a link). "
        + moral
    )


STEP = Step(
    "merge",
    "Many layers cost a pair more",
    "“Is there anything between these two?” Every layer gives a clue, so budgets add up. To "
    f"promise each pair ε = {_PROMISED:g} over {CROWD.n_layers} layers, a link gets only "
    f"{_PROMISED / CROWD.n_layers:g}.",
    _question,
    _setup,
    _explore,
    r"""A merged layer links a pair who are linked in any layer. For a pair's budget $E$, a link
gets $E/L$ apart and $E$ merged. With small budgets its signal is about half its budget, and
evidence grows with the square of the signal:

$$
\begin{aligned}
\text{apart:} \quad & L\,(E/L)^2 = E^2/L \\
\text{merged:} \quad & E^2
\end{aligned}
$$

So merging gains up to $L$ times, but only on the pattern that survives it.""",
)
