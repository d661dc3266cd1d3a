"""Debiasing: T = M + (f f' - 1) / 2 for each flipped layer M, so that E[T] = f_i f_j P.

As floats, T would take 32 times the memory of the flipped bits. Detection needs only its products
with a few columns, so T is not stored: M is multiplied a few rows at a time, or as a sparse matrix
where it is nearly empty, and the expected flips are subtracted from the product.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from privnet_core.mechanism import FlippedNetwork, checked_flipped, unflipped
from privnet_core.network import Network
from privnet_core.support.bits import row_blocks
from privnet_core.support.checks import finite_array
from privnet_core.support.errors import LimitError, NetworkError, PreferenceError
from privnet_core.support.lazy import cached_property
from privnet_core.support.limits import MAX_TENSOR_BYTES
from privnet_core.support.progress import pause_point
from privnet_core.support.summary import Summarised

# A matrix cut into runs of a few rows, dense or sparse, each short enough for the CPU's cache.
Runs = Iterable[tuple[slice, np.ndarray | csr_array]]

_CHUNK_ENTRIES = 2**16
_BYTE_AS_FLOATS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(np.float32)
_MAX_HELD_ENTRIES = 2**23  # layers up to this size are unpacked once and kept: 32 MiB
_MAX_HELD_NODES = 4096  # the layers' sum is kept up to this size: 64 MiB
_MAX_SPARSE_DENSITY = 0.08  # at about this density, sparse and dense products take the same time
_MAX_SPARSE_ONES = 50_000_000  # edges kept in sparse form, at up to 20 bytes each


def debias(
    flipped: FlippedNetwork | Network | ArrayLike, preferences: ArrayLike | None = None
) -> "DebiasedLayers":
    """The flipped layers less each entry's chance of a flip. `.to_tensor()` gives their array.

    Args:
        flipped: a `FlippedNetwork`, or a symmetric n x n x L array of zeros and ones.
        preferences: one a node, from 0 to 1. Only an array needs them.

    >>> pn.debias([[0, 1], [1, 0]], [0.5, 1]).to_tensor()[0, 1].tolist()
    [0.75]
    """
    if isinstance(flipped, FlippedNetwork):
        if preferences is not None:
            raise PreferenceError("A FlippedNetwork has its own preferences. Leave these out.")
    elif preferences is None:
        raise PreferenceError(
            "Debiasing needs the preferences that the layers were flipped with. "
            "Call debias(layers, preferences), or give it a FlippedNetwork."
        )
    else:
        network = flipped if isinstance(flipped, Network) else Network.from_tensor(flipped)
        flipped = FlippedNetwork(network, preferences)
    return DebiasedLayers(flipped)


class Layers(ABC):
    """Symmetric layers T_l, known only by their products with blocks of a few columns."""

    n_nodes: int
    n_layers: int

    @abstractmethod
    def times(self, block: np.ndarray) -> np.ndarray:
        """T_l @ block for every layer, L x n x k. `block` is n x k, or one for each layer."""

    def gram_times(self, block: np.ndarray) -> np.ndarray:
        """(sum_l T_l T_l) @ block, n x k. That sum is the mode-1 unfolding times its transpose."""
        return self.times(self.times(block)).sum(axis=0)


def as_layers(given: Layers | Network | ArrayLike) -> Layers:
    """`Layers` that hold just what was given: nothing is debiased here."""
    if isinstance(given, Layers):
        return given
    if isinstance(given, FlippedNetwork):
        raise NetworkError(
            "Expected layers, not a FlippedNetwork. Give debias(flipped), or flipped.network for "
            "the layers as they were published."
        )
    return debias(unflipped(given)) if isinstance(given, Network) else _ArrayLayers(given)


class _ArrayLayers(Layers):
    def __init__(self, given: ArrayLike) -> None:
        tensor = finite_array("layers", given)
        if tensor.ndim not in (2, 3) or tensor.shape[0] != tensor.shape[1] or not tensor.size:
            raise NetworkError(
                f"layers has shape {tensor.shape}. Give an n x n x L array, with the layers last."
            )
        stack = np.atleast_3d(tensor).transpose(2, 0, 1)
        self._stack = np.ascontiguousarray(stack, dtype=np.float32)
        self.n_layers, self.n_nodes, _ = stack.shape
        for number, layer in enumerate(self._stack):
            differs = abs(layer - layer.T) > 1e-4 * abs(layer).max()
            if differs.any():
                i, j = np.argwhere(differs)[0]
                raise NetworkError(
                    f"Layer {number} has {layer[i, j]:g} at [{i}, {j}] but {layer[j, i]:g} at "
                    f"[{j}, {i}]. Edges have no direction, so make every layer symmetric."
                )

    def times(self, block: np.ndarray) -> np.ndarray:
        return self._stack @ block


class DebiasedLayers(Layers, Summarised):
    """The debiased layers T_l, each symmetric with a zero diagonal."""

    def __init__(self, flipped: FlippedNetwork) -> None:
        self._flipped = flipped
        self.network = checked_flipped(flipped).network
        self.n_nodes, self.n_layers = self.network.n_nodes, self.network.n_layers
        self.preferences = f = flipped.preferences.astype(np.float32)
        # The chances of a flip, (1 - f_i f_j) / 2, are the product of these two thin matrices.
        # Written this way, the chance between two fully open nodes is exactly 0 after rounding.
        self._flip_left = np.stack([1 - f, f], axis=1) / 2
        self._flip_right = np.stack([np.ones_like(f), 1 - f])
        self._flip_diagonal = (1 - f * f)[:, None] / 2

    def to_tensor(self) -> np.ndarray:
        """T as an n x n x L array of floats. One of more than 2 GiB is refused."""
        n_bytes = 8 * self.n_nodes**2 * self.n_layers
        if n_bytes > MAX_TENSOR_BYTES:
            raise LimitError(
                f"{self.n_nodes:,} x {self.n_nodes:,} nodes x {self.n_layers:,} layers would take "
                f"{n_bytes / 2**30:.1f} GiB as an array; the limit is {MAX_TENSOR_BYTES >> 30} GiB."
                " Give these layers to tucker_embedding as they are, or keep fewer nodes."
            )
        stack = np.empty((self.n_layers, self.n_nodes, self.n_nodes))
        for layer in range(self.n_layers):
            for rows in row_blocks(self.n_nodes):
                stack[layer, rows] = self._flipped.debiased_rows(layer, rows)
        return stack.transpose(1, 2, 0)

    def times(self, block: np.ndarray) -> np.ndarray:
        block = np.ascontiguousarray(block, dtype=np.float32)
        product = np.empty((self.n_layers, self.n_nodes, block.shape[-1]), dtype=np.float32)
        for layer, own_block in enumerate(np.broadcast_to(block, product.shape)):
            pause_point()
            for rows, run in self._held.get(layer) or self._unpacked(layer):
                product[layer, rows] = run @ own_block
        product -= self.flips_times(block)
        return product

    def flips_times(self, block: np.ndarray) -> np.ndarray:
        """The matrix of flip chances, which debiasing subtracts from every layer, times `block`."""
        return self._flip_left @ (self._flip_right @ block) - self._flip_diagonal * block

    def as_floats(self) -> Iterator[np.ndarray]:
        """Each T_l in turn as an n x n array, which only a small network has room for."""
        flips = self._flip_left @ self._flip_right
        np.fill_diagonal(flips, 0)
        return (self.network.rows(layer) - flips for layer in range(self.n_layers))

    def flipped_sum(self, weights: np.ndarray) -> Runs:
        """The sum of the layers M_l under these weights. It can be read many times."""
        if len(self._held) == self.n_layers:
            return list(_Sum(self._held.__getitem__, weights))
        total = _Sum(self._unpacked, weights)
        return list(total) if self.n_nodes <= _MAX_HELD_NODES else total

    def _facts(self) -> dict[str, object]:
        return {"people": f"{self.n_nodes:,}", "layers": self.n_layers}

    def _unpacked(self, layer: int) -> Iterator[tuple[slice, np.ndarray]]:
        """M_l as runs of floats. A run has at least 16 rows, since BLAS is slow on fewer."""
        height = max(_CHUNK_ENTRIES // self.n_nodes // 8, 2) * 8
        for start in range(0, self.n_nodes, height):
            pause_point()
            rows = slice(start, start + height)
            # Looking up each byte's eight floats is quicker than unpacking and then converting.
            floats = _BYTE_AS_FLOATS.take(self.network.bits[layer, rows], axis=0)
            yield rows, floats.reshape(len(floats), -1)[:, : self.n_nodes]

    @cached_property
    def _held(self) -> dict[int, Runs]:
        """The layers that are kept ready to multiply. The rest are unpacked for each product.

        Of a large network these are the ones that multiply quicker in sparse form. If not all fit,
        the emptiest do.
        """
        if self.n_nodes**2 * self.n_layers <= _MAX_HELD_ENTRIES:
            return {layer: list(self._unpacked(layer)) for layer in range(self.n_layers)}
        counts = self.network.degrees.sum(axis=0)
        order = np.argsort(counts, kind="stable")
        affordable = order[counts[order].cumsum() <= _MAX_SPARSE_ONES]
        return {
            layer: list(_sparse_runs(self.network, layer))
            for layer in affordable.tolist()
            if counts[layer] <= _MAX_SPARSE_DENSITY * self.n_nodes**2
        }


class _Sum:
    """A weighted sum of layers, added up anew each time it is read."""

    def __init__(self, runs_of: Callable[[int], Runs], weights: np.ndarray) -> None:
        self._runs_of, self._weights = runs_of, weights

    def __iter__(self) -> Iterator[tuple[slice, np.ndarray | csr_array]]:
        for runs in zip(*map(self._runs_of, range(len(self._weights))), strict=True):
            parts = (weight * run for weight, (_, run) in zip(self._weights, runs, strict=True))
            yield runs[0][0], sum(parts, start=next(parts))


def _sparse_runs(network: Network, layer: int) -> Iterator[tuple[slice, csr_array]]:
    n_nodes = network.n_nodes
    for rows in row_blocks(n_nodes):
        starts = np.r_[0, network.degrees[rows, layer].cumsum()].astype(np.int32)
        places = np.flatnonzero(network.rows(layer, rows).view(bool)).astype(np.int32)
        columns, ones = places - places // n_nodes * n_nodes, np.ones(len(places), np.float32)
        yield rows, csr_array((ones, columns, starts), shape=(len(starts) - 1, n_nodes))
