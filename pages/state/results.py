"""Where the steps of a what-if are kept, and when they may run.

Those of simulated and bundled networks are shared between visitors. All others stay in the session.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from functools import partial

from pages.state import scheduler
from pages.state.resources import N_LIVE_JOBS, SHARED_RESULT_BYTES, check_fits
from pages.state.session import stop_if_outdated
from pages.state.workspace import workspace
from privnet_core import Network
from privnet_core.support import Progress
from privnet_tools import Case, Scenario, Steps
from privnet_tools.formats import SAMPLES, sample_network
from privnet_tools.support import Cache, Result, is_live

_SHARED = Cache(SHARED_RESULT_BYTES, scheduler.waiting)
# Together, large jobs would finish no sooner, and each would need its memory at once.
_LIVE, _LARGE = scheduler.Queue(N_LIVE_JOBS), scheduler.Queue(1)
_SMALL_ENTRIES = 2_000_000  # Up to here, which includes the default size, work never queues.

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
    """The queue for work on a network of this size. A network that cannot fit is refused."""
    sizes = [part.apart().size for part in _parts(key) if isinstance(part, Case)]
    sizes += [(part.n_nodes, part.n_layers) for part in _parts(key) if isinstance(part, Network)]
    for n_nodes, n_layers in sizes:
        check_fits(n_nodes, n_layers)
        if n_nodes**2 * n_layers > _SMALL_ENTRIES:
            return _LIVE if is_live(n_nodes, n_layers) else _LARGE
    return None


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
