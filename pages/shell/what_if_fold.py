"""The what-ifs: a row of ready questions, and the sidebar's fold with the controls behind them."""

from collections.abc import Callable

import streamlit as st

from pages.shell.histogram import paste_box
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state import controls, pins
from pages.state.choices import CONTROLS
from pages.state.current_scenario import current_choice
from pages.state.presets import WHAT_IFS, Preset
from privnet_tools import Scenario
from privnet_tools.figures import shortened, what_if_words


def what_if_fold(scenario: Scenario, slider: Callable[[str], None]) -> None:
    """Draw the fold. `slider` draws the sidebar's slider for a setting."""
    with st.expander("What if"):
        paste_box()
        _own_levels(scenario)
        slider("noise_layers")
        widget(
            st.selectbox,
            controls.ANALYST,
            "The recipient knows",
            help="What detection is told. The flips and the budgets use the true preferences.",
        )
        slider("misreport")


def ready_what_ifs() -> None:
    """Draw each ready what-if as a question, which one click answers."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="what_ifs"):
        st.markdown("**What if**", width="content")
        for preset in WHAT_IFS.values():
            st.button(preset.label, on_click=_load, args=(preset,))


def what_if_note() -> str:
    """What there is to see, if the controls are those of a ready what-if; otherwise nothing."""
    for preset in WHAT_IFS.values():
        values = controls.defaults() | preset.values
        if all(CONTROLS[name].value == value for name, value in values.items()):
            return preset.about
    return ""


def active_what_ifs(scenario: Scenario) -> None:
    """Say what is switched on inside the fold, so that nothing acts unseen."""
    if words := what_if_words(scenario):
        st.caption(f"**What if:** {markdown_text('; '.join(words))}.")
        st.button("Switch off", type="tertiary", icon=":material/undo:", on_click=switch_off)


def refuses_release() -> bool:
    """Whether a what-if is on that no release can have. If so, says which, and offers a way on."""
    chosen = current_choice()
    if not chosen.has_original or not (words := what_if_words(chosen)):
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


def _load(preset: Preset) -> None:
    controls.apply_only(preset.values)
    if preset.pinned is not None:
        pins.add(preset.pinned)


def _own_levels(scenario: Scenario) -> None:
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
