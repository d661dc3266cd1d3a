"""A visitor's state through interruptions: kept while they are away, then found or said lost.

A reloaded tab is a new session to Streamlit. It finds its old state by a random token, which only
that tab holds. Nothing is written to the server's disk.
"""

import gc
import secrets
import threading
import time
from typing import Any

import streamlit as st

from pages.state import choices, controls
from pages.state.resources import AWAY_BYTES
from pages.state.streamlit_internals import session_purger
from pages.state.workspace import workspace
from privnet_tools.support import footprint

AWAY_HOURS = 2
# For this long an absent visitor keeps even their results. It outlasts a reload, and Streamlit's
# own wait for a tab to reconnect (server.disconnectedSessionTTL).
_GRACE_SECONDS = 150
_VISIT_BYTES = 2**20  # Even an empty visit is charged this, which bounds their number.
_KEY = "visit"


class Visit:
    """One session of one tab."""

    def __init__(self) -> None:
        self.workspace, self.choices = workspace(), choices.own_choices()
        self.purge = session_purger()
        self.token = secrets.token_urlsafe()
        self.name = secrets.token_hex(8)  # This is no secret, and is in the keys of widgets.
        self.family = object()  # The duplicates of one tab share this.
        # These are the budgets, in words, of the draws that the running total holds and has lost.
        self.draws: tuple[str, ...] = ()
        self.uncounted_draws: tuple[str, ...] = ()
        self.lost: tuple[str, ...] = ()  # The visitor is told these until they dismiss the notice.
        self.has_read_note = self.is_forgotten = False
        self.left_at: float | None = None

    @property
    def has_work(self) -> bool:
        return bool(self.workspace.has_files or self.draws or self.uncounted_draws)

    def note(self) -> dict[str, Any] | None:
        """What the tab keeps, if there is anything to lose. It holds no name and no link."""
        if not (self.has_work or self.choices.has_unlinked_values):
            return None
        return {
            "token": self.token,
            "has_files": self.workspace.has_files,
            "draws": self.draws,
            "uncounted_draws": self.uncounted_draws,
        }

    def leave(self) -> None:
        self.left_at = time.monotonic()
        self.workspace.stop_jobs()  # If the tab comes back, Continue picks them up again.

    def end(self) -> None:
        """Drop the files and all that came of them. Only the choices that are not private stay."""
        _visits.discard(self)
        self.workspace.clear()
        self.choices.drop_private()
        self.purge()


_visits: set[Visit] = set()
_lock = threading.RLock()


def current() -> Visit:
    return st.session_state[_KEY]


def begin_run() -> Visit:
    """Call it before anything is drawn. It carries out a Forget."""
    visit: Any = st.session_state.get(_KEY)
    with _lock:
        if visit not in _visits:
            _visits.add(visit := Visit())
        elif visit.is_forgotten:
            _visits.add(visit := _start_afresh(visit))
        visit.left_at = None
        st.session_state[_KEY] = visit
    return _present(visit.name, visit)


# Streamlit releases a session's cached resources when its tab disconnects.
@st.cache_resource(scope="session", on_release=Visit.leave, show_spinner=False)
def _present(name: str, _visit: Visit) -> Visit:
    return _visit


def forget() -> None:
    """A button's callback: drop the files and all that came of them, in duplicates of the tab too.

    Only the choices that are not private, and the budgets of earlier draws, stay.
    """
    current().is_forgotten = True


def note_draw(budget: str) -> None:
    """Record a draw that is already stored, and rerun so that the tab hears of it at once."""
    current().draws += (budget,)
    st.rerun()


def resume(note: object) -> None:
    """Take over the state that the tab's note names, or work out what was lost with it."""
    visit = current()
    visit.has_read_note = True
    if not isinstance(note, dict):
        return
    with _lock:
        for old in _visits - {visit}:
            if old.token == note.get("token"):
                return _take_over(visit, old)
    draws = _lines(note.get("draws"))
    visit.uncounted_draws = _lines(note.get("uncounted_draws")) + draws
    if note.get("has_files"):
        visit.lost += ("your uploaded files",)
    if draws:
        visit.lost += ("the release you drew", "the running total of budgets")


def drop_absent(now: float) -> None:
    """Drop absent visitors' results, and end the visits that are too old or do not fit."""
    with _lock:
        away = {visit: now - (visit.left_at or now) for visit in _visits}
        room = AWAY_BYTES
        # Those with files or draws are the first to get room, and among them the latest to leave.
        for visit in sorted(away, key=lambda visit: (not visit.has_work, away[visit])):
            if away[visit] < _GRACE_SECONDS:
                continue
            visit.workspace.drop_results()
            visit.purge()
            size = _VISIT_BYTES + footprint([visit.workspace, visit.choices.values])
            if size > room or away[visit] > AWAY_HOURS * 3600:
                visit.end()
            else:
                room -= size


def _take_over(visit: Visit, old: Visit) -> None:
    visit.family, visit.lost = old.family, old.lost
    visit.draws, visit.uncounted_draws = old.draws, old.uncounted_draws
    visit.workspace.take_over(old.workspace)
    # As in a new session, the address is read next, and wins where it speaks.
    own = visit.choices
    own.values, own.written, own.refusals = dict(old.choices.values), None, []
    if old.left_at is not None:  # Otherwise this is a duplicate of a tab that is still open.
        visit.token = old.token
        old.end()


def _start_afresh(old: Visit) -> Visit:
    for relative in [other for other in _visits if other.family is old.family]:
        relative.end()
    st.session_state[choices.KEY] = old.choices
    controls.switch_to("simulated")
    visit = Visit()
    visit.has_read_note, visit.uncounted_draws = True, old.uncounted_draws + old.draws
    gc.collect()
    return visit


def _lines(given: object) -> tuple[str, ...]:
    return tuple(str(line)[:200] for line in given[-100:]) if isinstance(given, list) else ()
