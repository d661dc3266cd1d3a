"""The frontier's answer: what it costs, and whether it holds. `python -m benchmarks.frontier`

The search is the page's, at its defaults. Each offered point is then measured on draws of other
seeds. Targets: the time of 200 detections, and no offered point whose true mean misses.
"""

import argparse
import time
from functools import cache
from statistics import median

from threadpoolctl import threadpool_limits

import privnet_core as pn
from privnet_tools.studies import draws_for

MOST_DETECTIONS = 200
SCENARIOS = {"default": pn.Scenario(), "AUCS": pn.Scenario(network=pn.sample_network("aucs"))}


def detection_seconds(scenario: pn.Scenario) -> float:
    """The mean processor time of one detection of the layers apart, over the frontier's budgets."""
    network = scenario.build_network()
    levels = [pn.shared_preference(budget, network.n_layers) for budget in (1, 2, 3, 5, 8, 20)]
    flips = [pn.flip(network, [level] * network.n_nodes, seed=0) for level in levels]
    n_groups = len(pn.encode_groups(network.groups)[1])
    pn.detect(flips[0], n_groups)  # This loads the modules.
    start = time.process_time()
    for flipped in flips:
        pn.detect(flipped, n_groups)
    return (time.process_time() - start) / len(flips)


@cache
def true_error(name: str, budget: float, way: int, n_draws: int) -> tuple[float, float]:
    scenario = SCENARIOS[name].changed(distribution="pair_epsilon", merge_at_least=way, seed=10**6)
    table = pn.sweep(
        scenario, {"pair_epsilon": [budget]}, methods="likelihood", replications=n_draws, workers=1
    )
    return table.mean_error[0], table.std_error[0]


def main() -> int:
    parser = argparse.ArgumentParser(description="The cost and the truth of the frontier's answer.")
    parser.add_argument("networks", nargs="*", default=list(SCENARIOS), help="default, AUCS")
    parser.add_argument("--seeds", type=int, default=10, help="searches of each network")
    parser.add_argument("--draws", type=int, default=200, help="for an offered point's true mean")
    parser.add_argument("--target", type=float, default=0.1)
    arguments = parser.parse_args()
    threadpool_limits(1)
    print("| network | seed | offered | true mean | detections' time |\n|---|---|---|---|---|")
    is_met = True
    for name in arguments.networks:
        costs = []
        for seed in range(arguments.seeds):
            scenario = SCENARIOS[name].changed(seed=seed)
            unit, start = detection_seconds(scenario), time.process_time()
            (answer,) = pn.plan_privacy(
                scenario,
                "pair_epsilon",
                arguments.target,
                methods="likelihood",
                replications=draws_for(scenario.size[0]),
                try_merging=True,
            ).itertuples()
            costs.append((time.process_time() - start) / unit)
            offered, truth = answer.outcome, ""
            if answer.outcome == "holds":
                mean, std = true_error(name, answer.value, answer.merge_at_least, arguments.draws)
                offered = f"{answer.value:g}, way {answer.merge_at_least}"
                truth = f"{mean:.3f} ± {std:.3f}"
                is_met &= mean <= arguments.target
            print(f"| {name} | {seed} | {offered} | {truth} | {costs[-1]:.0f} |", flush=True)
        print(f"| {name} | median | | | {median(costs):.0f} (target: {MOST_DETECTIONS}) |")
        is_met &= median(costs) <= MOST_DETECTIONS
    return 0 if is_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
