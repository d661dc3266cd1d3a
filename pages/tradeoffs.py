import streamlit as st

from pages.shell.notices import warn_if_nothing_to_find
from pages.shell.page import page
from pages.shell.sidebar import what_if_sidebar
from pages.shell.widgets import choose_view
from pages.state import controls, pins, results
from pages.state.choices import Option
from pages.views.tradeoffs.alternatives import alternatives_view
from pages.views.tradeoffs.frontier import frontier_view, idle_sidebar_parts
from pages.views.tradeoffs.pins import pin_button, pins_view
from pages.views.tradeoffs.survival import survival_view
from pages.views.tradeoffs.sweep import sweep_view
from privnet_tools.support import is_live

# Each by its name in addresses.
VIEWS = {
    "Sweep": sweep_view,
    "Frontier": frontier_view,
    "What survives": survival_view,
    "Alternatives": alternatives_view,
    "Pinned": pins_view,
}
LABELS = {name: name for name in VIEWS} | {"Sweep": "Map"}
VIEW = Option("tradeoffs_view", LABELS, None, page="tradeoffs")

with page("Trade-offs", "How private can we be and still be accurate enough?"):
    # The page opens on the first. A real network's map is not instant, since none can be predicted.
    offered = list(VIEWS)
    if controls.SOURCE.value != "simulated":
        offered.insert(1, offered.pop(0))
    view = VIEW.value or offered[0]
    if view != "Pinned" and not pins.pins():
        offered.remove("Pinned")
    scenario = what_if_sidebar(hide=idle_sidebar_parts() if view == "Frontier" else ())
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        choose_view(VIEW, options=offered)
        if view != "Frontier":
            pin_button(scenario)
    with st.container():
        if scenario.network is not None and is_live(*scenario.apart().size):
            warn_if_nothing_to_find(results.truth(scenario))
    VIEWS[view](scenario)
