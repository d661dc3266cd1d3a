"""A slider (shell/sidebar.py) makes a Scenario (state/current_scenario.py), which is flipped,
detected and scored (scenarios/steps.py), put in a frame and drawn (screens/overview/)."""

import streamlit as st

from pages.shell.live_screen import live_screen
from pages.shell.notices import scoring_note, warn_if_nothing_to_find
from pages.shell.page import link_to, page
from pages.shell.sidebar import sidebar
from pages.shell.what_if_fold import ready_what_ifs, what_if_note
from pages.state import chosen_point, controls, results
from pages.state.current_scenario import current_choice
from pages.views.overview.choices import picked_person, pin_notes, pinned_scenario, take_pin_action
from pages.views.overview.received import release_summary
from pages.views.overview.share_dialog import share_button
from privnet_tools.screens import OVERVIEW

_IDEA = (
    "PrivNet flips links at random, as much as each person chooses, "
    "and can still find the communities."
)

with page("Overview", _IDEA):
    take_pin_action()
    chosen = current_choice()
    if not chosen.has_original:
        sidebar()
        release_summary(chosen)
        st.stop()
    scenario = chosen
    live_screen(
        OVERVIEW,
        {
            "layer": controls.LAYER.value,
            "person": picked_person(scenario),
            "pinned": pinned_scenario(),
        },
        notes={
            "more_open": controls.FAIRLY_OPEN,
            "pins": pin_notes(scenario),
            "note": chosen_point.note(scenario) or what_if_note(),
        },
        above=lambda: warn_if_nothing_to_find(results.truth(scenario)),
    )
    ready_what_ifs()
    with st.container(horizontal=True, vertical_alignment="center", key="overview_footer"):
        link_to("lesson", "Take the lesson")
        link_to("tradeoffs", "Where it works")
        share_button(scenario)
        if scenario.network is not None:
            st.caption(scoring_note(results.truth(scenario)))
