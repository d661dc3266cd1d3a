"""A layer's matrix as web/matrix.js draws it: a letter for each cell on or under the diagonal."""

import numpy as np

_SHADES = 15  # more could not be told apart, and would make a shared page larger


def full_ink(cells: np.ndarray) -> float:
    """The size of value to draw in full colour, which only a few cells pass."""
    return float(np.quantile(np.abs(cells[cells != 0]), 0.99)) if cells.any() else 1.0


def matrix_picture(cells: np.ndarray, full: float) -> str:
    """Symmetric `cells` as text, from "0" for `-full` through "?" for nothing to "N" for `full`."""
    shares = np.clip(cells[np.tril_indices(len(cells))] / full, -1, 1)
    return (np.rint(_SHADES * shares) + ord("?")).astype(np.uint8).tobytes().decode()
