"""A made-up office of twelve people in two teams, and its drawing."""

from collections.abc import Callable, Sequence

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from numpy.typing import ArrayLike
from plotly.colors import find_intermediate_color, hex_to_rgb, label_rgb

from pages.shell.figures import show_chart
from pages.views.lesson.step import picture
from privnet_core import Network
from privnet_tools.figures import palette, plots

NAMES = ("Ben", "Cy", "Ada", "Dev", "Eva", "Fay", "Gus", "Hal", "Ida", "Kim", "Jo", "Lee")
ADA, KIM = SECRET = NAMES.index("Ada"), NAMES.index("Kim")
_EDGES = {
    "Work": "Ada-Ben Ada-Cy Ada-Dev Ben-Cy Ben-Dev Cy-Eva Dev-Eva Dev-Fay Eva-Fay Fay-Gus "
    "Gus-Hal Gus-Ida Gus-Jo Gus-Kim Hal-Ida Hal-Jo Ida-Kim Jo-Kim Jo-Lee Kim-Lee",
    "Friendship": "Ada-Ben Ada-Eva Ben-Dev Cy-Dev Cy-Fay Dev-Fay Ada-Kim "
    "Gus-Ida Hal-Jo Hal-Lee Ida-Lee Jo-Lee",
}


def _office() -> Network:
    tensor = np.zeros((len(NAMES), len(NAMES), len(_EDGES)), dtype=bool)
    for layer, edges in enumerate(_EDGES.values()):
        for edge in edges.split():
            i, j = map(NAMES.index, edge.split("-"))
            tensor[i, j, layer] = tensor[j, i, layer] = True
    teams = np.arange(len(NAMES)) * 2 // len(NAMES)
    return Network.from_tensor(tensor, nodes=NAMES, layers=_EDGES, groups=teams)


OFFICE = _office()
_SECRET_LAYER = OFFICE.layers.index("Friendship")
_COLOURS = [palette.group(team).colour for team in np.asarray(OFFICE.groups)]
_SHAPES = [palette.group(team).symbol for team in np.asarray(OFFICE.groups)]

_ANGLES = np.radians(105 + 30 * np.arange(len(NAMES)))  # one team sits left, the other right
_PLACES = np.c_[np.cos(_ANGLES), np.sin(_ANGLES)]


def show_office(
    labels: Sequence[str],
    shades: ArrayLike = 1,
    *,
    published: Network | None = None,
    on_click: Callable[[int], None] | None = None,
) -> None:
    """Both layers: as they are, or with what `published` added and removed.

    `shades` says how strongly each person is coloured, from 0 to 1.
    """
    for layer, column in enumerate(st.columns(OFFICE.n_layers)):
        chart = _edges_drawing(layer, published)
        _add_people(chart, labels, np.broadcast_to(shades, len(NAMES)))
        with column:
            show_chart(chart, key=on_click and f"office {layer}", on_pick=on_click)


def _edges_drawing(layer: int, published: Network | None) -> go.Figure:
    axis = {"visible": False, "fixedrange": True, "range": [-1.17, 1.17]}
    chart = picture(
        xaxis=axis,
        yaxis=axis | {"scaleanchor": "x"},
        title={"text": OFFICE.layers[layer], "x": 0.5, "xanchor": "center"},
        margin={"l": 0, "r": 0, "t": 30, "b": 35},
        showlegend=True,
        legend={"y": 0, "yanchor": "top", "x": 0.5, "xanchor": "center", "itemclick": False},
    )
    true = OFFICE.rows(layer).astype(bool)
    if published is None:
        secret = np.zeros_like(true)
        secret[ADA, KIM] = layer == _SECRET_LAYER
        _add_edges(chart, true & ~secret, "Edge", color=plots.GREY, width=2)
        _add_edges(chart, secret, "The secret", color=plots.PURPLE, width=5)
    else:
        shown = published.rows(layer).astype(bool)
        _add_edges(chart, true & shown, "Kept", color=plots.GREY, width=1)
        _add_edges(chart, shown & ~true, "Added", **palette.curve("added").line, width=3.5)
        _add_edges(chart, true & ~shown, "Removed", **palette.curve("removed").line, width=2.5)
    return chart


def _add_edges(chart: go.Figure, edges: np.ndarray, name: str, **line: object) -> None:
    start, end = _PLACES[np.array(np.nonzero(np.triu(edges)))][:, :, None]
    along = np.r_[np.linspace(0, 1, 12), np.nan][:, None]  # NaN lifts the pen
    # Bowed toward the centre, so that no edge passes behind a third person.
    path = (start + along * (end - start)) * (1 - along * (1 - along))
    x, y = path.reshape(-1, 2).T
    chart.add_scatter(x=x, y=y, mode="lines", name=name, line=line, hoverinfo="skip")


def _add_people(chart: go.Figure, labels: Sequence[str], shades: np.ndarray) -> None:
    # Opaque and pale, so that they hide the edges' ends and carry dark text on either theme.
    fills = [
        label_rgb(find_intermediate_color((255, 255, 255), hex_to_rgb(colour), 0.5 * shade))
        for colour, shade in zip(_COLOURS, shades.tolist(), strict=True)
    ]
    chart.add_scatter(
        x=_PLACES[:, 0],
        y=_PLACES[:, 1],
        mode="markers+text",
        marker={
            "size": 42,
            "symbol": _SHAPES,
            "color": fills,
            "opacity": 1,
            "line": {"color": _COLOURS, "width": 2},
        },
        text=list(labels),
        customdata=list(range(len(NAMES))),
        textfont={"color": "#111", "size": 13},
        showlegend=False,
        hoverinfo="none",
    )
