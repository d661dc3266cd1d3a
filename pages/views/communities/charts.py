"""Data in, figure out."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from privnet_core import Matching
from privnet_core.detection import format_confidence
from privnet_tools import Grouping
from privnet_tools.figures import METHOD_NAMES, counted, drawn_people, palette, plotly_text, plots

_LEAST_HEIGHT = 280


def ladder_chart(
    levels: Mapping[int, np.ndarray], notes: Mapping[int, str], shown: int | None
) -> go.Figure:
    """A row a level, cut into its communities. The levels nest, so one order suits them all."""
    order = np.lexsort([levels[level] for level in sorted(levels, reverse=True)])
    pieces = []
    for level, labels in levels.items():
        starts = np.flatnonzero(np.diff(labels[order], prepend=-1))
        sizes = np.diff(starts, append=len(order))
        pieces += [
            (level, *piece) for piece in zip(starts, sizes, labels[order][starts], strict=True)
        ]
    rows, starts, sizes, labels = np.array(pieces).T
    height = max(_LEAST_HEIGHT, 80 + 14 * len(levels))
    chart = plots.figure(
        "People",
        "Level (K)",
        height=height,
        bargap=0.15,
        xaxis={"range": [0, len(order)], "showgrid": False},
        yaxis={
            "autorange": "reversed",
            "tickvals": list(levels),
            "ticktext": [
                f"{notes[level]} &nbsp;" + (f"<b>▸ {level}</b>" if level == shown else str(level))
                for level in levels
            ],
        },
    )
    return chart.add_bar(
        orientation="h",
        y=rows,
        base=starts,
        x=sizes,
        text=[str(label + 1) for label in labels],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        marker={
            "color": [palette.group(label).colour for label in labels],
            "opacity": [1 if shown in (None, level) else 0.75 for level in rows],
            "line_width": 1,
        },
        hovertext=[
            f"Level {level}, community {label + 1}: {counted(size, 'person', 'people')}"
            for level, _, size, label in pieces
        ],
        hoverinfo="text",
    )


def confusion_chart(matching: Matching, groups: Grouping) -> go.Figure:
    counts = matching.confusion
    used = np.flatnonzero(counts.sum(axis=0))
    chart = plots.figure(
        "Detected community",
        groups.kind.capitalize(),
        xaxis={"type": "category", "showgrid": False},
        yaxis={"type": "category", "showgrid": False, "autorange": "reversed"},
    )
    chart.update_yaxes(plots.name_ticks(groups.names))
    if len(counts) <= 15:
        # Annotations take the theme's text colour; a heat map's own text does not.
        chart.layout.annotations = [
            {"x": x, "y": y, "text": str(count), "showarrow": False}
            for (y, x), count in np.ndenumerate(counts[:, used])
            if count
        ]
    return chart.add_heatmap(
        z=counts[:, used],
        x=[str(label + 1) for label in used],
        y=[plotly_text(name) for name in groups.names],
        colorscale=[plots.faded(plots.GREY, 0.08), plots.faded(plots.INK, 0.55)],
        showscale=False,
        xgap=2,
        ygap=2,
        hovertemplate="%{z} of group %{y} placed in %{x}<extra></extra>",
    )


def error_by_preference_chart(
    matchings: Mapping[str, Matching], preferences: np.ndarray
) -> go.Figure:
    chart = plots.figure(
        plots.PREFERENCE_AXIS,
        "Misplaced",
        xaxis_type="category",
        yaxis={"tickformat": ".0%", "range": [0, 1]},
    )
    bands, names = _preference_bands(preferences)
    for method, matching in matchings.items():
        people = np.bincount(bands[matching.known], minlength=len(names))
        wrong = np.bincount(bands[matching.misplaced], minlength=len(names))
        filled = np.flatnonzero(people)
        chart.add_bar(
            x=[names[band] for band in filled],
            y=wrong[filled] / people[filled],
            customdata=people[filled],
            name=METHOD_NAMES[method],
            marker=plots.bar_marker(palette.curve(method).colour, "/" * (method == "tucker")),
            texttemplate="%{y:.0%}",
            textposition="outside",
            cliponaxis=False,
            hovertemplate="%{y:.0%} of %{customdata} people",
        )
    return chart


def confidence_chart(
    confidence: np.ndarray, preferences: np.ndarray, nodes: Sequence[str]
) -> go.Figure:
    """Against preference or, where everyone has the same, from the least sure person up."""
    drawn, ticks = drawn_people(len(nodes)), [0, 0.25, 0.5, 0.75, 1]
    axis = {"tickvals": ticks, "ticktext": list(map(format_confidence, ticks)), "range": [0, 1.05]}
    if np.ptp(preferences):
        chart = plots.figure(plots.PREFERENCE_AXIS, "Confidence", xaxis_range=[-0.03, 1.03])
        places = preferences
    else:
        chart = plots.figure("People, from the least sure", "Confidence")
        places = confidence.argsort().argsort() + 1
    return chart.update_yaxes(axis).add_scatter(
        x=places[drawn],
        y=confidence[drawn],
        mode="markers",
        marker={"color": plots.faded(palette.curve("likelihood").colour, 0.6), "size": 6},
        hovertext=[plotly_text(f"{nodes[i]}: {format_confidence(confidence[i])}") for i in drawn],
        hoverinfo="text",
    )


def _preference_bands(preferences: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Each node's band and the bands' names: the levels themselves if few, else five ranges."""
    levels, bands = np.unique(preferences, return_inverse=True)
    if len(levels) <= 6:
        return bands, [f"{level:.3g}" for level in levels]
    edges = np.linspace(levels[0], levels[-1], 6)
    return np.digitize(preferences, edges[1:-1]), [f"{a:.2f}–{b:.2f}" for a, b in pairwise(edges)]
