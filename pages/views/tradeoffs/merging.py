"""Error against a pair's budget, with the layers apart and merged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from pages.charts.text import epsilon_text
from pages.shell.background import Job
from pages.views.tradeoffs import charts, words
from pages.views.tradeoffs.report import Finding
from pages.views.tradeoffs.study_panel import (
    draws_control,
    draws_input,
    run_and_show,
    with_preferences,
)
from pages.views.tradeoffs.sweep import Sweep
from privnet_tools import Scenario

_BUDGETS = (0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 20.0)
_NAMES = {0: "Layers apart", 1: "Merged", 2: "Merged at two or more"}
_LEVEL = 0.01  # errors closer than this count as equal, however narrow their intervals
_MEANINGS = (
    "Layers apart: a pair's budget is shared evenly between its entries, one in each layer. "
    "Merged: one layer links the pairs who are linked in any layer, or in two or more, and its "
    "one entry spends the whole budget. That gives up which layer an edge was in, and a single "
    "edge is then protected only as well as the pair."
)
_METHOD = (
    "Everyone has the same preference, whatever the sidebar says, and every point meets the same "
    "draws. The errors are the likelihood method's, told K. A curve leads only where the gap is "
    "over one point and beyond both 95% intervals, combined. A crossing is read off the lines."
)

DRAWS = draws_control("merging", 5)


@dataclass(frozen=True)
class Merging(Sweep):
    name = "privnet merging"
    methods = ("likelihood",)
    paired = True


def merging_view(present: Scenario) -> None:
    scenario = with_preferences(present.apart(), distribution="pair_epsilon")
    if scenario.size[1] == 1:
        st.info("This network has one layer, so there is nothing to merge.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replications = draws_input(DRAWS)
        st.caption(
            f"A pair's budget is spread over {scenario.size[1]:,} layers, or spent on one merged "
            "layer. Which keeps the communities?"
        )
    axes = (("pair_epsilon", _BUDGETS), ("merge_at_least", tuple(_NAMES)))
    run_and_show(Merging(scenario, axes, replications), _finding)


def crossing(table: pd.DataFrame, at_least: int) -> tuple[str, float | None]:
    """How one merged curve compares with layers apart, and the budget at which its lead ends."""
    table = table.assign(half=words.margins(table, "error"))
    wide = table.pivot(index="pair_epsilon", columns="merge_at_least")
    budgets = wide.index.to_numpy()
    gap = (wide.mean_error[0] - wide.mean_error[at_least]).to_numpy()  # positive: merged leads
    noise = np.hypot(wide.half[0], wide.half[at_least]).to_numpy()
    lead = np.sign(gap) * (abs(gap) > np.maximum(noise, _LEVEL))
    if not lead.any():
        return f"{_NAMES[at_least]} cannot be told from layers apart at any budget tried.", None

    first = np.flatnonzero(lead)[0]
    gap, lead = gap * lead[first], lead * lead[first]  # from here on, positive: the first leader
    merged_first = wide.mean_error[at_least].iloc[first] < wide.mean_error[0].iloc[first]
    opening = (
        f"{_NAMES[at_least]} {'beats' if merged_first else 'loses to'} layers apart from a pair's "
        f"budget of {budgets[first]:g}"
    )
    overtaken = np.flatnonzero(lead < 0)
    last = np.flatnonzero(lead[: overtaken[0] if overtaken.size else None])[-1]
    closed = 0 if overtaken.size else _LEVEL
    if not (later := np.flatnonzero(gap[last:] <= closed)).size:
        if first == len(budgets) - 1:
            return f"{opening}, the largest tried; below that, neither clearly leads.", None
        until = f" to {budgets[last]:g}" if budgets[first] < budgets[last] else ""
        unclear = ", though not clearly above that" if budgets[last] < budgets[-1] else ""
        return f"{opening}{until}{unclear}; the curves do not cross up to {budgets[-1]:g}.", None

    ends = last + later[0] - np.arange(2)
    point = float(np.exp(np.interp(closed, gap[ends], np.log(budgets[ends]))))
    then = "meet; above that, neither clearly leads"
    if overtaken.size:
        then = f"cross; above that, {'layers apart do' if merged_first else 'merging does'} better"
        if (again := np.flatnonzero(lead[overtaken[0] :] > 0)).size:
            then += f", but not at {budgets[overtaken[0] + again[0]]:g}"
    return f"{opening} to about {point:.2g}, where the curves {then}.", point


def _finding(request: Merging, job: Job) -> Finding | None:
    if (table := job.table()).empty:
        return None
    crossings = {at: crossing(table, at) for at in _NAMES if at} if job.finished else {}
    sentences = [sentence for sentence, _ in crossings.values()]
    points = {at: point for at, (_, point) in crossings.items() if point}
    n_layers = request.scenario.size[1]
    return Finding(
        title="Layers apart or merged",
        summary=sentences or ["Where the curves cross is told once all the draws are in."],
        chart=charts.merging_curves(table, _NAMES, _BUDGETS, points),
        how_to_read=(
            "Lower is better, with 95% bands; an upright line ends a lead. An edge's budget is the "
            f"pair's when merged, and 1/{n_layers} of it apart."
        ),
        readable=pd.DataFrame(
            {
                "ε of a pair": table.pair_epsilon.map(epsilon_text),
                "ε of an edge": table.pair_epsilon.where(
                    table.merge_at_least > 0, table.pair_epsilon / n_layers
                ).map(epsilon_text),
                "Published": table.merge_at_least.map(_NAMES),
                "Mean error": words.error_columns(table)["Everyone"],
                "Draws": table.replications,
            }
        ),
        table=table,
        notes=[_MEANINGS, _METHOD, words.setup(request.scenario)],
    )
