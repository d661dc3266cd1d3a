"""Estimates for each person, beside their true values."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import plots
from privnet_tools.figures.arrangement import drawn_people
from privnet_tools.figures.words import plotly_text


def against_truth(
    chart: go.Figure,
    nodes: Sequence[str],
    truth: np.ndarray,
    estimates: Iterable[tuple[str, np.ndarray, str]],
    span: tuple[float, float] | None,
) -> go.Figure:
    """Add each (name, values, colour), and over `span` the line where they would be exact."""
    drawn = drawn_people(len(nodes))
    for position, (name, values, colour) in enumerate(estimates):
        chart.add_scatter(
            x=truth[drawn],
            y=values[drawn],
            text=[plotly_text(nodes[node]) for node in drawn],
            name=name,
            mode="markers",
            marker={
                "color": colour,
                "symbol": "x" if position % 2 else "circle",
                "size": 6,
                "opacity": 0.6,
            },
            hovertemplate="%{text}: %{y:.3~r} at %{x:.3~r}",
        )
    if span is not None:
        line = {**plots.GUIDE, "width": 2}
        chart.add_scatter(x=span, y=span, name="Exact", mode="lines", line=line, hoverinfo="skip")
    return chart


def ranks_chart(ranks: pd.DataFrame, truth: pd.DataFrame | None = None) -> go.Figure:
    """Rows of `best_connected`, with the same table of the true network if there is one."""
    rows = np.arange(len(ranks))
    chart = plots.figure(
        "Links",
        "Person",
        height=90 + 22 * len(ranks),
        xaxis_rangemode="nonnegative",
        yaxis={"autorange": "reversed", **plots.name_ticks(ranks.node.tolist(), rows)},
    )
    marks = {"Likely": (ranks.likely_degree, plots.BLUE, "circle")}
    if truth is not None:
        marks["Truth"] = truth.set_index("node").degree[ranks.node], plots.ORANGE, "x"
    chart.add_bar(
        y=rows,
        base=ranks.low,
        x=ranks.high - ranks.low,
        orientation="h",
        width=0.35,
        name="95% interval",
        marker_color=plots.faded(plots.BLUE, 0.25),
        hoverinfo="skip",
    )
    for name, (degrees, colour, symbol) in marks.items():
        chart.add_scatter(
            x=degrees,
            y=rows,
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 8},
            hovertemplate="%{x:,.0f} links",
        )
    return chart
