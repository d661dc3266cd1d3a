"""Time and memory of `estimate_statistics`: python -m benchmarks.counts [nodes] [layers]"""

import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

from privnet_core.mechanism import flip
from privnet_core.simulate import simulate_network
from privnet_tools.analysis.counts import estimate_statistics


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
    found = estimate_statistics(flipped)
    report("Triangles of one layer", lambda: found.triangles_in(0))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
