"""The page's charts: a table in, a figure out."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools import SETTINGS
from privnet_tools.figures import METHOD_NAMES, add_curve, palette, plots
from privnet_tools.studies import margin
from privnet_tools.studies.paper import PAPER_ERRORS, theory

_ERROR_AXIS = "People misplaced (Hamming error)"
_SHARE_AXIS = "Share who are private (β)"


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
        line = {"color": plots.GREY, "dash": palette.curve(method).dash}
        chart.add_scatter(x=[None], y=[None], mode="lines", line=line, name=METHOD_NAMES[method])
    return chart


def friendfeed_chart(table: pd.DataFrame) -> go.Figure:
    """The paper's Table 1, beside whatever has been measured so far."""
    chart = _error_figure(_SHARE_AXIS).update_xaxes(tickformat=".0%", dtick=0.02)
    chart.add_scatter(
        x=list(PAPER_ERRORS),
        y=list(PAPER_ERRORS.values()),
        name="The paper, on FriendFeed",
        mode="lines+markers",
        line=palette.curve("original").line,
        marker=palette.curve("original").marker,
        showlegend=True,
    )
    if not table.empty:
        _add_methods(chart, table, "private_share")
    return chart


def rate_chart(table: pd.DataFrame) -> go.Figure:
    chart = _error_figure("Theorem 1's rate (log scale, no constant)")
    chart.update_xaxes(type="log", dtick="D2", minorloglabels="complete")
    for position, (varied, curve) in enumerate(table.groupby("varied", sort=False)):
        name, look = SETTINGS[str(varied)].label, palette.curve("", position)
        half = margin(curve["std_error"], curve["replications"])
        chart.add_scatter(
            x=np.exp(curve["mean_log_rate"]),
            y=curve["mean_error"],
            error_y={"array": half, "thickness": 1, "width": 0},
            text=curve["value"],
            name=name,
            mode="lines+markers",
            line=look.line,
            marker=look.marker,
            hovertemplate=f"{name}: %{{text}}<br>rate %{{x:.3g}}, error %{{y:.1%}}<extra></extra>",
            showlegend=True,
        )
    return chart.update_yaxes(range=[0, min(1, 1.2 * table["mean_error"].max() + 0.01)])


def alike_chart(n_nodes: int, n_layers: int, sparsity: float, level: float) -> go.Figure:
    """Corollary 1 (1) as n grows, with the scenario's own place."""
    sizes = np.geomspace(10, 100_000, 60)
    levels = [theory.alike_threshold(theory.information(n, n_layers, sparsity)) for n in sizes]
    chart = plots.figure("People (n, log scale)", plots.PREFERENCE_AXIS)
    chart.update_xaxes(type="log", dtick=1).update_yaxes(range=[0, 1.03])
    return _with_threshold(chart, sizes, np.array(levels), (n_nodes, level))


def camps_chart(information: float, camp: tuple[float, float] | None) -> go.Figure:
    """Corollary 1 (2), with the scenario's private share and level if it has two camps."""
    levels = np.linspace(0, 1, 101) ** 2
    shares = [theory.share_threshold(information, level) for level in levels]
    chart = plots.figure("Their preference (α; 0 private, 1 open)", _SHARE_AXIS)
    chart.update_yaxes(tickformat=".0%", range=[0, 1.03])
    return _with_threshold(chart, levels, np.array(shares), camp[::-1] if camp else None)


def _with_threshold(
    chart: go.Figure, x: np.ndarray, y: np.ndarray, own: tuple[float, float] | None
) -> go.Figure:
    chart.add_scatter(x=x, y=y, mode="lines", name="Threshold", line={"color": plots.GREY})
    if own:
        marker = {"color": plots.ORANGE, "size": 12}
        chart.add_scatter(x=own[:1], y=own[1:], mode="markers", name="This scenario", marker=marker)
    return chart


def _error_figure(x_title: str, height: int = 300) -> go.Figure:
    chart = plots.figure(x_title, _ERROR_AXIS, height=height)
    return chart.update_yaxes(tickformat=".2~%", rangemode="nonnegative")


def _add_methods(chart: go.Figure, table: pd.DataFrame, x: str) -> None:
    for method, own in table.groupby("method", sort=False):
        add_curve(chart, own, x, name=METHOD_NAMES[str(method)], look=palette.curve(str(method)))
