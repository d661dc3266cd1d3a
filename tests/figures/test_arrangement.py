from functools import partial

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.figures import by_preference


def test_cells_are_block_means_of_the_ordered_matrix():
    network, f = pn.simulate_network(300, 1), np.random.default_rng(0).random(300)
    ordered = network.to_tensor()[f.argsort()][:, f.argsort(), 0]
    cells = by_preference(network.nodes, f).cells(partial(network.rows, 0))
    assert cells == pytest.approx(ordered.reshape(100, 3, 100, 3).mean(axis=(1, 3)))
