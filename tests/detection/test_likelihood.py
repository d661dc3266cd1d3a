"""The likelihood method and the genie, against planted communities and known groups."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import bernoulli

import privnet_core as pn
from privnet_core.detection import METHODS, debiasing, genie_labels
from privnet_core.detection.likelihood import constants, fit, search
from privnet_core.metrics import match
from privnet_core.simulate import BlockModel, plant_model


def flip_model(model, low, high, seed):
    preferences = pn.preferences.uniform(len(model.communities), low, high, seed=seed)
    return pn.flip(model.sample(seed), preferences, seed)


def error(flipped, groups, n_communities, method="likelihood"):
    return pn.hamming_error(pn.detect(flipped, n_communities, method).labels, groups)


def test_the_genie_maximises_the_exact_likelihood():
    model = plant_model(40, 2, 3, imbalance=3)
    flipped = flip_model(model, 0, 1, seed=0)
    tensor, f, d, c = (
        flipped.network.to_tensor(),
        flipped.preferences,
        model.activity,
        model.communities,
    )

    def score(i, community):
        openness = f[i] * f[:, None]
        chance = d[i] * d[:, None] * model.affinity[community, c]
        entries = bernoulli.logpmf(tensor[i], (1 - openness) / 2 + openness * chance)
        return np.delete(entries, i, axis=0).sum() + np.log(np.sum(c == community))

    expected = [np.argmax([score(i, community) for community in range(3)]) for i in range(40)]
    assert genie_labels(flipped, model).tolist() == expected != c.tolist()


def test_the_genie_refuses_another_networks_model():
    with pytest.raises(pn.PrivNetError, match="model has 30 nodes"):
        genie_labels(flip_model(plant_model(40), 0, 1, seed=0), plant_model(30))


def test_under_strong_privacy_it_is_near_the_genie_and_calibrated():
    runs = []
    for seed in range(8):
        model = plant_model(400, 8, seed=seed)
        flipped = flip_model(model, 0, 0.7, seed)
        found = pn.detect(flipped, 4, "likelihood")
        assert found.has_structure
        labels = found.labels, genie_labels(flipped, model), pn.detect(flipped, 4, "tucker").labels
        runs.append(
            [found.implied_error, *(pn.hamming_error(x, model.communities) for x in labels)]
        )
    implied, ours, genie, paper = np.mean(runs, axis=0)
    assert ours < genie + 0.03 < paper - 0.2
    assert implied == pytest.approx(ours, abs=0.04)


@pytest.mark.parametrize("every", [1, 2], ids=["disassortative", "mixed"])
def test_layers_need_not_be_assortative(every):
    model = plant_model()
    model.affinity[:, :, ::every] = plant_model(separation=-0.5).affinity[:, :, ::every]
    flipped = flip_model(model, 0, 0.8, seed=0)
    floor = pn.hamming_error(genie_labels(flipped, model), model.communities)
    assert error(flipped, model.communities, 4) < floor + 0.04


def test_small_communities_are_found_beside_a_large_one():
    models = [plant_model(400, 4, seed=seed, imbalance=10) for seed in range(5)]
    errors = [error(flip_model(m, 0.5, 1, s), m.communities, 4) for s, m in enumerate(models)]
    assert np.median(errors) < 0.02


def test_hubs_do_not_form_a_community():
    model = plant_model(400, 4)
    model = replace(model, activity=(1 + np.random.default_rng(0).pareto(1.5, 400)) / 8)
    assert error(flip_model(model, 1, 1, seed=0), model.communities, 4) < 0.05


def test_those_absent_from_a_layer_do_not_form_a_community():
    network = pn.simulate_network(200, 3, 2, sparsity=0.3)
    tensor = network.to_tensor().copy()
    tensor[:100, :, 0] = tensor[:, :100, 0] = tensor[100:, :, 1] = tensor[:, 100:, 1] = 0
    assert (
        error(pn.flip(pn.Network.from_tensor(tensor), np.ones(200), seed=0), network.groups, 2)
        < 0.05
    )


def test_it_beats_algorithm_1_on_a_real_network():
    network = pn.sample_network("aucs")
    for preferences in np.ones(61), pn.preferences.polarised(61, 0.2):
        flips = [pn.flip(network, preferences, seed) for seed in range(3)]  # 2 people are 0.04
        ours, paper = (
            np.mean([error(f, network.groups, 8, m) for f in flips]) for m in reversed(METHODS)
        )
        assert ours < paper - 0.1


def test_fully_private_nodes_get_the_communities_shares():
    network = pn.simulate_network(400, 4, 2, imbalance=3)
    preferences = np.r_[np.zeros(40), np.full(360, 0.9)]
    found = pn.detect(pn.flip(network, preferences, seed=0), 2, "likelihood")
    np.testing.assert_allclose(found.probabilities[:40] - found.probabilities[0], 0, atol=1e-6)
    shares = np.bincount(found.labels[40:]) / 360
    np.testing.assert_allclose(found.probabilities[0], shares, atol=0.05)
    assert found.confidence[40:].min() > 0.99


@pytest.mark.parametrize(("planted", "high"), [(4, 0), (4, 0.15), (1, 1)])
def test_noise_is_not_presented_as_a_finding(planted, high):
    for seed in range(3):
        flipped = flip_model(plant_model(200, 4, planted, seed=seed), high / 2, high, seed)
        found = pn.detect(flipped, 4, "likelihood")
        assert not found.has_structure
        assert found.implied_error > 0.67
    assert not pn.detect(flipped, 4, "tucker").has_structure


def test_guesses_on_noise_are_spread_over_the_labels():
    flipped = pn.flip(pn.sample_network("aucs"), np.full(61, 0.2), seed=0)
    assert np.bincount(pn.detect(flipped, 8, "likelihood").labels).max() < 30


def test_a_sum_too_large_to_hold_gives_the_same_result(monkeypatch):
    flipped = flip_model(plant_model(300, 3), 0.2, 1, seed=0)
    held = pn.detect(flipped, 4, "likelihood")
    monkeypatch.setattr(debiasing, "_MAX_HELD_NODES", 0)
    np.testing.assert_allclose(
        pn.detect(flipped, 4, "likelihood").probabilities, held.probabilities
    )


def test_a_small_network_escapes_a_start_that_joins_two_groups_and_splits_a_third(monkeypatch):
    subgroups = np.repeat(np.arange(4), 30)
    groups = np.array([0, 0, 1, 2])[subgroups]
    chance = np.diag([0.5, 0.5, 0.5, 0.5]) + 0.02
    chance[0, 1] = chance[1, 0] = 0.2
    network = BlockModel(subgroups, np.ones(120), np.dstack([chance] * 3)).sample()
    trap = np.array([0, 1, 2, 2])[subgroups]
    starts, k_medians = iter([trap]), search.k_medians
    monkeypatch.setattr(search, "k_medians", lambda *a, **k: next(starts, k_medians(*a, **k)))
    found = pn.detect(pn.flip(network, np.ones(120), seed=0), 3, "likelihood")
    assert pn.hamming_error(found.labels, groups) == 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("dense_layers", [0, 1])
def test_sparse_products_give_the_answers_of_bits(monkeypatch, method, dense_layers):
    model = plant_model(300, 3, 2, sparsity=0.1)
    model.affinity[:, :, :dense_layers] *= 8
    flipped = flip_model(model, 0.98, 1, seed=0)
    by_bits = pn.detect(flipped, 2, method)
    monkeypatch.setattr(debiasing, "_MAX_HELD_ENTRIES", 0)
    assert len(debiasing.DebiasedLayers(flipped)._held) == 3 - dense_layers
    sparse = pn.detect(flipped, 2, method)
    assert pn.hamming_error(sparse.labels, by_bits.labels) == 0
    np.testing.assert_allclose(abs(sparse.embedding), abs(by_bits.embedding), atol=1e-4)


def test_a_small_group_is_kept_apart_though_a_large_one_has_stronger_subgroups():
    blocks = np.repeat(np.arange(5), [50, 50, 50, 20, 20])
    groups = np.array([0, 0, 0, 1, 2])[blocks]
    chance = 0.002 + 0.15 * (groups[[0, 50, 100, 150, 170]] == [[0], [0], [0], [1], [2]])
    network = BlockModel(blocks, np.ones(190), np.dstack([chance + 0.5 * np.eye(5)] * 2)).sample()
    found = pn.detect(pn.flip(network, np.ones(190), seed=0), 3, "likelihood")
    assert pn.hamming_error(found.labels, groups) < 0.02


def test_groups_whose_edges_run_between_them_survive_a_poor_fit():
    sides = np.arange(120) // 60
    layer = BlockModel(sides, np.ones(120), 0.02 + 0.3 * (1 - np.eye(2))[:, :, None]).sample()
    repeated = pn.Network.from_tensor(np.repeat(layer.to_tensor(), 3, axis=2))
    for n_communities in 2, None:
        found = pn.detect(
            pn.flip(repeated, np.full(120, 0.97), seed=0), n_communities, "likelihood"
        )
        assert pn.hamming_error(found.labels, sides) == 0


def test_without_flips_nobody_is_said_to_have_moved():
    flipped = pn.flip(pn.sample_network("aucs"), np.ones(61))
    assert pn.detect(flipped, 8).probabilities.max(axis=1).min() < 0.9
    assert pn.detect(flipped, 8).confidence.min() > 0.99
    assert pn.detect(flipped).at_level(7).confidence.min() > 0.99


def test_a_sparse_network_of_many_layers_is_fitted_without_flips():
    lines = np.zeros((300, 300, 13))
    for layer in range(13):
        stops = np.arange(22 * layer, 22 * layer + (2 if layer % 3 == 0 else 30))
        lines[stops[:-1], stops[1:], layer] = lines[stops[1:], stops[:-1], layer] = 1
    found = pn.detect(pn.flip(pn.Network.from_tensor(lines), np.ones(300)), 2)
    assert np.isfinite(found.probabilities).all()


def test_confidence_on_a_real_network_says_whom_flipping_moved():
    network = pn.sample_network("aucs")
    unflipped, runs = pn.detect(pn.flip(network, np.ones(61)), 8), []
    for seed in range(3):
        flipped = pn.flip(network, np.full(61, pn.shared_preference(3)), seed)
        found = pn.detect(flipped, 8, "likelihood")
        matching = match(found.labels, unflipped.labels)
        ranked = matching.misplaced[np.argsort(found.confidence)]
        runs.append([found.implied_error, matching.error, *map(np.mean, np.array_split(ranked, 2))])
    claimed, real, unsure, sure = np.mean(runs, axis=0)
    assert claimed == pytest.approx(real, abs=0.05)
    assert sure < unsure / 2


def test_a_large_network_votes_only_where_the_eigenvalues_do_not_stop_at_k(monkeypatch):
    groups = np.arange(180) // 60
    activity = np.random.default_rng(0).choice([0.5, 2], 180)
    network = BlockModel(groups, activity, 0.01 + 0.2 * np.eye(3)[:, :, None]).sample()
    flipped, votes, take_vote = pn.flip(network, np.ones(180), seed=0), [], fit.take_vote
    monkeypatch.setattr(constants, "LARGE_NODES", 0)
    monkeypatch.setattr(fit, "take_vote", lambda *a, **k: votes.append(1) or take_vote(*a, **k))
    assert error(flipped, groups, 3) < 0.05
    assert not votes
    pn.detect(flipped, 2, "likelihood")
    assert votes
