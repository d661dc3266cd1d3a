"""How long work reports on itself."""

from collections.abc import Callable
from contextvars import ContextVar
from itertools import count

# Called with the share done, from 0 to 1, and a few words on the present step.
Progress = Callable[[float, str], None]

# A server puts a function here that may wait, or raise, to pause or end the work of one thread.
at_pause_points: ContextVar[Callable[[], None]] = ContextVar("pause", default=lambda: None)


def pause_point() -> None:
    """Call this often in long loops. In a large network, reports of progress are seconds apart."""
    at_pause_points.get()()


def silent(share: float, step: str) -> None:
    """Ignore the report. This is the default wherever progress can be reported."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Return a reporter for one step: its 0 to 1 is passed on as `start` to `end`."""
    return lambda share, step: progress(start + share * (end - start), step)


def by_passes(progress: Progress, usual: int) -> Progress:
    """Return a reporter for work of unknown length: after `usual` reports it is two thirds done."""
    passes = count(1)
    return lambda _, step: progress(1 - usual / (usual + 2 * next(passes)), step)
