"""How many communities there are: the nested levels, the suggested one, and the elbow."""

import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.pictures import show_elbow
from pages.shell.widgets import widget
from pages.state import controls, results
from pages.state.choices import Number
from pages.views.communities.charts import levels_chart
from pages.views.communities.numbering import numbered_levels
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Case

LEVEL: Number[int | None] = Number(
    "ladder", None, 1, MAX_COMMUNITIES, 1, page="communities", reset_by=("n_sought", "source")
)


def choose_level(chosen: Case) -> int | None:
    """Returns the number of communities that the visitor picked among the levels, if any."""
    found = results.suggestion(chosen)
    level = widget(
        st.pills,
        LEVEL,
        "Try another number of communities" if found.levels else "There is no other number to try",
        options=found.levels,
        unchosen=None,
        help="These are the numbers that the flipped links support. Pick one again to go back.",
        wrap=True,
    )
    if (wanted := level or found.n_communities) != results.n_sought(chosen):
        st.button(
            f"Look for {wanted} on every page", on_click=controls.N_SOUGHT.set, args=(wanted,)
        )
    return level


def how_many(chosen: Case, level: int | None) -> None:
    elbow = results.elbow(chosen)
    left, right = st.columns(2, gap="medium")
    with left:
        if levels := numbered_levels(chosen, level):
            show_chart(
                levels_chart(levels, elbow.n_communities, level),
                "Each row splits one community of the row above, as far as the links support.",
                key="levels",
                title="From few communities to many",
            )
        else:
            st.info("Not even a split in two stands above the noise.")
    with right:
        show_elbow(chosen, height=340, known=elbow)
        if elbow.n_above_noise != elbow.n_communities:
            st.caption(
                f"The elbow only counts points. The suggested {elbow.n_communities} comes from "
                "fitting each number of communities to the links."
            )
