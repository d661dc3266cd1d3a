import numpy as np
import pytest

import privnet_core as pn
from privnet_core.simulate import plant_model
from tests.helpers.flip_rates import assert_flip_rates


def changed(network, flipped):
    return network.to_tensor() != flipped.network.to_tensor()


def test_flip_rates_follow_the_formula():
    assert_flip_rates(lambda network, f: pn.flip(network, f, seed=3).network)


def only_adds_edges(network, f):
    return pn.Network.from_tensor(
        pn.flip(network, f, seed=0).network.to_tensor() | network.to_tensor()
    )


def only_removes_edges(network, f):
    return pn.Network.from_tensor(
        pn.flip(network, f, seed=0).network.to_tensor() & network.to_tensor()
    )


def flips_each_direction(network, f):
    i, j = np.indices((len(f), len(f)))
    flips = np.random.default_rng(0).random((*i.shape, 4)) < ((1 - f[i] * f[j]) / 2)[..., None]
    return pn.Network.from_tensor(network.to_tensor() ^ (flips | flips.swapaxes(0, 1)))


def slightly_too_open(network, f):
    return pn.flip(network, f**0.9, seed=0).network


@pytest.mark.parametrize(
    "wrong", [only_adds_edges, only_removes_edges, flips_each_direction, slightly_too_open]
)
def test_the_rate_test_catches_a_wrong_mechanism(wrong):
    with pytest.raises(AssertionError, match="flip at"):
        assert_flip_rates(wrong)


@pytest.mark.parametrize("epsilon", [0.0, 0.5, 2.0])
def test_lemma_1_uniform_flipping_keeps_an_entry_with_the_logistic_probability(epsilon):
    network = pn.simulate_network(300, 4)
    flipped = pn.flip(network, np.full(300, pn.shared_preference(epsilon)), seed=0)
    kept = 1 - changed(network, flipped)[np.triu_indices(300, 1)].mean()
    assert kept == pytest.approx(np.exp(epsilon) / (1 + np.exp(epsilon)), abs=0.006)


def test_lemma_2_the_budget_is_the_log_odds_seen_in_the_output():
    f = np.repeat([0.6, 0.9], 200)
    network = pn.simulate_network(400, 8)
    before = network.to_tensor()[:200, 200:]
    after = pn.flip(network, f, seed=0).network.to_tensor()[:200, 200:]
    seen = np.log(after[before == 1].mean() / after[before == 0].mean())
    assert seen == pytest.approx(pn.edge_epsilon(0.6, 0.9), abs=0.025)


def test_lemma_3_the_debiased_mean_is_the_scaled_model():
    model, f, runs = plant_model(12, 2, 3, seed=1), np.linspace(0, 1, 12), 3000
    mean = sum(pn.flip(model.sample(seed), f, seed).debiased_rows(1) for seed in range(runs)) / runs
    weight, c = f * model.activity, model.communities
    expected = np.outer(weight, weight) * model.affinity[c][:, c, 1] * (1 - np.eye(12))
    assert np.abs(mean - expected).max() < 5 * 0.5 / np.sqrt(runs)


def test_lowering_preferences_only_adds_flips():
    network, rng = pn.simulate_network(150, 3), np.random.default_rng(0)
    f = rng.random(150)
    fewer = changed(network, pn.flip(network, f, seed=5))
    more = changed(network, pn.flip(network, f * rng.random(150), seed=5))
    assert (more >= fewer).all() and more.sum() > fewer.sum()


def test_flips_are_unrelated_between_layers_and_to_edges_drawn_under_the_same_seed():
    network = pn.simulate_network(300, 2, seed=0)
    pairs = np.triu_indices(300, 1)
    flips = changed(network, pn.flip(network, np.zeros(300), seed=0))[pairs]
    correlations = np.corrcoef(np.c_[flips, network.to_tensor()[pairs]].T)
    assert np.abs(correlations[0, 1:]).max() < 5 / np.sqrt(len(flips))


def test_a_flipped_network_holds_nothing_of_the_original():
    flipped = pn.FlippedNetwork(pn.sample_network("aucs"), np.ones(61))
    assert flipped.network.groups is None and not flipped.network.attributes


@pytest.mark.parametrize(
    ("preferences", "message"),
    [
        ([0.5, 1.3, 0.5], 'node "1" is 1.3'),
        ([0.5, 0.5, -0.1], 'node "2" is -0.1'),
        ([np.nan, 0.5, 0.5], 'node "0" is nan'),
        ([0.5, 0.5], r"shape \(2,\) for 3 nodes"),
        (["open", 0.5, 0.5], "must be a number"),
    ],
)
def test_bad_preferences_are_named(preferences, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.flip(pn.simulate_network(3, 1, 1), preferences, seed=0)


def test_without_a_seed_every_draw_is_new():
    network = pn.simulate_network(40, 2)
    assert pn.flip(network, [0.5] * 40).network != pn.flip(network, [0.5] * 40).network
