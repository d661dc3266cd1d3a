"""Data in, figure out."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from privnet_tools.figures import against_truth, palette, plots
from privnet_tools.risk import Recovery, Roc

_BINS = 16
_ROC_POINTS = 200


def budget_spread(weakest: np.ndarray, person: int) -> go.Figure:
    """A histogram of each person's largest budget, with a bar apart for the infinite ones."""
    finite = weakest[np.isfinite(weakest)]
    counts, edges = np.histogram(finite, _BINS, (0, finite.max(initial=0) or 1))
    width, apart, n_exposed = edges[1], edges[-1] * 1.25, len(weakest) - len(finite)
    chart = plots.figure("Budget (ε) of a person's least protected pair", "People", height=260)
    chart.add_bar(
        x=[*(edges[:-1] + width / 2), apart],
        y=[*counts, n_exposed],
        marker_color=palette.BLUE,
        hovertemplate="%{y} people<extra></extra>",
    )
    own, ticks = min(weakest[person], apart), edges[:: _BINS // 4]
    chart.add_vline(own, line={"color": palette.ORANGE, "dash": "dash"})
    side = "left" if own < edges[-1] / 2 else "right"
    chart.add_annotation(
        text="<b>This person</b>", x=own, xanchor=side, y=1, yref="paper", showarrow=False
    )
    chart.update_yaxes(range=[0, 1.25 * max(*counts, n_exposed)])  # room for the label
    return chart.update_xaxes(
        range=[-width / 4, apart + 2 * width if n_exposed else edges[-1] + width / 4],
        tickvals=[*ticks, apart],
        ticktext=[*(f"{tick:.2g}" for tick in ticks), "not<br>protected"],
        tickangle=0,
    )


def roc_chart(limit: Roc, own: Recovery | None, everyone: Recovery | None) -> go.Figure:
    """One person's limit and measured curves, and everyone's for comparison."""
    shares = {"tickformat": ".0%", "range": [-0.02, 1.02], "dtick": 0.25}
    chart = plots.figure("Unlinked pairs taken for links", "True links found", height=370)
    chart.update_xaxes(shares).update_yaxes(shares)
    chart.add_scatter(x=[0, 1], y=[0, 1], mode="lines", line=plots.GUIDE, name="Guessing")
    curves: list[tuple[str, Roc, dict]] = [
        ("The best from the link alone", limit, {"color": palette.GREY, "dash": "longdash"})
    ]
    if own:
        curves.append(("This person's links", own.all_clues, {"color": palette.ORANGE, "width": 3}))
    if everyone:
        look = {"color": palette.GREEN, "dash": "dashdot"}
        curves.append(("Everyone's links", everyone.all_clues, look))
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
    chart = plots.figure(plots.PREFERENCE_AXIS, "Guess from flipped links", showlegend=False)
    chart.update_xaxes(range=[-0.02, 1.02]).update_yaxes(range=[-0.04, 1.04])
    against_truth(chart, nodes, actual, guessed)
    place = {"x": actual[person], "y": guessed[person], "ay": 40 if guessed[person] > 0.5 else -40}
    return chart.add_annotation(
        text="<b>This person</b>", arrowcolor=palette.ORANGE, arrowhead=2, **place
    )
