"""What `detect` promises for either method, on odd input too."""

import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.detection import METHODS

pytestmark = pytest.mark.parametrize("method", METHODS)

NETWORK = pn.simulate_network(120, 4, 3)
FLIPPED = pn.flip(NETWORK, pn.preferences.uniform(120, 0.2, 1), seed=0)
WITHOUT_COMMUNITIES = {
    "complete": np.ones((20, 20, 2)),
    "empty": np.zeros((20, 20, 2)),
    "one edge": np.pad([[0, 1], [1, 0]], (0, 18)),
    "one node": np.zeros((1, 1)),
    "two nodes": np.ones((2, 2)),
}


def detect_unflipped(tensor, n_communities, method):
    return pn.detect(
        pn.flip(pn.Network.from_tensor(tensor), np.ones(len(tensor)), seed=0), n_communities, method
    )


def assert_sound(found, n_nodes, n_communities):
    assert found.labels.shape == (n_nodes,)
    assert set(found.labels) <= set(range(n_communities))
    np.testing.assert_allclose(
        found.embedding.T @ found.embedding, np.eye(n_communities), atol=1e-4
    )
    assert set(np.linalg.norm(found.directions, axis=1).round(6)) <= {0, 1}
    if found.method == "tucker":
        assert found.probabilities is found.confidence is found.implied_error is None
    else:
        assert found.probabilities.min() >= 0
        np.testing.assert_allclose(found.probabilities.sum(axis=1), 1)
        np.testing.assert_array_equal(found.probabilities.argmax(axis=1), found.labels)


def test_k_is_estimated_and_planted_communities_are_recovered(method):
    found = pn.detect(pn.flip(NETWORK, np.full(120, 0.95), seed=0), method=method)
    assert_sound(found, 120, 3)
    assert pn.hamming_error(found.labels, NETWORK.groups) < 0.02
    assert found.has_structure


@pytest.mark.parametrize("level", [0, 1e-12, 1])
@pytest.mark.parametrize("shape", WITHOUT_COMMUNITIES)
def test_a_network_without_communities_gives_a_sound_no(method, shape, level):
    network = pn.Network.from_tensor(WITHOUT_COMMUNITIES[shape])
    flipped = pn.flip(network, np.full(network.n_nodes, level), seed=0)
    for n_communities in {None, min(3, network.n_nodes), network.n_nodes}:
        found = pn.detect(flipped, n_communities, method)
        assert_sound(found, network.n_nodes, n_communities or 1)
        assert not found.has_structure


def test_one_layer_is_enough(method):
    network = pn.simulate_network(200, 1, 2)
    found = detect_unflipped(network.to_tensor(), 2, method)
    assert pn.hamming_error(found.labels, network.groups) < 0.02


def test_isolated_nodes_and_an_empty_layer_leave_the_rest_right(method):
    found = detect_unflipped(np.pad(NETWORK.to_tensor(), [(0, 10), (0, 10), (0, 1)]), 3, method)
    assert_sound(found, 130, 3)
    assert pn.hamming_error(found.labels[:120], NETWORK.groups) < 0.02


def test_a_bipartite_network_splits_into_its_sides(method):
    found = detect_unflipped(np.kron(1 - np.eye(2), np.ones((15, 15))), 2, method)
    assert pn.hamming_error(found.labels, np.repeat([0, 1], 15)) == 0


def test_asking_for_one_community_still_tells_whether_there_are_more(method):
    found = pn.detect(pn.flip(NETWORK, np.ones(120), seed=0), 1, method)
    assert_sound(found, 120, 1)
    assert found.has_structure


@pytest.mark.parametrize("n_communities", [0, 11, 2.5, True, "3"])
def test_an_impossible_k_is_refused(method, n_communities):
    with pytest.raises(pn.PrivNetError, match=r"n_communities is .* from 1 to 10"):
        detect_unflipped(np.ones((10, 10)), n_communities, method)


def test_other_wrong_arguments_are_named(method):
    with pytest.raises(pn.PrivNetError, match="Expected a FlippedNetwork, not Network"):
        pn.detect(NETWORK, 3, method)
    with pytest.raises(pn.PrivNetError, match='Choose "tucker" or "likelihood"'):
        pn.detect(FLIPPED, 3, method.upper())
    with pytest.raises(pn.PrivNetError, match="seed is -1"):
        pn.detect(FLIPPED, 3, method, seed=-1)


def test_a_seed_gives_one_result_in_any_thread(method):
    def run(seed):
        return pn.detect(FLIPPED, 3, method, seed).embedding

    seeds = [np.int64(0), 1] * 4
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(run, seeds)), list(map(run, seeds)))


def test_progress_rises_to_one(method):
    shares = []
    pn.detect(FLIPPED, method=method, progress=lambda share, step: shares.append(share))
    assert len(shares) > 5
    assert shares == sorted(shares)
    assert shares[0] > 0 and shares[-1] == 1


def test_a_result_pickles_and_lets_go_of_the_network(method):
    found = pickle.loads(pickle.dumps(pn.detect(FLIPPED, 3, method)))
    assert found.has_structure
    assert b"FlippedNetwork" not in pickle.dumps(found)


def test_the_tensor_is_never_held_as_floats(method):
    flipped = pn.flip(pn.simulate_network(1200, 12, 2), np.full(1200, 0.9), seed=0)
    pn.detect(FLIPPED, 3, method)  # pays for the imports
    tracemalloc.start()
    try:
        pn.detect(flipped, 2, method)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 1200 * 1200 * 12  # a quarter of its size as float32
