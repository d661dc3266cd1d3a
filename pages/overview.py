import streamlit as st

from pages.parts import results
from pages.parts.choice import Received, current_choice
from pages.parts.frame import await_go_ahead, page
from pages.parts.overview.curve import curve_panel
from pages.parts.overview.headline import first_number, first_number_at_once, other_numbers
from pages.parts.overview.panels import before_and_after, preferences_panel, release_summary
from pages.parts.sidebar import sidebar

with page("Overview", "What do these preferences cost in accuracy?"):
    numbers = first_number_at_once(current_choice())
    scenario = sidebar()
    if isinstance(scenario, Received):
        release_summary(scenario)
        st.stop()
    await_go_ahead(scenario.size, scenario)
    other_numbers(scenario, numbers or first_number(scenario))

    curve_column, preferences_column = st.columns([3, 2], gap="medium")
    with preferences_column:
        preferences_panel(results.flipped(scenario))
    before_and_after(scenario)
    with curve_column:
        curve_panel(scenario)
