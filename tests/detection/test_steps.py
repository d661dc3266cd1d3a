"""The steps of Algorithm 1 as public functions, on plain arrays and on bad ones."""

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.detection import debiasing

NETWORK = pn.simulate_network(90, 3, 3)
FLIPPED = pn.flip(NETWORK, pn.preferences.uniform(90, 0.6, 1), seed=0)


def chain(layers, n_communities, seed):
    embedding = pn.tucker_embedding(layers, rank=n_communities, seed=seed)
    return pn.k_medians(pn.unit_rows(embedding), n_communities, seed=seed)


@pytest.mark.parametrize(("n_communities", "seed"), [(1, 0), (3, 0), (4, 7), (9, 1)])
def test_the_chain_gives_the_labels_of_detect(n_communities, seed):
    expected = pn.detect(FLIPPED, n_communities, "tucker", seed).labels
    np.testing.assert_array_equal(chain(pn.debias(FLIPPED), n_communities, seed), expected)


def test_plain_arrays_and_lists_give_the_same_communities():
    layers = pn.debias(FLIPPED.network.to_tensor().tolist(), FLIPPED.preferences.tolist())
    np.testing.assert_array_equal(layers.to_tensor(), pn.debias(FLIPPED).to_tensor())
    assert pn.hamming_error(chain(layers.to_tensor(), 3, 0), chain(layers, 3, 0)) == 0
    assert pn.hamming_error(chain(NETWORK.to_tensor(), 3, 0), chain(NETWORK, 3, 0)) == 0
    np.testing.assert_allclose(pn.unit_rows([[3, 4], [0, 0]]), [[0.6, 0.8], [0, 0]])


def test_one_matrix_gives_its_leading_eigenvectors():
    total = NETWORK.to_tensor().sum(axis=2)
    values, vectors = np.linalg.eigh(total)
    leading = vectors[:, np.argsort(-abs(values))[:3]]
    overlap = np.linalg.svd(leading.T @ pn.tucker_embedding(total, 3), compute_uv=False)
    assert overlap.min() > 0.99


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 1e8)])
def test_k_medians_clusters_points_of_any_length(scale, shift):
    """The clusters lie on one ray, and one sits on the origin, so directions cannot part them."""
    truth = np.repeat([0, 1, 2], [5, 20, 10])
    points = 10.0 * truth[:, None] + np.random.default_rng(0).normal(size=(35, 2))
    points[0] = 0
    assert pn.hamming_error(pn.k_medians(points * scale + shift, 3), truth) == 0


def test_a_further_search_mends_many_clusters_and_leaves_good_answers_alone():
    truth, errors = np.repeat(np.arange(20), 8), []
    for seed in range(8):
        noise = np.random.default_rng(seed).normal(0, 0.09, (160, 20))
        points = pn.unit_rows(np.eye(20)[truth] + noise)
        first, further = (pn.k_medians(points, 20, seed, restarts=n) for n in (10, None))
        errors.append([pn.hamming_error(labels, truth) for labels in (first, further)])
        if errors[-1][0] == 0:
            np.testing.assert_array_equal(further, first)
    before, after = np.mean(errors, axis=0)
    assert after < 0.7 * before


def test_a_tensor_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(debiasing, "MAX_TENSOR_BYTES", 90 * 90 * 3 * 8 - 1)
    with pytest.raises(pn.PrivNetError, match=r"90 x 90 nodes x 3 layers .* tucker_embedding"):
        pn.debias(FLIPPED).to_tensor()


@pytest.mark.parametrize(
    ("step", "given", "message"),
    [
        (pn.debias, [np.eye(3)], "needs the preferences"),
        (pn.debias, [FLIPPED, np.ones(90)], "has its own preferences"),
        (pn.tucker_embedding, [FLIPPED, 3], r"Give debias\(flipped\)"),
        (pn.tucker_embedding, [np.ones((2, 5, 5)), 2], "with the layers last"),
        (pn.tucker_embedding, [np.tri(4), 2], r"0 at \[0, 1\] but 1 at \[1, 0\]"),
        (pn.tucker_embedding, [np.eye(4), 5], "rank is 5"),
        (pn.unit_rows, [[1, 2]], "n x K array"),
        (pn.unit_rows, [[[1, 2], [3]]], "not an array of real numbers"),
        (pn.unit_rows, [[[1j]]], "not an array of real numbers"),
        (pn.unit_rows, [None], "embedding is None"),
        (pn.k_medians, [[[1, 0], [0, np.nan]], 2], r"points\[1, 1\] is nan"),
        (pn.k_medians, [np.eye(3), 4], "n_clusters is 4"),
        (pn.k_medians, [np.eye(3), 2, 0, [1, 1]], "one for each point"),
    ],
)
def test_bad_input_is_named(step, given, message):
    with pytest.raises(pn.PrivNetError, match=message):
        step(*given)


def test_layers_with_nothing_in_them_still_give_labels():
    assert chain(np.zeros((6, 6, 2)), 2, 0).shape == (6,)
