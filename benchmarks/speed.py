"""Both methods against dense debiasing plus tensorly's default `tucker`, and against the limit.

    python -m benchmarks.speed [--high H --low L] [--sizes 1]

The limit is one float32 product of all layers with an n x K block. BLAS keeps its default threads,
as in a library user's program, so times are the clock's. Targets: "tucker" at least 100 times as
fast as tensorly (geometric mean), and "likelihood" within 4 times "tucker".
"""

import argparse
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import gmean
from tensorly.decomposition import tucker

import privnet_core as pn
from privnet_core.detection import detect
from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.mechanism import FlippedNetwork

SIZES = (800, 8), (800, 32), (2000, 3)
K = 4


def plain_labels(flipped: FlippedNetwork) -> np.ndarray:
    n_layers = flipped.network.n_layers
    debiased = np.stack([flipped.debiased_rows(layer) for layer in range(n_layers)], axis=2)
    nodes = tucker(debiased, rank=[K, K, min(K * (K + 1) // 2, n_layers)]).factors[0]
    return k_medians(unit_rows(nodes), K, np.random.default_rng(0))


def our_labels(flipped: FlippedNetwork, method: str) -> np.ndarray:
    return detect(flipped, K, method).labels


def timed(work: Callable[[], np.ndarray], repeats: int) -> tuple[float, np.ndarray]:
    """The least time in milliseconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(1000 * (time.perf_counter() - start))
    return min(times), result


def measure(n_nodes: int, n_layers: int, low: float, high: float) -> dict[str, float]:
    network = pn.simulate_network(n_nodes, n_layers, K)
    flipped = pn.flip(network, pn.preferences.uniform(n_nodes, low, high), seed=0)
    layers = flipped.network.to_tensor().transpose(2, 0, 1).reshape(-1, n_nodes).astype(np.float32)
    limit, _ = timed(partial(np.matmul, layers, np.ones((n_nodes, K), np.float32)), 5)
    runs = {
        "tensorly": timed(partial(plain_labels, flipped), 1),
        "tucker": timed(partial(our_labels, flipped, "tucker"), 5),
        "likelihood": timed(partial(our_labels, flipped, "likelihood"), 5),
    }
    ms = {name: run[0] for name, run in runs.items()}
    return {
        **{f"{name}, ms": value for name, value in ms.items()},
        "tensorly / tucker": ms["tensorly"] / ms["tucker"],
        "likelihood / tucker": ms["likelihood"] / ms["tucker"],
        "tucker / one product": ms["tucker"] / limit,
        "likelihood / one product": ms["likelihood"] / limit,
        **{f"{name} error": pn.hamming_error(run[1], network.groups) for name, run in runs.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Detection's speed, with default BLAS threads.")
    parser.add_argument("--low", type=float, default=0, help="the least preference")
    parser.add_argument("--high", type=float, default=1, help="the greatest preference")
    parser.add_argument("--sizes", type=int, default=len(SIZES), help="how many of the sizes")
    arguments = parser.parse_args()
    sizes = SIZES[: arguments.sizes]
    table = pd.DataFrame(
        {f"{n} x {n} x {L}": measure(n, L, arguments.low, arguments.high) for n, L in sizes}
    )
    print(table.round(3))
    print(f"tensorly / tucker, geometric mean: {gmean(table.loc['tensorly / tucker']):.0f}")


if __name__ == "__main__":
    main()
