"""Each step of the likelihood method, against a formula, a library or a planted truth."""

import networkx as nx
import numpy as np
import pytest
from scipy.special import softmax
from scipy.stats import bernoulli

import privnet_core as pn
from privnet_core.detection.likelihood import constants, misfit
from privnet_core.detection.likelihood.activity import fit_activity_prior
from privnet_core.detection.likelihood.affinity import fit_affinity
from privnet_core.detection.likelihood.ladder import build_ladder
from privnet_core.detection.likelihood.regroup import joined, joining_losses, split
from privnet_core.detection.likelihood.search import Search
from privnet_core.detection.likelihood.tally import take_tally
from privnet_core.detection.likelihood.vote import aligned, take_vote
from privnet_core.mechanism import unflipped
from privnet_core.simulate import BlockModel, plant_model
from privnet_core.support.progress import silent

MODEL = plant_model(240, 3, 4)
FLIPPED = pn.flip(MODEL.sample(), pn.preferences.uniform(240, 0.6, 1), seed=0)


def search_of(flipped):
    return Search(flipped, np.random.default_rng(0), silent)


def one_hot(labels):
    return np.eye(labels.max() + 1, dtype=np.float32)[:, labels]


def error(memberships, groups):
    return pn.hamming_error(memberships.argmax(axis=0), groups)


def true_tally(search, model):
    activity = np.tile(model.activity, (search.layers.n_layers, 1)).astype(np.float32)
    return take_tally(search.layers, one_hot(model.communities), activity, search.baseline.density)


@pytest.fixture(scope="module")
def search():
    return search_of(FLIPPED)


def test_among_people_alike_a_tally_gives_the_exact_likelihood():
    model = plant_model(60, 2, 3, degree_spread=0)
    flipped = pn.flip(model.sample(), np.full(60, 0.8), seed=0)
    affinity = model.affinity.transpose(2, 0, 1)
    scores = true_tally(search_of(flipped), model).log_likelihood(
        affinity, np.arange(3)[:, None], np.ones((2, 3, 60))
    )
    tensor, others = flipped.network.to_tensor(), 1 - np.eye(60)[:, :, None]
    chances = 0.18 + 0.64 * model.affinity[:, model.communities]
    exact = np.array([(bernoulli.logpmf(tensor, p) * others).sum(axis=(1, 2)) for p in chances])
    np.testing.assert_allclose(scores - scores[0], exact - exact[0], atol=0.01)


def test_the_affinities_of_the_true_partition_are_the_planted_ones_within_their_errors(search):
    planted = MODEL.affinity.transpose(2, 0, 1)
    fitted = fit_affinity(true_tally(search, MODEL), search.baseline, planted, inward=False)
    misses = (fitted.values - planted) / np.sqrt(fitted.variance)
    assert abs(fitted.values - planted).mean() < 0.02
    assert 0.5 < np.sqrt(np.mean(misses**2)) < 1.5


@pytest.mark.parametrize("by_layer", [0.01, 0.5])
def test_the_activities_prior_has_the_variances_that_made_the_degrees(by_layer):
    rng, expected = np.random.default_rng(0), np.full((6, 2000), 20.0)
    activity = rng.gamma(4, 1 / 4, 2000) * rng.gamma(1 / by_layer, by_layer, expected.shape)
    observed = rng.poisson(activity * expected)
    prior = fit_activity_prior(observed, expected)
    assert prior.layer_variance == pytest.approx(by_layer, abs=0.1)
    assert prior.node_variance == pytest.approx(0.25, abs=0.12)
    fitted, _ = prior.fit(observed, expected)
    assert np.square(fitted - activity).mean() < np.square(observed / expected - activity).mean()


def test_refining_mends_a_start_that_is_half_wrong(search):
    labels = MODEL.communities.copy()
    labels[:160] = np.random.default_rng(0).integers(4, size=160)
    assert error(search.refine(one_hot(labels)).memberships, MODEL.communities) < 0.02


