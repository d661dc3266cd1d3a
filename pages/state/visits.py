"""A visitor's state through interruptions: kept while they are away, then found or said lost.

A reloaded tab is a new session to Streamlit. It finds its old state by a random token, which only
that tab holds. Nothing is written to the server's disk.
"""

import gc
import logging
import secrets
import threading
import time
from copy import copy
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st

from pages.state import choices, controls, workspace
from pages.state.cache import footprint
from pages.state.streamlit_internals import SessionStores

AWAY_HOURS = 2  # .streamlit/config.toml repeats this as server.disconnectedSessionTTL
MAX_AWAY_BYTES = 2 * 2**30  # of all absent visitors together

_SESSION_BYTES = 2**20  # what even an empty one is charged, which bounds their number


@dataclass(eq=False)
class Visit:
    stores: SessionStores
    token: str = field(default_factory=secrets.token_urlsafe, repr=False)
    name: str = field(default_factory=lambda: secrets.token_hex(8))  # not secret; in widgets' keys
    family: object = field(default_factory=object)  # shared by duplicates of one tab
    draws: tuple[str, ...] = ()  # the budgets, in words, of those in the running total
    uncounted_draws: tuple[str, ...] = ()  # and of those that it has lost
    lost: tuple[str, ...] = ()  # in words, until the notice is dismissed
    has_heard_tab: bool = False
    is_ended: bool = False
    left_at: float | None = None
    n_bytes: int = 0  # as last weighed while away

    @property
    def has_files(self) -> bool:
        return workspace.KEY in self.stores.state and self.stores.state[workspace.KEY].has_files

    @property
    def has_work(self) -> bool:
        return bool(self.has_files or self.draws or self.uncounted_draws)

    def note(self) -> dict[str, Any] | None:
        """What the tab keeps, if there is anything to lose. It holds no name and no edge."""
        if not (self.has_work or _has_unlinked_choices()):
            return None
        return {
            "token": self.token,
            "has_files": self.has_files,
            "draws": self.draws,
            "uncounted_draws": self.uncounted_draws,
        }


_visits: dict[str, Visit] = {}  # by session
_lock = threading.RLock()


def current() -> Visit:
    stores = SessionStores()
    if "visit" not in stores.state:
        with _lock:
            stores.state["visit"] = _visits[stores.session_id] = Visit(stores)
            _start_sweeping()
    return stores.state["visit"]


def begin_run() -> Visit:
    """Call it before anything is drawn. It carries out a Forget."""
    with _lock:
        visit = current()
        visit.left_at = None
        return _start_afresh(visit) if visit.is_ended else visit


def forget() -> None:
    """A button's callback: drop the files and all that came of them, in duplicates of the tab too.

    Only the choices that are not private, and the budgets of earlier draws, stay.
    """
    current().is_ended = True


def note_draw(budget: str) -> None:
    """Record a draw that is already stored, and rerun so that the tab hears of it at once."""
    current().draws += (budget,)
    st.rerun()


def uncounted_draws() -> tuple[str, ...]:
    """The budgets of this tab's draws that the running total no longer holds."""
    return current().uncounted_draws


def resume(note: object) -> None:
    """Take over the state that the tab's note names, or work out what was lost with it."""
    visit = current()
    visit.has_heard_tab = True
    if not isinstance(note, dict):
        return
    with _lock:
        for old in _visits.values():
            if old.token == note.get("token") and old is not visit:
                return _take_over(visit, old)
    draws = _lines(note.get("draws"))
    visit.uncounted_draws = _lines(note.get("uncounted_draws")) + draws
    visit.lost = ("your uploaded files",) * bool(note.get("has_files"))
    visit.lost += ("the release you drew", "the running total of budgets") * bool(draws)


def sweep(now: float) -> bool:
    """End the visits that have been away too long or do not fit. Returns whether any was."""
    with _lock:
        away = []
        for visit in _visits.values():
            if visit.stores.is_connected:
                visit.left_at = None
                continue
            if visit.left_at is None:
                visit.n_bytes, visit.left_at = _weight(visit), now
            away.append(visit)
        ended = [visit for visit in away if now - (visit.left_at or 0) > AWAY_HOURS * 3600]
        away = [visit for visit in away if visit not in ended]
        # Results can be computed again, so they go first; files and draws go last.
        away.sort(key=lambda visit: (visit.has_files or bool(visit.draws), visit.left_at))
        for visit in away:
            if _is_too_much(away) and workspace.KEY in visit.stores.state:
                visit.stores.state[workspace.KEY].drop_results()
                visit.n_bytes = _weight(visit)
        ended += [visit for visit in away if _is_too_much([visit])]
        away = [visit for visit in away if visit not in ended]
        while _is_too_much(away):
            ended.append(away.pop(0))
        for visit in ended:
            _end(visit)
    return bool(ended)


def _take_over(visit: Visit, old: Visit) -> None:
    values = old.stores.values()
    chosen = dict(values.pop(choices.KEY, choices.Choices()).values)
    if old.has_work:
        visit.family = old.family
    else:
        values = {}  # results are soon computed again, and this session has begun on them
    visit.lost = old.lost
    visit.draws, visit.uncounted_draws = old.draws, old.uncounted_draws
    if not old.stores.is_connected:  # else this is a duplicate of a tab that is still open
        visit.token = old.token
        _end(old)
    for key in values.keys() - {"visit"}:
        visit.stores.state[key] = copy(values[key]) if key == workspace.KEY else values[key]
    # As in a new session, the address is read next, and wins where it speaks.
    own = choices.home()
    own.values, own.written, own.refusals = chosen, None, []


def _start_afresh(old: Visit) -> Visit:
    # A copy of the tab that was ended from another has nothing left.
    kept = old.stores.values().get(choices.KEY) or choices.Choices()
    for name in [name for name in kept.values if choices.CONTROLS[name].private]:
        del kept.values[name]
    kept.drawn.clear()
    for relative in {old, *(other for other in _visits.values() if other.family is old.family)}:
        _end(relative)
    visit = current()
    visit.has_heard_tab, visit.uncounted_draws = True, old.uncounted_draws + old.draws
    visit.stores.state[choices.KEY] = kept
    gc.collect()
    controls.switch_to("simulated")
    return visit


def _has_unlinked_choices() -> bool:
    """Whether a reload would lose something that was chosen, were there only the address."""
    home = choices.home()
    return any(
        name not in (home.written or {}) and value != choices.CONTROLS[name].default
        for name, value in home.values.items()
    )


def _end(visit: Visit) -> None:
    visit.is_ended = True
    visit.stores.empty()
    _visits.pop(visit.stores.session_id, None)


def _weight(visit: Visit) -> int:
    values = [value for value in visit.stores.values().values() if value is not visit]
    return _SESSION_BYTES + footprint([values, visit.stores.uploaded_bytes()])


def _is_too_much(away: list[Visit]) -> bool:
    return sum(visit.n_bytes for visit in away) > MAX_AWAY_BYTES


def _lines(given: object) -> tuple[str, ...]:
    return tuple(str(line)[:200] for line in given[-100:]) if isinstance(given, list) else ()


@cache
def _start_sweeping() -> None:
    """Streamlit bounds only the number of absent sessions, and frees one only as another leaves."""

    def keep_sweeping() -> None:
        while True:
            time.sleep(5)
            try:
                if sweep(time.monotonic()):
                    gc.collect()
            except Exception:  # such as a state that changed while it was weighed
                logging.getLogger(__name__).exception("Sweeping failed, and will be tried again")

    threading.Thread(target=keep_sweeping, name="visits", daemon=True).start()
