"""People as dots, an estimate against its true value."""

from collections.abc import Iterable, Sequence

import numpy as np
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
