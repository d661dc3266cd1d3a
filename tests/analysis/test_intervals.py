"""Every 95% interval holds the truth in 90% to 98% of draws."""

import numpy as np
import pytest

import privnet_core as pn

N_DRAWS = 1000
NETWORKS = {
    "sparse": lambda: pn.simulate_network(100, 1, sparsity=0.3, seed=1),
    "dense": lambda: pn.simulate_network(60, 1, seed=1),
    "aucs": lambda: pn.merge_layers(pn.sample_network("aucs")),
    "karate": lambda: pn.sample_network("karate"),
}
PREFERENCES = {
    "open": lambda n: np.full(n, 0.9),
    "private": lambda n: np.full(n, 0.5),
    "spread": lambda n: np.linspace(0.3, 1, n),
    "two camps": lambda n: np.where(np.arange(n) % 10 < 3, 0.02, 0.98),
}


def estimates(flipped, groups):
    counts, mixing = pn.estimate_statistics(flipped), pn.estimate_mixing(flipped, groups)
    sources = dict.fromkeys(("edges", "degrees", "two_stars", "triangles", "clustering"), counts)
    return sources | dict.fromkeys(("links", "within_share"), mixing)


@pytest.mark.parametrize("preferences", PREFERENCES)
@pytest.mark.parametrize("name", NETWORKS)
def test_coverage(name, preferences):
    network = NETWORKS[name]()
    truth = estimates(pn.FlippedNetwork(network, np.ones(network.n_nodes)), network.groups)
    # Layers are flipped independently, so each copy of the layer is a draw.
    copies = pn.Network(network.nodes, tuple(range(N_DRAWS)), network.bits.repeat(N_DRAWS, axis=0))
    flipped = pn.flip(copies, PREFERENCES[preferences](network.n_nodes), seed=0)
    coverage = {}
    for what, found in estimates(flipped, network.groups).items():
        gaps = np.abs(getattr(found, what) - getattr(truth[what], what))
        coverage[what] = np.mean(gaps <= 1.96 * getattr(found, f"{what}_standard_error"))
    assert {what: share for what, share in coverage.items() if not 0.9 <= share <= 0.98} == {}
