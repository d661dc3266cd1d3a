"""Detection that is not told K: nested levels, and one suggested K."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_core.detection import format_confidence, genie_labels
from privnet_core.detection.likelihood import levels, search
from privnet_core.mechanism import unflipped
from privnet_core.simulate import BlockModel, plant_model
from privnet_tools.cli import main

# Three schools of three classes, whose pupils are more or less sociable.
CLASSES = np.repeat(np.arange(9), 30)
SCHOOLS = CLASSES // 3
CHANCE = 0.005 + 0.1 * np.kron(np.eye(3), np.ones((3, 3))) + 0.25 * np.eye(9)
ACTIVITY = np.random.default_rng(0).choice([0.5, 2.2], 270, p=[0.7, 0.3])
NESTED = unflipped(BlockModel(CLASSES, ACTIVITY, np.dstack([CHANCE] * 2)).sample())


@pytest.fixture(scope="module")
def elbow():
    return pn.estimate_communities(NESTED)


@pytest.fixture
def found(elbow):
    return elbow.found


def test_the_schools_are_suggested_and_their_classes_are_a_level(found):
    assert found.n_communities == found.suggested == 3
    assert pn.hamming_error(found.labels, SCHOOLS) < 0.02
    assert min(pn.hamming_error(labels, CLASSES) for labels in found.levels.values()) < 0.15


def test_each_level_splits_the_smaller_part_off_one_community(found):
    assert list(found.levels) == list(range(2, len(found.levels) + 2))
    for coarse, fine in pairwise([np.zeros(270, int), *found.levels.values()]):
        moved = coarse != fine
        (parent,) = set(coarse[moved])
        assert set(fine[moved]) == {coarse.max() + 1}
        assert moved.sum() <= (fine == parent).sum()


def test_every_level_is_a_whole_result(found):
    for count, labels in found.levels.items():
        level = found.at_level(count)
        assert (level.n_communities, level.suggested) == (count, 3)
        np.testing.assert_array_equal(level.labels, labels)
        np.testing.assert_allclose(level.probabilities.sum(axis=1), 1)
        np.testing.assert_array_equal(level.at_level(3).labels, found.labels)
    errors = [found.at_level(count).implied_error for count in found.levels]
    assert errors == sorted(errors)
    with pytest.raises(pn.PrivNetError, match=r"no level 40\. Choose from 2, 3, 4"):
        found.at_level(40)


def test_every_way_of_asking_suggests_the_same_k(elbow):
    again = pn.detect(NESTED, method="likelihood", seed=7)
    np.testing.assert_array_equal(again.labels, elbow.found.labels)
    assert pn.detect(NESTED, None, "tucker", 8).n_communities == elbow.n_communities == 3
    assert elbow.n_above_noise == (elbow.strengths > elbow.threshold).sum() > 3


def test_a_community_too_faint_for_the_elbow_is_counted():
    flipped = pn.flip(pn.simulate_network(), pn.preferences.uniform(400, 0, 0.8), seed=0)
    elbow = pn.estimate_communities(flipped)
    assert (elbow.n_above_noise, elbow.n_communities) == (3, 4)
    assert list(elbow.found.levels) == [2, 3, 4]
    assert elbow.found.cautions == ()


def cliques(count, size):
    return unflipped(pn.Network.from_tensor(np.kron(np.eye(count), np.ones((size, size)))))


def test_the_search_goes_past_the_papers_bound():
    found = pn.detect(cliques(18, 12), method="likelihood")
    assert pn.hamming_error(found.labels, np.arange(216) // 12) == 0
    assert not found.reached_cap


def test_reaching_the_cap_is_said(monkeypatch):
    for module in levels, search:
        monkeypatch.setattr(module, "MAX_COMMUNITIES", 4)
    found = pn.detect(cliques(6, 15), method="likelihood")
    assert max(found.levels) == 4
    assert found.reached_cap
    assert "cap" in found.cautions[-1]


@pytest.mark.parametrize("n_triangles", [1, 3, 8])
def test_a_few_edges_among_many_isolated_people_give_a_whole_result(n_triangles):
    tensor = np.kron(np.eye(n_triangles), np.ones((3, 3)))
    network = pn.Network.from_tensor(np.pad(tensor, (0, 120 - len(tensor))))
    found = pn.detect(unflipped(network), method="likelihood")
    assert set(found.labels) == set(range(found.n_communities))
    assert found.probabilities.shape == (120, found.suggested)


def test_results_print_as_one_line(elbow):
    assert repr(elbow).startswith("<Elbow suggested K: 3; above the noise: ")
    assert "people: 270; communities: 3; levels: 2 to " in repr(elbow.found)
    assert max(len(repr(elbow)), len(repr(elbow.found))) < 150
    assert "<th>communities</th><td>3</td>" in elbow.found._repr_html_()


def test_certainty_is_never_printed():
    assert [format_confidence(p) for p in (0.874, 0.99, 0.996, 1)] == ["87%", "99%", ">99%", ">99%"]
    assert "under 1% of people" in pn.detect(cliques(2, 20), 2).moved_sentence
    assert pn.detect(cliques(2, 20), 2, "likelihood").to_frame()["confidence"].max() == 0.999


def test_the_command_writes_the_librarys_levels(tmp_path, capsys):
    release, table = tmp_path / "release.zip", tmp_path / "found.csv"
    pn.release(pn.sample_network("aucs"), epsilon=8).save(release)
    assert main(["detect", str(release), "--levels", "-o", str(table)]) == 0
    assert "communities among 61 people. Flipping has probably" in capsys.readouterr().err
    found, written = pn.detect(pn.read_release(release), method="likelihood"), pd.read_csv(table)
    assert list(written)[:4] == ["node", "community", "confidence", "level_2"]
    assert written["node"].tolist() == list(found.nodes)
    for count, labels in found.levels.items():
        assert written[f"level_{count}"].tolist() == (labels + 1).tolist()
    assert main(["detect", str(release), "--levels", "-k", "3"]) == 2
    assert "Leave out -k" in capsys.readouterr().err


def test_many_strong_communities_are_counted_though_they_raise_the_noise():
    network = pn.simulate_network(300, 2, 8)
    elbow = pn.estimate_communities(pn.flip(network, pn.preferences.uniform(300, 0.8, 1), seed=0))
    assert elbow.n_above_noise < elbow.n_communities == 8


@pytest.mark.parametrize("at_least", [1, 2])
def test_merged_layers_are_not_split_by_activity(at_least):
    merged = pn.merge_layers(pn.simulate_network(seed=1), at_least=at_least)
    assert pn.detect(unflipped(merged), method="likelihood").n_communities == 4


@pytest.mark.parametrize("n_communities", [2, 4])
def test_a_community_that_chooses_privacy_together_is_found(n_communities):
    model = plant_model(n_communities=n_communities, seed=3)
    flipped = pn.flip(model.sample(3), np.where(model.communities == 0, 0.2, 0.8), 3)
    floor = pn.hamming_error(genie_labels(flipped, model), model.communities)
    for told in n_communities, None:
        found = pn.detect(flipped, told, "likelihood")
        assert found.n_communities == n_communities
        assert pn.hamming_error(found.labels, model.communities) < floor + 0.05


@pytest.mark.parametrize(
    ("sizes", "level"),
    [([10] * 20, 0.9), ([30, 5], 1), ([5] * 12, 1), ([60, 40] + [8] * 15, 0.95)],
    ids=["20 of 10", "30 and 5", "12 of 5", "large and small"],
)
def test_separate_cliques_are_counted_whatever_their_sizes(sizes, level):
    groups = np.repeat(np.arange(len(sizes)), sizes)
    network = pn.Network.from_tensor(groups[:, None] == groups)
    found = pn.detect(pn.flip(network, np.full(len(groups), level), seed=0), method="likelihood")
    assert pn.hamming_error(found.labels, groups) < 0.02


def test_a_layer_of_pure_noise_hides_no_community():
    network = pn.simulate_network(400, 1, 4)
    noise = np.triu(np.random.default_rng(0).random((400, 400)) < 0.5, 1)
    noisy = pn.Network.from_tensor(np.dstack([network.to_tensor(), noise | noise.T]))
    assert (
        pn.detect(pn.flip(noisy, np.full(400, 0.9), seed=0), method="likelihood").n_communities == 4
    )


def test_a_community_at_0_is_recognised_by_that_choice_and_the_result_says_so():
    network = pn.simulate_network(200, 4, 4)
    groups = np.asarray(network.groups)
    found = pn.detect(pn.flip(network, np.where(groups == 0, 0, 0.9), seed=0), 4, "likelihood")
    assert pn.hamming_error(found.labels, groups) < 0.02
    assert "because they chose alike" in found.cautions[0]
    scattered = pn.flip(network, np.where(np.arange(200) < 50, 0, 0.9), seed=0)
    assert not pn.detect(scattered, 4, "likelihood").by_preference


def test_a_finer_level_that_is_well_supported_is_named(found):
    assert pn.hamming_error(found.levels[found.finer_level], CLASSES) < 0.15
    assert f"finer level, with {found.finer_level} communities" in found.cautions[-1]
    assert not any("finer" in caution for caution in found.at_level(found.finer_level).cautions)


def test_at_every_level_people_point_toward_their_own_community():
    found = pn.detect(unflipped(pn.sample_network("aucs")), method="likelihood")
    for count in range(2, found.n_communities + 1):
        level = found.at_level(count)
        np.testing.assert_allclose(level.embedding.T @ level.embedding, np.eye(count), atol=1e-4)
        spokes = pn.unit_rows(np.eye(count)[:, level.labels] @ level.directions)
        assert np.mean((level.directions @ spokes.T).argmax(axis=1) == level.labels) > 0.9


@pytest.mark.parametrize("told", [None, 3])
def test_without_structure_the_table_gives_no_confidence(told):
    found = pn.detect(pn.flip(pn.simulate_network(80, 2), np.zeros(80), seed=0), told, "likelihood")
    assert found.to_frame()["confidence"].isna().all()
    assert not (found.confidence > 0.5).any()
    assert "implied" not in repr(found)


def test_the_search_goes_on_through_blends_of_communities_that_look_alike(monkeypatch):
    monkeypatch.setattr(search.constants, "LEAST_DIFFERENCE", 0.4)  # more than these differ
    network = pn.simulate_network(300, 2, 8)
    flipped = pn.flip(network, pn.preferences.uniform(300, 0.8, 1), seed=0)
    assert pn.detect(flipped, method="likelihood").n_communities == 8


def test_no_level_gives_a_confidence_under_that_of_a_guess():
    scenario = pn.Scenario(seed=36)
    network = scenario.build_network()
    found = pn.detect(pn.flip(network, scenario.build_preferences(network), 36))
    coarse = found.at_level(3)
    assert coarse.probabilities[range(400), coarse.labels].min() < 1 / 3
    assert all(found.at_level(count).confidence.min() >= 1 / count for count in found.levels)
