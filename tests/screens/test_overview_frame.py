"""What the Overview's frames hold, against the library's own results."""

import json
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools import preference_counts
from privnet_tools.scenarios.steps import recent_steps
from privnet_tools.screens import OVERVIEW, budget_sentence

SMALL = {"n_nodes": 60, "n_layers": 2}
FAIRLY_OPEN = {"low": 0.8, "high": 1.0}


def frame(layer=None, **settings):
    scenario = pn.Scenario(**settings)
    return json.loads(OVERVIEW.text("frame", recent_steps(), scenario, {"layer": layer}))


@pytest.fixture(scope="module")
def example():
    """A frame, and the library's results for the same scenario."""
    network = pn.simulate_network(90, 3, 3, seed=2)
    flipped = pn.flip(network, pn.preferences.uniform(90, 0.2, 0.95, seed=2), 2)
    shown = frame(2, n_nodes=90, n_layers=3, n_communities=3, low=0.2, high=0.95, seed=2)
    return shown, network, flipped, pn.detect(flipped, 3, "likelihood", 2)


def test_the_headline_is_the_librarys(example):
    shown, network, flipped, found = example
    error = pn.hamming_error(found.labels, network.groups)
    rival = pn.hamming_error(pn.detect(flipped, 3, "tucker", 2).labels, network.groups)
    assert 0 < error != rival
    assert shown["errors"] == {"likelihood": error, "tucker": rival}
    assert shown["headline"]["likelihood"] == f"{error:.1%}"
    assert shown["headline"]["misplaced"] == f"{round(90 * error)} of 90 people misplaced"
    assert [mark["name"] for mark in shown["headline"]["marks"]] == ["No privacy", "Chance"]
    changed = (network.to_tensor() != flipped.network.to_tensor()).sum() / (90 * 89 * 3)
    budgets = pn.edge_epsilon(*(flipped.preferences[side] for side in np.triu_indices(90, 1)))
    edge, pair = (np.ceil(1000 * count * budgets.max()) / 1000 for count in (1, 3))
    largest = f"ε = {edge:g} an edge, {pair:g} a pair"
    for figure in f"{changed:.1%} of", largest, f"{np.mean(budgets >= budgets.max() / 2):.1%} of":
        assert figure in shown["headline"]["sentence"]


@pytest.mark.parametrize(
    ("preferences", "words"),
    [
        ([0, 0, 0.98, 0.98, 0.98], "ε = 3.903 a pair; 30% of pairs have at least"),
        ([0.1, 0.1, 0.1, 1, 1], "10% of pairs are not protected"),
        ([0.5] * 5, "Every pair's budget is ε = 0.511"),
        ([1] * 5, "No pair is protected"),
        ([0.5, 1, 1, 1, 1], "60% of pairs are not protected"),
    ],
)
def test_a_private_majority_never_hides_the_exposed(preferences, words):
    assert words in budget_sentence(
        pn.flip(pn.Network.from_tensor(1 - np.eye(5)), preferences, seed=0)
    )


def test_people_lie_by_the_community_found_and_the_misplaced_are_ringed(example):
    shown, network, flipped, found = example
    people = shown["people"]
    assert pn.hamming_error(people["home"], found.labels) == 0
    assert people["group"] == list(network.groups)
    assert people["misplaced"] == list(np.not_equal(people["home"], network.groups))
    assert np.mean(people["misplaced"]) == shown["errors"]["likelihood"]
    homes = np.array([home["place"] for home in people["homes"]])
    distances = np.linalg.norm(np.array(people["places"])[:, None] - homes, axis=2)
    assert list(distances.argmin(axis=1)) == people["home"]
    assert np.corrcoef(distances.min(axis=1), found.confidence)[0, 1] < -0.9
    assert people["preferences"] == pytest.approx(flipped.preferences, abs=0.005)


@pytest.mark.parametrize("seed", range(3))
def test_someone_stands_in_every_community_found(seed):
    people = frame(network=pn.sample_network("aucs"), seed=seed, **FAIRLY_OPEN)["people"]
    places, home_of = np.array(people["places"]), np.array(people["home"])
    for home in set(people["home"]):
        gaps = places[home_of == home] - people["homes"][home]["place"]
        assert np.linalg.norm(gaps, axis=1).min() < 0.01


def test_the_layers_are_the_networks(example):
    shown, network, flipped, _ = example
    order = np.lexsort((flipped.preferences, network.groups))
    for side, source in ("original", network), ("flipped", flipped.network):
        layer = source.to_tensor()[:, :, 1][np.ix_(order, order)]
        cells = np.frombuffer(shown["layer"][side].encode(), np.int8) - ord("?")
        assert np.array_equal(cells / 15, layer[np.tril_indices(90)])


@pytest.mark.parametrize(
    "settings",
    [
        {"high": 0, **SMALL},
        {"low": 1, "high": 1, "n_nodes": 20, "n_layers": 1, "n_communities": 1, "sparsity": 0.01},
        {"network": pn.Network.from_tensor(1 - np.eye(2))},
        {"n_sought": 12, "low": 0.9, "high": 1, **SMALL},
        {"n_sought": 2, "low": 0.9, "high": 1, **SMALL},
        {"network": replace(pn.simulate_network(70, 1), groups=np.arange(70)), "n_sought": 3},
    ],
    ids=["all private", "nearly empty", "two people", "K too high", "K too low", "70 groups"],
)
def test_at_the_extremes_everyone_has_a_place(settings):
    shown = frame(**settings)
    people = shown["people"]
    assert np.abs(people["places"]).max() <= 1 and max(people["home"]) < len(people["homes"])
    assert np.mean(people["misplaced"]) == pytest.approx(shown["errors"]["likelihood"])


def test_places_are_called_guesses_only_beside_an_error_near_chance(example):
    assert not example[0]["people"]["is_guesswork"]
    assert frame(high=0, **SMALL)["people"]["is_guesswork"]
    for seed in range(30, 42):
        shown = frame(network=pn.sample_network("karate"), seed=seed, **FAIRLY_OPEN)
        assert shown["errors"]["likelihood"] > 0.25 or not shown["people"]["is_guesswork"]


def test_round_preferences_fall_in_their_own_bar():
    assert preference_counts(np.round(np.arange(20) * 0.05, 2)) == [1] * 20
