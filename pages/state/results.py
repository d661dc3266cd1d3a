"""Where the steps of a what-if are kept, and when they may run.

Those of simulated and bundled networks are shared between visitors. All others stay in the session.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from functools import partial

from pages.state import resources, scheduler
from pages.state.session import stop_if_outdated
from pages.state.workspace import workspace
from privnet_core import Network
from privnet_core.support import Progress
from privnet_tools import Case, Scenario, Steps
from privnet_tools.formats import SAMPLES, sample_network
from privnet_tools.support import Cache, Result

_SHARED = Cache(resources.SHARED_RESULT_BYTES, scheduler.waiting)
# Together, large jobs would finish no sooner, and each would need its memory at once.
_MEDIUM, _LARGE = scheduler.Queue(resources.N_MEDIUM_JOBS), scheduler.Queue(1)

Display = Callable[[], AbstractContextManager[Progress]]
# A page puts its progress bar here for the length of a run.
progress_display: ContextVar[Display] = ContextVar(
    "progress_display", default=lambda: nullcontext(stop_if_outdated)
)


def step(kind: str, key: Hashable, work: Callable[[Progress], Result]) -> Result:
    """`work(progress)`, unless it is kept; with a progress bar if it is slow.

    `key` holds all that the work depends on. Never change the result: others may get it too.
    """
    return _computed(workspace().results, progress_display.get(), kind, key, work)


def steps_for_a_thread(progress: Progress) -> Steps:
    """This session's steps, for a thread that must not call Streamlit."""
    return Steps(partial(_computed, workspace().results, lambda: nullcontext(progress)))


def _computed(
    own: Cache, display: Display, kind: str, key: Hashable, work: Callable[[Progress], Result]
) -> Result:
    cache = _SHARED if is_shared(key) else own
    if (result := cache.peek(kind, key)) is not None:
        return result
    with display() as progress, scheduler.taking_turns(progress, _queue_for(key)) as report:
        return cache.get(kind, key, work, report)


def _parts(key: Hashable) -> tuple[object, ...]:
    return key if isinstance(key, tuple) else (key,)


def _queue_for(key: Hashable) -> scheduler.Queue | None:
    """The queue for work that needs this much memory. What cannot fit is refused."""
    cases = [part for part in _parts(key) if isinstance(part, Case)]
    cases += [Scenario(network=part) for part in _parts(key) if isinstance(part, Network)]
    resources.check_fits(needed := max(map(resources.working_bytes, cases), default=0))
    if needed <= resources.SMALL_BYTES:
        return None
    return _MEDIUM if needed <= resources.MEDIUM_BYTES else _LARGE


def is_shared(key: Hashable) -> bool:
    """Whether the key is only public scenarios and plain values: no array, bytes or network."""
    rest = [part for part in _parts(key) if not isinstance(part, int | float | str | None)]
    return bool(rest) and all(map(_is_public, rest))


def _is_public(part: object) -> bool:
    """By identity, so that not even an upload equal to a bundled network passes."""
    return isinstance(part, Scenario) and (
        part.network is None or any(part.network is sample_network(name) for name in SAMPLES)
    )


STEPS = Steps(step)
original, flipped, seen, truth = STEPS.original, STEPS.flipped, STEPS.seen, STEPS.truth
detected, matched, grouping = STEPS.detected, STEPS.matched, STEPS.grouping
chance, elbow, suggestion, n_sought = STEPS.chance, STEPS.elbow, STEPS.suggestion, STEPS.n_sought
