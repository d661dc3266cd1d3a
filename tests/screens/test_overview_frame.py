"""What the Overview's frames hold, against the library's own results."""

import json
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools import preference_counts
from privnet_tools.figures.words import budget_sentence
from privnet_tools.scenarios.steps import recent_steps
from privnet_tools.screens import OVERVIEW

SMALL = {"n_nodes": 60, "n_layers": 2}
EXAMPLE = {"n_nodes": 90, "n_layers": 3, "n_communities": 3, "low": 0.2, "high": 0.95, "seed": 2}
FAIRLY_OPEN = {"low": 0.8, "high": 1.0}


def part(name, options=None, **settings):
    return json.loads(OVERVIEW.text(name, recent_steps(), pn.Scenario(**settings), options or {}))


def frame(layer=None, person=None, **settings):
    return part("frame", {"layer": layer, "person": person}, **settings)


@pytest.fixture(scope="module")
def example():
    """A frame, and the library's results for the same scenario."""
    network = pn.simulate_network(90, 3, 3, seed=2)
    flipped = pn.flip(network, pn.preferences.uniform(90, 0.2, 0.95, seed=2), 2)
    shown = frame(2, **EXAMPLE)
    return shown, network, flipped, pn.detect(flipped, 3, "likelihood", 2)


def test_the_headline_is_the_librarys(example):
    shown, network, flipped, found = example
    error = pn.hamming_error(found.labels, network.groups)
    rival = pn.hamming_error(pn.detect(flipped, 3, "tucker", 2).labels, network.groups)
    assert 0 < error != rival
    assert part("late", **EXAMPLE)["errors"] == {"likelihood": error, "tucker": rival}
    assert shown["headline"]["text"] == f"{100 * error:.2g}%"
    changed = (network.to_tensor() != flipped.network.to_tensor()).sum() / (90 * 89 * 3)
    assert shown["layer"]["share"].startswith(f"{changed:.0%} of")
    budgets = pn.edge_epsilon(*(flipped.preferences[side] for side in np.triu_indices(90, 1)))
    largest = f"ε = {np.ceil(3000 * budgets.max()) / 1000:g}"
    for figure in f"{round(90 * error)} of 90", largest:
        assert figure in shown["headline"]["details"]


@pytest.mark.parametrize("person", [None, "0", "89"])
def test_one_persons_links_are_kept_hidden_or_invented_as_in_the_networks(example, person):
    _, network, flipped, _ = example
    links = frame(2, person, **EXAMPLE)["links"]
    hub, *around = map(int, links["names"])
    assert person in (None, str(hub)) and len({hub, *around}) == 34
    true, published = (one.to_tensor()[hub, around, 1] for one in (network, flipped.network))
    for kind, states in {"kept": (1, 1), "hidden": (1, 0), "invented": (0, 1)}.items():
        expected = np.flatnonzero((true == states[0]) & (published == states[1]))
        assert links["kinds"][kind] == [[0, other + 1] for other in expected] != []


def test_a_slider_changes_the_links_but_not_who_is_drawn():
    private, exact = (frame(**SMALL, low=f, high=f)["links"] for f in (0, 1))
    assert private["names"] == exact["names"]
    assert (
        private["kinds"]["invented"] and not exact["kinds"]["invented"] + exact["kinds"]["hidden"]
    )


def test_in_a_sparse_network_all_of_a_persons_few_links_are_drawn():
    network = pn.simulate_network(300, 1, sparsity=0.04, seed=1)
    links = frame(network=network, low=1, high=1)["links"]
    assert len(links["kinds"]["kept"]) == network.degrees[int(links["names"][0]), 0] > 0


def test_the_predicted_line_is_the_librarys_and_absent_where_it_refuses():
    lost, found = (part("predicted", high=high) for high in (0.2, 0.85))
    assert lost["is_impossible"] and not lost["is_forecast"] and not found["is_impossible"]
    assert found["error"] == pytest.approx(pn.predict(pn.Scenario()).error, abs=1e-4)
    assert "error" not in part("predicted", network=pn.sample_network("karate"))


@pytest.mark.parametrize(
    ("preferences", "words"),
    [
        ([0, 0, 0.98, 0.98, 0.98], "least protected pair has a budget of ε = 3.903"),
        ([0.1, 0.1, 0.1, 1, 1], "10% of pairs are not protected"),
        ([0.5] * 5, "Everyone's budget is ε = 0.511"),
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
    assert pn.hamming_error(people["found"], found.labels) == 0
    assert people["group"] == list(network.groups)
    assert people["misplaced"] == list(np.not_equal(people["found"], network.groups))
    assert np.mean(people["misplaced"]) == shown["headline"]["error"]
    homes = np.array([place for _, place in people["homes"]])
    distances = np.linalg.norm(np.array(people["places"])[:, None] - homes, axis=2)
    assert list(distances.argmin(axis=1)) == people["found"]
    assert np.corrcoef(distances.min(axis=1), found.confidence)[0, 1] < -0.9
    assert people["preferences"] == pytest.approx(flipped.preferences, abs=0.005)


@pytest.mark.parametrize("seed", range(3))
def test_someone_stands_in_every_community_found(seed):
    people = frame(network=pn.sample_network("aucs"), seed=seed, **FAIRLY_OPEN)["people"]
    places, home_of = np.array(people["places"]), np.array(people["found"])
    for home in set(people["found"]):
        gaps = places[home_of == home] - dict(people["homes"])[home]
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
    assert np.abs(people["places"]).max() <= 1 and {*people["found"]} <= {*dict(people["homes"])}
    assert np.mean(people["misplaced"]) == pytest.approx(shown["headline"]["error"])


def test_places_are_called_guesses_only_beside_an_error_near_chance(example):
    assert not example[0]["people"]["is_guesswork"]
    assert frame(high=0, **SMALL)["people"]["is_guesswork"]
    for seed in range(30, 42):
        shown = frame(network=pn.sample_network("karate"), seed=seed, **FAIRLY_OPEN)
        assert shown["headline"]["error"] > 0.25 or not shown["people"]["is_guesswork"]


def test_round_preferences_fall_in_their_own_bar():
    assert preference_counts(np.round(np.arange(20) * 0.05, 2)) == [1] * 20
