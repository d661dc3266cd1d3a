import networkx as nx
import numpy as np
import pytest

import privnet_core as pn


@pytest.mark.parametrize("n_nodes", [1, 7, 8, 129, 300])
def test_storage_agrees_with_networkx(n_nodes):
    graphs = [nx.gnp_random_graph(n_nodes, p, seed=1) for p in (0, 0.1, 1)]
    tensor = np.stack([nx.to_numpy_array(graph) for graph in graphs], axis=2)
    network = pn.Network.from_tensor(tensor)
    assert np.array_equal(network.to_tensor(), tensor)
    assert network.edge_counts == tuple(graph.number_of_edges() for graph in graphs)
    assert network.degrees[:, 1].tolist() == [degree for _, degree in graphs[1].degree]
    assert set(map(tuple, network.edges(1).tolist())) == set(graphs[1].edges)


def test_self_loops_are_dropped_and_the_input_is_left_alone():
    tensor = np.ones((3, 3), dtype=bool)
    assert pn.Network.from_tensor(tensor).edge_counts == (3,)
    assert tensor.all()


def test_one_changed_edge_changes_the_digest():
    tensor = pn.simulate_network(500, 4).to_tensor().copy()
    before = pn.Network.from_tensor(tensor)
    assert before == pn.Network.from_tensor(tensor)
    tensor[[311, 17], [17, 311], 2] ^= 1
    assert before != pn.Network.from_tensor(tensor)


@pytest.mark.parametrize(
    ("tensor", "options", "message"),
    [
        (np.triu(np.ones((3, 3))), {}, r"not symmetric: entry \[0, 1\]"),
        (np.full((2, 2, 1), 0.5), {}, "is 0.5, not 0 or 1"),
        (np.full((2, 2, 1), np.nan), {}, "is nan"),
        (np.zeros((2, 5, 5)), {}, "moveaxis"),
        (np.zeros((0, 0, 1)), {}, "no nodes"),
        ([[0, 1], [1]], {}, "differ in length"),
        (np.zeros((2, 2)), {"nodes": ["a", "a"]}, '2 nodes are named "a"'),
        (np.zeros((2, 2)), {"layers": ["a", "b"]}, "one name for each"),
        (np.zeros((2, 2)), {"groups": [1]}, "one group a node"),
    ],
)
def test_bad_tensors_are_explained(tensor, options, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.Network.from_tensor(tensor, **options)


def test_aucs_has_its_published_size():
    aucs = pn.sample_network("aucs")
    counts = {"coauthor": 21, "facebook": 124, "leisure": 88, "lunch": 193, "work": 194}
    assert dict(zip(aucs.layers, aucs.edge_counts, strict=True)) == counts
    assert (len(aucs.nodes), sum(group is None for group in aucs.groups)) == (61, 8)


def test_the_karate_club_has_its_published_size():
    karate = pn.sample_network("karate")
    assert (karate.n_nodes, karate.edge_counts, len(set(karate.groups))) == (34, (78,), 2)


def test_a_masked_entry_is_no_edge():
    weights = np.array([[0, 1, 9], [1, 0, 1], [9, 1, 0]])
    for masked in 1, 9:
        tensor = np.ma.masked_array(weights > 0, weights == masked)
        expected = (weights > 0) & (weights != masked)
        assert np.array_equal(pn.Network.from_tensor(tensor).rows(0), expected)
