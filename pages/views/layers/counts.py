"""What a recipient can estimate of one layer, beside the truth where the page has it."""

import math
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell.buttons import approved
from pages.shell.downloads import download
from pages.shell.figures import show_chart
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Number
from pages.views.layers.attribute import choose_attribute
from pages.views.layers.pictures import choose_layer
from privnet_core import FlippedNetwork, Network
from privnet_core.support import Progress
from privnet_tools import Case
from privnet_tools.analysis import (
    Z_95,
    Estimates,
    Mixing,
    advised_min_preference,
    best_connected,
    estimate_mixing,
    estimate_statistics,
)
from privnet_tools.figures import SCALE, percent, ranks_chart
from privnet_tools.support import csv_bytes

_TOO_NOISY = "too noisy to tell"
_LIVE_TRIANGLES = 3_000  # people; past it, triangles wait for a click
_N_RANKED = 12

THRESHOLD = Number("counts_threshold", 0.0, 0.0, 1.0, 0.01, page="layers")


def counts_view(chosen: Case) -> None:
    seen, original = results.seen(chosen), results.original(chosen)
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        layer = choose_layer(chosen)
        threshold = widget(
            st.slider,
            THRESHOLD,
            "Leave out preferences below",
            help=f"Very private people add almost only noise to a count. {SCALE}.",
            width=220,
        )
        picker = st.container(width=220)
    body = st.container()
    attribute = choose_attribute(chosen, picker)
    f, advised = seen.preferences, advised_min_preference(seen.preferences)
    lead = answer.container()
    if n_more := np.count_nonzero((f >= threshold) & (f < advised)):
        answer.button(
            f"Narrow the intervals: leave out the {n_more:,} most private of {len(f):,} people",
            type="primary",
            on_click=THRESHOLD.set,
            args=(advised,),
        )

    # A network's own counts are its estimates with everyone who is covered fully open.
    covered = (f >= threshold) * 1.0
    sources = {"Estimate": (_one_layer(seen.network, layer, f), threshold)}
    if original is not None:
        sources["Truth"] = _one_layer(original, layer, covered), 1.0
    sources["As published"] = _one_layer(seen.network, layer, covered), 1.0

    def estimated(what: str, estimate: Callable[..., Any], *values: Hashable) -> dict[str, Any]:
        def work(_: Progress) -> dict[str, Any]:
            return {
                name: estimate(source, *values, min_preference=least)
                for name, (source, least) in sources.items()
            }

        return results.step(what, (chosen, layer, threshold, *values), work)

    counts, n_covered = estimated("counts", estimate_statistics), int(covered.sum())
    triples = math.comb(n_covered, 3)
    rows = {
        "Links": _row(counts, "edges", math.comb(n_covered, 2)),
        "Two-stars": _row(counts, "two_stars", 3 * triples),
    }
    lead.markdown(_sentence(rows["Links"], counts["Estimate"]))
    with body:
        table = st.container()
        work = (chosen, layer, threshold)
        if n_covered <= _LIVE_TRIANGLES or approved("Count triangles (slow at this size)", work):
            with results.progress_display.get()() as progress:
                for found in counts.values():
                    found.triangles_in(0, progress)
            rows["Triangles"] = _row(counts, "triangles", triples)
            rows["Clustering"] = _row(counts, "clustering")
        left, right = st.columns(2, gap="medium")
        with left:
            ranks = estimated("ranks", best_connected)
            show_chart(
                ranks_chart(ranks["Estimate"].head(_N_RANKED), ranks.get("Truth")),
                "The order allows for each person's noise, so a very private person does not lead "
                "by chance.",
                key="ranks",
                title="The best connected",
            )
            download("Everyone's rank (CSV)", partial(csv_bytes, ranks["Estimate"]), "ranks.csv")
        if attribute is not None:
            mixing = estimated("mixing", estimate_mixing, attribute)
            rows["Links within a group"] = _row(mixing, "within_share")
            with right:
                st.markdown("**Links between groups**")
                if rows["Links"]["Estimate"] == _TOO_NOISY:
                    st.caption(f"With these people counted, they are {_TOO_NOISY}.")
                else:
                    _between_groups(mixing["Estimate"])
        table.table(pd.DataFrame(rows).T)
        table.caption(
            "**As published** counts the flipped links as they are; the **estimate** allows for "
            "the flips. A two-star is two links that share a person, and clustering is the share "
            "of them that a third link closes."
        )


def _one_layer(network: Network, layer: int, preferences: np.ndarray) -> FlippedNetwork:
    return FlippedNetwork(network.only_layers(slice(layer, layer + 1)), preferences)


def _row(found: Mapping[str, Estimates], what: str, most: int | None = None) -> dict[str, str]:
    """One line of the table, for a share or for a count that cannot pass `most`."""
    words = percent if most is None else "{:,.0f}".format
    row = {name: getattr(one, what)[0] for name, one in found.items()}
    value = row.pop("Estimate")
    margin = Z_95 * getattr(found["Estimate"], f"{what}_standard_error")[0]
    low, value, high = np.clip([value - margin, value, value + margin], 0, most or 1)
    return {
        "Estimate": _TOO_NOISY if margin > value else words(value),
        "95% interval": f"{words(low)} to {words(high)}",
    } | {name: words(exact) for name, exact in row.items()}


def _sentence(links: Mapping[str, str], estimate: Estimates) -> str:
    among = f"Among {estimate.covers}" if estimate.left_out else "Counting everyone"
    if links["Estimate"] == _TOO_NOISY:
        return f"##### {among}, the flips leave too much noise to count this layer's links."
    return f"##### {among}, a recipient can tell that this layer has {links['95% interval']} links."


def _between_groups(mixing: Mixing) -> None:
    cells = np.vectorize("{:z,.0f} ± {:,.0f}".format)(
        mixing.links[..., 0], Z_95 * mixing.links_standard_error[..., 0]
    )
    st.dataframe(pd.DataFrame(cells, index=mixing.groups, columns=mixing.groups))
    st.caption(
        f"Estimates with 95% intervals, for {mixing.covers}. If links took no notice of the "
        f"groups, {percent(mixing.chance_share)} of them would be within one."
    )
    download("Links between groups (CSV)", partial(csv_bytes, mixing.to_frame()), "mixing.csv")
