"""Samples of entries. An entry is one pair of nodes in one layer."""

from dataclasses import dataclass

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import row_blocks, unpack

_MOST_PEOPLE = 50  # whose rows are unpacked at once


@dataclass(frozen=True, eq=False)
class Entries:
    layer: np.ndarray
    first: np.ndarray
    second: np.ndarray

    def read(self, network: Network, layer: int | np.ndarray | None = None) -> np.ndarray:
        """Which of these are edges or, given a layer, which of their pairs are linked in it."""
        byte = network.bits[self.layer if layer is None else layer, self.first, self.second >> 3]
        return (byte >> (7 - (self.second & 7)) & 1).astype(bool)

    def strengths(self, preferences: np.ndarray) -> np.ndarray:
        """f_i f_j: 0 where the entry is a coin toss, 1 where it is never flipped."""
        return preferences[self.first] * preferences[self.second]


def class_sizes(network: Network) -> np.ndarray:
    """The numbers of non-edges and of edges, over all layers."""
    n_entries = network.n_layers * network.n_nodes * (network.n_nodes - 1) // 2
    n_edges = sum(network.edge_counts)
    return np.array([n_entries - n_edges, n_edges])


def balanced_sample(network: Network, count: int, rng: np.random.Generator) -> Entries:
    """`count` non-edges and `count` edges, uniformly without replacement; all, if there are fewer.

    A plain sample of a sparse network would hold hardly any edges.
    """
    drawn = []
    for value, size in enumerate(class_sizes(network)):
        ranks = np.sort(rng.choice(size, min(count, size), replace=False))
        passed = 0
        for rows in row_blocks(network.n_nodes):
            later = np.arange(network.n_nodes - rows.start)
            above_diagonal = later > later[: rows.stop - rows.start, None]
            for layer in range(network.n_layers):
                block = network.rows(layer, rows)[:, rows.start :]
                places = np.flatnonzero((block == value) & above_diagonal)
                start, stop = np.searchsorted(ranks, [passed, passed + len(places)])
                first, second = np.divmod(places[ranks[start:stop] - passed], len(later))
                drawn.append([np.full_like(first, layer), first + rows.start, second + rows.start])
                passed += len(places)
    return Entries(*np.concatenate(drawn, axis=1))


def sample_of_people(
    network: Network, people: np.ndarray, count: int, rng: np.random.Generator
) -> Entries:
    """As `balanced_sample`, among the entries of these people, or of a random few of them."""
    chosen = rng.permutation(people)[:_MOST_PEOPLE]
    linked = unpack(network.bits[:, chosen], network.n_nodes)
    # Nobody is paired with themself, and a pair of two chosen people counts once.
    is_entry = np.ones(linked.shape[1:], dtype=bool)
    is_entry[:, chosen] = ~np.tri(len(chosen), dtype=bool)
    kinds = (np.flatnonzero((linked == value) & is_entry) for value in (0, 1))
    places = [rng.choice(kind, min(count, len(kind)), replace=False) for kind in kinds]
    layer, row, other = np.unravel_index(np.concatenate(places), linked.shape)
    return Entries(layer, chosen[row], other)
