"""Simulate, flip, count and detect at up to FriendFeed's size (Linux, macOS).

    python -m benchmarks.scale [NODES...]

Targets: under 1.5 GiB, an error under 0.07 for "likelihood" at 21,006 nodes, and a time per
entry that does not grow with the size. Estimating K costs at most 1.3 times detection that is not
told it, and ten times the communities at most 20 times as much.
"""

import argparse
import resource
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

import privnet_core as pn
from privnet_core.detection import METHODS, detect, estimate_communities

N_LAYERS, N_COMMUNITIES, SPARSITY = 3, 2, 0.02


def measure(n_nodes: int) -> dict[str, float]:
    """Sizes must come in rising order, since the peak is the whole process's."""
    seconds: dict[str, float] = {}

    def timed(step: str, work: Callable[[], Any]) -> Any:
        start = time.process_time()
        result = work()
        seconds[f"{step}, s"] = time.process_time() - start
        return result

    simulate = partial(pn.simulate_network, n_nodes, N_LAYERS, N_COMMUNITIES, SPARSITY)
    network = timed("simulate", simulate)
    flipped = timed("flip", partial(pn.flip, network, pn.preferences.polarised(n_nodes, 0.1)))
    elbow = timed("estimate K", partial(estimate_communities, flipped))
    timed("the paper's curve", lambda: elbow.singular_values)
    timed("not told", partial(detect, flipped, method="likelihood"))
    found = {name: timed(name, partial(detect, flipped, N_COMMUNITIES, name)) for name in METHODS}
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        **seconds,
        "ns an entry, all steps": 1e9 * sum(seconds.values()) / (n_nodes**2 * N_LAYERS),
        "estimate K over not told": seconds["estimate K, s"] / seconds["not told, s"],
        "estimated K": elbow.n_communities,
        **{f"{m} error": pn.hamming_error(found[m].labels, network.groups) for m in METHODS},
        "peak MiB": peak / (2**20 if sys.platform == "darwin" else 2**10),
    }


def tenfold_cost(n_communities: int) -> float:
    """How many times longer the likelihood method takes when told ten times as many."""
    seconds = []
    for count in n_communities, 10 * n_communities:
        network = pn.simulate_network(1265, 8, count)
        flipped = pn.flip(network, pn.preferences.uniform(1265, 0.3, 0.99), seed=0)
        work = partial(detect, flipped, count, "likelihood")
        seconds.append(min(timeit.repeat(work, timer=time.process_time, repeat=2, number=1)))
    return seconds[1] / seconds[0]


def main() -> None:
    parser = argparse.ArgumentParser(description="Time and memory of the whole path, by size.")
    parser.add_argument("nodes", type=int, nargs="*", default=[2_000, 6_000, 21_006])
    sizes = sorted(parser.parse_args().nodes)
    measure(100)  # pays for the imports
    print(pd.DataFrame({n_nodes: measure(n_nodes) for n_nodes in sizes}).round(3))
    for count in 2, 4, 5:
        print(f"K = {10 * count} over K = {count}: {tenfold_cost(count):.1f} times")


if __name__ == "__main__":
    main()
