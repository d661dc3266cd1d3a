"""The steps of a what-if, each computed once for what it depends on.

Those of simulated and bundled networks are shared between visitors. All others stay in the session.
"""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from dataclasses import replace

import numpy as np

from pages.charts.grouping import Grouping
from pages.state.cache import Cache, Result
from pages.state.current_scenario import Received
from pages.state.session import remember, stop_if_outdated
from privnet_core import (
    FlippedNetwork,
    Matching,
    Network,
    chance_error,
    detection,
    encode_groups,
    match,
    unflipped,
)
from privnet_core.support import Progress, SettingError
from privnet_tools import Scenario, whatif
from privnet_tools.formats import SAMPLES, sample_network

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


def original(scenario: Scenario) -> Network:
    """The network that is flipped: merged, if the scenario says so."""
    key = scenario.without_preferences()
    if scenario.merge_at_least:
        apart = original(scenario.apart())
        return step("merged", key, lambda _: scenario.merged(apart))
    return scenario.network or step("original", key, scenario.build_network)


def flipped(chosen: Scenario | Received) -> FlippedNetwork:
    if isinstance(chosen, Received):
        return chosen.flipped
    network = original(chosen)
    return step(
        "flipped",
        replace(chosen, n_sought=None),
        lambda progress: whatif.flip_scenario(chosen, network, progress),
    )


def truth(scenario: Scenario) -> whatif.Truth:
    """That of the layers apart, so that merging is scored against the same groups."""
    scenario = scenario.apart()
    network = original(scenario)
    return step(
        "truth",
        (scenario.without_preferences(), _asked_count(scenario)),
        lambda progress: whatif.truth_of(network, scenario.n_sought, progress),
    )


def detected(chosen: Scenario | Received, method: str) -> detection.Detection:
    if isinstance(chosen, Received) and chosen.n_sought is None and method == "likelihood":
        return suggestion(chosen)
    seen, count = flipped(chosen), n_sought(chosen)
    seed = chosen.seed if isinstance(chosen, Scenario) else 0
    return step(
        f"detected by {method}",
        chosen,
        lambda progress: detection.detect(seen, count, method, seed, progress=progress),
    )


def matched(scenario: Scenario, method: str) -> Matching:
    return match(detected(scenario, method).labels, truth(scenario).groups)


def error_without_privacy(scenario: Scenario, method: str = "tucker") -> float:
    """The method's error on the unflipped network."""
    network, target, seed = original(scenario), truth(scenario), scenario.seed
    if not target.is_known and method == "tucker" and not scenario.merge_at_least:
        return 0.0  # that very result stands in for the truth
    return step(
        "error without privacy",
        (scenario.without_preferences(), target.n_sought, method, seed),
        lambda progress: whatif.score(unflipped(network), target, method, seed, progress)[1].error,
    )


def chance(scenario: Scenario) -> float:
    target = truth(scenario)
    return step(
        "chance",
        (scenario.without_preferences(), target.n_sought),
        lambda _: chance_error(target.groups, target.n_sought),
    )


def elbow(chosen: Scenario | Received) -> detection.Elbow:
    seen = flipped(chosen)
    return step(
        "elbow",
        replace(chosen, n_sought=None),
        lambda progress: detection.estimate_communities(seen, progress=progress),
    )


def suggestion(chosen: Scenario | Received) -> detection.Detection:
    """What is found without being told K: the ladder of levels, standing at the suggested one."""
    return elbow(chosen).found


def singular_values(chosen: Scenario | Received, count: int = 20) -> np.ndarray:
    seen = flipped(chosen)
    return step(
        "singular values",
        (replace(chosen, n_sought=None), count),
        lambda progress: detection.singular_values(seen, count, progress=progress),
    )


def original_singular_values(scenario: Scenario, count: int = 20) -> np.ndarray:
    network = original(scenario)
    return step(
        "original singular values",
        (scenario.without_preferences(), count),
        lambda progress: detection.singular_values(unflipped(network), count, progress=progress),
    )


def n_sought(chosen: Scenario | Received) -> int:
    if isinstance(chosen, Received):
        return _asked_count(chosen) or elbow(chosen).n_communities
    return truth(chosen).n_sought


def _asked_count(chosen: Scenario | Received) -> int | None:
    """The core would name its own argument, which is also that of another control."""
    if (chosen.n_sought or 0) > chosen.size[0]:
        raise SettingError(
            f"“Communities to look for (K)” is {chosen.n_sought}, but there are only "
            f"{chosen.size[0]} people. Lower it in the sidebar, under “Communities and seed”."
        )
    return chosen.n_sought


def grouping(chosen: Scenario | Received) -> Grouping:
    """The truth of a what-if, or the communities detected in a release."""
    if isinstance(chosen, Received):
        return Grouping.detected(detected(chosen, "likelihood"))
    target = truth(chosen)
    groups, kind = target.groups, "known group" if target.is_known else "unflipped community"
    codes, names = encode_groups(groups)
    if groups.dtype.kind in "iu":  # numbered from 1 on screen, as in the table of communities
        names = tuple(str(int(name) + 1) for name in names)
    return Grouping(codes, names, kind)
