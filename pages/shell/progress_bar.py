"""The bar under a page's title, for work that is slow or waits in the queue."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from pages.shell.text import markdown_text
from pages.state.choices import own_choices
from pages.state.session import stop_if_outdated
from pages.state.streamlit_internals import Container
from privnet_core.support import Progress

_UNSEEN_SECONDS, _REDRAW_SECONDS = 1.0, 0.2
_STOP = "stop work"


class ProgressBar:
    """One run's bar, with a button to stop. Any other change on the page also ends the work."""

    def __init__(self, slot: Container) -> None:
        self._slot = slot
        self._bar: Container | None = None
        self._due = time.monotonic() + _UNSEEN_SECONDS
        self._depth = self._n_buttons = 0
        self._is_stopped = _STOP in own_choices().clicks
        own_choices().clicks.discard(_STOP)

    @contextmanager
    def shown(self) -> Iterator[Progress]:
        """For one step, which may have others inside it."""
        self._depth += 1
        try:
            yield self._report
        finally:
            self._depth -= 1
            if self._bar and not self._depth:
                self._bar = None
                self._slot.empty()

    def _report(self, share: float, step: str) -> None:
        stop_if_outdated()
        if self._is_stopped:
            self._offer_to_go_on()
        if time.monotonic() < self._due:
            return
        if self._bar is None:
            row = self._slot.container(horizontal=True, vertical_alignment="center")
            self._bar = row.empty()
            self._n_buttons += 1
            key = f"{_STOP} {self._n_buttons}"
            stop = partial(own_choices().clicks.add, _STOP)
            row.button("Stop", key=key, icon=":material/stop:", on_click=stop)
        self._bar.progress(min(max(share, 0.0), 1.0), markdown_text(step))
        self._due = time.monotonic() + _REDRAW_SECONDS

    def _offer_to_go_on(self) -> None:
        row = self._slot.container(horizontal=True, vertical_alignment="center")
        row.info("Stopped. Finished steps are kept.")
        row.button("Continue", key="continue work", icon=":material/resume:")
        st.stop()
