"""The ways to look at the layers. Each works with the original, and without it for a release."""

from collections.abc import Callable
from functools import partial
from html import escape

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.widgets import widget
from pages.state import controls, results
from pages.state.choices import Number, Option, Switch
from pages.state.results import grouping
from pages.state.streamlit_internals import Container
from pages.views.layers.node_link import Cast, best_connected, layer_drawing, stack_drawing
from privnet_core import FlippedNetwork, Network
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Case, Grouping
from privnet_tools.figures import (
    by_community,
    by_preference,
    counted,
    layer_names,
    matrices,
    opening_layer,
    palette,
)

_MAX_STACKED = 64
_PEOPLE_NOTE = "colour and shape are the community, and smaller dots are more private people."

ORDER = Option("order", ("community", "preference"), page="layers")
PEOPLE = Number("people", 40, 10, 120, 1, page="layers")
EDGE_KINDS = {
    kind: Switch(f"show_{kind.lower()}", True, page="layers")
    for kind in ("Kept", "Added", "Removed")
}


def matrix_view(chosen: Case) -> None:
    original, flipped = results.original(chosen), results.flipped(chosen)
    nodes, preferences = flipped.network.nodes, flipped.preferences
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layer = choose_layer(chosen)
        order = widget(st.radio, ORDER, "Order people by", horizontal=True)
    if order == "community":
        arrangement = by_community(nodes, grouping(chosen), preferences)
    else:
        arrangement = by_preference(nodes, preferences)

    def cells(name: str, rows_of: Callable[[int, np.ndarray], np.ndarray]) -> np.ndarray:
        key = (chosen, layer, order)
        return results.step(
            f"{name} cells", key, lambda _: arrangement.cells(partial(rows_of, layer))
        )

    after = cells("flipped", flipped.network.rows)
    matrix = partial(matrices.matrix_chart, arrangement=arrangement, height=370)
    edges = counted(flipped.network.edge_counts[layer], "edge")
    panels = [
        ("Flipped", matrix(after), f"{edges} as published. {fullness_note(flipped, layer)}"),
        (
            "Debiased",
            matrix(cells("debiased", results.seen(chosen).debiased_rows), signed=True),
            "What detection sees, with the expected flips subtracted. Pale orange is below 0.",
        ),
    ]
    if original is not None:
        before = cells("original", original.rows)
        kept = cells("kept", lambda *rows: original.rows(*rows) & flipped.network.rows(*rows))
        edges = counted(original.edge_counts[layer], "edge")
        panels.insert(0, ("Original", matrix(before), f"{edges}; stronger colour is more of them."))
        changes = matrices.changes_chart(after - kept, before - kept, arrangement, height=370)
        panels.append(
            ("Difference", changes, "Added edges are above the diagonal, removed ones below.")
        )
    for position, (name, chart, how_to_read) in enumerate(panels):
        if position % 2 == 0:
            columns = st.columns(2)
        with columns[position % 2]:
            show_chart(chart, how_to_read, key=name, title=name)
    if arrangement.is_averaged:
        side = len(nodes) / len(after)
        st.caption(f"Each cell is the mean over about {side:.0f} by {side:.0f} people.")


def fullness_note(flipped: FlippedNetwork, layer: int) -> str:
    """Returns how full the rows of the most private people are, and those of the most open."""
    f = flipped.preferences
    fullness = flipped.network.degrees[:, layer] / max(len(f) - 1, 1)
    if not np.ptp(f):
        return f"Everyone is equally private, and rows are {fullness.mean():.0%} full on average."
    low, high = np.quantile(f, [0.1, 0.9])
    if low == high:
        low, high = f.min(), f.max()
    return (
        f"The most private people's rows are {fullness[f <= low].mean():.0%} full, and the most "
        f"open people's {fullness[f >= high].mean():.0%}."
    )


