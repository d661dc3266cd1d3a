import numpy as np
import pytest
from scipy.stats import chisquare, mannwhitneyu

import privnet_core as pn
from privnet_tools.risk.clues import Clues
from privnet_tools.risk.entries import Entries, balanced_sample, sample_of_people
from privnet_tools.risk.observer import Observer
from privnet_tools.risk.recovery import Roc, score_observers


def recover(network, preferences, people=None):
    flipped = pn.flip(network, preferences, seed=0)
    found = pn.detect(flipped, 2, "likelihood")
    return score_observers(network, flipped, found.probabilities, people=people)


def as_set(entries):
    return set(zip(entries.layer, entries.first, entries.second, strict=True))


def test_the_area_is_the_mann_whitney_statistic():
    rng = np.random.default_rng(0)
    is_edge = rng.random(500) < 0.3
    scores = rng.integers(0, 6, 500) + 1.0 * is_edge
    wins = mannwhitneyu(scores[is_edge], scores[~is_edge]).statistic
    assert Roc.of(scores, is_edge).area == pytest.approx(wins / is_edge.sum() / (~is_edge).sum())


def test_samples_are_balanced_and_even_and_take_all_of_a_rare_kind():
    network = pn.simulate_network(300, 2, sparsity=0.02)
    entries = balanced_sample(network, 5000, np.random.default_rng(0))
    truth = network.to_tensor()[entries.first, entries.second, entries.layer]
    assert np.array_equal(entries.read(network), truth)
    assert np.bincount(truth).tolist() == [5000, sum(network.edge_counts)]
    assert len(as_set(entries)) == len(truth)
    assert (entries.first < entries.second).all()
    ends = np.r_[entries.first[truth == 0], entries.second[truth == 0]]
    assert chisquare(np.bincount(ends, minlength=300)).pvalue > 1e-6


def test_a_sample_of_people_has_each_of_their_entries_once():
    network, people = pn.simulate_network(20, 2), np.array([3, 11])
    entries = sample_of_people(network, people, 1000, np.random.default_rng(0))
    pairs = [(layer, frozenset(ends)) for layer, *ends in as_set(entries)]
    assert len(pairs) == len(set(pairs)) == len(entries.layer) == 2 * (19 + 18)
    assert all(len(ends) == 2 and ends & {3, 11} for _, ends in pairs)


def test_the_entry_alone_meets_the_limit_and_all_clues_pass_it():
    result, limit = recover(pn.simulate_network(200, 8, 2), np.full(200, 0.5)), Roc.limit(0.5, 0.5)
    odds = np.exp(pn.edge_epsilon(0.5, 0.5))
    assert limit.hits[1] == pytest.approx(odds * limit.false_alarms[1])
    assert limit.area == pytest.approx(odds / (1 + odds))
    assert result.entry_alone.area == pytest.approx(limit.area, abs=2 * result.margin)
    assert result.all_clues.area > limit.area + 0.05


def test_a_persons_limit_holds_even_when_preferences_follow_the_edges():
    network = pn.simulate_network(200, 8, 2, degree_spread=0.9)
    f, areas = pn.preferences.private_hubs(network, 0.95, 0), []
    for person in np.argsort(f)[[20, -1]]:
        result, limit = recover(network, f, np.array([person])), Roc.limit(f[person], f.max())
        roc = result.entry_alone
        ceiling = np.interp(roc.false_alarms, limit.false_alarms, limit.hits)
        assert (roc.hits <= ceiling + 2 * result.margin).all()
        assert result.n_edges == network.degrees[person].sum()
        areas.append(roc.area)
    assert areas[0] + 0.1 < areas[1]


@pytest.mark.parametrize("level", [0, 0.5])
def test_with_independent_edges_the_clues_add_nothing(level):
    network = pn.simulate_network(200, 1, 1, separation=0.2, degree_spread=0)
    result, limit = recover(network, np.full(200, level)), Roc.limit(level, level)
    assert result.all_clues.area == pytest.approx(limit.area, abs=2 * result.margin)


def test_open_pairs_are_read_exactly_and_empty_networks_are_not_scored():
    result = recover(pn.simulate_network(40, 2), np.ones(40))
    assert Roc.limit(1, 1).area == result.entry_alone.area == result.all_clues.area == 1
    assert recover(pn.Network.from_tensor(np.zeros((30, 30))), np.ones(30)) is None


def test_the_observer_finds_ties_from_other_layers_and_common_neighbours():
    cliques = np.equal.outer(*[np.arange(240) // 12] * 2)
    rng = np.random.default_rng(0)
    scattered = np.triu(rng.random((240, 240)) < 0.05, 1)
    for layers in [cliques], [scattered | scattered.T] * 4:
        network = pn.Network.from_tensor(np.stack(layers, axis=2))
        observer = Observer(pn.flip(network, np.full(240, 0.9), seed=0), np.ones((240, 1)), rng)
        entries = balanced_sample(network, 1000, rng)
        assert Roc.of(observer.hunch(entries), entries.read(network)).area > 0.9


def test_the_clues_about_an_entry_do_not_depend_on_that_entry():
    tensor = pn.sample_network("aucs").to_tensor().copy()
    entry = Entries(np.array([0]), np.array([3]), np.array([40]))
    memberships, clues = np.eye(3)[np.arange(61) % 3], []
    for value in 0, 1:
        tensor[3, 40, 0] = tensor[40, 3, 0] = value
        tensor[5, 8, 0] = tensor[8, 5, 0] = 1 - value  # elsewhere, to keep the layer's density
        flipped = pn.FlippedNetwork(pn.Network.from_tensor(tensor), np.ones(61))
        clues.append(Clues(flipped, memberships).about(entry))
    assert clues[0] == pytest.approx(clues[1], abs=1e-5)
