"""Time and memory of a recipient's estimates: python -m benchmarks.counts [nodes] [layers]"""

import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

from privnet_core import Scenario, detect, flip, simulate_network, what_survives
from privnet_tools.analysis import best_connected, estimate_mixing, estimate_statistics


def main(n_nodes: int = 21_006, n_layers: int = 3) -> None:
    network = simulate_network(n_nodes, n_layers, sparsity=0.01)
    flipped = flip(network, np.full(n_nodes, 0.9), seed=0)
    as_floats = 4 * n_nodes**2 * n_layers

    def report(step: str, work: Callable[[], object]) -> None:
        tracemalloc.start()
        start = time.process_time()
        work()
        seconds, peak = time.process_time() - start, tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(
            f"{step}: {seconds:.1f} s of processor time, {peak / 1e6:.0f} MB at the peak "
            f"({peak / as_floats:.1%} of the tensor as float32)",
            flush=True,
        )

    report("Edges, degrees and two-stars", lambda: estimate_statistics(flipped))
    report("Mixing", lambda: estimate_mixing(flipped, np.arange(n_nodes) % 4))
    report("The best connected", lambda: best_connected(flipped))
    found = estimate_statistics(flipped)
    report("Triangles of one layer", lambda: found.triangles_in(0))


def cost_of_a_draw(n_draws: int = 40) -> None:
    """A draw of `what_survives` at the default size, in detections."""
    scenario = Scenario()
    network = scenario.build_network()
    flips = [flip(network, scenario.build_preferences(network), seed) for seed in range(n_draws)]
    start = time.process_time()
    for flipped in flips:
        detect(flipped, scenario.n_communities)
    middle = time.process_time()
    what_survives(scenario, replications=n_draws, workers=1)
    print(f"A draw of what_survives: {(time.process_time() - middle) / (middle - start):.1f}")


if __name__ == "__main__":
    cost_of_a_draw()
    main(*map(int, sys.argv[1:]))
