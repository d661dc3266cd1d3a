"""Data in, figure out."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts import plots
from pages.charts.people import against_truth
from privnet_core import edge_epsilon
from privnet_tools.risk import CONFIDENCE, Audit, Recovery, Roc

_BUDGET_AXIS = "Edge budget (ε)"
_BINS = 16
_ROC_POINTS = 200
_LIMIT = {"color": plots.GREY, "dash": "dash", "width": 2}


def budget_spread(typical: np.ndarray, weakest: np.ndarray) -> go.Figure:
    """Each person's budgets as histograms, with a bar apart for the infinite ones."""
    budgets = np.r_[typical, weakest]
    finite = budgets[np.isfinite(budgets)]
    edges = np.linspace(0, finite.max(initial=0) or 1, _BINS + 1)
    width, apart = edges[1], edges[-1] * 1.25
    chart = plots.figure(_BUDGET_AXIS, "People", bargap=0.15, xaxis_range=[0, edges[-1]])
    ranges = [f"ε from {start:.3g} to {start + width:.3g}" for start in edges[:-1]]
    for name, values, colour in (
        ("Their typical edge", typical, plots.BLUE),
        ("Their least protected edge", weakest, plots.ORANGE),
    ):
        chart.add_bar(
            x=[*(edges[:-1] + width / 2), apart],
            y=[*np.histogram(values[np.isfinite(values)], edges)[0], np.isinf(values).sum()],
            customdata=[*ranges, "not protected"],
            name=name,
            marker_color=colour,
            hovertemplate="%{y} people: %{customdata}<extra></extra>",
        )
    if len(finite) < len(budgets):
        ticks = edges[:: _BINS // 4]
        chart.update_xaxes(
            range=[0, apart + 2 * width],
            tickvals=[*ticks, apart],
            ticktext=[*(f"{tick:.2g}" for tick in ticks), "not<br>protected"],
            tickangle=0,
        )
    return chart


def dependence(own: float, other: float, most_people: np.ndarray) -> go.Figure:
    """One person's budget against the other's preference. Infinite budgets are not drawn."""
    chart = plots.figure(
        "The other's preference (0 private, 1 open)",
        _BUDGET_AXIS,
        xaxis_range=[-0.02, 1.02],
        yaxis_rangemode="nonnegative",
    )
    others = np.union1d(np.linspace(0, 1, 101), [other])
    hover = "ε = %{y:.3g} at %{x:.2f}<extra></extra>"
    for name, x, style in (
        ("This person", others, {"mode": "lines", "line_color": plots.INK}),
        ("This edge", np.array([other]), {"mode": "markers", "marker_size": 12}),
    ):
        x = x[own * x < 1]
        chart.add_scatter(x=x, y=edge_epsilon(own, x), name=name, hovertemplate=hover, **style)
    chart.update_traces(marker_color=plots.ORANGE)
    return chart.add_vrect(
        *most_people,
        fillcolor=plots.faded(plots.GREY, 0.15),
        line={"color": plots.faded(plots.GREY, 0.3), "width": 1},
        name="90% of people",
        showlegend=True,
    )


def roc_chart(limit: Roc, recovery: Recovery | None) -> go.Figure:
    shares = {"tickformat": ".0%", "range": [-0.02, 1.02], "dtick": 0.5}
    chart = plots.figure(
        "Non-edges taken for edges", "True edges found", height=250, showlegend=False
    )
    chart.update_xaxes(shares).update_yaxes(shares)
    chart.add_scatter(x=[0, 1], y=[0, 1], mode="lines", line=plots.GUIDE, hoverinfo="skip")
    curves = [("Limit set by ε", limit, _LIMIT)]
    if recovery is not None:
        curves += [
            ("Entry alone", recovery.entry_alone, {"color": plots.BLUE}),
            ("All clues", recovery.all_clues, {"color": plots.ORANGE}),
        ]
    for name, roc, line in curves:
        drawn = np.unique(np.linspace(0, len(roc.hits) - 1, _ROC_POINTS).round().astype(int))
        chart.add_scatter(
            x=roc.false_alarms[drawn],
            y=roc.hits[drawn],
            name=name,
            mode="lines",
            line=line,
            hovertemplate="%{y:.0%} found, %{x:.0%} false alarms",
        )
    return chart


def preference_guesses(nodes: Sequence[str], actual: np.ndarray, guessed: np.ndarray) -> go.Figure:
    chart = plots.figure(plots.PREFERENCE_AXIS, "Guess from flipped edges", showlegend=False)
    chart.update_xaxes(range=[-0.02, 1.02]).update_yaxes(range=[-0.04, 1.04])
    return against_truth(chart, nodes, actual, [("Guess", guessed, plots.BLUE)], span=(0, 1))


def audit_chart(audits: Sequence[Audit], stated: float) -> go.Figure:
    trials = [audit.trials for audit in audits]
    measured = np.array([audit.epsilon for audit in audits])
    low, high = np.array([audit.interval() for audit in audits]).T
    chart = plots.figure(
        "Tries, with the edge and without", _BUDGET_AXIS, height=260, showlegend=True
    )
    chart.update_xaxes(type="log", dtick=1, tickformat=",")
    bounded = np.isfinite(high)
    chart.add_scatter(
        x=np.compress(bounded, trials),
        y=measured[bounded],
        error_y={
            "array": high[bounded] - measured[bounded],
            "arrayminus": (measured - low)[bounded],
        },
        name=f"Measured, with its {CONFIDENCE:.0%} interval",
        mode="markers",
        marker={"color": plots.BLUE, "size": 8},
    )
    chart.add_scatter(
        x=np.compress(~bounded, trials),
        y=low[~bounded],
        name="At least",
        mode="markers",
        marker={"color": plots.BLUE, "size": 10, "symbol": "triangle-up"},
    )
    if math.isfinite(stated):
        chart.add_scatter(
            x=trials, y=[stated] * len(trials), name="Stated", line=_LIMIT, mode="lines"
        )
    return chart.update_traces(hovertemplate="%{y:.3g} after %{x:,}<extra></extra>")
