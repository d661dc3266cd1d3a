"""Personalised edge flipping, as a seeded simulation. To publish data, use `release`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from privnet_core.budgets import checked_preferences
from privnet_core.network import Network
from privnet_core.support.bits import symmetric_bits
from privnet_core.support.by_name import PerPerson
from privnet_core.support.errors import NetworkError
from privnet_core.support.progress import Progress, silent
from privnet_core.support.seeds import stream
from privnet_core.support.summary import Summarised


@dataclass(frozen=True, eq=False, init=False, repr=False)
class FlippedNetwork(Summarised):
    """All that a recipient has: names, flipped edges and one preference a node.

    Known groups and attributes are left behind, so detection cannot see them. `preferences` is
    matched to the nodes as in `flip`.

    >>> flipped_elsewhere = pn.Network.from_tensor([[0, 1], [1, 0]], nodes=["Ana", "Bo"])
    >>> pn.FlippedNetwork(flipped_elsewhere, {"Bo": 0.9, "Ana": 0.5}).preferences
    array([0.5, 0.9])
    """

    network: Network
    preferences: np.ndarray

    def __init__(self, network: Network, preferences: PerPerson) -> None:
        network = checked_network(network)
        bare = Network(
            network.nodes,
            network.layers,
            network.bits,
            is_merged=network.is_merged,
            is_flipped=True,
        )
        object.__setattr__(self, "network", bare)
        object.__setattr__(self, "preferences", checked_preferences(preferences, network.nodes))

    def debiased_rows(self, layer: int, rows: slice | np.ndarray = slice(None)) -> np.ndarray:
        """Rows of T = M + (f f' - 1) / 2, whose mean is f_i f_j P (Lemma 3). The diagonal is 0."""
        f = self.preferences
        debiased = self.network.rows(layer, rows) + (np.outer(f[rows], f) - 1) / 2
        debiased[np.arange(len(debiased)), np.arange(len(f))[rows]] = 0
        return debiased

    def _facts(self) -> dict[str, object]:
        f = self.preferences
        return self.network._facts() | {"preferences": f"{f.min():.3g} to {f.max():.3g}"}


def flip(
    network: Network,
    preferences: PerPerson,
    seed: int | None = None,
    *,
    progress: Progress = silent,
) -> FlippedNetwork:
    """The network with each pair in each layer flipped, with probability (1 - f_i f_j) / 2.

    `preferences` has a value for each node, from 0 (fully private) to 1 (fully open). A dict or a
    labelled Series is matched by name, and a plain sequence follows `network.nodes`. Under one
    seed the flips are nested: lowering a preference only adds flips.

    Without a seed, every call draws afresh. Whoever knows or works out the seed can undo every
    flip, so never publish the result: use `release`.

    >>> karate = pn.sample_network("karate")
    >>> pn.flip(karate, [1.0] * 34).network.edge_counts == karate.edge_counts
    True
    """
    network = checked_network(network)
    preferences = checked_preferences(preferences, network.nodes)
    f = preferences.astype(np.float32)
    rng = stream(seed, "flips")

    def draw(rows: slice, columns: slice) -> Iterator[np.ndarray]:
        probability = (1 - np.outer(f[rows], f[columns])) / 2
        for _ in network.layers:
            yield rng.random(probability.shape, dtype=np.float32) < probability

    bits = symmetric_bits(network.n_nodes, network.n_layers, draw, progress, "Flipping edges")
    bits ^= network.bits
    return FlippedNetwork(replace(network, bits=bits), preferences)


def unflipped(network: Network) -> FlippedNetwork:
    """The network as detection would see it if everyone were fully open."""
    return FlippedNetwork(network, np.ones(network.n_nodes))


def checked_network(network: object) -> Network:
    """The argument itself if it is a `Network`, or an error that says how to get one."""
    if not isinstance(network, Network):
        raise NetworkError(
            f"Expected a Network, not {type(network).__name__}. "
            "Make one with read_network, simulate_network or Network.from_tensor."
        )
    return network


def checked_flipped(flipped: object) -> FlippedNetwork:
    """The argument itself if it is a `FlippedNetwork`, or an error that says how to get one."""
    if not isinstance(flipped, FlippedNetwork):
        raise NetworkError(
            f"Expected a FlippedNetwork, not {type(flipped).__name__}. Get one from flip or "
            "read_release; flip with every preference at 1 leaves a network unchanged."
        )
    return flipped
