"""How many communities there are: the ladder of levels, the suggested one, and the elbow."""

import streamlit as st

from pages.shell.elbow_chart import show_elbow
from pages.shell.figures import show_chart
from pages.shell.frame import await_go_ahead
from pages.shell.widgets import widget
from pages.state import controls, results
from pages.state.choices import Number
from pages.views.communities.charts import ladder_chart
from pages.views.communities.numbering import ladder
from privnet_core import match
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Case

_PAPERS_KAPPA = 15
KAPPA = Number("kappa", _PAPERS_KAPPA, 2, MAX_COMMUNITIES, 1, page="communities")
LEVEL: Number[int | None] = Number(
    "ladder", None, 1, MAX_COMMUNITIES, 1, page="communities", reset_by=("n_sought", "source")
)


def how_many(chosen: Case) -> int | None:
    """Returns the level that was picked from the ladder, if any."""
    st.header("How many?", anchor=False)
    await_go_ahead(chosen.size, chosen)
    in_sidebar, found = results.n_sought(chosen), results.suggestion(chosen)
    suggested = found.n_communities
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.metric(
            "Suggested K",
            suggested,
            help="The level chosen from the flipped network alone, as a recipient has it.",
            width="content",
        )
        in_use = st.container(width="content")
        level = _pick_level(list(found.levels))
        in_use.metric("K in use", level or in_sidebar, help="For the rest of this page.")
        wanted = level or suggested
        if wanted != in_sidebar:
            st.button(
                f"Use K = {wanted}",
                help="Tell detection this K on every page. The result can differ from the level.",
                on_click=controls.N_SOUGHT.set,
                args=(wanted,),
            )
    with st.container():
        if found.finer_level and not level:
            st.info(
                f"**A finer level, with {found.finer_level} communities, is also well supported.** "
                "Groups can nest, as classes do in a school. Pick it above to see who is where."
            )
        if found.reached_cap:
            st.warning(found.cautions[-1])
    left, right = st.columns(2, gap="medium")
    with left:
        is_untold = not chosen.has_original and chosen.n_sought is None
        _ladder(chosen, level, level or (suggested if is_untold else None))
    with right:
        _elbow(chosen)
    return level


def _pick_level(levels: list[int]) -> int | None:
    if not levels:
        LEVEL.set(None)
        return None
    return widget(
        st.pills,
        LEVEL,
        "Move along the ladder",
        options=levels,
        unchosen=None,
        help="Pick a level to see who is where. Pick it again for the sidebar's K.",
        wrap=True,
    )


def _ladder(chosen: Case, picked: int | None, shown: int | None) -> None:
    found = results.suggestion(chosen)
    if not (levels := ladder(chosen, picked)):
        st.markdown("**The ladder of levels**")
        st.info("There is none: not even a split in two stands above the noise.")
        return
    marked = {found.n_communities: "suggested", found.finer_level: "well supported"}
    notes = {level: marked.get(level, "") for level in levels}
    how_to_read = (
        "Communities nest: each row splits one of the row above, as far as the data support."
    )
    if (truth := results.truth(chosen)) and truth.is_known:
        for level, labels in levels.items():
            notes[level] += f" ({match(labels, truth.groups).error:.0%})"
        how_to_read += " In brackets is the share misplaced."
    chart = ladder_chart(levels, notes, shown)
    show_chart(chart, how_to_read, key="levels", title="The ladder of levels")


def _elbow(chosen: Case) -> None:
    elbow, picture = results.elbow(chosen), st.container(gap="xsmall")
    is_in_link = st.session_state.setdefault("kappa_in_link", KAPPA.value != KAPPA.default)
    with st.expander("The paper's bound on K", expanded=is_in_link):
        kappa = widget(
            st.slider,
            KAPPA,
            "At most (κ)",
            help="The paper's upper bound on the elbow's count. It does not bind the suggested K.",
        )
    suggested, counted_by_elbow = elbow.n_communities, min(elbow.n_above_noise, kappa)
    with picture:
        show_elbow(chosen, height=340, known=elbow, bound=kappa)
        if counted_by_elbow != suggested:
            st.caption(
                f"**The elbow points elsewhere**, to K = {counted_by_elbow}"
                f"{', which is its bound κ' * (counted_by_elbow == kappa)}. It only counts the "
                f"points above the noise; the suggested {suggested} comes from fitting each level."
            )
