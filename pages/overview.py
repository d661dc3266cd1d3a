"""A slider (shell/sidebar.py) makes a Scenario (state/current_scenario.py), which is flipped,
detected and scored (scenarios/steps.py), put in a frame and drawn (screens/overview/)."""

import streamlit as st

from pages.shell.frame import link_to, page
from pages.shell.live_screen import live_screen
from pages.shell.notices import scoring_note, warn_if_nothing_to_find
from pages.shell.sidebar import sidebar
from pages.state import controls, results
from pages.state.current_scenario import current_choice
from pages.views.overview.received import release_summary
from pages.views.overview.share_dialog import share_button
from pages.views.overview.what_ifs import picked_person, pin_notes, pinned_scenario, take_pin_action
from privnet_tools.screens import OVERVIEW

with page("Overview", "What do these preferences do to the layers, the elbow and the error?"):
    take_pin_action()
    chosen = current_choice()
    if not chosen.has_original:
        sidebar()
        release_summary(chosen)
        st.stop()
    scenario, picked = chosen, picked_person(chosen)
    with (
        live_screen(
            OVERVIEW,
            {"layer": controls.LAYER.value, "person": picked.name, "pinned": pinned_scenario()},
            notes={
                "more_open": controls.FAIRLY_OPEN,
                "own_slider": picked.slider,
                "pins": pin_notes(scenario),
            },
            own_sliders=picked.sliders,
            scenario_at=picked.scenario_at,
            above=lambda: warn_if_nothing_to_find(results.truth(scenario)),
        ),
        st.container(horizontal=True, vertical_alignment="center", key="overview_footer"),
    ):
        st.caption(scoring_note(results.truth(scenario)))
        share_button(scenario)
        link_to("lesson", "New here? Take the lesson")
