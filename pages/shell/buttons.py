"""Buttons whose click counts even if its run is cut short.

`st.button` is true during one run only, which the next request may end before it reaches the
button. A callback comes first in its run, and web/clicks.js holds back requests until it has run.
"""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import streamlit as st

from pages.state.choices import own_choices


def clicked(label: str, **appearance: Any) -> bool:
    """Draw a button. Returns True once for a click, in the first run that gets this far."""
    is_clicked = _button(label, appearance)
    own_choices().clicks.discard(label)
    return is_clicked


def approved(label: str, work: Hashable, **appearance: Any) -> bool:
    """Whether this slow work was asked for, in this run or before. Until then, draws a button."""
    is_approved = hash(work) in own_choices().approved
    if not is_approved:
        st.button(label, on_click=own_choices().approved.add, args=(hash(work),), **appearance)
    return is_approved


def dialog_button(label: str, title: str, draw: Callable[[], object], **appearance: Any) -> None:
    """Draw a button. From a click until the dialog is dismissed, `draw()` fills the dialog."""
    if _button(label, appearance):
        # Dismissing reruns the page, which ends any work that the dialog has under way.
        st.dialog(title, on_dismiss=partial(own_choices().clicks.discard, label))(draw)()


def _button(label: str, appearance: dict[str, Any]) -> bool:
    st.button(label, on_click=partial(own_choices().clicks.add, label), **appearance)
    return label in own_choices().clicks
