"""Layers as a release stores them: the entries above the diagonal, row by row, a bit each."""

from collections.abc import Iterator

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import row_blocks, symmetric_bits
from privnet_core.support.progress import Progress


def bytes_per_layer(n_nodes: int) -> int:
    return -(-_pairs_before(n_nodes, n_nodes) // 8)


def pack_triangles(network: Network, progress: Progress) -> Iterator[bytes]:
    """The stored layers in order, a piece at a time. Each layer starts on a new byte."""
    n_nodes = network.n_nodes
    for layer in range(network.n_layers):
        pending = np.empty(0, dtype=np.uint8)
        for rows in row_blocks(n_nodes):
            block = network.rows(layer, rows)
            above = [row[node + 1 :] for node, row in enumerate(block, rows.start)]
            pending = np.concatenate([pending, *above])
            whole = len(pending) // 8 * 8
            yield np.packbits(pending[:whole]).tobytes()
            pending = pending[whole:]
            progress((layer + rows.stop / n_nodes) / network.n_layers, "Writing the release")
        yield np.packbits(pending).tobytes()


def unpack_triangles(stored: bytes, n_nodes: int, n_layers: int, progress: Progress) -> np.ndarray:
    """The `bits` of a network, from what `pack_triangles` gave."""
    layers = np.frombuffer(stored, dtype=np.uint8).reshape(n_layers, bytes_per_layer(n_nodes))

    def draw(rows: slice, columns: slice) -> Iterator[np.ndarray]:
        start, stop = _pairs_before(rows.start, n_nodes), _pairs_before(rows.stop, n_nodes)
        for layer in layers:
            entries = np.unpackbits(layer[start // 8 : -(-stop // 8)]).view(bool)[start % 8 :]
            block = np.zeros((rows.stop - rows.start, columns.stop - columns.start), dtype=bool)
            for skipped, row in enumerate(block, 1):
                length = len(row) - skipped
                row[skipped:], entries = entries[:length], entries[length:]
            yield block

    return symmetric_bits(n_nodes, n_layers, draw, progress, "Reading the release")


def _pairs_before(row: int, n_nodes: int) -> int:
    return row * (2 * n_nodes - row - 1) // 2
