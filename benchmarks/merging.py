"""Layers apart against merged: how good the frontier's advice is, and how soon it shows.

    python -m benchmarks.merging [FOLDER...] [--draws N] [--hide-groups]

Each FOLDER is a network with known groups; FOLDER:COLUMN names their column. AUCS and a simulated
network whose layers disagree always run. The advice comes from the frontier's seeded simulations.
It is judged on fresh, secure draws at every threshold, by a recipient who is not told K.
Targets: within 0.03 of the best way in nine cells of ten, and a first picture in the time of
20 detections on the median network.
"""

import argparse
import time
import warnings
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median

import numpy as np
from threadpoolctl import threadpool_limits

import privnet_core as pn
from privnet_tools.studies import Recipient, Results, Search, Study, draws_for, run_study

BUDGETS = (1, 2, 3, 8)
TOLERANCE = 0.03
FIRST_PICTURE = 20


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


def advice(network: pn.Network) -> dict[float, int]:
    """The way that the frontier marks as best at each budget, for a recipient not told K."""
    table = pn.privacy_frontier(
        pn.Scenario(network=network), told_k=False, replications=draws_for(network.n_nodes)
    )
    best = table[table.is_best]
    return dict(zip(best.pair_epsilon, best.merge_at_least, strict=True))


def fresh_error(network: pn.Network, way: int, budget: float, n_draws: int) -> float:
    published = pn.merge_layers(network, way) if way else network
    accept = ["reading", "node-list", "layer-list"]  # Nothing is published.
    flips = (
        pn.release(published, pair_epsilon=budget, accept=accept).flipped for _ in range(n_draws)
    )
    return fmean(pn.hamming_error(pn.detect(one, method="likelihood"), network) for one in flips)


def first_picture(scenario: pn.Scenario) -> float:
    """The processor time until every way has three budgets, in detections of the layers apart."""
    network, ends = scenario.build_network(), []

    def run(study: Study) -> Results:
        results = run_study(study, workers=1)
        ends.append(time.process_time())
        return results

    Recipient()(scenario)  # leaves out the imports, which a running dashboard has done
    start = time.process_time()
    Search(scenario, Recipient(), 3).curves(run)
    picture = ends[0] - start

    levels = [pn.shared_preference(budget, network.n_layers) for budget in BUDGETS]
    flips = [pn.flip(network, np.full(network.n_nodes, level), seed=0) for level in levels]
    n_groups = len(pn.encode_groups(network.groups)[1])
    start = time.process_time()
    for flipped in flips:
        pn.detect(flipped, n_groups, "likelihood")
    return picture / ((time.process_time() - start) / len(flips))


def main() -> int:
    parser = argparse.ArgumentParser(description="Layers apart against merged.")
    parser.add_argument("folders", nargs="*")
    parser.add_argument("--draws", type=int, default=10, help="for each way; fewer past 300 nodes")
    parser.add_argument("--hide-groups", action="store_true", help="advise without the groups")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", pn.PrivNetWarning)
    threadpool_limits(1)
    networks = {"aucs": pn.sample_network("aucs"), "layers disagree": disagreeing_layers()}
    networks |= dict(map(read, arguments.folders))

    print("| network | pair budget | apart | merged at 1, 2, ... | advice | above the best |")
    print("|---|---|---|---|---|---|")
    gaps = []
    for name, network in networks.items():
        n_draws = max(min(arguments.draws, arguments.draws * 300 // network.n_nodes), 2)
        best = advice(replace(network, groups=None) if arguments.hide_groups else network)
        for budget in BUDGETS:
            ways = range(network.n_layers + 1 if network.n_layers > 1 else 1)
            errors = [fresh_error(network, way, budget, n_draws) for way in ways]
            # Where no way is marked, the layers stay apart, and that is what is judged.
            gaps.append(errors[best.get(budget, 0)] - min(errors))
            apart, *merged = (f"{error:.2f}" for error in errors)
            advised = (best[budget] or "apart") if budget in best else "nothing to find"
            row = [name, budget, apart, ", ".join(merged), advised, f"{gaps[-1]:.3f}"]
            print("|", " | ".join(map(str, row)), "|", flush=True)
    n_good = sum(gap <= TOLERANCE for gap in gaps)
    print(f"\nThe advice is within {TOLERANCE} of the best in {n_good} of {len(gaps)} cells.")

    scenarios = {"default": pn.Scenario(), "24 layers": pn.Scenario(n_nodes=150, n_layers=24)}
    scenarios |= {name: pn.Scenario(network=network) for name, network in networks.items()}
    costs = {name: first_picture(scenario) for name, scenario in scenarios.items()}
    print("Detections to a first picture:", *(f"{name} {n:.0f};" for name, n in costs.items()))
    return 0 if n_good >= 0.9 * len(gaps) and median(costs.values()) <= FIRST_PICTURE else 1


if __name__ == "__main__":
    raise SystemExit(main())
