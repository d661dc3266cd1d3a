"""People as dots, an estimate against its true value."""

from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts import plots
from pages.charts.text import plotly_text
from privnet_tools.reports import (
    Grouping,
    drawn_people as drawn_people,
    thinning_note as thinning_note,
)


def person_hover(name: str, groups: Grouping, code: int, preference: float) -> str:
    group = plotly_text(groups.name_of(code))
    return f"{plotly_text(name)}<br>{groups.kind}: {group}<br>preference: {preference:.2f}"


def against_truth(
    chart: go.Figure,
    nodes: Sequence[str],
    truth: np.ndarray,
    estimates: Iterable[tuple[str, np.ndarray, str]],
    span: tuple[float, float] | None,
) -> go.Figure:
    """Add each (name, values, colour), and over `span` the line where they would be exact."""
    drawn = drawn_people(len(nodes))
    for name, values, colour in estimates:
        chart.add_scatter(
            x=truth[drawn],
            y=values[drawn],
            text=[plotly_text(nodes[node]) for node in drawn],
            name=name,
            mode="markers",
            marker={"color": colour, "size": 6, "opacity": 0.6},
            hovertemplate="%{text}: %{y:.3~r} at %{x:.3~r}",
        )
    if span is not None:
        line = {**plots.GUIDE, "width": 2}
        chart.add_scatter(x=span, y=span, name="Exact", mode="lines", line=line, hoverinfo="skip")
    return chart
