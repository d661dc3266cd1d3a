"""Accuracy on simulated networks, one table a command.

python -m benchmarks.accuracy genie     both methods beside the genie, under strong privacy
python -m benchmarks.accuracy shapes    disassortative, mixed, unequal and heavy-tailed
python -m benchmarks.accuracy count     how often the suggested K is right
python -m benchmarks.accuracy hard      many small communities, a layer of noise, a private group
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import privnet_core as pn
from benchmarks.comparison import Preferences, errors, polarised, show, summary, uniform
from privnet_core.detection import genie_labels
from privnet_core.mechanism import FlippedNetwork
from privnet_core.simulate import BlockModel, plant_model
from privnet_core.support.seeds import stream

# Preferences for people in these groups, under a seed.
ByGroup = Callable[[np.ndarray, int], np.ndarray]

# Nodes, layers, sparsity and preferences; K is 4.
STRONG_PRIVACY = {
    "1 U(0, 0.8)": (400, 4, 1, uniform(0, 0.8)),
    "2 U(0, 0.7)": (400, 8, 1, uniform(0, 0.7)),
    "3 U(0, 0.6)": (400, 16, 1, uniform(0, 0.6)),
    "4 U(0, 0.65)": (800, 4, 1, uniform(0, 0.65)),
    "5 polarised": (800, 3, 0.1, polarised),
    "6 U(0, 0.5)": (800, 8, 1, uniform(0, 0.5)),
    "7 all 0.4": (400, 8, 1, uniform(0.4, 0.4)),
    "8 polarised": (1000, 4, 0.05, polarised),
}


def mixed(*, seed: int) -> BlockModel:
    """Every other layer is disassortative."""
    model = plant_model(seed=seed)
    model.affinity[:, :, ::2] = plant_model(seed=seed, separation=-0.5).affinity[:, :, ::2]
    return model


def heavy_tailed(*, seed: int) -> BlockModel:
    """Pareto activities with infinite variance; pairs of hubs are certain to be linked."""
    model = plant_model(seed=seed)
    tail = stream(seed, "hubs").pareto(1.5, len(model.activity))
    return replace(model, activity=(1 + tail) / 8)


SHAPES: dict[str, Callable[..., BlockModel]] = {
    "disassortative": partial(plant_model, separation=-0.5),
    "mixed layers": mixed,
    "sizes 10 to 1": partial(plant_model, imbalance=10),
    "heavy-tailed": heavy_tailed,
}


def flip(model: BlockModel, preferences: Preferences, seed: int) -> FlippedNetwork:
    return pn.flip(model.sample(seed), preferences(len(model.communities), seed), seed)


def genie_table(seeds: range) -> dict[str, pd.Series]:
    rows = {}
    for name, (n_nodes, n_layers, sparsity, preferences) in STRONG_PRIVACY.items():
        runs = []
        for seed in seeds:
            model = plant_model(n_nodes, n_layers, 4, sparsity, seed)
            flipped = flip(model, preferences, seed)
            floor = pn.hamming_error(genie_labels(flipped, model), model.communities)
            runs.append({"genie": floor, **errors(flipped, model.communities, seed)})
        rows[f"{name}, n {n_nodes}, L {n_layers}"] = summary(runs, against="genie")
    return rows


def shapes_table(seeds: range) -> dict[str, pd.Series]:
    levels = {
        "unflipped": uniform(1, 1),
        "U(0.5, 1)": uniform(0.5, 1),
        "U(0, 0.8)": uniform(0, 0.8),
    }
    rows = {}
    for shape, plant in SHAPES.items():
        models = {seed: plant(seed=seed) for seed in seeds}
        for level, preferences in levels.items():
            runs = (errors(flip(m, preferences, s), m.communities, s) for s, m in models.items())
            rows[f"{shape}, {level}"] = summary(runs, against="tucker")
    return rows


def count_table(seeds: range) -> dict[str, pd.Series]:
    """The share of runs that give K = 1 to 5; with all preferences at 0, that give 1."""

    def share_right(planted: int, preferences: Preferences, right: int) -> float:
        flips = (flip(plant_model(n_communities=planted, seed=s), preferences, s) for s in seeds)
        counts = [pn.detect(flipped, method="likelihood").n_communities for flipped in flips]
        return counts.count(right) / len(counts)

    levels = {"U(0.5, 1)": uniform(0.5, 1), "polarised": polarised, "U(0, 0.8)": uniform(0, 0.8)}
    rows = {
        level: pd.Series({f"K = {k}": share_right(k, preferences, k) for k in range(1, 6)})
        for level, preferences in levels.items()
    }
    return rows | {"all 0": pd.Series({"K = 1": share_right(4, uniform(0, 0), 1)})}


def cliques(sizes: list[int], seed: int) -> pn.Network:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    return BlockModel(groups, np.ones(len(groups)), np.eye(len(sizes))[:, :, None]).sample(seed)


def with_noise(seed: int) -> pn.Network:
    """One layer of the paper's, and one that is half full whatever the communities."""
    network = pn.simulate_network(400, 1, 4, seed=seed)
    noise = np.triu(stream(seed, "noise").random((400, 400)) < 0.5, 1)
    both = pn.Network.from_tensor(np.dstack([network.to_tensor(), noise | noise.T]))
    return replace(both, groups=network.groups)


def hard_table(seeds: range) -> dict[str, pd.Series]:
    def at(level: float, first_group: float | None = None) -> ByGroup:
        own = level if first_group is None else first_group
        return lambda groups, seed: np.where(groups == 0, own, level)

    def papers(n_nodes: int = 400, n_communities: int = 4) -> Callable[[int], pn.Network]:
        return lambda seed: pn.simulate_network(n_nodes, 8, n_communities, seed=seed)

    cases: dict[str, tuple[Callable[[int], pn.Network], ByGroup]] = {
        "20 cliques of 10 at 0.9": (partial(cliques, [10] * 20), at(0.9)),
        "cliques of 30 and 5": (partial(cliques, [30, 5]), at(1)),
        "12 cliques of 5": (partial(cliques, [5] * 12), at(1)),
        "40 communities": (papers(1265, 40), lambda g, s: uniform(0.3, 0.99)(len(g), s)),
        "a layer of noise": (with_noise, at(0.9)),
        "one of four at 0": (papers(), at(0.9, 0)),
        "one of four at 0.05": (papers(), at(0.9, 0.05)),
    }
    rows = {}
    for name, (build, preferences) in cases.items():
        runs = []
        for seed in seeds:
            network = build(seed)
            groups = np.asarray(network.groups)
            flipped = pn.flip(network, preferences(groups, seed), seed)
            untold = pn.detect(flipped, method="likelihood")
            run = {"not told": pn.hamming_error(untold.labels, groups), "K": untold.n_communities}
            runs.append(errors(flipped, groups, seed) | run)
        rows[name] = pd.DataFrame(runs).mean()
    return rows


def main() -> None:
    tables = {
        "genie": genie_table,
        "shapes": shapes_table,
        "count": count_table,
        "hard": hard_table,
    }
    parser = argparse.ArgumentParser(description="Accuracy on simulated networks.")
    parser.add_argument("table", choices=tables, nargs="?", default="genie")
    parser.add_argument("--networks", type=int, default=20, help="fresh networks a row")
    arguments = parser.parse_args()
    show(tables[arguments.table](range(arguments.networks)))


if __name__ == "__main__":
    main()
