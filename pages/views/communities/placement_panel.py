"""Where each person landed, and how sure that is."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell.downloads import download
from pages.shell.figures import show_chart, show_table
from pages.shell.notices import scoring_note, warn_if_no_structure, warn_if_nothing_to_find
from pages.shell.page import link_to
from pages.shell.widgets import widget
from pages.state import address, results
from pages.state.choices import Option, own_choices
from pages.state.streamlit_internals import Container
from pages.views.communities.charts import by_preference_chart, confusion_chart
from pages.views.communities.numbering import numbered_levels, numbered_like
from privnet_core import Matching, match
from privnet_core.detection import Detection
from privnet_tools import Case, Scenario
from privnet_tools.figures import METHOD_NAMES, counted, percent
from privnet_tools.support import csv_bytes

METHOD = Option("method", dict(reversed(METHOD_NAMES.items())), "likelihood", page="communities")


def who_is_where(chosen: Case, level: int | None, answer: Container, controls: Container) -> None:
    """At one of the levels or, without one, at the sidebar's K. The page's answer goes on top."""
    suggestion, levels = results.suggestion(chosen), numbered_levels(chosen, level)
    if level:
        likeliest = suggestion.at_level(level)
        chosen = replace(chosen, n_sought=level)  # Algorithm 1 has no levels, so it is told.
    else:
        likeliest = results.detected(chosen, "likelihood")
    method = widget(controls.radio, METHOD, "Method", horizontal=True)
    found = likeliest if method == "likelihood" else results.detected(chosen, method)
    table, errors = found.to_frame(), None

    st.header("Who is where?", anchor=False)
    if chosen.has_original:
        matching = _mistakes(chosen, likeliest, method, table)
        errors = matching.error, results.chance(chosen)
        outcome = f"They leave {percent(matching.error)} of people misplaced."
    else:
        model = levels[level] if level else likeliest.labels
        table["community"] = numbered_like(found.labels, model) + 1
        outcome = found.moved_sentence
    _people(found, table, levels)

    with answer:
        suggested = counted(suggestion.n_communities, "community", "communities")
        if found.n_communities != suggestion.n_communities:
            suggested += f", and this page shows {found.n_communities}"
        st.markdown(f"##### The flipped links suggest {suggested}. {outcome}")
        if truth := results.truth(chosen):
            warn_if_nothing_to_find(truth)
        warn_if_no_structure(likeliest, errors)
        for caution in dict.fromkeys(
            caution
            for one in (suggestion, likeliest)
            if one.has_structure
            for caution in one.cautions
        ):
            st.info(caution)
    # Method knows no levels, so its link makes the level the sidebar's K.
    link_to(
        "method",
        "See how Algorithm 1 finds them, step by step",
        address.as_query(own_choices().values | {"n_sought": level}, "method") if level else None,
    )


def _mistakes(chosen: Scenario, likeliest: Detection, method: str, table: pd.DataFrame) -> Matching:
    """Draw who was misplaced, and add it to the table. Returns the matching of `method`."""
    truth, groups = results.truth(chosen), results.grouping(chosen)
    matchings = {
        "tucker": results.matched(chosen, "tucker"),
        "likelihood": match(likeliest.labels, truth.groups),
    }
    matching = matchings[method]
    table["community"] = matching.labels + 1  # Each has the number of the group it is paired with.
    table[groups.kind] = [groups.name_of(code) for code in groups.codes]
    table["misplaced"] = np.select([matching.misplaced, matching.known], ["yes", "no"], "")
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(
            confusion_chart(matching, groups),
            "A community is paired with at most one group. The rest of its column is misplaced.",
            key="confusion",
            title="Communities against groups",
        )
    with right:
        show_chart(
            by_preference_chart(matchings, results.flipped(chosen).preferences),
            "The share misplaced among people of each preference.",
            key="error by preference",
            title="Who pays for privacy",
        )
    st.caption(scoring_note(truth))
    return matching


def _people(found: Detection, table: pd.DataFrame, levels: dict[int, np.ndarray]) -> None:
    if found.confidence is None:
        st.markdown("Algorithm 1 gives no confidence. The likelihood method does.")
    elif found.has_structure:
        st.markdown(
            "**Confidence** is the chance that flipping has not moved a person from where the "
            "unflipped network would put them. It cannot know whether links follow any known group."
        )
    else:
        st.markdown("There is no confidence to give, since no communities stand above the noise.")
    columns = {name: name.capitalize() for name in table} | {
        "node": "Person",
        # Without this step, the surest would round to 100%.
        "confidence": st.column_config.ProgressColumn("Confidence", format="percent", step=0.001),
    }
    show_table(table, "Communities (CSV)", "communities.csv", height=250, column_config=columns)
    if len(levels) > 1:
        every = table.assign(**{f"level_{level}": labels + 1 for level, labels in levels.items()})
        download("A column for every split (CSV)", partial(csv_bytes, every), "levels.csv")
