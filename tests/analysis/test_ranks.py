import numpy as np
import pytest
from scipy.stats import spearmanr

import privnet_core as pn


def test_without_flips_the_ranks_are_those_of_the_degrees():
    aucs = pn.sample_network("aucs")
    exact = pn.FlippedNetwork(aucs, np.ones(aucs.n_nodes))
    for layer, degrees in (None, aucs.degrees.sum(axis=1)), (aucs.layers[1], aucs.degrees[:, 1]):
        table = pn.best_connected(exact, layer).set_index("node").loc[list(aucs.nodes)]
        assert table.likely_degree.to_numpy() == pytest.approx(degrees, abs=1e-6)
        assert table.low.tolist() == table.high.tolist() == degrees.tolist()
        assert table["rank"].tolist() == [1 + (degrees > one).sum() for one in degrees]
    with pytest.raises(pn.PrivNetError, match="Give a layer's name"):
        pn.best_connected(exact, "diner")


def test_very_private_people_neither_lead_by_chance_nor_spoil_the_order():
    network = pn.simulate_network(200, 4, seed=2)
    f = np.where(np.arange(200) % 10 < 3, 0.02, 0.95)
    table = pn.best_connected(pn.flip(network, f, seed=0))
    truth = network.degrees.sum(axis=1)[table.node.astype(int)]
    assert (table.nlargest(10, "degree").preference == 0.02).all()
    assert (table.head(30).preference == 0.95).all()
    is_open = table.preference > 0.5
    assert spearmanr(table.likely_degree[is_open], truth[is_open]).statistic > 0.9
    assert np.mean((table.low <= truth) & (truth <= table.high)) == pytest.approx(0.95, abs=0.04)
