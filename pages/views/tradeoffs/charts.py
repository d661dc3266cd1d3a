"""Data in, figure out."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from pages.charts import plots
from pages.charts.curves import add_curve
from pages.charts.text import METHOD_NAMES
from pages.views.tradeoffs.words import WHOSE, margins
from privnet_tools import SETTINGS


def curves(table: pd.DataFrame, x: str, of: str = "error", *, along: Sequence[float]) -> go.Figure:
    """Each method's mean error against one setting, on an axis with room for all of `along`."""
    chart = _error_axes(x, of).update_xaxes(autorangeoptions_include=[min(along), max(along)])
    for method, rows in table.groupby("method", sort=False):
        colour = plots.METHOD_COLOURS[method]
        add_curve(chart, rows, x, name=METHOD_NAMES[method], colour=colour, of=of)
    return chart


def mark_present(chart: go.Figure, value: float) -> None:
    chart.add_vline(
        value, line=plots.GUIDE, annotation_text=" sidebar", annotation_position="top right"
    )


def heat_maps(table: pd.DataFrame, axes: Mapping[str, Iterable[float]], of: str) -> go.Figure:
    """A panel a method, on one colour scale. Cells that have not run yet are blank."""
    (x, xs), (y, ys) = ((name, list(values)) for name, values in axes.items())
    chart = _panels(METHOD_NAMES.values(), _axis_title(x), _axis_title(y), height=360)
    table = table.assign(mean=table[f"mean_{of}"], half=margins(table, of).fillna(0))
    for column, method in enumerate(METHOD_NAMES, start=1):
        rows = table[table.method == method]
        mean, half = (
            rows.pivot(index=y, columns=x, values=name).reindex(index=ys, columns=xs)
            for name in ("mean", "half")
        )
        chart.add_heatmap(
            x=[f"{value:g}" for value in xs],
            y=[f"{value:g}" for value in ys],
            z=mean,
            customdata=half,
            text=mean.map(lambda error: "" if pd.isna(error) else f"{error * 100:.0f}"),
            texttemplate="%{text}",
            hovertemplate="%{x}, %{y}: %{z:.1%} ± %{customdata:.1%}<extra></extra>",
            hoverongaps=False,
            coloraxis="coloraxis",
            xgap=1,
            ygap=1,
            row=1,
            col=column,
        )
    chart.update_xaxes(type="category").update_yaxes(type="category")
    bar = {"tickformat": ".0%", "thickness": 10, "title": {"text": "Error"}}
    return chart.update_layout(coloraxis={"colorscale": "Cividis", "cmin": 0, "colorbar": bar})


def error_bars(table: pd.DataFrame, labels: pd.Series) -> go.Figure:
    """A row for each label, and a panel each for everyone, the private and the open."""
    titles = (label.removesuffix(" people") for label in WHOSE.values())
    chart = _panels(titles, "Mean error (%)", "", height=130 + 38 * labels.nunique())
    longest = 0.0
    for column, of in enumerate(WHOSE, start=1):
        for method, rows in table.groupby("method", sort=False):
            mean, half = 100 * rows[f"mean_{of}"], 100 * margins(rows, of).fillna(0)
            longest = max(longest, (mean + half).fillna(0).max())
            chart.add_bar(
                y=labels[rows.index],
                x=mean,
                error_x={"array": half, "color": plots.GREY, "thickness": 1.5, "width": 2},
                orientation="h",
                name=METHOD_NAMES[method],
                legendgroup=method,
                showlegend=column == 1,
                marker_color=plots.faded(plots.METHOD_COLOURS[method], 0.6),
                hovertemplate="%{x:.1f}% ± %{error_x.array:.1f}",
                row=1,
                col=column,
            )
    # One scale for all panels, ending short of 100 so that no two tick labels meet.
    chart.update_xaxes(range=[0, min(longest + 2, 99.9)], showgrid=True, tickangle=0)
    chart.update_yaxes(type="category", autorange="reversed")
    return chart.update_layout(legend={"y": 1, "yref": "container", "yanchor": "top"}, margin_t=55)


def _panels(titles: Iterable[str], x_title: str, y_title: str, *, height: int) -> go.Figure:
    """Side by side on one y axis, with one x title under them all."""
    titles = list(titles)
    chart = plots.figure("", y_title, height=height, margin={"t": 30, "b": 65})
    chart.set_subplots(
        1,
        len(titles),
        shared_yaxes=True,
        subplot_titles=titles,
        x_title=x_title,
        horizontal_spacing=0.07,
    )
    chart.layout.annotations[-1].yshift = -42  # below tick labels that a phone turns upright
    return chart.update_annotations(font_size=13)


def _axis_title(name: str) -> str:
    label = SETTINGS[name].label
    return (
        f"{label.removesuffix(' (f)')} (0 private, 1 open)"
        if "preference" in label.lower()
        else label
    )


def _error_axes(x: str, of: str = "error") -> go.Figure:
    title = "Mean Hamming error" if of == "error" else f"Mean error of {WHOSE[of].lower()}"
    chart = plots.figure(_axis_title(x), title, height=320, showlegend=True)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero")
