"""The frontier as a Plotly figure, as a table to read, and its answer in words."""

import math

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette
from privnet_tools.figures.words import with_margin
from privnet_tools.publishing import way_name
from privnet_tools.risk import percent
from privnet_tools.scenarios.settings import SETTINGS
from privnet_tools.studies import ANALYSES, BUDGETS, Answer, Search

# The title of each column of the frontier's table that can go across the chart.
ACROSS = {
    "pair_epsilon": "Budget ε of a pair (smaller is more private)",
    "real_share": "Published links that are real (measured)",
    "observer_score": "An observer's score (measured; 50% is guessing)",
    "private_share": "People who are fully private",
}
NOTHING_TO_FIND = "There is only one community, so no budget leaves any to find."
WEAK_BUDGET = 7.54  # Past this, a belief of 5% can pass 99%.
_TARGETS = {
    "communities": "misplaces at most {} of people",
    "best_connected": "misses at most {} of the best connected",
}


def frontier_figure(search: Search, table: pd.DataFrame, across: str) -> go.Figure:
    """A curve for the layers apart and one for the best merge, or for every merge if so searched.

    Each point's customdata starts with its value and its way.
    """
    choices = table[table.get("is_choice", [False] * len(table))]
    if across == "pair_epsilon":
        table = table[table.pair_epsilon > 0]  # A logarithmic axis has no zero.
    chart = _axes(search, table, across)
    for _, row in choices.iterrows():
        mark_point(chart, row[across], row.mean_error, "The answer", search.target or 0)
    for position, (name, rows) in enumerate(_curves(search, table).items()):
        look = palette.curve("", position) if position else palette.Look(palette.INK)
        margins = rows.margin.fillna(0)
        ways, errors = rows.merge_at_least, map(with_margin, rows.mean_error, rows.margin)
        points = zip(rows[search.question], ways, ways.map(way_name), errors, strict=True)
        chart.add_scatter(
            x=rows[across],
            y=rows.mean_error,
            error_y={
                "array": np.minimum(margins, 1 - rows.mean_error),
                "arrayminus": np.minimum(margins, rows.mean_error),
                "color": palette.faded(look.colour, 0.4),
                "width": 0,
            },
            customdata=list(points),
            name=name,
            mode="lines+markers",
            line=look.line,
            marker={**look.marker, "size": 8},
            hovertemplate="%{customdata[2]}, %{customdata[0]}<br>%{customdata[3]}<extra></extra>",
        )
    if search.recipient.analysis == "communities":
        chart.add_scatter(
            x=[table[across].min(), table[across].max()],
            y=[table.guess_error.mean()] * 2,
            name="Guessing",
            showlegend=False,
            mode="lines+text",
            text=["", "guessing"],
            textposition="top left",
            line={"color": palette.GREY, "dash": "dot"},
        )
    return chart


def mark_point(chart: go.Figure, x: float, error: float, label: str, above: float = 0) -> None:
    """Label this place, from higher than the error `above`. A far x goes to the edge."""
    if chart.layout.xaxis.type == "log":
        x = math.log10(np.clip(x, *np.power(10, chart.layout.xaxis.range)))
    top = chart.layout.yaxis.range[1]
    height = max(error, above) + top / 8
    chart.add_annotation(
        text=label,
        x=x,
        y=error,
        ax=0,
        ay=height if height < top else error - top / 8,
        ayref="y",
        standoff=5,
        arrowcolor=palette.GREY,
        font_color="#FFFFFF",
        bgcolor=palette.THEMES["light"]["text"],
        borderpad=3,
    )


def answer_words(search: Search, answer: Answer | None, table: pd.DataFrame) -> list[str]:
    """The answer in one sentence, and its evidence in another."""
    analysis = search.recipient.analysis
    wording = _TARGETS.get(analysis, f"gets {analysis} right to within {{}}")
    target = wording.format(f"{100 * (search.target or 0):g}%")
    if not table.guess_error.any():
        return [NOTHING_TO_FIND]
    if answer is None:
        return [f"Looking for the most private choice that {target}.", "The curves are not final."]

    def point(value: float) -> str:
        if search.question == "private_share":
            return f"{value:.0%} of people fully private"
        return f"a budget of ε = {value:g} ({way_name(answer.merge_at_least).lower()})"

    if answer.outcome != "holds":
        least = f"The least error is {percent(answer.least_error)}, with"
        remedy = "." if answer.outcome == "unreachable" else ", or ask for more draws."
        return [
            f"No choice reliably {target}.",
            f"{least} {point(answer.least_error_at)}. Allow more error{remedy}",
        ]
    error = with_margin(answer.fresh_error, answer.fresh_margin)
    evidence = f"Over {answer.fresh_draws} fresh draws its mean error is {error}."
    if answer.value > WEAK_BUDGET:
        evidence += " So large a budget promises very little."
    if table.guess_error.mean() <= search.target:
        evidence = "Even guessing meets this target."
    return [f"The most private choice that {target} is {point(answer.value)}.", evidence]


def readable_frontier(search: Search, table: pd.DataFrame) -> pd.DataFrame:
    """The frontier's table, rounded and in words."""
    readable = pd.DataFrame(
        {
            SETTINGS[search.question].label: table[search.question],
            "Published": table.merge_at_least.map(way_name),
            "Error": list(map(with_margin, table.mean_error, table.margin)),
            "Draws": table.replications,
            "Real links": table.real_share.map(percent),
            "Observer's score": table.observer_score.map(percent, na_action="ignore"),
        }
    )
    return readable.dropna(axis="columns", how="all")


def _curves(search: Search, table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """A merge that lost the first round has only single draws, which are shown on request."""
    curves = {way_name(way): rows for way, rows in table.groupby("merge_at_least")}
    if search.every_merge:
        return curves
    by_draws = sorted(curves, key=lambda name: -curves[name].replications.sum())
    shown = [way_name(0), *(name for name in by_draws if name != way_name(0))][:2]
    return {name: curves[name] for name in shown if name in curves}


def _axes(search: Search, table: pd.DataFrame, across: str) -> go.Figure:
    """The plot's place and range are fixed, so that a page can lay a line over it for dragging."""
    highest = max(table.mean_error.max(), search.target or 0)
    if search.recipient.analysis == "communities":
        highest = max(highest, table.guess_error.max())
    top = min(math.ceil(10 * highest + 0.5) / 10, 1.0)
    scale: dict[str, object] = {"tickformat": ".0%"}
    if across == "pair_epsilon":
        ends = np.log10([0.75 * table.pair_epsilon.min(), 1.2 * BUDGETS[-1]])
        scale = {"type": "log", "range": ends, "tickvals": BUDGETS, "tickangle": 0}
    return go.Figure(
        layout={
            "height": 350,
            "margin": {"l": 48, "r": 4, "t": 44, "b": 60, "autoexpand": False},
            "xaxis": {"title_text": ACROSS[across], **scale},
            "yaxis": {
                "title": {"text": ANALYSES[search.recipient.analysis].error_name, "standoff": 4},
                "tickformat": ".0%",
                "range": [-top / 25, top],
            },
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "showlegend": True,
        }
    )
