"""An interval test of a mechanism's flip rates, against (1 - f_i f_j) / 2."""

from itertools import combinations_with_replacement

import numpy as np
from scipy.stats import binom

import privnet_core as pn

LEVELS = (0.0, 0.3, 0.7, 0.95, 1.0)
FALSE_ALARM_RATE = 1e-9  # of the whole test, for a correct mechanism


def assert_flip_rates(mechanism):
    """`mechanism(network, preferences)` gives the flipped Network, its nodes in any order."""
    network = pn.simulate_network(n_nodes=700, n_layers=4, seed=11)
    level = np.arange(network.n_nodes) % len(LEVELS)
    flipped = mechanism(network, np.array(LEVELS)[level])

    nodes = [flipped.nodes.index(name) for name in network.nodes]
    layers = [flipped.layers.index(name) for name in network.layers]
    after = flipped.to_tensor()[np.ix_(nodes, nodes, layers)]
    assert np.array_equal(after, after.swapaxes(0, 1)), "not symmetric"
    assert not np.diagonal(after).any(), "self-loops"

    i, j = np.triu_indices(network.n_nodes, 1)
    before, after = network.to_tensor()[i, j], after[i, j]
    kinds = list(combinations_with_replacement(range(len(LEVELS)), 2))
    tail = FALSE_ALARM_RATE / (4 * len(kinds))
    for a, b in kinds:
        pairs = (np.minimum(level[i], level[j]) == a) & (np.maximum(level[i], level[j]) == b)
        rate = (1 - LEVELS[a] * LEVELS[b]) / 2
        for value, name in (1, "edges"), (0, "non-edges"):
            changed = after[pairs][before[pairs] == value] != value
            low, high = binom.ppf(tail, changed.size, rate), binom.isf(tail, changed.size, rate)
            assert low <= changed.sum() <= high, (
                f"{name} at f = {LEVELS[a]}, {LEVELS[b]} flip at {changed.mean():.3f}, not {rate}"
            )
