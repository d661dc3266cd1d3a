"""A study of two settings, as a map for each of its series."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures.study_parts import axis_title, error_title, margins, panels, series_of

_BOUNDARY_LINE = {"color": "#FF5C39", "width": 4}


def study_maps(
    table: pd.DataFrame, axes: Mapping[str, Sequence[float]], of: str, boundary: float | None
) -> go.Figure:
    """A panel a method, on one colour scale. Cells that have not run yet are blank."""
    (x, xs), (y, ys) = ((name, sorted(values)) for name, values in axes.items())
    methods = series_of(table.assign(mean=table[f"mean_{of}"], half=margins(table, of)))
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
        name = f"Boundary: {boundary * 100:g}% error"
        chart.add_scatter(x=[None], y=[None], name=name, mode="lines", line=_BOUNDARY_LINE)
    for update, values in (chart.update_xaxes, xs), (chart.update_yaxes, ys):
        update(type="category", range=[-0.5, len(values) - 0.5], showgrid=False)
    # The colour bar lies under the panels, since beside them it takes a third of a phone's width.
    title = {"text": error_title(of), "side": "bottom"}
    bar: dict[str, object] = {
        "orientation": "h",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "len": 0.6,
    }
    bar |= {"tickformat": ".0%", "thickness": 8, "title": title}
    # Plotly ignores one end of a scale without the other, and a poor best cell would look good.
    ends = {"cmin": 0, "cmax": max([0.01, *table[f"mean_{of}"].dropna()])}
    return chart.update_layout(
        coloraxis={"colorscale": "Cividis", **ends, "colorbar": bar},
        showlegend=boundary is not None,
        margin_b=130,
    )


def _outline(errors: np.ndarray, boundary: float) -> str:
    """An SVG path along each edge between a cell within the boundary and one beyond it."""
    is_within = np.where(np.isnan(errors), np.nan, errors <= boundary)
    upright, level = (np.argwhere(np.abs(np.diff(is_within, axis=axis)) == 1) for axis in (1, 0))
    strokes = [f"M{x + 0.5},{y - 0.5}L{x + 0.5},{y + 0.5}" for y, x in upright]
    strokes += [f"M{x - 0.5},{y + 0.5}L{x + 0.5},{y + 0.5}" for y, x in level]
    return "".join(strokes) or "M0,0"
