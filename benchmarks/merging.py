"""Layers apart against merged at one pair budget, and how good the Release page's advice is.

    python -m benchmarks.merging [FOLDER...] [--draws N] [--hide-groups]

Each FOLDER is a network with known groups; FOLDER:COLUMN names their column. AUCS and a simulated
network whose layers disagree always run. The advice comes from the page's seeded simulations. It
is judged on fresh, secure draws at every threshold, by a recipient who is not told K.
Target: within 0.03 of the best option in nine cells of ten.
"""

import argparse
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import privnet_core as pn
from privnet_tools.publishing.recommendation import APART, Comparison, Option, reference
from privnet_tools.rounding import preference_for_all

BUDGETS = (1, 2, 3, 8)
TOLERANCE = 0.03


def disagreeing_layers(n_nodes: int = 200) -> pn.Network:
    """Two groups. Two layers link mostly within them, and two mostly between them."""
    groups = np.arange(n_nodes) % 2
    same = groups[:, None] == groups
    chances = np.dstack([np.where(linked, 0.45, 0.05) for linked in (same, same, ~same, ~same)])
    above = np.random.default_rng(0).random(chances.shape) < chances
    above &= ~np.tri(n_nodes, dtype=bool)[:, :, None]
    return pn.Network.from_tensor(above | above.swapaxes(0, 1), groups=groups)


def read(given: str) -> tuple[str, pn.Network]:
    folder, _, column = given.partition(":")
    return Path(folder).name, pn.read_network(folder, groups=column or None)


def advice(network: pn.Network, budget: float) -> Comparison:
    preferences = {
        count: np.full(network.n_nodes, preference_for_all(budget / count))
        for count in (1, network.n_layers)
    }
    return Comparison(network, preferences, reference(network)).finished()


def fresh_error(network: pn.Network, option: Option, budget: float, n_draws: int) -> float:
    errors, groups = [], dict(zip(network.nodes, np.asarray(network.groups), strict=True))
    for _ in range(n_draws):
        flipped = pn.release(option.applied_to(network), pair_epsilon=budget).flipped
        labels = pn.detect(flipped, method="likelihood").labels
        errors.append(pn.hamming_error(labels, [groups[node] for node in flipped.network.nodes]))
    return float(np.mean(errors))


def main() -> int:
    parser = argparse.ArgumentParser(description="Layers apart against merged.")
    parser.add_argument("folders", nargs="*")
    parser.add_argument(
        "--draws", type=int, default=10, help="for each option; fewer past 300 nodes"
    )
    parser.add_argument("--hide-groups", action="store_true", help="advise without the groups")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", pn.PrivNetWarning)
    networks = {"aucs": pn.sample_network("aucs"), "layers disagree": disagreeing_layers()}
    networks |= dict(map(read, arguments.folders))

    print("| network | pair budget | apart | merged at 1, 2, ... | advice | above the best |")
    print("|---|---|---|---|---|---|")
    gaps = []
    for name, network in networks.items():
        options = [APART, *map(Option, range(1, network.n_layers + 1))]
        n_draws = max(min(arguments.draws, arguments.draws * 300 // network.n_nodes), 2)
        seen = replace(network, groups=None) if arguments.hide_groups else network
        for budget in BUDGETS:
            comparison = advice(seen, budget)
            errors = {option: fresh_error(network, option, budget, n_draws) for option in options}
            gaps.append(errors[comparison.best] - min(errors.values()))
            apart, *merged = (f"{error:.2f}" for error in errors.values())
            advised = f"{comparison.best.at_least or 'apart'}"
            advised += " (no structure)" * (not comparison.leaves_structure)
            row = [name, budget, apart, ", ".join(merged), advised, f"{gaps[-1]:.3f}"]
            print("|", " | ".join(map(str, row)), "|", flush=True)
    n_good = sum(gap <= TOLERANCE for gap in gaps)
    print(f"\nThe advice is within {TOLERANCE} of the best in {n_good} of {len(gaps)} cells.")
    return 0 if n_good >= 0.9 * len(gaps) else 1


if __name__ == "__main__":
    raise SystemExit(main())
