"""A new frame when the server's cache is full: `python -m benchmarks.dashboard.full_cache`."""

import time
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from pages.state.resources import SHARED_RESULT_BYTES
from privnet_tools import Scenario, Steps
from privnet_tools.screens import OVERVIEW
from privnet_tools.support import Cache

_RESULT_BYTES = 8_000  # Small results are the hard case, since the cache then holds the most.
_HIGHS = np.arange(60, 100, 2) / 100


def frames_seconds(cache: Cache, seed: int) -> float:
    """The processor time of a drag's frames, none of which is kept yet."""
    steps = Steps(cache.get)
    OVERVIEW.text("frame", steps, Scenario(seed=seed, high=1), {})
    start = time.process_time()
    for high in _HIGHS.tolist():
        OVERVIEW.text("frame", steps, Scenario(seed=seed, high=high), {})
    return time.process_time() - start


def main() -> None:
    threadpool_limits(1)  # The server does the same.
    seeds = range(3)
    frames_seconds(Cache(SHARED_RESULT_BYTES), seed=99)  # This loads the modules.
    fresh = sum(frames_seconds(Cache(SHARED_RESULT_BYTES), seed) for seed in seeds)
    cache, n_results = Cache(SHARED_RESULT_BYTES), SHARED_RESULT_BYTES // _RESULT_BYTES
    for seed in range(n_results):
        cache.get("filling", Scenario(seed=seed), lambda _: bytes(_RESULT_BYTES))
    if cache.peek("filling", Scenario(seed=0)) is not None:
        raise SystemExit("The cache is not full.")
    full = sum(map(partial(frames_seconds, cache), seeds))
    print(f"A new frame after {n_results:,} results, over a fresh server's: {full / fresh:.2f}")
    print("The target is 1.2.")


if __name__ == "__main__":
    main()
