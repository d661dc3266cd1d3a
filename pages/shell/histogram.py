"""The sidebar's histogram of preferences, which can be redrawn by hand or pasted."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.widgets import take_changes, widget
from pages.state import controls
from pages.state.choices import NONSENSE, Control
from privnet_core.support import PrivNetError
from privnet_tools import (
    N_BARS,
    Scenario,
    histogram_of_counts,
    histogram_of_preferences,
    preference_counts,
)
from privnet_tools.screens import WEB, component_script, joined

_KEY = "sidebar_histogram"
_HTML = """<div class="histogram">
<div class="plot" role="group" aria-label="How many people choose each preference"></div>
<div class="axis"><span>0 private</span><span>1 open</span></div>
<div class="hint" aria-live="polite">Drag the bars to draw your own</div>
</div>"""
_CSS = """
.histogram {font-size: 0.8rem; line-height: 1.3; color: var(--st-text-color)}
.plot {height: 4rem; cursor: ns-resize; touch-action: pan-y; user-select: none}
.plot > div:hover {background-color: color-mix(in srgb, currentColor 10%, transparent)}
.plot > div:focus-visible {outline: 2px solid var(--st-text-color); outline-offset: -1px}
.axis {display: flex; justify-content: space-between; opacity: 0.75}
.fixed .hint {display: none}
.hint {text-align: center; opacity: 0.75}
"""
_bars = st.components.v2.component(
    "histogram",
    html=_HTML,
    css=joined(WEB / "histogram.css") + _CSS,
    js=component_script(Path(__file__).parent / "web" / "histogram.js"),
)

# Private, because pasted text may come with names.
_PASTED = Control("pasted_histogram", "", page="sidebar", private=True)
_PASTE_ERROR = Control("paste_error", "", page="sidebar", private=True)


def histogram(scenario: Scenario) -> None:
    """Draw the people's preferences. Changing a bar makes the picture the distribution."""
    if st.context.url is None:  # no browser
        return
    is_own = scenario.distribution == "histogram"
    try:
        heights = list(scenario.histogram) if is_own else counts_of(scenario)
    except PrivNetError:
        return  # the page reports it, and the controls below must stay within reach
    _bars(key=_KEY, data={"heights": heights, "is_own": is_own}, on_heights_change=_take_bars)


def fixed_histogram(preferences: np.ndarray) -> None:
    """Draw preferences that cannot be changed."""
    _bars(data={"heights": preference_counts(preferences), "is_fixed": True})


def counts_of(scenario: Scenario) -> list[int]:
    """Returns how many people are in each bar, without simulating any links."""
    return preference_counts(scenario.build_preferences(scenario.without_edges()))


def paste_box() -> None:
    """Two buttons, since 0.2, 0.5, 0.3 could be the shares of three bars or three people."""
    widget(
        st.text_area,
        _PASTED,
        "Or paste your numbers",
        placeholder="5, 0, 1, 4",
        help="One row or one column: a count for each bar, or a preference for each person.",
        height=68,
    )
    readings = {
        "As counts": (histogram_of_counts, "One number for each bar, from private to open."),
        "As preferences": (
            histogram_of_preferences,
            f"One number from 0 to 1 for each person. They are counted into {N_BARS} bars.",
        ),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for label, (read, about) in readings.items():
            st.button(label, help=about, on_click=_take_text, args=(read,))
    if _PASTE_ERROR.value:
        st.error(markdown_text(f"{_PASTE_ERROR.value} The histogram is unchanged."))


def _take_bars() -> None:
    try:
        heights = controls.HISTOGRAM.cleaned(st.session_state[_KEY]["heights"])
    except NONSENSE:
        return
    controls.apply(distribution="histogram", histogram=heights)


def _take_text(read: Callable[[str], tuple[float, ...]]) -> None:
    take_changes()  # the box's own callback may run after this one
    try:
        controls.apply(distribution="histogram", histogram=read(_PASTED.value))
        _PASTE_ERROR.set("")
    except PrivNetError as error:
        _PASTE_ERROR.set(str(error))
