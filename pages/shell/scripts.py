"""The small scripts in web/, each as a component. A script's `run` is called when it is drawn."""

from pathlib import Path
from typing import Any

import streamlit as st

from privnet_tools.screens import component_script


def _component(name: str) -> Any:
    script = component_script(Path(__file__).parent / "web" / f"{name}.js")
    return st.components.v2.component(name, js=script)


chart = _component("chart")
page = _component("page")
scroll_to_top = _component("scroll_to_top")
tab_note = _component("tab_note")
