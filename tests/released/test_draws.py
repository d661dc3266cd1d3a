"""The same seeds give the same networks, preferences, flips, labels and replications."""

import hashlib

import numpy as np
import pytest

import privnet_core as pn
from tests.released.record import recorded

DRAWS = recorded("draws")
SMALL = {"n_nodes": 90, "n_layers": 3, "n_communities": 3}
SCENARIOS = {
    "default": {},
    "shaped": SMALL
    | {"sparsity": 0.7, "separation": 0.4, "degree_spread": 0.2, "imbalance": 2.0, "seed": 5},
    "uniform": SMALL | {"low": 0.5, "high": 1.0, "seed": 1},
    "beta": SMALL | {"distribution": "beta", "beta_a": 5.0, "beta_b": 1.0, "seed": 2},
    "polarised": SMALL | {"distribution": "polarised", "seed": 3},
    "alike": SMALL | {"distribution": "alike", "level": 0.75},
    "epsilon": SMALL | {"distribution": "epsilon", "epsilon": 1.5},
    "group": SMALL | {"distribution": "group", "group_levels": (("0", 0.6),), "level": 0.9},
    "hubs": SMALL | {"distribution": "hubs", "low": 0.6, "high": 1.0},
}


def digest(network):
    return hashlib.sha256(network.to_tensor().astype("i1").tobytes()).hexdigest()[:16]


def spelled(labels):
    return "".join(map(str, labels))


def draw(name):
    scenario = pn.Scenario(**SCENARIOS[name])
    network = scenario.build_network()
    preferences = scenario.build_preferences(network)
    return network, pn.flip(network, preferences, scenario.seed)


def described(network, flipped):
    return {
        "network": digest(network),
        "names": [network.nodes[0], network.nodes[-1], *network.layers],
        "groups": spelled(network.groups),
        "preferences": [f"{value:.9f}" for value in flipped.preferences[:: network.n_nodes // 5]],
        "flipped": digest(flipped.network),
    }


def default_draws():
    network = pn.simulate_network()
    return {
        "network": digest(network),
        "flipped": digest(pn.flip(network, np.full(network.n_nodes, 0.5), seed=0).network),
        "uniform": pn.preferences.uniform(4, 0.2, 0.9).round(9).tolist(),
        "beta": pn.preferences.beta(4, 2, 3).round(9).tolist(),
        "polarised": pn.preferences.polarised(8, 0.5).tolist(),
        "aucs": digest(pn.sample_network("aucs")),
        "karate": digest(pn.sample_network("karate")),
    }


def study_tables():
    """Noisy enough that another seed would give other errors."""
    scenario = pn.Scenario(n_nodes=60, n_layers=3, n_communities=2, low=0.3, seed=7)
    aucs = pn.Scenario(network=pn.sample_network("aucs"), low=0.8, high=1.0, n_sought=2)
    options = {"methods": "tucker", "replications": 3, "workers": 1}
    return {
        "sweep": pn.sweep(scenario, {"high": [0.8, 1.0], "n_layers": [2, 4]}, **options),
        "sweep of a given network": pn.sweep(aucs, {"low": [0.9]}, **options),
        "alternatives": pn.compare_alternatives(scenario.changed(high=1.0), **options),
        "plan": pn.plan_privacy(scenario, "level", 0.15, **options),
    }


@pytest.mark.parametrize("name", SCENARIOS)
def test_a_scenario_gives_the_same_draw(name):
    assert described(*draw(name)) == DRAWS["scenarios"][name]


def test_calls_without_a_seed_give_the_same_draws():
    assert default_draws() == DRAWS["defaults"]


@pytest.mark.parametrize("name", DRAWS["tucker"])
def test_algorithm_1_gives_the_same_labels(name):
    network, flipped = draw(name)
    labels = pn.detect(flipped, len(set(network.groups)), "tucker").labels
    released = DRAWS["tucker"][name]
    # Restarts that reach one partition tie, and the BLAS build's rounding picks their numbering.
    pairs = set(zip(labels, released, strict=True))
    assert len(pairs) == len(set(labels)) == len(set(released))


def test_studies_keep_their_columns_and_replication_seeds():
    for name, table in study_tables().items():
        for column, values in DRAWS["studies"][name].items():
            expected = [np.nan if value is None else value for value in values]
            assert table[column].tolist() == pytest.approx(expected, nan_ok=True), (name, column)
