"""The small scripts in web/, each as a component that draws nothing."""

from pathlib import Path
from typing import Any

import streamlit as st


def _component(name: str) -> Any:
    source = (Path(__file__).parent / "web" / f"{name}.js").read_text(encoding="utf-8")
    return st.components.v2.component(name, js=source)


download = _component("download")
history = _component("history")
lasting_click = _component("lasting_click")
pick_point = _component("pick_point")
save_chart = _component("save_chart")
scroll_to_top = _component("scroll_to_top")
tab_note = _component("tab_note")
