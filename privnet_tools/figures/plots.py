"""One look for every chart. The colours read on light and dark backgrounds alike."""

from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from privnet_tools.figures import palette
from privnet_tools.figures.words import PREFERENCE_AXIS as PREFERENCE_AXIS, plotly_text, shortened

GUIDE = {"color": palette.GREY, "dash": "dot", "width": 1.5}


def name_ticks(names: Sequence[str], places: Iterable[float] | None = None) -> dict[str, Any]:
    """Ticks for users' names, cut short so that a long one cannot squeeze the chart.

    Without `places` they sit at the categories of those names: Plotly would take position 1 for
    the category "1".
    """
    return {
        "tickvals": list(map(plotly_text, names) if places is None else places),
        "ticktext": [plotly_text(shortened(name, 13)) for name in names],
    }


def bar_marker(colour: str, hatching: str) -> dict[str, Any]:
    """Returns a bar's look. Its `hatching`, such as "/" or none, tells it apart without colour."""
    pattern = {
        "shape": hatching,
        "fgcolor": colour,
        "bgcolor": palette.faded(colour, 0.15),
        "size": 6,
    }
    return {"color": colour, "pattern": pattern | {"solidity": 0.45}, "line": {"color": colour}}


def figure(x_title: str, y_title: str, *, height: int = 300, **layout: Any) -> go.Figure:
    """An empty chart with labelled axes and its legend on top."""
    chart = go.Figure(
        layout={
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "xaxis": {"title": {"text": x_title}, "automargin": True},
            "yaxis": {"title": {"text": y_title}, "automargin": True},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        }
    )
    return chart.update_layout(**layout) if layout else chart
