"""The paper's elbow and the automatic K."""

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.detection import weighted_strengths


def count(network, preferences, seed=0):
    return pn.estimate_communities(pn.flip(network, preferences, seed)).n_communities


@pytest.mark.parametrize(("n_nodes", "tolerance"), [(12, 1e-6), (150, 1e-6), (650, 0.02)])
def test_singular_values_are_those_of_the_unfolding(n_nodes, tolerance):
    flipped = pn.flip(
        pn.simulate_network(n_nodes, 2), pn.preferences.uniform(n_nodes, 0.5, 1), seed=0
    )
    unfolding = np.hstack([flipped.debiased_rows(layer) for layer in range(2)])
    expected = np.linalg.svd(unfolding, compute_uv=False)[:20]
    found = pn.estimate_communities(flipped).singular_values
    np.testing.assert_allclose(found, expected, rtol=tolerance)


@pytest.mark.parametrize("planted", [1, 2, 3, 4, 5])
def test_the_planted_number_is_found(planted):
    network = pn.simulate_network(n_communities=planted, seed=planted)
    assert count(network, pn.preferences.uniform(400, 0.5, 1)) == planted
    assert count(network, pn.preferences.polarised(400, 0.2)) == planted


def test_disassortative_communities_are_counted():
    assert count(pn.simulate_network(200, 8, 3, separation=-0.5), np.full(200, 0.9)) == 3


def test_private_nodes_do_not_drown_a_sparse_network():
    network = pn.simulate_network(500, 3, 2, sparsity=0.1)
    elbow = pn.estimate_communities(pn.flip(network, pn.preferences.polarised(500, 0.3), seed=0))
    assert elbow.singular_values[1] < 1.05 * elbow.singular_values[2]  # no elbow to be seen
    assert elbow.n_communities == (elbow.strengths > elbow.threshold).sum() == 2


def test_noise_counts_as_one():
    assert [count(pn.simulate_network(150, 4), np.zeros(150), seed) for seed in range(5)] == [1] * 5


def test_repeating_a_layer_adds_no_communities():
    layer = pn.simulate_network(200, 1, 1, sparsity=0.2).to_tensor()
    assert count(pn.Network.from_tensor(np.repeat(layer, 6, axis=2)), np.ones(200)) == 1


def test_the_upper_bound_caps_the_estimate():
    flipped = pn.flip(pn.simulate_network(200, 4, 4), np.ones(200), seed=0)
    elbow = pn.estimate_communities(flipped, max_communities=2)
    assert (elbow.n_communities, len(elbow.singular_values), len(elbow.strengths)) == (2, 7, 7)
    with pytest.raises(pn.PrivNetError, match="max_communities is 0"):
        pn.estimate_communities(flipped, 0)


def test_the_strengths_alone_are_the_elbows():
    flipped = pn.flip(pn.simulate_network(150, 3, 3), np.full(150, 0.9), seed=0)
    alone, elbow = weighted_strengths(flipped), pn.estimate_communities(flipped)
    np.testing.assert_array_equal(alone.strengths, elbow.strengths)
    assert (alone.threshold, alone.n_above_noise) == (elbow.threshold, 3)
