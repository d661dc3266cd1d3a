"""The page's charts: a table in, a figure out."""

from dataclasses import dataclass, replace

import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import METHOD_NAMES, add_curve, palette, plots
from privnet_tools.studies.paper import PAPER_ERRORS


@dataclass(frozen=True)
class Panel:
    """One of the paper's figures: which rows it shows, along what, and what tells curves apart."""

    title: str
    rows: str
    x: str
    x_title: str
    curves: str | None = None
    curve_name: str = ""
    log_x: bool = False


def example_chart(table: pd.DataFrame, panel: Panel) -> go.Figure:
    chart = _error_figure(panel.x_title, height=360)
    rows = table.query(panel.rows)
    chart.update_xaxes(type="log" if panel.log_x else "linear", tickvals=rows[panel.x].unique())
    if panel.curves is None:
        _add_methods(chart, rows, panel.x)
        for method, own in rows.groupby("method", sort=False):
            name = f"{METHOD_NAMES[str(method)]}, unflipped"
            flipped = palette.curve(str(method))
            look = palette.Look(
                flipped.colour, f"{flipped.symbol}-open", palette.curve("original").dash
            )
            add_curve(chart, own, panel.x, name=name, look=look, of="unflipped_error")
        return chart
    # A colour and a shape for each value, and a dash for each method.
    for place, (value, curve) in enumerate(rows.groupby(panel.curves)):
        for position, (method, own) in enumerate(curve.groupby("method", sort=False)):
            name = f"{panel.curve_name} = {value}"
            look = replace(palette.group(place), dash=palette.curve(str(method)).dash)
            add_curve(chart, own, panel.x, name=name, look=look, in_legend=not position)
            chart.data[-1].hovertemplate += f"<extra>{name}, {METHOD_NAMES[str(method)]}</extra>"
    for method in rows["method"].unique():
        line = {"color": palette.GREY, "dash": palette.curve(method).dash}
        chart.add_scatter(x=[None], y=[None], mode="lines", line=line, name=METHOD_NAMES[method])
    return chart


def friendfeed_chart(table: pd.DataFrame) -> go.Figure:
    """The paper's Table 1, beside whatever has been measured so far."""
    chart = _error_figure("Share who are private").update_xaxes(tickformat=".0%", dtick=0.02)
    chart.add_scatter(
        x=list(PAPER_ERRORS),
        y=list(PAPER_ERRORS.values()),
        name="The paper, on FriendFeed",
        line=palette.curve("original").line,
        showlegend=True,
    )
    _add_methods(chart, table, "private_share")
    return chart


def rate_chart(lines: pd.DataFrame, measured: pd.DataFrame, threshold: float) -> go.Figure:
    """`lines` has the prediction and the scaled rate at each number of people in its index."""
    chart = _error_figure("People (log scale)", height=340)
    for (name, line), look in zip(lines.items(), ("predicted", "original"), strict=True):
        chart.add_scatter(
            x=line.index, y=line, name=name, mode="lines", line=palette.curve(look).line
        )
    _add_methods(chart, measured, "n_nodes")
    if lines.index[0] < threshold < lines.index[-1]:
        shade = {
            "fillcolor": palette.faded(palette.GREY, 0.15),
            "line_width": 0,
            "showlegend": True,
        }
        chart.add_vrect(lines.index[0], threshold, name="No recovery", **shade)
    return chart.update_xaxes(type="log", dtick="D2", minorloglabels="complete").update_yaxes(
        range=[0, 1]
    )


def _error_figure(x_title: str, height: int = 300) -> go.Figure:
    chart = plots.figure(x_title, "People misplaced", height=height)
    return chart.update_yaxes(tickformat=".2~%", rangemode="nonnegative")


def _add_methods(chart: go.Figure, table: pd.DataFrame, x: str) -> None:
    if table.empty:
        return
    for method, own in table.groupby("method", sort=False):
        add_curve(chart, own, x, name=METHOD_NAMES[str(method)], look=palette.curve(str(method)))
