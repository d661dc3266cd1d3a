"""Which counts survive flipping: true, naive and corrected, always among the same people."""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.charts import plots
from pages.charts.estimates import against_truth
from pages.shell.figures import show_chart
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Number
from pages.views.layers.pictures import choose_layer
from privnet_core import FlippedNetwork, unflipped
from privnet_tools import Case
from privnet_tools.analysis import MIN_PREFERENCE, Statistics, countable, counts_among
from privnet_tools.figures import (
    SCALE,
    counted,
    drawn_people,
    layer_names,
    plotly_text,
    thinning_note,
)

Counts = Mapping[str, Statistics]  # by the names below
_COLOURS = {"True": plots.GREY, "Naive": plots.ORANGE, "Corrected": plots.BLUE}
_BARS = {
    "True": plots.bar_marker(_COLOURS["True"], ""),
    "Naive": plots.bar_marker(_COLOURS["Naive"], "/"),
    "Corrected": {
        "color": plots.faded(plots.BLUE, 0.15),
        "line": {"color": plots.BLUE, "width": 1.5},
    },
}
_Z_95 = 1.96
_LIVE_TRIANGLES = 3_000  # people; past it, triangles wait for a click

THRESHOLD = Number("counts_threshold", MIN_PREFERENCE, 0.0, 1.0, 0.01, page="layers")


def counts_view(chosen: Case) -> None:
    flipped = results.flipped(chosen)
    nodes, layers = flipped.network.nodes, flipped.network.layers
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layer = choose_layer(chosen)
        threshold = widget(
            st.slider,
            THRESHOLD,
            "Leave out preferences below",
            help=f"Very private people add almost only noise to a count. {SCALE}.",
            width=260,
        )
    kept = countable(flipped.preferences, threshold)
    counts = _counts(chosen, kept)
    st.markdown(
        "**Naive** counts the flipped edges as they are. **Corrected** allows for the flips and is "
        f"right on average, though one draw can be far off. {_who_is_counted(kept)}"
    )
    table = st.container()
    edges, degrees = st.columns(2, gap="medium")
    with edges:
        show_chart(
            _edges_chart(layer_names(layers), counts),
            "The whiskers are 95% intervals for the true count.",
            key="edge counts",
            title="Edges in every layer",
        )
    with degrees:
        _degrees_panel(tuple(compress(nodes, kept)), flipped.preferences[kept], counts, layer)
    with table:
        wait = kept.sum() > _LIVE_TRIANGLES and not st.button("Count triangles (slow at this size)")
        _totals(counts, layer, with_triangles=not wait)


def _counts(chosen: Case, kept: np.ndarray) -> Counts:
    def among_kept(name: str, source: FlippedNetwork, key: object) -> Statistics:
        return results.step(
            f"{name} counts",
            (key, kept.tobytes()),
            lambda progress: counts_among(source, kept, progress),
        )

    flipped, counts = results.flipped(chosen), {}
    if chosen.has_original:
        original = unflipped(results.original(chosen))
        counts["True"] = among_kept("true", original, chosen.without_preferences())
    counts["Naive"] = among_kept("naive", unflipped(flipped.network), chosen)
    counts["Corrected"] = among_kept("corrected", flipped, chosen)
    return counts


def _who_is_counted(kept: np.ndarray) -> str:
    if kept.all():
        return "Everyone is counted."
    return (
        f"Left out as too private: {counted(int((~kept).sum()), 'person', 'people')}. **Every "
        f"count here is for the network among the other {kept.sum():,}.**"
    )


def _totals(counts: Counts, layer: int, *, with_triangles: bool) -> None:
    corrected = counts["Corrected"]
    totals = {
        "Edges": [found.edges[layer] for found in counts.values()],
        "Two-stars": [found.two_stars[layer] for found in counts.values()],
    }
    if with_triangles:
        with results.progress_display.get()() as progress:
            totals["Triangles"] = [found.triangles_in(layer, progress) for found in counts.values()]
    table = pd.DataFrame.from_dict(totals, orient="index", columns=list(counts))
    errors = (
        corrected.edges_standard_error[layer],
        corrected.two_stars_least_error,
        corrected.triangles_least_error,
    )
    margins = _Z_95 * np.array(errors[: len(table)])
    shown = table.map(lambda value: f"{round(value):,}")
    shown["Its noise (95%)"] = [
        f"±{margin:,.0f}{' or more' if count != 'Edges' and margins[0] else ''}"
        for count, margin in zip(table.index, margins, strict=True)
    ]
    st.table(shown)
    note = (
        "A two-star is two edges that share a person. For those and for triangles only the least "
        "noise is known; with many true edges it is several times that."
    )
    if len(noisy := table.index[margins > table["Corrected"].abs() / 2]):
        note += (
            f" **Too noisy to rely on here: {', '.join(noisy).lower()}.** Leaving out more of the "
            "private people gives a sharper count of a smaller network."
        )
    st.caption(note)


def _edges_chart(layers: Sequence[str], counts: Counts) -> go.Figure:
    chart = plots.figure("Layer", "Edges", xaxis_type="category")
    if len(layers) <= 20:  # past that, Plotly must be free to skip some
        chart.update_xaxes(plots.name_ticks(layers))
    names = [plotly_text(layer) for layer in layers]
    for name, found in counts.items():
        whiskers = {"array": _Z_95 * found.edges_standard_error, "color": plots.BLUE, "width": 2}
        chart.add_bar(
            x=names,
            y=found.edges,
            error_y=whiskers if name == "Corrected" else None,
            name=name,
            marker=_BARS[name],
            hovertemplate="%{x}: %{y:,.0f}",
        )
    return chart


def _degrees_panel(nodes: Sequence[str], f: np.ndarray, counts: Counts, layer: int) -> None:
    corrected = counts["Corrected"]
    degrees = {name: found.degrees[found.kept, layer] for name, found in counts.items()}
    margins = _Z_95 * corrected.degrees_standard_error[corrected.kept, layer]
    truth = degrees.pop("True", None)
    estimates = [(name, values, _COLOURS[name]) for name, values in degrees.items()]
    if truth is None:
        chart = plots.figure(plots.PREFERENCE_AXIS, "Estimated degree")
        against_truth(chart, nodes, f, estimates, span=None)
        how_to_read = "Each person has two marks."
        if np.ptp(f) and np.ptp(degrees["Naive"]) and np.corrcoef(f, degrees["Naive"])[0, 1] < -0.3:
            how_to_read += " By the naive count, private people seem the best connected."
    else:
        chart = plots.figure("True degree", "Estimated degree")
        against_truth(chart, nodes, truth, estimates, span=(truth.min(), truth.max()))
        covered = np.mean(np.abs(degrees["Corrected"] - truth) <= margins)
        how_to_read = (
            "Each person has two marks; one on the line is exact. The corrected 95% "
            f"intervals hold the true degree for {covered:.0%} of people."
        )
    chart.update_traces(
        customdata=margins[drawn_people(len(nodes))],
        hovertemplate="%{text}: %{y:,.0f} ± %{customdata:,.0f}",
        selector={"name": "Corrected"},
    )
    how_to_read += f" A typical interval is ±{np.median(margins):,.0f}.{thinning_note(len(nodes))}"
    show_chart(chart, how_to_read, key="degrees", title="Degrees in this layer")
