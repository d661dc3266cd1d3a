"""The sidebar's "What if" fold: each question with its controls and a ready scenario."""

from collections.abc import Callable

import streamlit as st

from pages.charts.text import markdown_text
from pages.shell.histogram import paste_box
from pages.shell.widgets import widget
from pages.state import address, controls, pins
from pages.state.choices import home
from pages.state.current_scenario import current_choice
from pages.state.presets import WHAT_IFS, Preset
from privnet_tools import Scenario
from privnet_tools.reports import shortened, what_if_words


def what_if_fold(scenario: Scenario, slider: Callable[[str], None]) -> None:
    """Draw the fold. `slider` draws the sidebar's slider for a setting."""
    with st.expander("What if"):
        st.caption("Each ▷ loads a ready scenario.")
        ready_scenario_button("survey")
        paste_box()
        ready_scenario_button("own")
        _own_levels(scenario)
        ready_scenario_button("noise")
        slider("noise_layers")
        ready_scenario_button("hidden")
        widget(
            st.selectbox,
            controls.ANALYST,
            "The analyst knows",
            help="What detection is told. The flips and the budgets use the true preferences.",
        )
        slider("misreport")
        for name in "community", "compare", "map":
            ready_scenario_button(name)


def active_what_ifs(scenario: Scenario) -> None:
    """Say what is switched on inside the fold, so that nothing acts unseen."""
    if words := what_if_words(scenario):
        st.caption(f"**What if:** {markdown_text('; '.join(words))}.")
        st.button("Switch these off", type="tertiary", icon=":material/undo:", on_click=switch_off)


def refuses_release() -> bool:
    """Whether a what-if is on that no release can have. If so, says which, and offers a way on."""
    chosen = current_choice()
    if not isinstance(chosen, Scenario) or not (words := what_if_words(chosen)):
        return False
    st.warning(
        f"**A what-if is on that only makes sense in a simulation:** "
        f"{markdown_text('; '.join(words))}. A release flips the network as it was loaded, and "
        "publishes the very preferences that it used. People's real choices go in a table here."
    )
    st.button("Switch it off and carry on", type="primary", on_click=switch_off)
    return True


def switch_off() -> None:
    usual = controls.defaults()
    names = ("own_levels", "noise_layers", "analyst_knows", "misreport")
    controls.apply(**{name: usual[name] for name in names})


def ready_scenario_button(name: str, label: str = "") -> None:
    """A button that loads one of `WHAT_IFS`. Outside the fold, it needs a label of its own."""
    preset = WHAT_IFS[name]
    is_clicked = st.button(
        label or preset.label,
        key=f"what_if_{name}{bool(label) * '_elsewhere'}",
        help=preset.about,
        icon=":material/play_arrow:",
        on_click=_load,
        args=(preset,),
        width="content" if label else "stretch",
    )
    if is_clicked and preset.page:
        query = address.as_query(home().values, preset.page)
        query |= {name: [str(value)] for name, value in preset.page_link.items()}
        st.switch_page(f"pages/{preset.page}.py", query_params=query)


def _load(preset: Preset) -> None:
    controls.apply_only(preset.values)
    if preset.pinned is not None:
        pins.add(preset.pinned)


def _own_levels(scenario: Scenario) -> None:
    if not scenario.own_levels:
        st.caption("Or pick anyone on the Overview, and move their own slider.")
    for name, level in scenario.own_levels:
        st.button(
            markdown_text(f"Person {shortened(name, 20)} at {level:g}"),
            key=f"own level of {name}",
            help="Give them back the preference that the distribution hands them.",
            icon=":material/close:",
            type="tertiary",
            on_click=controls.set_own_level,
            args=(name, None),
        )