def drawing_view(chosen: Case) -> None:
    original, flipped, groups = results.original(chosen), results.flipped(chosen), grouping(chosen)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layer = choose_layer(chosen)
        cast = _choose_cast(chosen)
        hidden = [] if original is None else _hidden_kinds()
    _legend(groups)
    for column, (name, network) in _side_by_side(chosen):
        before = original if name == "Flipped" else None
        chart = layer_drawing(cast, network, layer, groups, flipped.preferences, before=before)
        if before is None:
            how_to_read = f"Lines are edges, {_PEOPLE_NOTE}"
        else:
            how_to_read = "An added edge has a +, a removed one a ×. Untick a kind to hide it."
            chart.update_traces(visible=False, selector=lambda trace: trace.legendgroup in hidden)
        with column:
            show_chart(chart, how_to_read, key=f"drawn {name}", title=name)


def _hidden_kinds() -> list[str]:
    """Check boxes choose the kinds of edge, since Plotly's legend cannot be reached by keyboard."""
    with st.container(horizontal=True, width="content"):
        return [kind for kind, shown in EDGE_KINDS.items() if not widget(st.checkbox, shown, kind)]


def stack_view(chosen: Case) -> None:
    flipped, groups, cast = results.flipped(chosen), grouping(chosen), _choose_cast(chosen)
    n_layers = min(flipped.network.n_layers, _MAX_STACKED)
    planes = (
        "Each plane is a layer" if n_layers == chosen.size[1] else f"The first {n_layers} layers"
    )
    st.caption(f"{planes}, with everyone in the same place; {_PEOPLE_NOTE}")
    _legend(groups)
    for column, (name, network) in _side_by_side(chosen):
        with column:
            chart = stack_drawing(cast, network, n_layers, groups, flipped.preferences)
            show_chart(chart, key=f"stacked {name}", title=name)


def _legend(groups: Grouping) -> None:
    """The communities' colours, for charts that have no room for a legend."""
    codes = sorted(np.unique(groups.codes)[:MAX_COMMUNITIES], key=lambda code: code < 0)
    entries = (
        f'<span style="color:{palette.group(code).colour}">{palette.group(code).glyph}</span>'
        f"&nbsp;{escape(groups.name_of(code))}"
        for code in codes
    )
    st.html(f"<small>{groups.kind.capitalize()}: &ensp;{' &ensp;'.join(entries)}</small>")


def _side_by_side(chosen: Case) -> list[tuple[Container, tuple[str, Network]]]:
    networks = {"Original": results.original(chosen), "Flipped": results.flipped(chosen).network}
    present = [(name, network) for name, network in networks.items() if network is not None]
    return list(zip(st.columns(len(present)), present, strict=True))


def choose_layer(chosen: Case) -> int:
    network = results.original(chosen) or results.flipped(chosen).network
    names = layer_names(network.layers)
    position = widget(
        st.selectbox,
        controls.LAYER,
        "Layer",
        options=range(1, len(names) + 1),
        unchosen=opening_layer(network) + 1,
        format_func=lambda position: names[position - 1],
        width=240,
    )
    return (position or 1) - 1


def _choose_cast(chosen: Case) -> Cast:
    count = widget(
        st.slider,
        PEOPLE,
        "People drawn, at most",
        help="The best-connected people of each community.",
        width=240,
    )
    groups = grouping(chosen)
    if chosen.has_original:
        network = results.original(chosen)
        degrees = network.degrees.sum(axis=1)
        key: tuple[object, ...] = (chosen.without_preferences(), chosen.n_sought)
    else:
        # By flipped degree alone, the most private people would pass for the best connected.
        network, f, key = chosen.flipped.network, chosen.flipped.preferences, (chosen,)
        degrees = network.degrees.mean(axis=1) - (len(f) - 1 - f * (f.sum() - f)) / 2
    return results.step(
        "cast", (*key, count), lambda _: best_connected(network, degrees, groups, count)
    )
