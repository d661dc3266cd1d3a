"""The live screens' elbow on an ordinary page, which draws it anew each time that it runs."""

from pathlib import Path

import streamlit as st

from pages.state import results
from privnet_core.detection import Elbow
from privnet_tools import Case
from privnet_tools.screens import Screen, elbow_panel

_WEB = Path(__file__).parent / "web"
_SCREEN = Screen("elbow", _WEB / "elbow", elbow_panel)
_chart = st.components.v2.component(
    "elbow_chart",
    html=_SCREEN.html(),
    css=_SCREEN.css(),
    js=f"export default {_SCREEN.script(_WEB / 'still.js')};\n",
    isolate_styles=False,
)


def show_elbow(chosen: Case, *, height: int, known: Elbow | None = None, bound: int = 0) -> None:
    """Draw the chart and its sentence. `known` and `bound` are those of `elbow_panel`."""
    frame = {"elbow": elbow_panel(results.STEPS, chosen, known, bound)}
    _chart(key="elbow", data={"frame": frame, "height": height})
