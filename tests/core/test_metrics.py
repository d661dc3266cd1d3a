from itertools import permutations

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.metrics import chance_error, flipped_share, match


@pytest.mark.parametrize(("n_labels", "n_groups"), [(1, 3), (3, 3), (5, 2), (2, 5), (4, 4)])
def test_hamming_error_is_the_minimum_over_permutations(n_labels, n_groups):
    rng = np.random.default_rng(0)
    for _ in range(10):
        labels, groups = rng.integers(n_labels, size=30), rng.integers(n_groups, size=30)
        orders = permutations(range(max(n_labels, n_groups)))
        best = min((np.array(order)[labels] != groups).mean() for order in orders)
        assert pn.hamming_error(labels, groups) == pytest.approx(best)


@pytest.mark.parametrize(
    "groups", [["a", "a", None, "b", "b"], np.array([3, 3, np.nan, 7, 7]), [1, 1, None, "x", "x"]]
)
def test_unknown_groups_are_not_scored(groups):
    assert pn.hamming_error([1, 1, 0, 0, 1], groups) == 0.25


def test_the_confusion_matrix_pairs_labels_with_groups():
    matching = match([2, 2, 0, 0, 1], ["a", "a", "b", "b", "b"])
    assert matching.confusion.tolist() == [[2, 0, 0], [0, 2, 1]]


def test_chance_nears_the_share_of_wrong_guesses():
    assert chance_error(np.arange(40_000) % 4, 4) == pytest.approx(0.75, abs=0.01)


def test_flipped_share_counts_unordered_pairs():
    empty, one_edge = np.zeros((4, 4, 2)), np.zeros((4, 4, 2))
    one_edge[[0, 1], [1, 0], 0] = 1
    assert flipped_share(*map(pn.Network.from_tensor, (empty, one_edge))) == 1 / 12


@pytest.mark.parametrize(
    ("groups", "message"),
    [(None, "No node has a known group"), ([None, None], "No node has"), ([1], "2 labels and 1")],
)
def test_nothing_to_score_against_is_an_error(groups, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.hamming_error([0, 1], groups)
