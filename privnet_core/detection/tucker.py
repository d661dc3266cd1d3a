"""The Tucker decomposition of Algorithm 1, with one factor shared by both node modes.

It is higher-order orthogonal iteration (De Lathauwer, De Moor and Vandewalle 2000), as tensorly's
`tucker` is. That one needs the whole tensor as floats, takes full SVDs of its unfoldings and does
not tie the node factors. This one only ever multiplies the layers by a few columns.
"""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.detection.debiasing import Layers, as_layers
from privnet_core.detection.eigen import leading_eigenpairs, orthonormal, random_block
from privnet_core.detection.threads import one_blas_thread
from privnet_core.network import Network
from privnet_core.support.checks import whole_number
from privnet_core.support.progress import Progress, part_of, silent
from privnet_core.support.seeds import stream

if TYPE_CHECKING:
    from tensorly.tucker_tensor import TuckerTensor

Seed = int | np.random.Generator | None

_STEP = "Decomposing the layers"
_SPARE_COLUMNS = 4  # the start has more columns than the rank, so that it converges sooner
_MAX_SWEEPS = 20
_TOLERANCE = 0.02  # the iteration ends when a sweep changes the fit by less than this share
_MANY_COLUMNS = 256  # an unfolding is this wide only with many communities


@one_blas_thread()
def tucker_embedding(
    layers: Layers | Network | ArrayLike, rank: int, seed: Seed = 0, progress: Progress = silent
) -> np.ndarray:
    """The node factor U of the layers' Tucker decomposition: n x `rank`, a row a node.

    Args:
        layers: what `debias` gave, or any symmetric n x n x L array. An n x n array is one
            layer, and a `Network` is taken as it is, with no debiasing.
        rank: the number of communities, from 1 to n.
        seed: a whole number gives the start that `detect` uses under that seed.

    >>> flipped = pn.flip(pn.simulate_network(n_nodes=60), [0.9] * 60, seed=0)
    >>> pn.tucker_embedding(pn.debias(flipped), rank=4).shape
    (60, 4)
    """
    layers = as_layers(layers)
    rank = whole_number("rank", rank, 1, layers.n_nodes)
    rng = seed if isinstance(seed, np.random.Generator) else stream(seed, "detection")
    return decompose(layers, rank, rng, progress).factors[0].astype(float)


def rng_after_tucker(seed: Seed, n_nodes: int, rank: int) -> np.random.Generator:
    """The generator as `tucker_embedding` leaves it under this seed.

    `detect` hands one generator from step to step. Going on from the same place lets the steps,
    called one by one with its seed, give its labels.
    """
    if isinstance(seed, np.random.Generator):
        return seed
    rng = stream(seed, "detection")
    random_block(n_nodes, rank + _SPARE_COLUMNS, rng)
    return rng


def decompose(
    layers: Layers, rank: int, rng: np.random.Generator, progress: Progress = silent
) -> "TuckerTensor":
    """T as core x1 U x2 U x3 V, at rank (K, K, min(K (K + 1) / 2, L))."""
    # Importing tensorly takes longer than most detections, so it is put off until it is needed.
    from tensorly import unfold
    from tensorly.tenalg import mode_dot
    from tensorly.tucker_tensor import TuckerTensor

    layer_rank = min(rank * (rank + 1) // 2, layers.n_layers)
    _, nodes = leading_eigenpairs(
        layers.gram_times,
        random_block(layers.n_nodes, rank + _SPARE_COLUMNS, rng),
        rank,
        max_steps=10,
        progress=part_of(progress, 0, 0.5),
        step=_STEP,
    )
    fit = 0.0
    for sweep in range(_MAX_SWEEPS):
        products = layers.times(nodes).transpose(1, 2, 0)  # n x K x L: each layer times U
        core = mode_dot(products, nodes.T, 0)
        mixtures = _left_singular_vectors(unfold(core, 2), layer_rank)
        core = mode_dot(core, mixtures.T, 2)
        decomposition = TuckerTensor((core, [nodes, nodes, mixtures]))
        # The fit leaves out the first direction. That one, overall degree, is so strong that it
        # would hide whether the others are still changing.
        previous, fit = fit, float(np.square(core[1:, 1:]).sum())
        progress(0.5 + (sweep + 1) / _MAX_SWEEPS / 2, _STEP)
        if abs(fit - previous) <= _TOLERANCE * fit:
            break
        nodes = _left_singular_vectors(unfold(mode_dot(products, mixtures.T, 2), 0), rank)
    return decomposition


def _left_singular_vectors(matrix: np.ndarray, count: int) -> np.ndarray:
    """The first `count` of them. A Gram matrix gives them several times quicker than an SVD."""
    matrix = matrix.astype(float)
    if matrix.shape[1] > max(len(matrix), _MANY_COLUMNS):
        return np.linalg.eigh(matrix @ matrix.T)[1][:, ::-1][:, :count].astype(np.float32)
    _, right = np.linalg.eigh(matrix.T @ matrix)
    return orthonormal(matrix @ right[:, ::-1][:, :count]).astype(np.float32)
