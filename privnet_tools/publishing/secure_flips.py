"""Edge flipping with the operating system's secure generator. Nothing here can be replayed."""

import os
from collections.abc import Iterator, Sequence

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import symmetric_bits
from privnet_core.support.progress import Progress
from privnet_tools.support.rounding import flip_thresholds


def securely_flipped_bits(
    network: Network,
    preferences: np.ndarray,
    node_order: np.ndarray,
    layer_order: Sequence[int],
    progress: Progress,
) -> np.ndarray:
    """The layers after flipping, rearranged: new position k holds old position `order[k]`.

    `preferences` is in the network's own order. Rearranging a block at a time spares a second
    copy of the original.
    """
    f = preferences[node_order]

    def draw(rows: slice, columns: slice) -> Iterator[np.ndarray]:
        thresholds = flip_thresholds(f[rows], f[columns])
        for layer in layer_order:
            words = np.frombuffer(os.urandom(thresholds.nbytes), dtype=np.uint32)
            edges = network.rows(layer, node_order[rows]).take(node_order[columns], axis=1)
            yield (words.reshape(thresholds.shape) < thresholds) ^ edges.view(bool)

    return symmetric_bits(network.n_nodes, network.n_layers, draw, progress, "Flipping edges")
