"""What each step of Algorithm 1 buys: the error with it, and with its stand-in, over many seeds.

python -m benchmarks.steps
"""

import numpy as np

import privnet_core as pn
from privnet_tools import Switches, flip_scenario, run_steps
from privnet_tools.screens import EXAMPLES

SEEDS = range(100, 140)
CLEARLY_WORSE = 0.1
# Of about ninety scenarios tried, K-means did worst in this one.
LOPSIDED = pn.Scenario(
    n_nodes=300,
    n_layers=2,
    n_communities=2,
    imbalance=6,
    distribution="polarised",
    private_share=0.5,
)
CASES = {
    **{step: (pn.Scenario(**case.values), case.switches) for step, case in EXAMPLES.items()},
    "the default, summed": (pn.Scenario(), Switches(combine="sum")),
    "the default, K-means": (pn.Scenario(), Switches(medians=False)),
    "lopsided, K-means": (LOPSIDED, Switches(medians=False)),
}


def errors(scenario: pn.Scenario, switches: Switches) -> list[float]:
    """With every step, and under these switches."""
    network = scenario.build_network()
    flipped = flip_scenario(scenario, network)
    runs = (
        run_steps(flipped, scenario.n_communities, scenario.seed, chosen)
        for chosen in (Switches(), switches)
    )
    return [pn.hamming_error(stages.labels, network.groups) for stages in runs]


if __name__ == "__main__":
    for name, (scenario, switches) in CASES.items():
        whole, off = np.array([errors(scenario.changed(seed=seed), switches) for seed in SEEDS]).T
        print(
            f"{name}: with {whole.mean():.3f}, without {off.mean():.3f}; worse by {CLEARLY_WORSE} "
            f"or more on {(off - whole >= CLEARLY_WORSE).sum()} of {len(SEEDS)} seeds"
        )
