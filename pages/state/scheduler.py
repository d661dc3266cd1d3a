"""Whose work goes first. The server's threads share one interpreter, so they must agree on it.

Every few milliseconds the method reports its progress or passes a pause point. There a thread waits
while work of a more urgent rank is under way, and ends if its visitor has moved on.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import IntEnum
from itertools import count

from privnet_core.support import Progress, at_pause_points
from privnet_tools.figures import counted

_QUICK_SECONDS = 1.0  # After this much processor time, a request counts as slow.
# So that nothing starves, work that has waited for the first time may then run for the second.
_PATIENCE_SECONDS, _TURN_SECONDS = 1.5, 0.3
_POLL_SECONDS = 0.04
_STRETCH_SECONDS = 0.005  # A thread works this long between two looks at who else is working.


class Rank(IntEnum):
    """How urgent work is. The lowest number goes first."""

    QUICK = 0  # Someone waits for a page, or for the frame of a drag.
    FILLING_IN = 1  # The rest of someone's screen is being filled in.
    SLOW = 2
    AHEAD = 3  # Nobody has asked to see these frames yet.


class _Work:
    """One request, from the start of `working` to its end."""

    def __init__(self, rank: Rank) -> None:
        self.rank, self.began = rank, time.thread_time()
        self.is_waiting = False
        self.turn_ends = 0.0
        self.tickets: dict[Queue, int] = {}  # It keeps its places until it ends.


@dataclass(eq=False)
class Queue:
    """Work that needs much memory. Only so many go at once, in order of arrival."""

    n_at_once: int


_own: ContextVar[_Work | None] = ContextVar("work", default=None)
_under_way: set[_Work] = set()
_numbers = count()


@contextmanager
def working(rank: Rank = Rank.QUICK) -> Iterator[_Work]:
    """Count this thread as at work. Inside another such block, it changes nothing."""
    if outer := _own.get():
        yield outer
        return
    _own.set(work := _Work(rank))
    _under_way.add(work)
    try:
        yield work
    finally:
        _own.set(None)
        _under_way.remove(work)


@contextmanager
def waiting() -> Iterator[None]:
    """For a thread that waits on another, which must not give way to it meanwhile."""
    work = _own.get() or _Work(Rank.QUICK)
    work.is_waiting = True
    try:
        yield
    finally:
        work.is_waiting = False


@contextmanager
def taking_turns(progress: Progress, queue: Queue | None = None) -> Iterator[Progress]:
    """Give way at each report to the `Progress` that this yields, and at pause points between.

    The work first waits for a place in any queue. To abandon it, raise from `progress`.
    """
    status, due = (0.0, "Computing"), 0.0

    def report(share: float, step: str) -> None:
        nonlocal status, due
        status = (share, step)
        progress(*status)
        _give_way(work, lambda: progress(*status))
        due = time.monotonic() + _STRETCH_SECONDS

    earlier = at_pause_points.set(lambda: report(*status) if time.monotonic() > due else None)
    try:
        with working() as work:
            if queue and queue not in work.tickets:
                _wait_in(queue, work, progress)
            yield report
    finally:
        at_pause_points.reset(earlier)


def _wait_in(queue: Queue, work: _Work, progress: Progress) -> None:
    work.tickets[queue] = own = next(_numbers)
    with waiting():
        while True:
            earlier = [one for one in list(_under_way) if one.tickets.get(queue, own) < own]
            if len(earlier) < queue.n_at_once:
                return
            progress(0, f"Waiting in the queue, behind {counted(len(earlier), 'other large job')}")
            time.sleep(_POLL_SECONDS)


def _give_way(work: _Work, check: Callable[[], object]) -> None:
    if time.thread_time() - work.began > _QUICK_SECONDS:
        work.rank = max(work.rank, Rank.SLOW)
    since = time.monotonic()
    while since > work.turn_ends and _is_outranked(work):
        check()
        time.sleep(_POLL_SECONDS)
        if time.monotonic() - since > _PATIENCE_SECONDS:
            work.turn_ends = time.monotonic() + _TURN_SECONDS


def _is_outranked(work: _Work) -> bool:
    return any(other.rank < work.rank and not other.is_waiting for other in list(_under_way))
