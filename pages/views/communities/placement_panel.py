"""Where each person landed, and how sure that is."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell.downloads import download
from pages.shell.figures import show_chart, show_table
from pages.shell.frame import link_to
from pages.shell.notices import (
    scoring_note,
    warn_if_no_structure,
    warn_if_nothing_to_find,
)
from pages.shell.widgets import widget
from pages.state import address, results
from pages.state.choices import Option, home
from pages.views.communities import charts
from pages.views.communities.numbering import ladder, numbered_like
from privnet_core import FlippedNetwork, Matching, match
from privnet_core.detection import Detection, format_implied_error
from privnet_tools import Case, Grouping
from privnet_tools.figures import METHOD_NAMES, percent
from privnet_tools.support import csv_bytes

METHOD = Option("method", dict(reversed(METHOD_NAMES.items())), "likelihood", page="communities")


def who_is_where(chosen: Case, level: int | None) -> None:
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
    if chosen.has_original:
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
        if chosen.has_original:
            warn_if_nothing_to_find(truth)
            warn_if_no_structure(likeliest, (matchings[method].error, results.chance(chosen)))
        else:
            warn_if_no_structure(likeliest)
        # The ladder above has the cautions about how many communities there are.
        if found is likeliest and found.has_structure:
            for caution in replace(found, finer_level=None, reached_cap=False).cautions:
                st.warning(caution)
    if chosen.has_original:
        _mistakes(matchings, method, flipped, groups)
        st.caption(scoring_note(truth))
    _people(
        found,
        table,
        levels,
        flipped,
        has_structure=likeliest.has_structure or chosen.has_original,
    )
    if not chosen.has_original:
        st.caption("Counting who was misplaced needs the original network, which a release lacks.")
    # Method knows no ladder, so its link makes the level the sidebar's K.
    link_to(
        "method",
        f"See how Algorithm 1 finds {f'{level} communities' if level else 'them'}, step by step",
        address.as_query(home().values | {"n_sought": level}, "method") if level else None,
    )


def _mistakes(
    matchings: Mapping[str, Matching], method: str, flipped: FlippedNetwork, groups: Grouping
) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(
            charts.confusion_chart(matchings[method], groups),
            "A community is paired with at most one group; the rest of its column was misplaced.",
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
        elif not found.has_structure:
            st.info("There is no confidence to give, since no communities stand above the noise.")
        else:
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
                help="99.9% stands for 99.9% or more.",
                min_value=0,
                max_value=1,
                format="percent",
                width="small",
                step=0.001,  # or the surest would round to 100%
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
