"""The sidebar's "What if" fold: each question with its controls and a ready scenario."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.shell.histogram import paste_box
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state import address, controls, pins
from pages.state.choices import CONTROLS, choose, home
from pages.state.current_scenario import current_choice
from pages.state.presets import WHAT_IFS, Preset
from privnet_tools import Scenario
from privnet_tools.figures import shortened, what_if_words


def what_if_fold(scenario: Scenario, slider: Callable[[str], None]) -> None:
    """Draw the fold. `slider` draws the sidebar's slider for a setting."""
    with st.expander("What if"):
        st.caption("Each ▷ loads a ready scenario.")
        ready_scenario("survey")
        paste_box()
        ready_scenario("own")
        _own_levels(scenario)
        ready_scenario("noise")
        slider("noise_layers")
        ready_scenario("hidden")
        widget(
            st.selectbox,
            controls.ANALYST,
            "The analyst knows",
            help="What detection is told. The flips and the budgets use the true preferences.",
        )
        slider("misreport")
        for name in "community", "compare", "map":
            ready_scenario(name)


def active_what_ifs(scenario: Scenario) -> None:
    """Say what is switched on inside the fold, so that nothing acts unseen."""
    if words := what_if_words(scenario):
        st.caption(f"**What if:** {markdown_text('; '.join(words))}.")
        st.button("Switch these off", type="tertiary", icon=":material/undo:", on_click=switch_off)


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


def ready_scenario(name: str, label: str = "") -> None:
    """Offer one of `WHAT_IFS`: by a button, or by a link if another page shows it.

    Outside the fold, it needs a label of its own.
    """
    preset, width = WHAT_IFS[name], "content" if label else "stretch"
    looks: dict[str, Any] = {"help": preset.about, "icon": ":material/play_arrow:", "width": width}
    label = label or preset.label
    if preset.page in ("", home().page):
        st.button(label, on_click=_load, args=(preset,), **looks)
    else:
        st.page_link(f"pages/{preset.page}.py", label=label, query_params=_link(preset), **looks)


def _load(preset: Preset) -> None:
    controls.apply_only(preset.values)
    choose({name: CONTROLS[name].from_link([text]) for name, text in preset.page_link.items()})
    if preset.pinned is not None:
        pins.add(preset.pinned)


def _link(preset: Preset) -> address.Query:
    own = {name: [text] for name, text in preset.page_link.items()}
    return address.as_query(preset.values) | own | pins.as_query(preset.pinned)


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
