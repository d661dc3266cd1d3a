"""Leading eigenpairs of a symmetric operator, by block Lanczos.

A pass over the layers costs about the same for one vector as for a dozen. scipy's `eigsh` spends
a pass on each vector and `lobpcg` forgets all but three blocks, so both need many more passes.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh, qr

from privnet_core.progress import Progress, silent

Operator = Callable[[np.ndarray], np.ndarray]


def leading_eigenpairs(
    operator: Operator,
    start: np.ndarray,
    count: int,
    *,
    tolerance: float,
    max_steps: int,
    progress: Progress = silent,
    step: str = "",
) -> tuple[np.ndarray, np.ndarray]:
    """The `count` largest eigenvalues, in falling order, and their vectors as columns.

    The search grows from the columns of `start`, and ends when no value moves by more than
    `tolerance` times its size.
    """
    n_rows = len(start)
    basis = images = np.empty((n_rows, 0), dtype=np.float32)
    block, values = start.astype(np.float32), np.full(count, -np.inf)
    for done in range(max_steps):
        block = orthonormal(np.hstack([basis, block]))[:, basis.shape[1] :]
        basis = np.hstack([basis, block])
        block = operator(block)
        images = np.hstack([images, block])
        spectrum, rotation = eigh(basis.T @ images, check_finite=False, driver="evd")
        previous, values = values, spectrum[::-1][:count]
        progress((done + 1) / max_steps, step)
        if basis.shape[1] == n_rows or (values - previous <= tolerance * abs(values)).all():
            break
    return values, basis @ rotation[:, ::-1][:, :count]


def orthonormal(columns: np.ndarray) -> np.ndarray:
    """An orthonormal basis with as many columns, even where those given are dependent."""
    return qr(columns, mode="economic", check_finite=False)[0]


def random_block(n_rows: int, width: int, rng: np.random.Generator) -> np.ndarray:
    return rng.standard_normal((n_rows, min(width, n_rows)), dtype=np.float32)
