"""A button that opens a dialog, even if it is clicked while the page is running."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.shell import scripts
from pages.state.workspace import workspace


def dialog_button(label: str, title: str, draw: Callable[[], object], **appearance: Any) -> None:
    """Draw the button. From a click until it is dismissed, `draw()` fills the dialog."""
    key = "opens-" + re.sub(r"[^A-Za-z]+", "-", label)
    is_pressed = st.button(label, key=key, **appearance)
    click = scripts.lasting_click(key=f"script-{key}", data=key, on_click_change=lambda: None).click
    dismissed = workspace().dismissed_clicks
    if is_pressed or click not in (None, dismissed.get(key)):
        # Dismissing reruns the page, which ends any work that the dialog has under way.
        st.dialog(title, on_dismiss=lambda: dismissed.update({key: click}))(draw)()
