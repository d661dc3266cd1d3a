"""A study's table as a Plotly figure: curves, a map of two settings, or bars."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_core.support.checks import number
from privnet_core.support.errors import SettingError
from privnet_tools.figures import palette
from privnet_tools.figures.words import METHOD_NAMES, plotly_text
from privnet_tools.scenarios.numbers import setting_of
from privnet_tools.studies.alternatives import ALTERNATIVE_NAMES
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.own_methods import GENIE

DEFAULT_BOUNDARY = 0.1
WHOSE = {
    "error": "Everyone",
    "private_error": "Private people",
    "open_error": "Open people",
    "own_error": "People with their own level",
    "others_error": "Everyone else",
}
STUDY_METHOD_NAMES = METHOD_NAMES | {GENIE: "Best possible (genie)"}
_SIZES = ("n_nodes", "n_layers")  # every table has these columns, varied or not
_BOUNDARY_LINE = {"color": "#FF5C39", "width": 4}


def plot_sweep(
    table: pd.DataFrame, *, of: str = "error", boundary: float | None = DEFAULT_BOUNDARY
) -> go.Figure:
    """The figure that the Trade-offs page draws from this table, on white.

    One varied setting gives a curve for each method, with its 95% band. Two give a map for each.
    A table of `compare_alternatives` gives bars. The table may have been through a CSV file.

    Args:
        of: whose error: "error" (everyone's), "private_error", "open_error" or, with
            `own_levels`, "own_error" and "others_error".
        boundary: on a map, the error at which to draw a line, from 0 to 1; None draws none.
    """
    needed = ["method", "replications", "mean_error", "std_error"]
    if not isinstance(table, pd.DataFrame) or table.empty or not set(needed) <= set(table):
        raise SettingError(
            f"plot_sweep takes the table that sweep returns, with the columns {', '.join(needed)}."
        )
    if f"mean_{of}" not in table:
        offered = [name[5:] for name in table if name.startswith("mean_") and "error" in name]
        raise SettingError(f'of is "{of}". Choose from: {", ".join(offered)}.')
    if boundary is not None:
        number("boundary", boundary, 0, 1)
    table = table.reset_index(drop=True)
    if "scenario" in table:
        chart = error_bars(table, table.scenario.map(plotly_text))
    elif "alternative" in table:
        chart = error_bars(table, table.alternative.replace(ALTERNATIVE_NAMES))
    else:
        chart = sweep_chart(table, _axes_of(table), of, boundary)
    return chart.update_layout(template="plotly_white", paper_bgcolor="white")


def sweep_chart(
    table: pd.DataFrame,
    axes: Mapping[str, Sequence[float]],
    of: str = "error",
    boundary: float | None = DEFAULT_BOUNDARY,
) -> go.Figure:
    """Curves or maps with room for every value in `axes`, also those that have not run yet."""
    table = table.assign(mean=table[f"mean_{of}"], half=_margins(table, of))
    return _maps(table, axes, of, boundary) if len(axes) == 2 else _curves(table, axes, of)


def error_bars(table: pd.DataFrame, labels: pd.Series) -> go.Figure:
    """A row for each label, and a panel each for everyone, the private and the open."""
    panels = {"error": "Everyone", "private_error": "Private", "open_error": "Open"}
    chart = _panels(panels.values(), "Mean error (%)", "", 3, 130 + 38 * labels.nunique())
    longest = 0.0
    for column, of in enumerate(panels, start=1):
        for name, look, rows in _by_method(table):
            mean, half = 100 * rows[f"mean_{of}"], 100 * _margins(rows, of)
            longest = max(longest, (mean + half).fillna(0).max())
            chart.add_bar(
                y=labels[rows.index],
                x=mean,
                error_x={"array": half, "color": palette.GREY, "thickness": 1.5, "width": 2},
                orientation="h",
                name=name,
                legendgroup=name,
                showlegend=column == 1,
                marker={
                    "color": palette.faded(look.colour, 0.6),
                    "pattern": {"shape": "" if look.dash == "solid" else "/", "size": 5},
                },
                hovertemplate="%{x:.1f}% ± %{error_x.array:.1f}",
                row=1,
                col=column,
            )
    # One scale for all panels, ending short of 100 so that no two tick labels meet.
    chart.update_xaxes(range=[0, min(longest + 2, 99.9)], showgrid=True, tickangle=0)
    return chart.update_yaxes(type="category", autorange="reversed")


def _axes_of(table: pd.DataFrame) -> dict[str, list[float]]:
    """The varied settings. The one that was named first changes least often down the rows."""
    columns = list(table)[: list(table).index("method")]
    settings = [name for name in columns if not str(name).startswith("Unnamed")]
    varied = [name for name in settings if table[name].nunique() > 1]
    varied.sort(key=lambda name: table[name].ne(table[name].shift()).sum())
    if len(varied) > 2 or table.duplicated([*varied, "method"]).any():
        raise SettingError(
            "plot_sweep draws one or two varied settings, with one row for each cell and method. "
            f"This table varies {', '.join(varied) or 'none'}. Select the rows of one sweep."
        )
    varied = varied or [name for name in settings if name not in _SIZES][:1] or settings[:1]
    if not varied:
        raise SettingError("The table has no setting before its method column. Keep sweep's own.")
    return {name: sorted(table[name].unique()) for name in varied}


def _curves(table: pd.DataFrame, axes: Mapping[str, Sequence[float]], of: str) -> go.Figure:
    ((x, along),) = axes.items()
    chart = _figure(320, showlegend=True)
    for name, look, rows in _by_method(table):
        rows = rows.sort_values(x)
        drawn = rows.dropna(subset="mean")
        top, bottom = drawn["mean"] + drawn.half, drawn["mean"] - drawn.half
        chart.add_scatter(
            x=np.r_[drawn[x], drawn[x][::-1]],
            y=np.r_[top, bottom[::-1]].clip(0, 1),
            mode="none",
            fill="toself",
            fillcolor=palette.faded(look.colour, 0.18),
            hoverinfo="skip",
            legendgroup=name,
            showlegend=False,
        )
        chart.add_scatter(
            x=rows[x],
            y=rows["mean"],
            customdata=np.c_[rows.half, rows.replications],
            mode="lines+markers",
            line={**look.line, "width": 2},
            marker={**look.marker, "size": 6},
            name=name,
            legendgroup=name,
            hovertemplate="%{x}: %{y:.2%} ± %{customdata[0]:.2%}, from %{customdata[1]} draws",
        )
    chart.update_xaxes(title=_axis_title(x), autorangeoptions_include=[min(along), max(along)])
    if setting_of(x).is_whole and max(along) - min(along) < 8:
        chart.update_xaxes(dtick=1)
    title = "Mean Hamming error" if of == "error" else f"Mean error of {_whose(of)}"
    return chart.update_yaxes(title=title, tickformat=".0%", rangemode="tozero")


def _maps(
    table: pd.DataFrame, axes: Mapping[str, Sequence[float]], of: str, boundary: float | None
) -> go.Figure:
    """A panel a method, on one colour scale. Cells that have not run yet are blank."""
    (x, xs), (y, ys) = ((name, sorted(values)) for name, values in axes.items())
    methods = _by_method(table)
    titles, n_rows = [name for name, *_ in methods], math.ceil(len(methods) / 2)
    chart = _panels(titles, _axis_title(x), _axis_title(y), 2, 175 + 250 * n_rows)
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
    title = {"text": "Error" if of == "error" else f"Error of {_whose(of)}", "side": "bottom"}
    bar: dict[str, object] = {
        "orientation": "h",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "len": 0.6,
    }
    bar |= {"tickformat": ".0%", "thickness": 8, "title": title}
    # Plotly ignores one end of a scale without the other, and a poor best cell would look good.
    ends = {"cmin": 0, "cmax": max([0.01, *table["mean"].dropna()])}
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


def _by_method(table: pd.DataFrame) -> list[tuple[str, palette.Look, pd.DataFrame]]:
    """Each method's name to show, its look and its rows."""
    methods = list(table.method.unique())
    others = [method for method in methods if method not in STUDY_METHOD_NAMES]
    looks = {method: palette.curve("", position) for position, method in enumerate(others)}
    looks[GENIE] = palette.Look(palette.GREY, "square", "dot")
    return [
        (
            STUDY_METHOD_NAMES.get(method) or plotly_text(method),
            looks.get(method) or palette.curve(method),
            table[table.method == method],
        )
        for method in methods
    ]


def _figure(height: int, **layout: object) -> go.Figure:
    chart = go.Figure(
        layout={
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            **layout,
        }
    )
    return chart.update_xaxes(automargin=True).update_yaxes(automargin=True)


def _panels(
    titles: Iterable[str], x_title: str, y_title: str, most_columns: int, height: int
) -> go.Figure:
    """Panels that share their y axis, with one x title under them all."""
    titles = list(titles)
    n_columns = min(len(titles), most_columns)
    chart = _figure(height, margin={"l": 10, "r": 10, "t": 55, "b": 65})
    chart.set_subplots(
        math.ceil(len(titles) / n_columns),
        n_columns,
        shared_yaxes=True,
        subplot_titles=titles,
        x_title=x_title,
        horizontal_spacing=0.07,
        vertical_spacing=80 / height,
    )
    chart.layout.annotations[-1].yshift = -42  # below tick labels that a phone turns upright
    chart.update_yaxes(automargin=True).update_yaxes(title=y_title, col=1)
    chart.update_layout(legend={"y": 1, "yref": "container", "yanchor": "top"})
    return chart.update_annotations(font_size=13)


def _margins(table: pd.DataFrame, of: str) -> pd.Series:
    return pd.Series(margin(table[f"std_{of}"], table.replications), table.index).fillna(0)


def _whose(of: str) -> str:
    return WHOSE.get(of, of).lower()


def _axis_title(name: str) -> str:
    setting = setting_of(name)
    label = plotly_text(setting.label.removesuffix(" (f)"))
    return f"{label} (0 private, 1 open)" if "0 is fully private" in setting.help else label
