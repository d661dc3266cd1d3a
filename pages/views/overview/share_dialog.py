"""Share: the Overview as one HTML file, with one or two working sliders."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.shell.buttons import approved, dialog_button
from pages.shell.downloads import download
from pages.shell.page import errors_shown
from pages.shell.sidebar import slider_label
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state import controls, results, scheduler, session
from pages.state.choices import Control, Switch
from pages.state.current_scenario import last_moved, sliders_of
from privnet_tools import Scenario, setting_of
from privnet_tools.figures import counted
from privnet_tools.screens import (
    DEFAULT_TITLE,
    WHY_PUBLIC,
    curve_reach,
    is_own_network,
    most_frames,
    shared_html,
)

TITLE = Control("share_title", "", page="overview", private=True)
NOTE = Control("share_note", "", page="overview", private=True)
FIRST: Control[str | None] = Control("share_first", None, page="overview")
SECOND = Control("share_second", "", page="overview")
IS_PUBLIC = Switch("share_is_public", False, page="overview", in_link=False, reset_by=("source",))

_MOST_POSITIONS = {1: 51, 2: 11}  # of each slider, by the number of sliders
_SHARE_OF_LIMIT = 4  # a browser may ask for a quarter of what the shell may


def share_button(scenario: Scenario) -> None:
    look = {"icon": ":material/ios_share:", "type": "tertiary"}
    dialog_button("Share", "Share as a page", lambda: _dialog(scenario), **look)


def _dialog(scenario: Scenario) -> None:
    st.caption(
        "You get one HTML file with this screen, Play and working sliders. It needs no server, so "
        "you can mail it or put it on a course site."
    )
    is_allowed = not is_own_network(scenario)
    if not is_allowed:
        st.warning(f"{WHY_PUBLIC} It is no private release.")
        is_allowed = widget(st.checkbox, IS_PUBLIC, "Anyone may see all of that")
    title = widget(st.text_input, TITLE, "Title", placeholder=DEFAULT_TITLE, max_chars=200)
    note = widget(st.text_area, NOTE, "A note for your readers", max_chars=2000, height=68)
    vary = _positions(scenario, _chosen_sliders(scenario))
    for name, values in vary.items():
        label, count = slider_label(scenario, name), counted(len(values), "position")
        st.caption(markdown_text(f"{label}: {count}, from {values[0]:g} to {values[-1]:g}."))

    # The page is kept, so that it can still be saved if the dialog is drawn again.
    wanted = hash((scenario, str(vary), title, note, controls.LAYER.value, is_allowed))
    if not approved("Make the page", wanted, type="primary", disabled=not is_allowed):
        return
    bar = st.empty()

    def report(share: float, step: str) -> None:
        bar.progress(share, step)

    with errors_shown(), scheduler.working(scheduler.Rank.SLOW):
        make = partial(
            shared_html,
            scenario,
            vary,
            title=title,
            note=note,
            is_public=is_allowed,
            layer=controls.LAYER.value,
            steps=results.STEPS,
            progress=report,
        )
        page = session.remember("shared page", wanted, make)
        with bar:
            download(f"The page (HTML, {len(page) / 1e6:.1f} MB)", page, "privnet-demo.html")


def _chosen_sliders(scenario: Scenario) -> list[str]:
    def label(name: str) -> str:
        return slider_label(scenario, name) if name else "None"

    names = sliders_of(scenario)
    left, right = st.columns(2)
    with left:
        shown: dict[str, Any] = {"unchosen": last_moved(scenario), "format_func": label}
        first = widget(st.selectbox, FIRST, "Slider", options=names, **shown)
    with right:
        others = ["", *(name for name in names if name != first)]
        second = widget(st.selectbox, SECOND, "A second slider", options=others, format_func=label)
    return [name for name in (first, second) if name]


def _positions(scenario: Scenario, names: list[str]) -> dict[str, list[float]]:
    """Even steps through each slider's present value, over the range that its curve shows."""
    present = {name: controls.NUMBERS[name].value for name in names}
    ranges = {name: setting_of(name) for name in names}
    ends = {name: (one.low, curve_reach(name, one, present[name])) for name, one in ranges.items()}
    room = int((most_frames(scenario, ends) / _SHARE_OF_LIMIT) ** (1 / len(names)))
    most = min(max(room, 3), _MOST_POSITIONS[len(names)])
    vary = {}
    for name in names:
        setting, (low, high) = ranges[name], ends[name]
        stride = setting.step * np.ceil((high - low) / setting.step / (most - 1) - 1e-9)
        first = present[name] - stride * np.floor((present[name] - low) / stride + 1e-9)
        values = np.arange(first, high + 1e-9, stride)
        vary[name] = [setting.bounded(round(value, 10) + 0.0) for value in values.tolist()]
    return vary
