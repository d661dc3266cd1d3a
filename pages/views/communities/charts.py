"""The charts of the Communities page."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_core import Matching
from privnet_tools import Grouping
from privnet_tools.figures import METHOD_NAMES, palette, plotly_text, plots


def levels_chart(levels: Mapping[int, np.ndarray], suggested: int, picked: int | None) -> go.Figure:
    """A row a level, cut into its communities. The levels nest, so one order suits them all."""
    order = np.lexsort(list(levels.values())[::-1])
    chart = plots.figure(
        "People",
        "Number of communities",
        height=max(280, 80 + 14 * len(levels)),
        barmode="stack",
        showlegend=False,
        yaxis={
            "autorange": "reversed",
            "tickvals": list(levels),
            "ticktext": [f"{k} (suggested)" if k == suggested else k for k in levels],
        },
    )
    for level, labels in levels.items():
        sizes = pd.Series(labels[order]).value_counts(sort=False)
        chart.add_bar(
            orientation="h",
            y=[level] * len(sizes),
            x=sizes.tolist(),
            text=sizes.index + 1,
            texttemplate="#%{text}",
            insidetextanchor="middle",
            textangle=0,
            marker_color=[palette.group(label).colour for label in sizes.index],
            opacity=1 if picked in (None, level) else 0.6,
            hovertemplate="Community %{text}: %{x} people<extra></extra>",
        )
    return chart


def confusion_chart(matching: Matching, groups: Grouping) -> go.Figure:
    used = np.flatnonzero(matching.confusion.sum(axis=0))
    axis = {"type": "category", "showgrid": False}
    return plots.figure(
        "Community found",
        groups.kind.capitalize(),
        xaxis=axis,
        yaxis=axis | plots.name_ticks(groups.names) | {"autorange": "reversed"},
    ).add_heatmap(
        z=matching.confusion[:, used],
        x=used + 1,
        y=[plotly_text(name) for name in groups.names],
        texttemplate="%{z}" if len(used) <= 15 else None,
        textfont_color=palette.THEMES["light"]["text"],
        colorscale=["#EEF1F5", "#8FB0D9"],  # Dark text reads on these under either theme.
        showscale=False,
        xgap=2,
        ygap=2,
        hovertemplate="%{z} of group %{y} placed in %{x}<extra></extra>",
    )


def by_preference_chart(matchings: Mapping[str, Matching], preferences: np.ndarray) -> go.Figure:
    """The share misplaced at each preference or, if there are many, in five ranges of them."""
    chart = plots.figure(
        plots.PREFERENCE_AXIS,
        "Misplaced",
        xaxis_type="category",
        yaxis={"tickformat": ".0%", "range": [0, 1]},
    )
    bands = pd.cut(preferences, 5) if len(set(preferences)) > 6 else preferences
    for method, matching in matchings.items():
        people = pd.DataFrame({"preference": preferences, "wrong": matching.misplaced})
        by_band = people[matching.known].groupby(bands[matching.known], observed=True)
        ends = by_band.preference.agg(["min", "max"]).map("{:.2f}".format)
        chart.add_bar(
            x=[low if low == high else f"{low}–{high}" for low, high in ends.to_numpy()],
            y=by_band.wrong.mean(),
            name=METHOD_NAMES[method],
            marker=plots.bar_marker(
                palette.curve(method).colour, "/" if method == "tucker" else ""
            ),
            texttemplate="%{y:.0%}",
            textposition="outside",
            cliponaxis=False,
        )
    return chart
