"""Node-link drawings of a few well-connected people, in one layout for every layer."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from privnet_core import Network
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Grouping
from privnet_tools.figures import layer_names, palette, plotly_text, plots, shortened


@dataclass(frozen=True, eq=False)
class Cast:
    """The people drawn, and where."""

    members: np.ndarray  # positions in the network
    places: np.ndarray  # x and y of each, within -1 to 1

    def linked(self, network: Network, layer: int) -> np.ndarray:
        return network.rows(layer, self.members)[:, self.members].astype(bool)


def best_connected(network: Network, degrees: np.ndarray, groups: Grouping, count: int) -> Cast:
    """The communities take turns to send their best-connected person, until there are `count`."""
    order = np.lexsort((-degrees, groups.codes))
    codes = groups.codes[order]
    rank_in_community = np.arange(len(order)) - np.searchsorted(codes, codes)
    members = order[np.argsort(rank_in_community, kind="stable")[:count]]

    shared = np.mean([network.rows(i, members)[:, members] for i in range(network.n_layers)], 0)
    together = groups.codes[members, None] == groups.codes[members]
    # Dense layers alone would pull everyone into one ball, so a shared community pulls too.
    pull = (shared / max(shared.max(), 1e-9)) * np.where(together, 1, 0.25) + 0.1 * together + 0.01
    np.fill_diagonal(pull, 0)
    layout = nx.spring_layout(nx.from_numpy_array(pull), seed=0, k=2 / np.sqrt(len(members)))
    places = np.array(list(layout.values()))
    return Cast(members, places / np.maximum(np.abs(places).max(axis=0), 1e-9))


def layer_drawing(
    cast: Cast,
    shown: Network,
    layer: int,
    groups: Grouping,
    preferences: np.ndarray,
    *,
    before: Network | None = None,
) -> go.Figure:
    """One layer. Given the network `before` flipping, added and removed edges are marked."""
    chart = _canvas(430).update_layout(legend_itemclick=False, legend_itemdoubleclick=False)
    linked = cast.linked(shown, layer)
    earlier = linked if before is None else cast.linked(before, layer)
    _add_edges(chart, cast.places, linked & earlier, "Edge" if before is None else "Kept")
    if before is not None:
        _add_edges(chart, cast.places, linked & ~earlier, "Added", palette.curve("added"))
        _add_edges(chart, cast.places, earlier & ~linked, "Removed", palette.curve("removed"))
    return chart.add_traces(_people(cast, shown, groups, preferences, 7 + 9 * preferences))


def stack_drawing(
    cast: Cast, shown: Network, n_layers: int, groups: Grouping, preferences: np.ndarray
) -> go.Figure:
    """The first `n_layers` layers as tilted planes, one under another."""
    chart = _canvas(60 + n_layers * (150 if n_layers <= 5 else 105), showlegend=False)
    corners = 1.15 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    for layer in range(n_layers):
        outline, places = _tilted(corners, layer), _tilted(cast.places, layer)
        chart.add_scatter(
            x=outline[:, 0],
            y=outline[:, 1],
            mode="lines",
            fill="toself",
            fillcolor=plots.faded(plots.GREY, 0.07),
            line={"color": plots.faded(plots.GREY, 0.4), "width": 1},
            hoverinfo="skip",
            showlegend=False,
        )
        _add_edges(chart, places, cast.linked(shown, layer), "Edge", showlegend=False)
    planes = [_tilted(cast.places, layer) for layer in range(n_layers)]
    copies = Cast(np.tile(cast.members, n_layers), np.concatenate(planes))
    chart.add_traces(_people(copies, shown, groups, preferences, 4 + 5 * preferences))
    return chart.update_yaxes(
        visible=True,
        title="Layer",
        showgrid=False,
        zeroline=False,
        range=[0.45 - n_layers, 0.55],
        **plots.name_ticks(layer_names(shown.layers)[:n_layers], range(0, -n_layers, -1)),
    )


def _people(
    cast: Cast, network: Network, groups: Grouping, preferences: np.ndarray, sizes: np.ndarray
) -> list[go.Scatter]:
    """A trace of dots for each group, in its colour and shape."""
    codes, traces = groups.codes[cast.members], []
    for code in sorted(np.unique(codes)[:MAX_COMMUNITIES], key=lambda code: code < 0):
        own, name = cast.members[codes == code], groups.name_of(code)
        x, y = cast.places[codes == code].T
        about = f"<br>{groups.kind}: {plotly_text(name)}<br>preference: "
        dots = go.Scatter(
            x=x,
            y=y,
            mode="markers",
            name=plotly_text(shortened(name, 24)),
            showlegend=False,
            meta={"legend_in_file": True},  # save_chart.js lists it in a saved chart
            marker=palette.group(code).marker
            | {"size": sizes[own], "opacity": 1, "line_width": int(code < 0)},
            hovertext=[f"{plotly_text(network.nodes[i])}{about}{preferences[i]:.2f}" for i in own],
            hoverinfo="text",
        )
        traces.append(dots)
    return traces


def _tilted(points: np.ndarray, layer: int) -> np.ndarray:
    return points @ np.array([[1, 0], [0.3, 0.39]]) - (0, layer)


def _canvas(height: int, showlegend: bool = True) -> go.Figure:
    return plots.figure(
        "", "", height=height, xaxis_visible=False, yaxis_visible=False, showlegend=showlegend
    )


def _add_edges(
    chart: go.Figure,
    places: np.ndarray,
    linked: np.ndarray,
    name: str,
    look: palette.Look | None = None,
    *,
    showlegend: bool = True,
) -> None:
    """Plain grey lines or, with a `look`, its dash and its shape at the middle of each."""
    ends = np.argwhere(np.triu(linked, 1))
    path = np.full((len(ends), 3, 2), np.nan, dtype=np.float32)  # NaN lifts the pen
    path[:, :2] = places[ends]
    opacity = float(np.clip(7 / np.sqrt(len(ends) + 1), 0.2, 0.8))
    colour = plots.faded(look.colour if look else plots.GREY, opacity)
    about = {"name": f"{name} ({len(ends):,})", "legendgroup": name, "hoverinfo": "skip"}
    line = {"color": colour, "width": 1, "dash": look.dash if look else "solid"}
    x, y = path.reshape(-1, 2).T
    chart.add_scatter(
        x=x, y=y, mode="lines", line=line, showlegend=showlegend and not look, **about
    )
    if look:
        marker = look.marker | {"size": 6, "opacity": max(opacity, 0.6)}
        # Each middle is followed by a gap, so the line shows in the legend alone.
        x, y = np.stack([path[:, :2].mean(axis=1), path[:, 2]], axis=1).reshape(-1, 2).T
        chart.add_scatter(x=x, y=y, mode="lines+markers", line=look.line, marker=marker, **about)
