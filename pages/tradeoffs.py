import streamlit as st

from pages.shell.frame import page
from pages.shell.notices import warn_if_nothing_to_find
from pages.shell.sidebar import what_if_sidebar
from pages.shell.widgets import choose_view
from pages.state import results
from pages.state.choices import CONTROLS, Option, choose
from pages.views.tradeoffs.alternatives import alternatives_view
from pages.views.tradeoffs.frontier import frontier_view
from pages.views.tradeoffs.pins import pin_button, pins_view
from pages.views.tradeoffs.study_panel import draws_control
from pages.views.tradeoffs.survival import survival_view
from pages.views.tradeoffs.sweep import sweep_view
from privnet_core.support import is_live

# Each by its name in links. The frontier's is "Planner", which released links use.
VIEWS = {
    "Planner": frontier_view,
    "What survives": survival_view,
    "Sweep": sweep_view,
    "Alternatives": alternatives_view,
    "Pinned": pins_view,
}
LABELS = {name: name for name in (*VIEWS, "Merging")} | {"Planner": "Frontier"}
VIEW = Option("tradeoffs_view", LABELS, None, page="tradeoffs")
MERGING_DRAWS = draws_control("merging", None)
SWEEP_PARAMETERS = ("sweep_", "vary_", "and_", "points_", "simulated_", "given_", "whose")


def follow_released_links() -> None:
    """A link may ask for the view "Merging", or set up a sweep without naming any view."""
    if VIEW.value == "Merging":
        choose({VIEW.name: "Planner", "tradeoffs_planner_draws": MERGING_DRAWS.value})
        choose({MERGING_DRAWS.name: None, "tradeoffs_question": "pair_epsilon"})
    if VIEW.value is None and any(
        name.removeprefix("tradeoffs_").startswith(SWEEP_PARAMETERS) and one.value != one.default
        for name, one in list(CONTROLS.items())
    ):
        VIEW.set("Sweep")


with page("Trade-offs", "How private can we be and still be accurate enough?"):
    follow_released_links()
    scenario = what_if_sidebar()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = choose_view(VIEW, options=list(VIEWS))
        pin_button(scenario)
    with st.container():
        if scenario.network is not None and is_live(*scenario.apart().size):
            warn_if_nothing_to_find(results.truth(scenario))
    VIEWS[view](scenario)
