"""Drawings of a few well-connected people and their links, in one layout for every layer."""

from collections.abc import Sequence

import networkx as nx
import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_core import Network
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Grouping
from privnet_tools.figures import layer_names, palette, plotly_text, plots, shortened

_KEPT = palette.Look(palette.GREY)


def place_people(
    network: Network, degrees: np.ndarray, groups: Grouping, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Returns up to `count` people, and the x and y of each, from -1 to 1.

    The communities take turns to send their best-connected person.
    """
    rank_in_community = pd.Series(-degrees).groupby(groups.codes).rank(method="first")
    people = np.argsort(rank_in_community.to_numpy(), kind="stable")[:count]
    shared = np.mean([network.rows(i, people)[:, people] for i in range(network.n_layers)], 0)
    together = groups.codes[people, None] == groups.codes[people]
    # Dense layers alone would pull everyone into one ball, so a shared community pulls too.
    pull = (shared / max(shared.max(), 1e-9)) * np.where(together, 1, 0.25) + 0.1 * together + 0.01
    np.fill_diagonal(pull, 0)
    layout = nx.spring_layout(nx.from_numpy_array(pull), seed=0, k=2 / np.sqrt(len(people)))
    return people, np.array(list(layout.values()))


def layers_drawing(
    shown: Network,
    before: Network | None,
    layers: Sequence[int],
    people: np.ndarray,
    places: np.ndarray,
    groups: Grouping,
    preferences: np.ndarray,
) -> go.Figure:
    """One layer, or several as tilted planes. Given the network `before`, flips are marked."""
    chart = plots.figure("", "", height=430, xaxis_visible=False, yaxis_visible=False)
    planes, sizes = places[None], 7 + 9 * preferences
    if len(layers) > 1:
        depths = np.arange(len(layers))
        planes = places @ [[1, 0], [0.3, 0.39]] - depths[:, None, None] * [0, 1]
        sizes *= 0.6
        names = [layer_names(shown.layers)[layer] for layer in layers]
        chart.update_layout(height=60 + 140 * len(layers)).update_yaxes(
            plots.name_ticks(names, -depths), visible=True, title="Layer", zeroline=False
        )

    linked, earlier = (
        np.triu([network.rows(layer, people)[:, people] for layer in layers]).astype(bool)
        for network in (shown, before or shown)
    )
    kinds = {"Links": (linked, _KEPT)}
    if before is not None:
        kinds = {
            "Kept": (linked & earlier, _KEPT),
            "Invented": (linked & ~earlier, palette.Look(palette.ORANGE, dash="dash")),
            "Hidden": (earlier & ~linked, palette.Look(palette.BLUE, dash="dot")),
        }
    for name, (links, look) in kinds.items():
        plane, one, other = links.nonzero()
        # NaN lifts the pen between two links.
        ends = [planes[plane, one], planes[plane, other], np.full((len(plane), 2), np.nan)]
        x, y = np.stack(ends, axis=1, dtype=np.float32).reshape(-1, 2).T
        opacity = np.clip(7 / np.sqrt(len(plane) / len(layers) + 1), 0.25, 0.8)
        line = {"color": palette.faded(look.colour, opacity), "dash": look.dash, "width": 1}
        chart.add_scatter(
            x=x, y=y, mode="lines", line=line, name=f"{name} ({len(plane):,})", hoverinfo="skip"
        )

    for code in np.unique(groups.codes[people])[:MAX_COMMUNITIES]:
        inside = groups.codes[people] == code
        own = np.tile(people[inside], len(layers))
        x, y = planes[:, inside].reshape(-1, 2).T
        chart.add_scatter(
            x=x,
            y=y,
            mode="markers",
            name=plotly_text(shortened(groups.name_of(code), 24)),
            showlegend=False,
            meta={"legend_in_file": True},  # chart.js lists it in a saved chart.
            marker=palette.group(code).marker | {"size": sizes[own], "opacity": 1},
            hovertext=[plotly_text(f"{shown.nodes[i]}, at {preferences[i]:.2f}") for i in own],
            hoverinfo="text+name",
        )
    return chart