def test_the_gain_is_that_of_the_planted_model_over_degrees_alone():
    groups = np.arange(200) // 100
    network = BlockModel(groups, np.ones(200), 0.1 + 0.2 * np.eye(2)[:, :, None]).sample()
    entries = network.to_tensor()[:, :, 0]
    ratios = bernoulli.logpmf(entries, 0.1 + 0.2 * (groups[:, None] == groups))
    ratios -= bernoulli.logpmf(entries, 0.2)
    fit = search_of(unflipped(network)).trial(one_hot(groups))
    assert fit.gain == pytest.approx(np.triu(ratios, 1).sum() - 200 * np.log(2), rel=0.05)


def test_a_shortlist_gives_the_probabilities_of_scoring_every_community(monkeypatch):
    model = plant_model(300, 6, 10)
    search = search_of(pn.flip(model.sample(), pn.preferences.uniform(300, 0.2, 1), seed=0))
    short = search.trial(one_hot(model.communities))
    monkeypatch.setattr(constants, "SHORTLIST", 10)
    whole = search.trial(one_hot(model.communities))
    assert abs(softmax(short.scores, 0) - softmax(whole.scores, 0)).sum(axis=0).mean() < 0.02
    assert short.gain == pytest.approx(whole.gain, rel=0.01)


def test_the_loss_from_a_join_is_within_a_factor_of_two_of_fitting_again(search):
    truth = MODEL.communities
    fit = search.trial(one_hot(truth))
    for other in range(3):
        fewer = search.refine(one_hot(np.where(truth == 3, other, truth)), max_steps=1)
        assert 0.5 < joining_losses(fit)[other, 3] / (fit.evidence - fewer.evidence) < 2


def test_a_spare_community_is_joined_and_one_that_hides_two_is_split(search):
    truth = MODEL.communities
    trap = np.where(truth == 0, np.arange(240) % 2, np.maximum(truth, 2))
    fit = search.refine(one_hot(trap), max_steps=1)
    fewer = joined(fit)
    assert len(fewer) == 3
    assert error(fit.memberships, truth) > 0.2
    assert error(split(fit, fewer, 4, search.rng), truth) < 0.05


def test_only_a_fit_that_misses_something_leaves_triangles_or_repeats(search):
    assert search.excesses(search.trial(one_hot(MODEL.communities))) == (False, False)
    assert search.excesses(search.trial(one_hot(MODEL.communities // 2)))[0]
    layer = pn.simulate_network(120, 1, 1).to_tensor()
    repeated = search_of(unflipped(pn.Network.from_tensor(np.repeat(layer, 3, axis=2))))
    assert repeated.excesses(repeated.trial(np.ones((1, 120)))) == (False, True)


def test_a_ladder_joins_classes_into_schools_and_has_their_modularity():
    classes = np.arange(180) // 30
    chance = 0.02 + 0.25 * np.kron(np.eye(3), np.ones((2, 2))) + 0.3 * np.eye(6)
    network = BlockModel(classes, np.ones(180), chance[:, :, None]).sample()
    fit = search_of(unflipped(network)).trial(one_hot(classes))
    ladder, graph = build_ladder(fit), nx.from_numpy_array(network.to_tensor()[:, :, 0])
    for level, groups in (6, classes), (3, classes // 2):
        assert error(ladder[level].memberships, groups) < 0.05
        parts = [np.flatnonzero(groups == group) for group in range(level)]
        assert ladder[level].modularity == pytest.approx(
            nx.community.modularity(graph, parts), abs=0.02
        )
    assert max(ladder, key=lambda level: ladder[level].lifetime * (level > 1)) == 3
    assert misfit.is_nested(fit)


def test_a_vote_overrules_a_fit_that_splits_a_group_by_activity():
    groups = np.repeat(np.arange(3), [120, 40, 40])
    is_active = np.arange(200) < 60
    activity = np.where(is_active, 2.5, 1)
    network = BlockModel(groups, activity, 0.01 + 0.3 * np.eye(3)[:, :, None]).sample()
    search = search_of(pn.flip(network, np.full(200, 0.95), seed=0))
    misled = search.refine(one_hot(np.where(groups, 2, is_active)), max_steps=1)
    voted, say = take_vote(search, misled, None, is_poor=False)
    assert error(misled.memberships, groups) > 0.4
    assert error(voted, groups) < 0.02
    assert say < 0.5


def test_aligning_undoes_a_renumbering():
    memberships = one_hot(MODEL.communities)
    np.testing.assert_array_equal(aligned(memberships[[2, 0, 3, 1]], memberships), memberships)
