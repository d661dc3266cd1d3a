"""Layers stored as bits: uint8 arrays of shape (L, n, ceil(n / 8)), as `np.packbits` lays out.

A strongly flipped network is nearly half full, so sparse matrices would be 64 times larger.
Both triangles are kept, so that any block of rows unpacks on its own.
"""

from collections.abc import Callable, Iterator

import numpy as np

from privnet_core.support.progress import Progress, pause_point, silent

# A multiple of 8, so that no byte is shared by two blocks. Random numbers are drawn a block at a
# time, so another size would give every seed another network.
_BLOCK_ROWS = 128


def empty_bits(n_nodes: int, n_layers: int) -> np.ndarray:
    return np.zeros((n_layers, n_nodes, -(-n_nodes // 8)), dtype=np.uint8)


def row_blocks(n_nodes: int) -> Iterator[slice]:
    """Yield slices of rows that are few enough to unpack, even in the largest network."""
    for start in range(0, n_nodes, _BLOCK_ROWS):
        pause_point()
        yield slice(start, min(start + _BLOCK_ROWS, n_nodes))


def unpack(bits: np.ndarray, n_nodes: int) -> np.ndarray:
    """Return packed rows as zeros and ones, `n_nodes` to a row."""
    return np.unpackbits(bits, axis=-1, count=n_nodes)


def symmetric_bits(
    n_nodes: int,
    n_layers: int,
    draw: Callable[[slice, slice], Iterator[np.ndarray]],
    progress: Progress = silent,
    step: str = "",
) -> np.ndarray:
    """Return packed, symmetric layers with an empty diagonal, drawn a block at a time.

    `draw(rows, columns)` yields one boolean block a layer. Only its entries above the diagonal
    are used, so each unordered pair gets exactly one draw.
    """
    bits = empty_bits(n_nodes, n_layers)
    for rows in row_blocks(n_nodes):
        height, first_byte = rows.stop - rows.start, rows.start // 8
        above_diagonal = ~np.tri(height, dtype=bool)
        for layer, block in zip(bits, draw(rows, slice(rows.start, n_nodes)), strict=True):
            pause_point()
            block[:, :height] &= above_diagonal
            layer[rows, first_byte:] = np.packbits(block, axis=1)
            mirrored = _pack_columns(block).T
            layer[rows.start :, first_byte : first_byte + mirrored.shape[1]] |= mirrored
        progress(1 - (1 - rows.stop / n_nodes) ** 2, step)
    return bits


def _pack_columns(block: np.ndarray) -> np.ndarray:
    """`np.packbits(block, axis=0)`, which numpy does several times more slowly."""
    packed = np.zeros((-(-len(block) // 8), block.shape[1]), dtype=np.uint8)
    for bit in range(8):
        rows = block[bit::8].view(np.uint8)
        packed[: len(rows)] |= rows * np.uint8(128 >> bit)
    return packed
