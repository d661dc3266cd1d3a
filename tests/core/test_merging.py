import math
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn

NETWORK = pn.simulate_network(141, 4, 2, sparsity=0.6)  # two blocks of rows, and a ragged byte


@pytest.mark.parametrize("at_least", [1, 2, 4])
def test_a_pair_is_linked_where_enough_layers_link_it(at_least):
    expected = NETWORK.to_tensor().sum(axis=2, keepdims=True) >= at_least
    assert expected.any()
    np.testing.assert_array_equal(pn.merge_layers(NETWORK, at_least).to_tensor(), expected)


def test_more_layers_than_a_byte_can_count():
    network = pn.Network.from_tensor(np.ones((2, 2, 256)))
    assert pn.merge_layers(network, 256).edge_counts == (1,)


def test_people_carry_over_and_nothing_of_the_layers_does():
    network = replace(
        pn.sample_network("aucs"), preferences=np.linspace(0, 1, 61), node_list_leaks=("a cause",)
    )
    merged = pn.merge_layers(network, at_least=2)
    assert merged.layers == ("merged",)
    for name in "nodes", "groups", "preferences", "node_list_leaks":
        assert list(getattr(merged, name)) == list(getattr(network, name))
    assert list(merged.attributes["role"]) == list(network.attributes["role"])


@pytest.mark.parametrize(
    ("given", "at_least", "message"),
    [
        (pn.flip(NETWORK, np.full(141, 0.5), seed=0), 1, "already flipped"),
        (pn.release(NETWORK, epsilon=1), 1, "already flipped"),
        (NETWORK.to_tensor(), 1, "Expected a Network"),
        (NETWORK, 5, "Give at most 4"),
        (NETWORK, 0, "at_least is 0"),
        (NETWORK, 1.5, "whole number"),
    ],
)
def test_what_cannot_be_merged_is_refused(given, at_least, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.merge_layers(given, at_least)


def test_a_pairs_budget_is_the_log_odds_of_all_its_entries_changing():
    kept = (1 + 0.5 * 0.8) / 2
    assert pn.pair_epsilon(0.5, 0.8, 5) == pytest.approx(math.log(kept**5 / (1 - kept) ** 5))
    assert pn.pair_epsilon(pn.capped_preference(3, n_layers=5), 1, 5) == pytest.approx(3)
    with pytest.raises(pn.PrivNetError, match="n_layers is 0"):
        pn.shared_preference(3, n_layers=0)


@pytest.mark.parametrize(("at_least", "n_layers"), [(0, 4), (1, 1), (3, 1)])
def test_a_scenario_spends_a_pairs_budget_on_the_layers_it_flips(at_least, n_layers):
    scenario = pn.Scenario(n_nodes=141, n_layers=4, n_communities=2, sparsity=0.6).changed(
        distribution="pair_epsilon", pair_epsilon=2, merge_at_least=at_least
    )
    network = scenario.build_network()
    assert network == (pn.merge_layers(NETWORK, at_least) if at_least else NETWORK)
    assert network == scenario.without_preferences().build_network()
    assert scenario.size == (141, n_layers)
    assert (scenario.planted_model() is None) == bool(at_least)
    (f,) = set(scenario.build_preferences(network))
    assert n_layers * math.log((1 + f * f) / (1 - f * f)) == pytest.approx(2)
    assert pn.release(network, [f] * 141).guarantee.across_layers == 2  # stated, so rounded up
