"""The steps of a what-if, each computed once for what it depends on.

Those of simulated and bundled networks are shared between visitors. All others stay in the session.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar

from pages.state.cache import Cache, Result
from pages.state.session import remember, stop_if_outdated
from privnet_core.support import Progress
from privnet_tools import Scenario
from privnet_tools.formats import SAMPLES, sample_network
from privnet_tools.reports import Steps

_SHARED = Cache(max_bytes=512 * 2**20)
_SESSION_BYTES = 64 * 2**20

# The frame puts its progress bar here for the length of a run.
progress_display: ContextVar[Callable[[], AbstractContextManager[Progress]]] = ContextVar(
    "progress_display", default=lambda: nullcontext(stop_if_outdated)
)


def step(kind: str, key: Hashable, work: Callable[[Progress], Result]) -> Result:
    """`work(progress)`, unless it is kept; with a progress bar if it is slow.

    `key` holds all that the work depends on. Never change the result: others may get it too.
    """
    with progress_display.get()() as progress:
        return _cache_for(key).get(kind, key, work, progress)


def _cache_for(key: Hashable) -> Cache:
    """Shared only if the key is public scenarios and plain values: no array, bytes or network."""
    parts = key if isinstance(key, tuple) else (key,)
    rest = [part for part in parts if not isinstance(part, int | float | str | None)]
    if rest and all(map(_is_public, rest)):
        return _SHARED
    return remember("steps", None, lambda: Cache(_SESSION_BYTES))


def _is_public(part: object) -> bool:
    """By identity, so that not even an upload equal to a bundled network passes."""
    return isinstance(part, Scenario) and (
        part.network is None or any(part.network is sample_network(name) for name in SAMPLES)
    )


STEPS = Steps(step)
original, flipped, seen, truth = STEPS.original, STEPS.flipped, STEPS.seen, STEPS.truth
detected, matched, grouping = STEPS.detected, STEPS.matched, STEPS.grouping
error_without_privacy, chance = STEPS.error_without_privacy, STEPS.chance
elbow, suggestion, n_sought = STEPS.elbow, STEPS.suggestion, STEPS.n_sought
singular_values = STEPS.singular_values
original_singular_values = STEPS.original_singular_values
