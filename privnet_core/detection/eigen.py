"""Leading eigenpairs of a symmetric operator, by block Lanczos (Golub and Underwood 1977).

A pass over the layers costs about the same for one vector as for a dozen. scipy's `eigsh` spends
a pass on each vector and `lobpcg` forgets all but three blocks, so both need many more passes.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import qr

from privnet_core.support.progress import Progress, silent

Operator = Callable[[np.ndarray], np.ndarray]

_TOLERANCE = 0.01  # a value that a step raises by less than this share has stopped moving
_GAP_SHARE = 0.25  # a vector is found once its residual is under this share of the gap below
# Factoring the whole basis at each step is safest. Past both sizes that is too slow, so each new
# block is only made orthogonal to those before it.
_MAX_SHORT_ROWS, _MUCH_WORK = 4096, 3e7


def leading_eigenpairs(
    operator: Operator,
    start: np.ndarray,
    count: int,
    *,
    max_steps: int,
    one_more: bool = False,
    progress: Progress = silent,
    step: str = "",
) -> tuple[np.ndarray, np.ndarray]:
    """The `count` largest eigenvalues, in falling order, and their vectors as columns.

    The search grows from the columns of `start`, which must outnumber `count` or fill the space.
    It ends when the values stop moving, or the vectors' residuals are well within the gap below.
    With `one_more`, a lower bound on the next value follows the others.
    """
    n_rows = len(start)
    basis = images = np.empty((n_rows, 0), dtype=np.float32)
    block, values = start.astype(np.float32), np.full(count, -np.inf)
    for done in range(max_steps):
        block = _orthonormal_beside(basis, block)
        basis = np.hstack([basis, block])
        block = operator(block)
        images = np.hstack([images, block])
        spectrum, rotation = np.linalg.eigh(basis.T @ images)
        spectrum, rotation = spectrum[::-1], rotation[:, : -count - 1 : -1]
        previous, values, vectors = values, spectrum[:count], basis @ rotation
        progress((done + 1) / max_steps, step)
        if basis.shape[1] == n_rows or (values - previous <= _TOLERANCE * abs(values)).all():
            break
        residuals = np.linalg.norm(images @ rotation - vectors * values, axis=0)
        if (residuals < _GAP_SHARE * (values - spectrum[count])).all():
            break
    return spectrum[: count + one_more], vectors


def _orthonormal_beside(basis: np.ndarray, block: np.ndarray) -> np.ndarray:
    if len(basis) <= _MAX_SHORT_ROWS or basis.size * basis.shape[1] < _MUCH_WORK:
        return orthonormal(np.hstack([basis, block]))[:, basis.shape[1] :]
    for _ in range(2):  # the second round removes what rounding left
        block = orthonormal(block - basis @ (basis.T @ block))
    return block


def orthonormal(columns: np.ndarray) -> np.ndarray:
    """An orthonormal basis with as many columns, even where those given are dependent."""
    return qr(columns, mode="economic", check_finite=False)[0]


def random_block(n_rows: int, width: int, rng: np.random.Generator) -> np.ndarray:
    return rng.standard_normal((n_rows, min(width, n_rows)), dtype=np.float32)
