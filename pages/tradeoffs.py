import streamlit as st

from pages.shell.frame import page
from pages.shell.notices import warn_if_nothing_to_find
from pages.shell.sidebar import what_if_sidebar
from pages.shell.widgets import choose_view
from pages.state import results
from pages.state.choices import Option
from pages.views.tradeoffs.alternatives import alternatives_view
from pages.views.tradeoffs.merging import merging_view
from pages.views.tradeoffs.pins import pin_button, pins_view
from pages.views.tradeoffs.planner import planner_view
from pages.views.tradeoffs.sweep import sweep_view
from privnet_core.support import is_live

VIEWS = {
    "Sweep": sweep_view,
    "Alternatives": alternatives_view,
    "Merging": merging_view,
    "Planner": planner_view,
    "Pinned": pins_view,
}
VIEW = Option("tradeoffs_view", list(VIEWS), page="tradeoffs")

with page("Trade-offs", "How private can we be and still be accurate enough?"):
    scenario = what_if_sidebar()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = choose_view(VIEW)
        pin_button(scenario)
    with st.container():
        if scenario.network is not None and is_live(*scenario.apart().size):
            warn_if_nothing_to_find(results.truth(scenario))
    VIEWS[view](scenario)
