"""Algorithm 1, against dense algebra, tensorly and planted communities."""

import numpy as np
import pytest
from scipy.linalg import subspace_angles
from scipy.optimize import minimize
from tensorly.decomposition import tucker

import privnet_core as pn
from privnet_core.detection import eigen
from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.eigen import leading_eigenpairs, random_block
from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.tucker import decompose, tucker_embedding
from privnet_core.simulate import plant_model


def flipped_network(n_nodes, n_layers, low, high, seed=0):
    network = pn.simulate_network(n_nodes, n_layers, 3, seed=seed)
    return network, pn.flip(network, pn.preferences.uniform(n_nodes, low, high, seed=seed), seed)


def dense_debiased(flipped):
    f = flipped.preferences
    tensor = flipped.network.to_tensor() + (np.outer(f, f)[:, :, None] - 1) / 2
    tensor[np.arange(len(f)), np.arange(len(f))] = 0
    return tensor


@pytest.mark.parametrize("n_nodes", [5, 64, 301])  # within a byte, whole bytes, several chunks
def test_products_equal_those_of_the_dense_tensor(n_nodes):
    _, flipped = flipped_network(n_nodes, 3, 0, 1)
    tensor, layers = dense_debiased(flipped), DebiasedLayers(flipped)
    np.testing.assert_allclose(layers.to_tensor(), tensor, atol=1e-12)
    blocks = np.random.default_rng(0).normal(size=(3, n_nodes, 2))
    shared = np.einsum("ijl,jk->lik", tensor, blocks[0])
    np.testing.assert_allclose(layers.times(blocks[0]), shared, atol=1e-4)
    each = np.einsum("ijl,ljk->lik", tensor, blocks)
    np.testing.assert_allclose(layers.times(blocks), each, atol=1e-4)


@pytest.mark.parametrize("short_rows", [0, 150], ids=["tall", "short"])
def test_lanczos_finds_the_largest_values_not_the_largest_in_size(monkeypatch, short_rows):
    monkeypatch.setattr(eigen, "_MAX_SHORT_ROWS", short_rows)
    monkeypatch.setattr(eigen, "_MUCH_WORK", 0)
    rng = np.random.default_rng(0)
    basis = np.linalg.qr(rng.normal(size=(150, 150)))[0]
    matrix = (basis * np.r_[30, 12, 8, rng.uniform(-1, 1, 146), -50]) @ basis.T
    values, vectors = leading_eigenpairs(
        matrix.__matmul__, random_block(150, 7, rng), 3, max_steps=9
    )
    np.testing.assert_allclose(values, [30, 12, 8], rtol=0.05)
    assert subspace_angles(vectors, basis[:, :3]).max() < 0.25


def test_the_decomposition_is_tensorlys():
    _, flipped = flipped_network(150, 8, 0.7, 1)
    reference = tucker(dense_debiased(flipped), rank=[3, 3, 6])
    ours = decompose(DebiasedLayers(flipped), 3, np.random.default_rng(0))
    assert ours.rank == (3, 3, 6)
    assert subspace_angles(ours.factors[0], reference.factors[0]).max() < 0.05
    difference = np.linalg.norm(ours.to_tensor() - reference.to_tensor())
    assert difference < 0.03 * np.linalg.norm(reference.core)


def test_many_communities_are_recovered():
    network = pn.simulate_network(200, 24, 12)
    assert (
        pn.hamming_error(
            pn.detect(pn.flip(network, np.ones(200), seed=0), 12, "tucker").labels, network.groups
        )
        == 0
    )


def test_the_error_is_tensorlys_where_both_err():
    ours, theirs = [], []
    # Near the noise edge either solver may miss a direction: single runs differ by 0.07 (s.d.).
    for seed in range(50):
        network, flipped = flipped_network(150, 4, 0.2, 1, seed)
        nodes = tucker(dense_debiased(flipped), rank=[3, 3, 4]).factors[0]
        labels = k_medians(unit_rows(nodes), 3, np.random.default_rng(seed))
        theirs.append(pn.hamming_error(labels, network.groups))
        ours.append(pn.hamming_error(pn.detect(flipped, 3, "tucker", seed).labels, network.groups))
    assert np.mean(theirs) > 0.05
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=0.02)


@pytest.mark.parametrize("separation", [0.5, -0.5])
def test_lemma_4_directions_agree_within_a_community_and_are_orthogonal_between(separation):
    model = plant_model(90, 5, 4, separation=separation)
    reach = model.activity * pn.preferences.uniform(90, 0.1, 1)
    affinity = model.affinity[np.ix_(model.communities, model.communities)]
    expected = np.outer(reach, reach)[:, :, None] * affinity
    directions = unit_rows(tucker_embedding(expected, 4, np.random.default_rng(0)))
    distances = np.linalg.norm(directions[:, None] - directions, axis=2)
    apart = model.communities[:, None] != model.communities
    np.testing.assert_allclose(distances, np.sqrt(2) * apart, atol=1e-3)


def test_k_medians_finds_the_least_sum_of_distances_where_k_means_would_not():
    angles = np.radians([0] * 10 + [25] * 10 + [170])
    points = np.column_stack([np.cos(angles), np.sin(angles)])

    def cost(labels):
        def spread(centre, cluster):
            return np.linalg.norm(points[labels == cluster] - centre, axis=1).sum()

        return sum(minimize(spread, [0, 0], (c,), method="Nelder-Mead").fun for c in (0, 1))

    k_means = (angles > 2).astype(int)  # squared distances give the outlier its own centre
    labels = k_medians(points, 2, np.random.default_rng(0))
    assert labels[0] != labels[10] == labels[20]
    assert cost(labels) < cost(k_means) - 1


def test_a_row_without_direction_stays_zero_and_joins_the_largest_cluster():
    directions = unit_rows(np.array([[0, 0], [2.0, 0], [0, 3], [0, 0.1]]))
    np.testing.assert_array_equal(directions, [[0, 0], [1, 0], [0, 1], [0, 1]])
    labels = k_medians(directions, 2, np.random.default_rng(0))
    assert labels[0] == labels[2] == labels[3] != labels[1]
