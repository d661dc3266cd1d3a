import streamlit as st

from pages.shell.downloads import download
from pages.shell.frame import link_to, page
from pages.shell.live_screen import live_screen
from pages.shell.notices import scoring_note, warn_if_nothing_to_find
from pages.state import results
from pages.state.current_scenario import current_choice
from pages.views.method import switches
from pages.views.method.frame import METHOD
from privnet_tools.support import ASSETS

with page("Method", "How are the communities recovered, and what does each step buy?"):
    chosen = current_choice()

    def warn() -> None:
        if truth := results.truth(chosen):
            warn_if_nothing_to_find(truth)

    with (
        live_screen(METHOD, switches.options(), notes=switches.notes(), above=warn),
        st.container(horizontal=True, vertical_alignment="center"),
    ):
        if truth := results.truth(chosen):
            st.caption(scoring_note(truth))
        link_to("communities", "Who is where?")
        download("Homework notebook", (ASSETS / "homework.ipynb").read_bytes, "homework.ipynb")
