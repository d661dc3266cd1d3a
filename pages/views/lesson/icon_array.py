"""Chances as dots that can be counted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from pages.views.lesson.step import picture
from privnet_tools.figures import palette

FRIENDS, STRANGERS = palette.Look(palette.PURPLE, "diamond"), palette.Look(palette.GREY)


@dataclass(frozen=True, eq=False)
class Dots:
    name: str
    places: np.ndarray  # positions in the grid, counted down each column in turn
    look: palette.Look
    is_filled: bool = False


def dot_grid(kinds: Sequence[Dots], n_rows: int, size: float) -> go.Figure:
    hidden = {"visible": False, "fixedrange": True}
    n_columns = sum(len(dots.places) for dots in kinds) / n_rows
    chart = picture(
        xaxis=hidden | {"range": [-0.7, n_columns - 0.3]},
        yaxis=hidden | {"range": [n_rows - 0.3, -0.7]},
        showlegend=True,
        legend_itemsizing="constant",
    )
    for dots in kinds:
        column, row = np.divmod(dots.places, n_rows)
        chart.add_scatter(
            x=column,
            y=row,
            mode="markers",
            name=f"{dots.name} ({len(dots.places):,})",
            marker={
                "size": size,
                "symbol": dots.look.symbol,
                "color": palette.faded(dots.look.colour, float(dots.is_filled)),
                "line": {"color": palette.faded(dots.look.colour, 0.7), "width": 1},
            },
            hoverinfo="skip",
        )
    return chart
