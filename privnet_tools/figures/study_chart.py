"""A study's table as a Plotly figure: curves, a map of two settings, or bars."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from privnet_core.support.checks import number
from privnet_core.support.errors import SettingError
from privnet_tools.figures import palette, plots
from privnet_tools.figures.curves import add_curve
from privnet_tools.figures.study_map import study_maps
from privnet_tools.figures.study_parts import axis_title, error_title, margins, panels, series_of
from privnet_tools.figures.words import plotly_text
from privnet_tools.scenarios.numbers import setting_of
from privnet_tools.studies.alternatives import ALTERNATIVE_NAMES
from privnet_tools.studies.engine.results import means_of

DEFAULT_BOUNDARY = 0.1
_SIZES = ("n_nodes", "n_layers")  # every table has these columns, varied or not
_SERIES = ("mechanism", "method")
_PRINTED_AXIS = {"showline": True, "linecolor": "black", "ticks": "outside", "zeroline": False}


def plot_sweep(
    table: pd.DataFrame, *, of: str = "error", boundary: float | None = DEFAULT_BOUNDARY
) -> go.Figure:
    """A Plotly figure of a study's table, on white and in a shape for print.

    One varied setting gives a curve for each method and mechanism, with its 95% band, and a line
    for guessing. Two give a map for each. A table of `compare_alternatives` gives ranked bars.
    The table may have a row a draw, and may have been through a CSV file.

    Args:
        of: whose error: "error" (everyone's), "private_error", "open_error" or, with
            `own_levels`, "own_error" and "others_error".
        boundary: on a map, the error at which to draw a line, from 0 to 1; None draws none.

    >>> table = pn.sweep(pn.Scenario(n_nodes=40), {"high": [0.5, 1]}, replications=2, workers=1)
    >>> pn.plot_sweep(table).write_html("figure.html")
    """
    if isinstance(table, pd.DataFrame) and "draw" in table:
        table = means_of(table.drop(columns=table.filter(like="Unnamed")))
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
        chart = alternatives_chart(table)
    else:
        chart = sweep_chart(table, _axes_of(table), of, boundary)
    chart.update_xaxes(_PRINTED_AXIS).update_yaxes(_PRINTED_AXIS)
    return chart.update_layout(
        template="plotly_white",
        paper_bgcolor="white",
        font={"size": 14, "color": "black"},
        width=720,
        height=max(chart.layout.height, 480),
    )


def sweep_chart(
    table: pd.DataFrame,
    axes: Mapping[str, Sequence[float]],
    of: str = "error",
    boundary: float | None = DEFAULT_BOUNDARY,
) -> go.Figure:
    """Curves or maps with room for every value in `axes`, also those that have not run yet."""
    return study_maps(table, axes, of, boundary) if len(axes) == 2 else _curves(table, axes, of)


def error_bars(table: pd.DataFrame, labels: pd.Series) -> go.Figure:
    """A row for each label, and a panel each for everyone, the private and the open."""
    titles = {"error": "Everyone", "private_error": "Private", "open_error": "Open"}
    chart = panels(titles.values(), "People misplaced", "", 3, 130 + 38 * labels.nunique())
    for column, of in enumerate(titles, start=1):
        _add_bars(chart, table, labels, of, column)
    return chart.update_xaxes(matches="x", tickformat=".0%", nticks=4)


def alternatives_chart(table: pd.DataFrame) -> go.Figure:
    """Each alternative's error, the best first, beside how many pairs it protects less."""
    table = ranked(table)
    # Short lines leave the bars room on a phone.
    labels = table.alternative.replace(ALTERNATIVE_NAMES).str.wrap(16).str.replace("\n", "<br>")
    labels[table.mean_guarantees_broken > 0] += "<br><i>breaks guarantees</i>"
    titles = "People<br>misplaced", "Pairs with a<br>larger budget"
    chart = panels(titles, " ", "", 2, 130 + 46 * labels.nunique())
    _add_bars(chart, table, labels, "error", 1)
    once = table.drop_duplicates("alternative")
    chart.add_bar(
        y=labels[once.index],
        x=once.get("mean_raised_share"),
        orientation="h",
        marker_color=palette.GREY,
        width=0.4,
        showlegend=False,
        hovertemplate="%{x:.0%}<extra></extra>",
        row=1,
        col=2,
    )
    chart.update_xaxes(tickformat=".0%", nticks=3).update_xaxes(range=[0, 1.05], col=2)
    return chart.update_layout(margin={"t": 75, "b": 30})


def ranked(table: pd.DataFrame) -> pd.DataFrame:
    """The alternatives' rows, from the least error up, by the first method that reads them all."""
    judge = table.groupby("method", sort=False).size().idxmax()
    errors = table[table.method == judge].set_index("alternative").mean_error
    return table.sort_values("alternative", key=lambda names: names.map(errors), kind="stable")


def _add_bars(
    chart: go.Figure, table: pd.DataFrame, labels: pd.Series, of: str, column: int
) -> None:
    for name, look, rows in series_of(table):
        chart.add_bar(
            y=labels[rows.index],
            x=rows[f"mean_{of}"],
            error_x={
                "array": margins(rows, of).fillna(0),
                "color": palette.GREY,
                "thickness": 1.5,
                "width": 2,
            },
            orientation="h",
            name=name,
            legendgroup=name,
            showlegend=column == 1,
            marker=plots.bar_marker(look.colour, "" if look.dash == "solid" else "/"),
            hovertemplate="%{x:.1%} ± %{error_x.array:.1%}",
            row=1,
            col=column,
        )
    chart.update_xaxes(rangemode="tozero", showgrid=True, tickangle=0)
    chart.update_yaxes(type="category", autorange="reversed", categoryarray=labels.unique())


def _axes_of(table: pd.DataFrame) -> dict[str, list[float]]:
    """The varied settings. The one that was named first changes least often down the rows."""
    series = [name for name in _SERIES if name in table]
    columns = list(table)[: list(table).index(series[0])]
    settings = [name for name in columns if not str(name).startswith("Unnamed")]
    varied = [name for name in settings if table[name].nunique() > 1]
    varied.sort(key=lambda name: table[name].ne(table[name].shift()).sum())
    if len(varied) > 2 or table.duplicated([*varied, *series]).any():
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
    chart = plots.figure(axis_title(x), error_title(of), height=340, showlegend=True)
    if "mean_chance" in table:
        chance = table.groupby(x).mean_chance.mean()
        chart.add_scatter(x=chance.index, y=chance, mode="lines", line=plots.GUIDE, name="Guessing")
    for name, look, rows in series_of(table):
        add_curve(chart, rows, x, name=name, look=look, of=of)
    chart.update_xaxes(autorangeoptions_include=[min(along), max(along)])
    if setting_of(x).is_whole and max(along) - min(along) < 8:
        chart.update_xaxes(dtick=1)
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero")
