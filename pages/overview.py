"""A slider (shell/sidebar.py) makes a Scenario (state/current_scenario.py), which is flipped,
detected and scored (state/results.py), put in an update and drawn (views/overview/)."""

import streamlit as st

from pages.shell.frame import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.state.current_scenario import Received, current_choice
from pages.state.precedence import FIGURES
from pages.views.overview.received import release_summary
from pages.views.overview.screen import can_follow, screen, take_questions
from privnet_core.support import is_live

with page("Overview", "What do these preferences do to the layers, the elbow and the error?"):
    chosen = current_choice()
    if isinstance(chosen, Received):
        sidebar()
        release_summary(chosen)
        st.stop()
    with FIGURES.urgent():
        if is_followed := can_follow(chosen):
            screen(chosen, is_followed=True)  # first, so that the sidebar never holds it up
    if is_followed:
        sidebar(has_histogram=True, is_followed=True)
    else:
        size = chosen.apart().size
        sidebar(has_histogram=is_live(*size))
        await_go_ahead(size, chosen)
        screen(chosen, is_followed=False)
    take_questions()
