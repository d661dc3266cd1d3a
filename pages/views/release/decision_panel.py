"""The decision, what it gives away, and the exact guarantee beneath."""

from functools import partial

import streamlit as st

from pages.shell.promise import promise, three_figures
from pages.shell.widgets import widget
from pages.state import controls
from pages.state.session import remember
from pages.views.release.plan import Plan, Protection
from pages.views.release.preference_panel import IS_CHANGED, note_change
from privnet_tools.figures import stated_text, weakest_pairs_sentence
from privnet_tools.publishing import archive_size, pseudonyms_for, way_name
from privnet_tools.risk import Figure, expected_giveaway, least_protected
from privnet_tools.support import MAX_FILE_BYTES

WAY = controls.NUMBERS["merge_at_least"]


def choose_plan(protection: Protection) -> Plan:
    """Draw the choice between layers apart and merged, and pass the decision to the other pages."""
    if IS_CHANGED.value:
        controls.apply(**protection.settings)
        IS_CHANGED.set(False)
    if (n_layers := protection.network.n_layers) > 1:
        widget(
            st.selectbox,
            WAY,
            "How to publish",
            options=range(min(n_layers, int(WAY.high)) + 1),
            format_func=way_name,
            help="Merging spends a pair's whole budget on one entry, and gives up which layer an "
            "edge was in.",
            on_change=note_change,
        )
    present = controls.values()
    if any(present[name] != value for name, value in protection.settings.items()):
        st.button("Show this on Overview and Risk too", on_click=note_change)
    return Plan(protection, int(WAY.value))


def decision_panel(plan: Plan) -> None:
    guarantee, is_alike = plan.guarantee, plan.preferences.min() == plan.preferences.max()
    pair = stated_text(guarantee.worst_pair)
    budget = f"a pair budget of ε = {pair}"
    if not is_alike:
        budget = f"people's own preferences, and a pair budget of up to ε = {pair}"
    if guarantee.exact_pairs:
        budget = "pairs that are not protected at all"
    st.subheader(f"{way_name(plan.way)}, with {budget}", anchor=False)
    if plan.network.n_nodes > 1:
        everyone, exposed = remember("giveaway", plan.key, partial(_figures, plan))
        three_figures(everyone)
        if not is_alike:
            st.markdown(
                f"**For the least protected person,** {exposed[0].value} of entries are flipped "
                f"and {exposed[1].value} of published links are real. The bound above is theirs. "
                + weakest_pairs_sentence(plan.preferences, guarantee.n_layers)
            )
    with st.expander("The exact guarantee, and what is not protected"):
        promise(guarantee)
        nodes = pseudonyms_for(plan.network.n_nodes) if plan.pseudonyms else plan.network.nodes
        size = archive_size(nodes, plan.layers, plan.preferences, plan.is_merged)
        size_text = f"{size / 1e3:,.1f} kB" if size < 1e6 else f"{size / 1e6:,.1f} MB"
        st.caption(f"The file will take {size_text}.")
    if size > MAX_FILE_BYTES:
        st.caption("The file is too large for the Load page. Recipients can use `privnet detect`.")


def _figures(plan: Plan) -> list[tuple[Figure, ...]]:
    """Everyone's, and the least protected person's."""
    network, f = plan.published(), plan.preferences
    whose = None, least_protected(f)
    return [expected_giveaway(network, f, people).figures(plan.way) for people in whose]
