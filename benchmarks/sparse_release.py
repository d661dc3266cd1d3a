"""Detection on a large sparse release, beside Algorithm 1 on the same flips.

    python -m benchmarks.sparse_release [SHAPE...] [--nodes 12000]

Two layers at epsilon 4, so about 2% full. Times are processor times.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import privnet_core as pn
from benchmarks.comparison import show
from privnet_core.simulate import BlockModel, plant_model


def lifelike(n_groups: int, n_subgroups: int, n_nodes: int) -> tuple[BlockModel, np.ndarray]:
    """Log-normal activities and mean degrees of 66 and 33, a fifth of them across groups."""
    rng = np.random.default_rng(0)
    n_blocks = n_groups * n_subgroups
    blocks = rng.choice(n_blocks, n_nodes, p=rng.dirichlet(np.full(n_blocks, 8)))
    activity = rng.lognormal(0, 0.7, n_nodes)
    same_group = np.kron(np.eye(n_groups), np.ones((n_subgroups, n_subgroups)))
    affinity = 0.2 + 0.4 * n_groups * same_group + 0.4 * n_blocks * np.eye(n_blocks)
    layers = affinity[:, :, None] * np.array([66, 33]) / n_nodes
    return BlockModel(blocks, activity / activity.mean(), layers), blocks // n_subgroups


def papers(n_nodes: int) -> tuple[BlockModel, np.ndarray]:
    model = plant_model(n_nodes, 2, 4, 240 / n_nodes)
    return model, model.communities


SHAPES: dict[str, Callable[[int], tuple[BlockModel, np.ndarray]]] = {
    "model": papers,
    "flat": partial(lifelike, 20, 1),
    "nested": partial(lifelike, 8, 5),
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Detection on a large sparse release.")
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=f"of {', '.join(SHAPES)}")
    parser.add_argument("--nodes", type=int, default=12_000)
    arguments = parser.parse_args()
    rows = {}
    for shape in arguments.shapes or SHAPES:
        model, groups = SHAPES[shape](arguments.nodes)
        flipped = pn.flip(model.sample(), np.full(arguments.nodes, pn.shared_preference(4)), seed=0)
        n_groups = groups.max() + 1
        for method, told in ("tucker", n_groups), ("likelihood", n_groups), ("likelihood", None):
            start = time.process_time()
            found = pn.detect(flipped, told, method)
            row = {"seconds": time.process_time() - start, "K": found.n_communities}
            row["error"] = pn.hamming_error(found.labels, groups)
            rows[f"{shape}, {method}, {'told' if told else 'not told'}"] = pd.Series(row)
    show(rows)


if __name__ == "__main__":
    main()
