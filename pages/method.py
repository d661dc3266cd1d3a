import streamlit as st

from pages.shell.downloads import download
from pages.shell.live_screen import live_screen
from pages.shell.notices import scoring_note, warn_if_nothing_to_find
from pages.shell.page import link_to, page
from pages.state import results
from pages.state.current_scenario import current_choice
from pages.views.method import switches
from privnet_tools.screens import METHOD
from privnet_tools.support import ASSETS

with page("Method", "The paper's Algorithm 1 finds the communities in four steps after the flip."):
    chosen = current_choice()

    def warn() -> None:
        if truth := results.truth(chosen):
            warn_if_nothing_to_find(truth)

    live_screen(METHOD, switches.options(), notes=switches.notes(), above=warn)
    with st.container(horizontal=True, vertical_alignment="center"):
        if truth := results.truth(chosen):
            st.caption(scoring_note(truth))
        link_to("communities", "Who is where?")
        download("Homework notebook", (ASSETS / "homework.ipynb").read_bytes, "homework.ipynb")
