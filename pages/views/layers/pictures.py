"""The ways to look at the layers. Each works with the original, and without it for a release."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.pictures import show_matrix
from pages.shell.widgets import widget
from pages.state import controls, results
from pages.state.choices import Number, Option
from pages.views.layers.drawing import layers_drawing, place_people
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Case
from privnet_tools.analysis import likely_degrees
from privnet_tools.figures import (
    by_community,
    by_preference,
    counted,
    layer_names,
    opening_layer,
    palette,
    percent,
    shortened,
)

_MAX_STACKED = 64
_HOW_TO_READ = {
    "True": "Each person has a row and a column, and blue marks their links.",
    "Published": "The more private two people are, the nearer their link is to a coin toss.",
    "Debiased": "What detection sees, with the expected flips subtracted. Orange is below 0.",
    "Difference": "Invented links are above the diagonal, and hidden ones below.",
}

ORDER = Option("order", {"community": "group", "preference": "preference"}, page="layers")
PEOPLE = Number("people", 40, 10, 120, 1, page="layers")


def matrix_view(chosen: Case) -> None:
    original, flipped = results.original(chosen), results.flipped(chosen)
    nodes, preferences, answer = flipped.network.nodes, flipped.preferences, st.empty()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layer = choose_layer(chosen)
        order = widget(st.radio, ORDER, "Order people by", horizontal=True)
    answer.markdown(_answer(chosen, [layer]))
    if order == "community":
        arrangement = by_community(nodes, results.grouping(chosen), preferences)
    else:
        arrangement = by_preference(nodes, preferences)

    def cells(name: str, rows_of: Callable[[int, np.ndarray], np.ndarray]) -> np.ndarray:
        key = (chosen, layer, order)
        return results.step(name, key, lambda _: arrangement.cells(partial(rows_of, layer)))

    after = cells("flipped cells", flipped.network.rows)
    panels = {"Published": after, "Debiased": cells("debiased", results.seen(chosen).debiased_rows)}
    upper_halves = {}
    if original is not None:
        before = cells("true cells", original.rows)
        kept = cells("kept cells", lambda *rows: original.rows(*rows) & flipped.network.rows(*rows))
        panels = {"True": before, **panels, "Difference": before - kept}
        upper_halves["Difference"] = kept - after
    columns = [*st.columns(2), *st.columns(2)]
    for column, (name, values) in zip(columns, panels.items(), strict=False):
        with column:
            show_matrix(values, arrangement, name, height=370, upper=upper_halves.get(name))
            st.caption(_HOW_TO_READ[name])
    if arrangement.is_averaged:
        side = len(nodes) / len(after)
        st.caption(f"Each cell is the mean over about {side:.0f} by {side:.0f} people.")


def drawing_view(chosen: Case) -> None:
    _drawings(chosen, lambda: [choose_layer(chosen)])


def stack_view(chosen: Case) -> None:
    _drawings(chosen, lambda: range(min(chosen.size[1], _MAX_STACKED)))


def _drawings(chosen: Case, choose_layers: Callable[[], Sequence[int]]) -> None:
    original, flipped = results.original(chosen), results.flipped(chosen)
    groups, answer = results.grouping(chosen), st.empty()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layers = choose_layers()
        count = widget(st.slider, PEOPLE, "People drawn, at most", width=240)
    answer.markdown(_answer(chosen, layers))

    def place(_: object) -> tuple[np.ndarray, np.ndarray]:
        if original is not None:
            return place_people(original, original.degrees.sum(axis=1), groups, count)
        return place_people(flipped.network, likely_degrees(flipped), groups, count)

    people = results.step("places", (chosen, count), place)
    # The charts have no room for the legend of the groups.
    entries = (
        f'<span style="color:{palette.group(code).colour}">{palette.group(code).glyph}</span>'
        f"&nbsp;{escape(shortened(groups.name_of(code), 40))}"
        for code in np.unique(groups.codes)[:MAX_COMMUNITIES]
    )
    st.html(f"<small>{groups.kind.capitalize()}: &ensp;{' &ensp;'.join(entries)}</small>")
    sides = {"Published": (flipped.network, original)}
    if original is not None:
        sides = {"True": (original, None), **sides}
    for column, (name, networks) in zip(st.columns(len(sides)), sides.items(), strict=True):
        with column:
            chart = layers_drawing(*networks, layers, *people, groups, flipped.preferences)
            show_chart(chart, key=f"drawn {name}", title=name)
    st.caption(
        "These are the best-connected people of each community, and smaller marks are more private "
        "people. Click a kind of link in the legend to hide it."
    )


def _answer(chosen: Case, layers: Sequence[int]) -> str:
    """What flipping did to these layers. Of a release, only what it is expected to have done."""
    original, flipped = results.original(chosen), results.flipped(chosen)
    where = "this layer" if len(layers) == 1 else f"these {len(layers)} layers"
    published = flipped.network.degrees[:, layers].sum() // 2
    if original is None:
        f = flipped.preferences
        share = (1 - (f.sum() ** 2 - f @ f) / (len(f) * (len(f) - 1))) / 2
        return (
            f"##### About {percent(share)} of pairs were flipped, so any of the "
            f"{counted(published, 'link')} in {where} may be invented."
        )
    true = original.degrees[:, layers].sum() // 2
    both = (original.bits[layer] & flipped.network.bits[layer] for layer in layers)
    kept = sum(int(np.bitwise_count(bits).sum()) for bits in both) // 2
    return (
        f"##### Flipping hid {true - kept:,} of the {counted(true, 'link')} in {where}, and "
        f"invented {published - kept:,}. That makes {published:,} as published."
    )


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
