"""The error over two settings as a map: a study's, or the predicted one."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import plots
from privnet_tools.figures.study_parts import axis_title, error_title, margins, panels, series_of
from privnet_tools.figures.words import percent

_BOUNDARY_LINE = {"color": "#FF5C39", "width": 3}
_THRESHOLD_LINE = {"color": "#D633B5", "width": 3, "dash": "dash"}
_RIM = {"color": "white", "width": 1.5}


def study_maps(
    table: pd.DataFrame, axes: Mapping[str, Sequence[float]], of: str, boundary: float | None
) -> go.Figure:
    """A panel a method, on one colour scale. Cells that have not run yet are blank."""
    (x, xs), (y, ys) = ((name, sorted(values)) for name, values in axes.items())
    methods = series_of(table.assign(mean=table[f"mean_{of}"], half=margins(table, of).fillna(0)))
    titles, n_rows = [name for name, *_ in methods], math.ceil(len(methods) / 2)
    chart = panels(titles, axis_title(x), axis_title(y), 2, 175 + 250 * n_rows)
    ticks = {"x": [f"{value:g}" for value in xs], "y": [f"{value:g}" for value in ys]}
    for position, (name, _, rows) in enumerate(methods):
        panel = {"row": position // 2 + 1, "col": position % 2 + 1}
        mean, half = (
            rows.pivot(index=y, columns=x, values=column).reindex(index=ys, columns=xs)
            for column in ("mean", "half")
        )
        chart.add_heatmap(
            **ticks,
            z=mean,
            name=name,
            customdata=half,
            text=mean.map(lambda error: "" if pd.isna(error) else f"{error * 100:.0f}"),
            texttemplate="%{text}",
            hovertemplate="%{x}, %{y}: %{z:.1%} ± %{customdata:.1%}<extra></extra>",
            hoverongaps=False,
            coloraxis="coloraxis",
            xgap=1,
            ygap=1,
            **panel,
        )
        if boundary is not None:
            path = _outline(mean.to_numpy(), boundary)
            chart.add_shape(type="path", path=path, line=_BOUNDARY_LINE, **panel)
    if boundary is not None:  # an empty trace, because the legend would show a path as a hexagon
        name = f"Target: {percent(boundary)}"
        chart.add_scatter(x=[None], y=[None], name=name, mode="lines", line=_BOUNDARY_LINE)
    for update, values in (chart.update_xaxes, xs), (chart.update_yaxes, ys):
        update(type="category", range=[-0.5, len(values) - 0.5], showgrid=False)
    _colour(chart, of, table[f"mean_{of}"])
    return chart.update_layout(showlegend=boundary is not None, margin_b=130)


def predicted_map(
    cells: pd.DataFrame, of: str, target: float, here: Sequence[float], measured: pd.DataFrame
) -> go.Figure:
    """The predicted errors, with the threshold and the target as lines.

    `cells` has the two settings as its first columns, then errors and the strongest `signal`.
    `measured` is a sweep over the same settings. `here` is a place to mark. Both may be empty.
    """
    x, y = cells.columns[:2]
    errors, signal = (cells.pivot(index=y, columns=x, values=name) for name in (of, "signal"))
    axes = {"x": errors.columns, "y": errors.index}
    chart = plots.figure(axis_title(x), axis_title(y), height=400, showlegend=True)
    chart.add_heatmap(
        **axes,
        z=errors,
        coloraxis="coloraxis",
        hovertemplate="%{x}, %{y}: %{z:.1%} predicted<extra></extra>",
    )
    lines = {
        "Threshold of recovery": (signal**0.25, 1, _THRESHOLD_LINE),  # The root is nearly linear.
        f"Target: {percent(target)}": (errors, target, _BOUNDARY_LINE),
    }
    for name, (z, level, line) in lines.items():
        contours = {"coloring": "none", "start": level, "end": level}
        chart.add_contour(**axes, z=z, contours=contours, line=line, name=name, hoverinfo="skip")
    # Unseen points take the clicks, since they tell which cell was meant.
    points = {"mode": "markers", "cliponaxis": False, "hoverinfo": "skip"}
    places = cells[[x, y]].to_numpy().tolist()
    chart.add_scatter(
        x=cells[x], y=cells[y], customdata=places, opacity=0, showlegend=False, **points
    )
    if len(measured):
        rows = measured[measured.method == "likelihood"].dropna(subset=f"mean_{of}")
        mean = rows[f"mean_{of}"]
        chart.add_scatter(
            **points | {"mode": "markers+text"},
            x=rows[x],
            y=rows[y],
            name="Simulated (%)",
            text=(100 * mean).round(),
            textfont_color=np.where(mean > cells[of].max() / 2, "black", "white"),
            marker={"color": mean, "coloraxis": "coloraxis", "size": 24, "line": _RIM},
        )
    if here:
        marker = {"symbol": "star", "size": 18, "color": "white", "line": _RIM | {"color": "black"}}
        chart.add_scatter(x=here[:1], y=here[1:], name="You are here", marker=marker, **points)
    for update, values in (chart.update_xaxes, axes["x"]), (chart.update_yaxes, axes["y"]):
        half_cell = np.ptp(values) / max(2 * len(values) - 2, 1) or 0.5
        update(range=[values[0] - half_cell, values[-1] + half_cell], zeroline=False)
    return _colour(chart, of, cells[of]).update_layout(margin_b=100)


def _colour(chart: go.Figure, of: str, errors: pd.Series) -> go.Figure:
    """Set the scale. Its bar lies underneath, since at the side it takes a third of a phone."""
    bar = {
        "orientation": "h",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "len": 0.6,
        "tickformat": ".0%",
        "thickness": 8,
        "title": {"text": error_title(of), "side": "bottom"},
    }
    # Plotly ignores one end of a scale without the other, and a poor best cell would look good.
    ends = {"cmin": 0, "cmax": max([0.01, *errors.dropna()])}
    return chart.update_layout(coloraxis={"colorscale": "Cividis", **ends, "colorbar": bar})


def _outline(errors: np.ndarray, boundary: float) -> str:
    """An SVG path along each edge between a cell within the boundary and one beyond it."""
    is_within = np.where(np.isnan(errors), np.nan, errors <= boundary)
    upright, level = (np.argwhere(np.abs(np.diff(is_within, axis=axis)) == 1) for axis in (1, 0))
    strokes = [f"M{x + 0.5},{y - 0.5}L{x + 0.5},{y + 0.5}" for y, x in upright]
    strokes += [f"M{x - 0.5},{y + 0.5}L{x + 0.5},{y + 0.5}" for y, x in level]
    return "".join(strokes) or "M0,0"
