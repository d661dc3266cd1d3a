"""Estimates for each person, beside their true values."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette, plots
from privnet_tools.figures.arrangement import drawn_people
from privnet_tools.figures.words import plotly_text


def against_truth(
    chart: go.Figure, nodes: Sequence[str], truth: np.ndarray, guesses: np.ndarray
) -> go.Figure:
    """Add each person's guess, from 0 to 1, and the line where the guesses would be exact."""
    drawn = drawn_people(len(nodes))
    return chart.add_scatter(
        x=truth[drawn],
        y=guesses[drawn],
        text=[plotly_text(nodes[node]) for node in drawn],
        name="Guess",
        mode="markers",
        marker_color=palette.faded(palette.BLUE, 0.6),
        hovertemplate="%{text}: %{y:.2~r} at %{x:.2~r}",
    ).add_scatter(x=(0, 1), y=(0, 1), name="Exact", mode="lines", line=plots.GUIDE)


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
    marks = {"Likely": (ranks.likely_degree, palette.BLUE, "circle")}
    if truth is not None:
        marks["Truth"] = truth.set_index("node").degree[ranks.node], palette.ORANGE, "x"
    chart.add_bar(
        y=rows,
        base=ranks.low,
        x=ranks.high - ranks.low,
        orientation="h",
        width=0.35,
        name="95% interval",
        marker_color=palette.faded(palette.BLUE, 0.25),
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
