"""The frontier as a Plotly figure: what is given away across, and people misplaced up."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette
from privnet_tools.figures.words import with_margin
from privnet_tools.publishing import way_name
from privnet_tools.risk import share_text
from privnet_tools.studies import BUDGETS, margin

# In pixels. The plot's place is fixed, so that a page can lay a line over it for dragging.
HEIGHT = 400
MARGINS = {"l": 48, "r": 4, "t": 62, "b": 60}
_LEAST_DRAWS = 3  # an interval from two draws is 13 standard errors long, and fills the axis


@dataclass(frozen=True)
class Reading:
    """One way to read "given away". Its key in `READINGS` is a column of the frontier's table."""

    label: str
    axis: str
    meaning: str


READINGS = {
    "pair_epsilon": Reading(
        "Pair budget",
        "Given away: pair budget ε (a guarantee)",
        "The pair budget is a guarantee. It caps what a release can reveal about any two people, "
        "whatever the network and whoever looks; smaller is more private.",
    ),
    "real_share": Reading(
        "Real links",
        "Published links that are real (measured)",
        "The share of published links that are real is a measurement on this network's true "
        "links, not a guarantee. A merged link counts as real if the pair meets the threshold.",
    ),
    "observer_score": Reading(
        "Observer",
        "Observer's score (measured; 50% is guessing)",
        "The score is how often the Risk page's observer ranks a linked pair above an unlinked "
        "one. It is a measurement, not a guarantee: a better observer may exist.",
    ),
}


def frontier_figure(table: pd.DataFrame, reading: str = "pair_epsilon") -> go.Figure:
    """A curve for each way to publish, with the best point at each budget ringed.

    Each point's customdata starts with its pair budget and its way.
    """
    chart = _axes(table, reading)
    table = table.assign(half=_margins(table).fillna(0), words=_errors_in_words(table))
    best = table[table.is_best]
    chart.add_scatter(
        x=best[reading],
        y=best.mean_error,
        customdata=best[["pair_epsilon", "merge_at_least"]].to_numpy().tolist(),
        name="Best",
        legendrank=1001,  # after the curves
        mode="lines+markers" if reading == "pair_epsilon" else "markers",
        line={"color": palette.faded(palette.GREY, 0.3), "width": 10},
        marker={"symbol": "circle-open", "size": 17, "color": palette.GREY, "line_width": 2},
        hoverinfo="skip",
    )
    for position, (way, rows) in enumerate(table.groupby("merge_at_least")):
        look, is_bold = way_look(position), not way or rows.is_best.any()
        chart.add_scatter(
            x=rows[reading],
            y=rows.mean_error,
            error_y={
                "array": np.minimum(rows.half, 1 - rows.mean_error),
                "arrayminus": np.minimum(rows.half, rows.mean_error),
                "color": palette.faded(look.colour, 0.55 if is_bold else 0.25),
                "thickness": 1.2,
                "width": 0,
            },
            customdata=rows[["pair_epsilon", "merge_at_least", "words"]].to_numpy().tolist(),
            name=short_way_name(way),
            mode="lines+markers",
            line={**look.line, "width": 2.5 if is_bold else 1.2},
            marker={**look.marker, "size": 8 if is_bold else 6},
            opacity=1 if is_bold else 0.8,
            hovertemplate=f"{way_name(way)}, ε = %{{customdata[0]}}<br>"
            "%{customdata[2]} misplaced<extra></extra>",
        )
    guess = table.guess_error.mean()
    chart.add_hline(guess, line={"color": palette.GREY, "dash": "dot", "width": 1})
    return chart.add_annotation(
        text="guessing", x=1, xref="paper", y=guess, yanchor="bottom", showarrow=False
    )


def mark_point(
    chart: go.Figure,
    table: pd.DataFrame,
    reading: str,
    point: tuple[float, int],
    label: str,
    error: float | None = None,
) -> None:
    """Point an arrow at a (budget, way), unless it is beyond the measured part of its curve.

    Between two measured budgets the place is read off the line, but for an `error` that is given.
    """
    budget, way = point
    rows = table[table.merge_at_least == way].dropna(subset=reading)
    if rows.empty or not rows.pair_epsilon.min() <= budget <= rows.pair_epsilon.max():
        return
    x, y = (
        float(np.interp(math.log(budget), np.log(rows.pair_epsilon), rows[column]))
        for column in (reading, "mean_error")
    )
    if error is None and budget not in rows.pair_epsilon.to_numpy():
        label += " (read off the line)"
    y = y if error is None else error
    rise = 52 + 26 * (len(chart.layout.annotations) - 1)  # past any earlier label
    chart.add_annotation(
        text=f"<b>{label}</b>",
        x=math.log10(budget) if reading == "pair_epsilon" else x,
        y=y,
        ax=-34 if budget > 8 else 34,
        ay=rise if y > 0.6 * error_axis_end(table) else -rise,
        arrowhead=6,  # a dot, since the point may lie between two that are drawn
        arrowsize=1.3,
        arrowwidth=1.5,
        arrowcolor=palette.GREY,
        font_color="#FFFFFF",
        bgcolor=palette.THEMES["light"]["text"],
        borderpad=3,
    )


def readable_frontier(table: pd.DataFrame) -> pd.DataFrame:
    """The frontier's table, rounded and in words."""
    return pd.DataFrame(
        {
            "Pair budget (ε)": table.pair_epsilon,
            "Published": table.merge_at_least.map(way_name),
            "Misplaced": _errors_in_words(table),
            "Draws": table.replications,
            "Real links": table.real_share.map(share_text),
            "Observer": table.observer_score.map(share_text, na_action="ignore"),
            "Best": table.is_best,
        }
    )


def error_axis_end(table: pd.DataFrame) -> float:
    """The top of the error axis: a whole tenth, with room above guessing and every mean."""
    highest = max(table.guess_error.max(), table.mean_error.max())
    return min(math.ceil(10 * highest + 0.5) / 10, 1.0)


def way_look(position: int) -> palette.Look:
    """The look of the way at this position among those compared; the first is layers apart."""
    if position < 2:
        return palette.curve(("tucker", "likelihood")[position])
    return palette.curve("", position - 2)


def short_way_name(way: int) -> str:
    """For a legend."""
    return {0: "Apart", 1: "Merged: any"}.get(way, f"Merged: {way}+")


def _margins(table: pd.DataFrame) -> pd.Series:
    halves = pd.Series(margin(table.std_error, table.replications), table.index)
    return halves.where(table.replications >= _LEAST_DRAWS)


def _errors_in_words(table: pd.DataFrame) -> list[str]:
    return list(map(with_margin, table.mean_error, _margins(table)))


def _axes(table: pd.DataFrame, reading: str) -> go.Figure:
    across: dict[str, object] = {"tickformat": ".0%"}
    if reading == "pair_epsilon":
        ends = np.log10([BUDGETS[0] / 1.12, BUDGETS[-1] * 1.18])
        across = {"type": "log", "tickvals": BUDGETS, "range": ends, "tickangle": 0}
    top = error_axis_end(table)
    return go.Figure(
        layout={
            "height": HEIGHT,
            "margin": {**MARGINS, "autoexpand": False},
            "xaxis": {"title_text": READINGS[reading].axis, **across},
            "yaxis": {
                "title": {"text": "People misplaced", "standoff": 4},
                "tickformat": ".0%",
                "range": [-top / 25, top],
            },
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "font_size": 10.5,
                "bgcolor": "rgba(0,0,0,0)",
            },
            "showlegend": True,
        }
    )
