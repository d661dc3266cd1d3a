"""People as dots, an estimate against its true value."""

from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go

from pages.charts import plots
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools.reports import (
    Grouping,
    drawn_people,
    palette,
    plotly_text,
    shortened,
)


def person_hover(name: str, groups: Grouping, code: int, preference: float) -> str:
    group = plotly_text(groups.name_of(code))
    return f"{plotly_text(name)}<br>{groups.kind}: {group}<br>preference: {preference:.2f}"


def add_people(
    chart: go.Figure,
    places: np.ndarray,
    members: np.ndarray,
    nodes: Sequence[str],
    groups: Grouping,
    preferences: np.ndarray,
    sizes: np.ndarray,
    *,
    in_legend: bool = True,
) -> None:
    """Add `members` as dots with their group's colour and shape. `places` has a row for each."""
    codes = groups.codes[members]
    for code in sorted(np.unique(codes)[:MAX_COMMUNITIES], key=lambda code: code < 0):
        own = members[codes == code]
        chart.add_scatter(
            x=places[codes == code, 0],
            y=places[codes == code, 1],
            mode="markers",
            name=plotly_text(shortened(groups.name_of(code), 24)),
            showlegend=False,
            meta=plots.IN_FILE_LEGEND if in_legend else None,
            marker=palette.group(code).marker
            | {"size": sizes[own], "opacity": 1, "line_width": int(code < 0)},
            hovertext=[person_hover(nodes[i], groups, code, preferences[i]) for i in own],
            hoverinfo="text",
        )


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
