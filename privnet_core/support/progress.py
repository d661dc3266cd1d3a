"""How long work reports on itself."""

from collections.abc import Callable

# Called with the share done, from 0 to 1, and a few words on the present step.
Progress = Callable[[float, str], None]


def silent(share: float, step: str) -> None:
    """Ignore the report. This is the default wherever progress can be reported."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Return a reporter for one step: its 0 to 1 is passed on as `start` to `end`."""
    return lambda share, step: progress(start + share * (end - start), step)
