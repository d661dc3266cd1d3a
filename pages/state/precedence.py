"""Whose work goes first. The server's threads share one interpreter, so they must agree on it.

Every few milliseconds the method reports its progress or passes a pause point. There a thread waits
while work of a more urgent rank is under way, and ends if its visitor has moved on.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from enum import IntEnum

from privnet_core.support import Progress, at_pause_points

_QUICK_SECONDS = 1.0  # of processor time, after which a request counts as slow
# So that nothing starves: who has waited this long may then work for that long.
_PATIENCE_SECONDS, _TURN_SECONDS = 1.5, 0.3
_POLL_SECONDS = 0.1
_STRETCH_SECONDS = 0.005  # of work, between two looks at who else is waiting


class Rank(IntEnum):
    QUICK = 0  # a page, or the frame that a drag waits for
    FILLING_IN = 1  # the rest of what is on someone's screen
    SLOW = 2
    AHEAD = 3  # frames that nobody has asked to see yet


class _Own(threading.local):
    """One thread's standing."""

    rank: Rank | None = None
    began = 0.0
    used_before = 0.0  # processor seconds
    turn_ends = 0.0
    held: ExitStack | None = None  # what it keeps until its work ends
    is_heavy = False


_own = _Own()
_changed = threading.Condition()
_n_working = [0] * len(Rank)


class Queue:
    """One at a time, in order of arrival."""

    def __init__(self) -> None:
        self._moved = threading.Condition()
        self._tickets: list[object] = []

    @contextmanager
    def turn(self, show_place: Callable[[int], object]) -> Iterator[None]:
        """Until then it calls `show_place(how many are ahead)`, which may raise to leave."""
        with self._moved:
            self._tickets.append(ticket := object())
        try:
            with waiting():
                while n_ahead := self._n_ahead(ticket):
                    show_place(n_ahead)
            yield
        finally:
            with self._moved:
                self._tickets.remove(ticket)
                self._moved.notify_all()

    def _n_ahead(self, ticket: object) -> int:
        with self._moved:
            self._moved.wait_for(lambda: self._tickets[0] is ticket, _POLL_SECONDS)
            return self._tickets.index(ticket)


_HEAVY = Queue()


@contextmanager
def working(rank: Rank = Rank.QUICK) -> Iterator[None]:
    """Count this thread as at work. Inside another such block, it changes nothing."""
    if _own.held is not None:
        yield
        return
    try:
        with ExitStack() as _own.held:
            _own.began, _own.used_before = time.monotonic(), time.thread_time()
            _own.turn_ends = 0.0
            _take_rank(rank)
            yield
    finally:
        _take_rank(None)
        _own.held, _own.is_heavy = None, False


@contextmanager
def waiting() -> Iterator[None]:
    """For a thread that waits on another, which must not give way to it meanwhile."""
    rank = _own.rank
    _take_rank(None)
    try:
        yield
    finally:
        _take_rank(rank)


@contextmanager
def pausing(progress: Progress) -> Iterator[Progress]:
    """Give way at each report to the `Progress` that this yields, and at pause points between."""
    status, due = (0.0, "Computing"), 0.0

    def report(share: float, step: str) -> None:
        nonlocal status, due
        status = (share, step)
        progress(*status)
        give_way(lambda: progress(*status))
        due = time.monotonic() + _STRETCH_SECONDS

    earlier = at_pause_points.set(lambda: report(*status) if time.monotonic() > due else None)
    try:
        yield report
    finally:
        at_pause_points.reset(earlier)


def give_way(check: Callable[[], object]) -> None:
    """Wait while more urgent work is under way. `check()` may raise, to abandon this work."""
    if _own.rank is None:
        return
    since = time.monotonic()
    # The clock is read first, since reading the processor time is a call to the system.
    may_be_slow = _own.rank < Rank.SLOW and since - _own.began > _QUICK_SECONDS
    if may_be_slow and time.thread_time() - _own.used_before > _QUICK_SECONDS:
        _take_rank(Rank.SLOW)
    if since < _own.turn_ends:
        return
    while not _is_first(_own.rank):
        check()
        if time.monotonic() - since > _PATIENCE_SECONDS:
            _own.turn_ends = time.monotonic() + _TURN_SECONDS
            return


def queue_as_heavy(show_place: Callable[[int], object]) -> None:
    """Wait for the one place for heavy work, and keep it until this thread's `working` ends.

    Together such jobs would finish no sooner, and each would need its memory at once.
    """
    if _own.held is not None and not _own.is_heavy:
        _take_rank(Rank.SLOW)
        _own.held.enter_context(_HEAVY.turn(show_place))
        _own.is_heavy = True


def step_back() -> None:
    """What this request has left is less urgent, so let the quick ones finish first."""
    if _own.rank is Rank.QUICK:
        _take_rank(Rank.FILLING_IN)
        with _changed:
            _changed.wait_for(lambda: not _n_working[Rank.QUICK], _QUICK_SECONDS)


def _is_first(rank: Rank) -> bool:
    with _changed:
        return _changed.wait_for(lambda: not any(_n_working[:rank]), _POLL_SECONDS)


def _take_rank(rank: Rank | None) -> None:
    with _changed:
        for counted, change in (_own.rank, -1), (rank, 1):
            if counted is not None:
                _n_working[counted] += change
        left, _own.rank = _own.rank, rank
        if left is not None and not _n_working[left]:
            _changed.notify_all()
