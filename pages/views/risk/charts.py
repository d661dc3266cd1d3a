"""Data in, figure out."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts import plots
from pages.charts.people import against_truth
from privnet_tools.risk import Recovery, Roc

_BINS = 16
_ROC_POINTS = 200


def budget_spread(typical: np.ndarray, weakest: np.ndarray, person: int) -> go.Figure:
    """Each person's budgets as histograms, with a bar apart for the infinite ones."""
    budgets = np.r_[typical, weakest]
    finite = budgets[np.isfinite(budgets)]
    edges = np.linspace(0, finite.max(initial=0) or 1, _BINS + 1)
    width, apart = edges[1], edges[-1] * 1.25
    chart = plots.figure(
        "Edge budget (ε)", "People", height=280, bargap=0.15, xaxis_range=[0, edges[-1]]
    )
    ranges = [f"ε from {start:.3g} to {start + width:.3g}" for start in edges[:-1]]
    for name, values, look, height in (
        ("median edge", typical, plots.bar_marker(plots.BLUE, ""), 1.0),
        ("least protected edge", weakest, plots.bar_marker(plots.ORANGE, "/"), 0.88),
    ):
        own = min(values[person], apart)
        chart.add_vline(own, y1=height - 0.1, line={"color": plots.GREY, "dash": "dash"})
        chart.add_annotation(
            text=f"<b>This person's</b> {name.removesuffix(' edge')}",
            x=own,
            xanchor=("left", "center", "right")[min(int(3 * own / edges[-1]), 2)],
            y=height,
            yref="paper",
            showarrow=False,
        )
        chart.add_bar(
            x=[*(edges[:-1] + width / 2), apart],
            y=[*np.histogram(values[np.isfinite(values)], edges)[0], np.isinf(values).sum()],
            customdata=[*ranges, "not protected"],
            name=f"People's {name}",
            marker=look,
            hovertemplate="%{y} people: %{customdata}<extra></extra>",
        )
    chart.update_yaxes(range=[0, 1.45 * max(max(bars.y) for bars in chart.data)])  # room for labels
    if len(finite) < len(budgets):
        ticks = edges[:: _BINS // 4]
        chart.update_xaxes(
            range=[0, apart + 2 * width],
            tickvals=[*ticks, apart],
            ticktext=[*(f"{tick:.2g}" for tick in ticks), "not<br>protected"],
            tickangle=0,
        )
    return chart


def roc_chart(limit: Roc, own: Recovery | None, everyone: Recovery | None) -> go.Figure:
    """One person's limit and measured curves, and everyone's for comparison."""
    shares = {"tickformat": ".0%", "range": [-0.02, 1.02], "dtick": 0.25}
    chart = plots.figure("Non-edges taken for edges", "True edges found", height=370)
    chart.update_xaxes(shares).update_yaxes(shares)
    chart.add_scatter(x=[0, 1], y=[0, 1], mode="lines", line=plots.GUIDE, name="Guessing")
    curves: list[tuple[str, Roc, dict]] = [
        ("This person's limit", limit, {"color": plots.GREY, "dash": "longdash"})
    ]
    if own:
        curves += [
            ("This person: entry alone", own.entry_alone, {"color": plots.BLUE, "dash": "dash"}),
            ("This person: all clues", own.all_clues, {"color": plots.ORANGE, "width": 3}),
        ]
    if everyone:
        look = {"color": plots.GREEN, "dash": "dashdot"}
        curves.append(("Everyone: all clues", everyone.all_clues, look))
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


def preference_guesses(
    nodes: Sequence[str], actual: np.ndarray, guessed: np.ndarray, person: int
) -> go.Figure:
    chart = plots.figure(plots.PREFERENCE_AXIS, "Guess from flipped edges", showlegend=False)
    chart.update_xaxes(range=[-0.02, 1.02]).update_yaxes(range=[-0.04, 1.04])
    against_truth(chart, nodes, actual, [("Guess", guessed, plots.BLUE)], span=(0, 1))
    place = {"x": actual[person], "y": guessed[person], "ay": 40 if guessed[person] > 0.5 else -40}
    return chart.add_annotation(
        text="<b>This person</b>", arrowcolor=plots.ORANGE, arrowhead=2, **place
    )
