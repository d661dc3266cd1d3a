"""Where each person landed, and how sure that is."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pages.charts.grouping import Grouping
from pages.charts.people import thinning_note
from pages.charts.projection import on_a_ring, viewing_plane
from pages.charts.text import METHOD_NAMES, percent
from pages.shell.downloads import download
from pages.shell.figures import show_table
from pages.shell.frame import show_chart
from pages.shell.notices import (
    community_legend,
    scoring_note,
    warn_if_no_structure,
    warn_if_nothing_to_find,
)
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Option
from pages.state.current_scenario import Received
from pages.views.communities import charts
from pages.views.communities.numbering import ladder, numbered_like
from privnet_core import FlippedNetwork, Matching, match
from privnet_core.detection import Detection, format_implied_error
from privnet_tools import Scenario
from privnet_tools.support import csv_bytes

METHOD = Option("method", dict(reversed(METHOD_NAMES.items())), "likelihood", page="communities")


def who_is_where(chosen: Scenario | Received, level: int | None) -> None:
    """At a `level` of the ladder or, without one, at the sidebar's K."""
    st.header("Who is where?", anchor=False)
    levels = ladder(chosen, level)
    if level:
        likeliest = results.suggestion(chosen).at_level(level)
        chosen = replace(chosen, n_sought=level)  # Algorithm 1 has no ladder, so it is told
    else:
        likeliest = results.detected(chosen, "likelihood")
    numbers = st.container(horizontal=True, gap="medium")
    method = widget(numbers.radio, METHOD, "Method", horizontal=True)
    found = likeliest if method == "likelihood" else results.detected(chosen, method)
    flipped, table = results.flipped(chosen), found.to_frame()
    if isinstance(chosen, Scenario):
        truth, groups = results.truth(chosen), results.grouping(chosen)
        matchings = {
            "tucker": results.matched(chosen, "tucker"),
            "likelihood": match(likeliest.labels, truth.groups),
        }
        labels = matchings[method].labels  # numbered as the groups they are paired with
        misplaced = np.where(matchings[method].misplaced, "yes", "no")
        table[groups.kind] = [groups.names[code] if code >= 0 else "" for code in groups.codes]
        table["misplaced"] = np.where(matchings[method].known, misplaced, "")
        numbers.metric(
            "Hamming error",
            percent(matchings[method].error),
            delta_description="told K" if found.suggested is None else f"at level {level}",
            help="The share of people misplaced.",
            width="content",
        )
    else:
        labels = numbered_like(found.labels, levels[level] if level else likeliest.labels)
        names = tuple(str(label + 1) for label in range(labels.max() + 1))
        groups = Grouping(labels, names, "detected community")
    table["community"] = labels + 1
    if found.implied_error is not None and found.has_structure:
        numbers.metric(
            "Implied error",
            format_implied_error(found.implied_error),
            delta_description="optimistic" if found.fits_badly else "from the confidence",
            help="The share expected to be misplaced: one minus the mean confidence. It needs no "
            "truth, and takes K to be right.",
            width="content",
        )
    with st.container():
        if isinstance(chosen, Scenario):
            warn_if_nothing_to_find(truth)
            warn_if_no_structure(likeliest, (matchings[method].error, results.chance(chosen)))
        else:
            warn_if_no_structure(likeliest)
        if found.fits_badly and found.has_structure:
            st.warning(found.cautions[0])
    _embedding(found, labels, flipped, groups)
    if isinstance(chosen, Scenario):
        _mistakes(matchings, method, flipped, groups)
        st.caption(scoring_note(truth))
    _people(
        found,
        table,
        levels,
        flipped,
        has_structure=likeliest.has_structure or isinstance(chosen, Scenario),
    )
    if isinstance(chosen, Received):
        st.caption("Counting who was misplaced needs the original network, which a release lacks.")


def _embedding(
    found: Detection, labels: np.ndarray, flipped: FlippedNetwork, groups: Grouping
) -> None:
    if found.embedding.shape[1] <= 3:
        plane, rim, layout = viewing_plane(found.embedding), None, ""
        before, after = found.embedding @ plane, found.directions @ plane
    else:
        after, rim = on_a_ring(found.embedding, labels)
        lengths = np.linalg.norm(found.embedding, axis=1, keepdims=True)
        before = after * (lengths / max(np.quantile(lengths, 0.98), 1e-12)).clip(max=1)
        layout = " Each detected community has a spoke, and pulls those who resemble it."
    views = (
        (
            "Embedding, before normalising",
            before,
            f"Each dot is a person, marked by {groups.kind}. Its direction decides its community."
            f"{centre_note(found.embedding, flipped.preferences)}{thinning_note(len(labels))}",
        ),
        (
            "After normalising",
            after,
            f"At unit length, only each person's direction is left.{layout}",
        ),
    )
    community_legend(groups)
    for column, (title, points, how_to_read) in zip(
        st.columns(2, gap="medium"), views, strict=True
    ):
        with column:
            chart = charts.embedding_chart(points, flipped, groups, rim)
            show_chart(chart, how_to_read, key=title, title=title)


def centre_note(embedding: np.ndarray, preferences: np.ndarray) -> str:
    """Returns a sentence on where the private people lie, if the picture shows a pattern."""
    lengths = np.linalg.norm(embedding, axis=1)
    if np.ptp(preferences) and np.ptp(lengths) and np.corrcoef(preferences, lengths)[0, 1] > 0.4:
        return " Private people (small dots) lie nearer the centre."
    return ""


def _mistakes(
    matchings: Mapping[str, Matching], method: str, flipped: FlippedNetwork, groups: Grouping
) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(
            charts.confusion_chart(matchings[method], groups),
            "Each group is paired with one community; everyone else in its row was misplaced.",
            key="confusion",
            title="Confusion matrix",
        )
    with right:
        show_chart(
            charts.error_by_preference_chart(matchings, flipped.preferences),
            "The share misplaced among people of each preference.",
            key="error by preference",
            title="Who pays for privacy",
        )


def _people(
    found: Detection,
    table: pd.DataFrame,
    levels: Mapping[int, np.ndarray],
    flipped: FlippedNetwork,
    *,
    has_structure: bool,
) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        if found.confidence is None:
            st.info("Algorithm 1 gives no confidence. The likelihood method does.")
        else:
            table["confidence"] = table["confidence"].clip(upper=0.99)  # or it rounds to 100%
            show_chart(
                charts.confidence_chart(found.confidence, flipped.preferences, found.nodes),
                "The chance that each person's label is right"
                + (", and optimistic here." if found.fits_badly else "."),
                key="confidence",
                title="Confidence",
            )
    with right:
        st.markdown("**Labels**" if has_structure else "**Labels: guesses only**")
        columns = {name: st.column_config.Column(name.capitalize()) for name in table} | {
            "node": st.column_config.Column("Person"),
            "confidence": st.column_config.ProgressColumn(
                "Confidence",
                help="99% stands for 99% or more.",
                min_value=0,
                max_value=1,
                format="percent",
                width="small",
                step=0.01,
            ),
        }
        show_table(
            table, "Download the labels (CSV)", "communities.csv", height=250, column_config=columns
        )
        if len(levels) > 1:
            columns_by_level = {f"level_{level}": labels + 1 for level, labels in levels.items()}
            download(
                "Every level (CSV)",
                partial(csv_bytes, table.assign(**columns_by_level)),
                "levels.csv",
            )
