"""The table of `what_survives` in plain words, and as a picture."""

import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette, plots
from privnet_tools.figures.words import listed, percent
from privnet_tools.studies.survival import ANALYSES

_MEANINGS = {
    "communities": "of people are placed rightly",
    "density": "of pairs are linked",
    "mixing": "of links are within a group",
    "best_connected": "of the top tenth are found",
    "clustering": "of friends of a friend are linked",
}
_LOOKS = {
    "survives": palette.Look(palette.GREEN, "circle"),
    "roughly": palette.Look(palette.ORANGE, "diamond"),
}
_LOST = palette.Look(palette.GREY, "x")


def survival_words(table: pd.DataFrame) -> pd.DataFrame:
    """The table as plain text, a row an analysis."""
    rows = []
    for row in table.itertuples():
        truth, typical, low, high = map(percent, (row.truth, row.typical, row.low, row.high))
        gets = typical if low == high else f"{typical} ({low} to {high})"
        label, meaning = ANALYSES[row.analysis].label, _MEANINGS[row.analysis]
        rows.append((label, f"{truth} {meaning}", gets, row.verdict.capitalize()))
    return pd.DataFrame(
        rows, columns=["Analysis", "Truth", "A recipient typically gets", "Verdict"]
    )


def survival_sentence(table: pd.DataFrame) -> str:
    """Such as "A recipient can find the density and the mixing; cannot find the communities." """
    labels = table.analysis.map(lambda name: f"the {ANALYSES[name].label.lower()}")
    verbs = {"survives": "can find", "roughly": "can only roughly find", "lost": "cannot find"}
    clauses = [
        f"{verb} {listed(found)}"
        for verdict, verb in verbs.items()
        if len(found := labels[table.verdict == verdict])
    ]
    return f"A recipient {'; '.join(clauses)}."


def survival_figure(table: pd.DataFrame) -> go.Figure:
    """Each analysis as a share of its truth, so that all are read against one line."""
    chart = plots.figure(
        "The recipient's result, as a share of the truth",
        "",
        height=70 + 70 * len(table),
        showlegend=False,
        xaxis={"range": [-0.02, 1.52], "tickvals": [0, 0.5, 1, 1.5], "zeroline": False},
        yaxis={"visible": False, "range": [len(table) - 0.75, -0.85]},
    ).update_xaxes(ticktext=["0%", "50%", "the truth", "150%"])
    relative = table[["low", "typical", "high"]].div(table.truth, axis=0).clip(0, 1.5)
    words = survival_words(table).to_numpy()
    for row, (low, typical, high) in enumerate(relative.to_numpy()):
        label, truth, gets, verdict = words[row]
        look = _LOOKS.get(verdict.lower(), _LOST)
        chart.add_shape(type="line", x0=0, x1=1.5, y0=row, y1=row, line=plots.GUIDE, layer="below")
        chart.add_shape(
            type="line", x0=1, x1=1, y0=row - 0.15, y1=row + 0.15, line_color=palette.INK
        )
        chart.add_scatter(
            x=[typical],
            y=[row],
            error_x={"array": [high - typical], "arrayminus": [typical - low], "thickness": 3},
            marker=look.marker | {"size": 12},
            hovertext=gets,
            hoverinfo="text",
        )
        chart.add_annotation(
            text=f"<b>{label}: {verdict.lower()}.</b> Typically {gets}<br>Unflipped, {truth}",
            x=0,
            y=row - 0.1,
            xanchor="left",
            yanchor="bottom",
            align="left",
            showarrow=False,
            font_size=13,
        )
    return chart
