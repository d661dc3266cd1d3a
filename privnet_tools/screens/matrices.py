"""A layer's matrix as web/matrix.js draws it: a letter for each cell on or under the diagonal."""

import numpy as np

from privnet_tools.figures.arrangement import Arrangement

_SHADES = 15  # more could not be told apart, and would make a shared page larger


def full_ink(cells: np.ndarray) -> float:
    """The size of value to draw in full colour, which only a few cells pass."""
    return float(np.quantile(np.abs(cells[cells != 0]), 0.99)) if cells.any() else 1.0


def matrix_picture(cells: np.ndarray, full: float) -> str:
    """Symmetric `cells` as text, from "0" for `-full` through "?" for nothing to "N" for `full`."""
    shares = np.clip(cells[np.tril_indices(len(cells))] / full, -1, 1)
    return (np.rint(_SHADES * shares) + ord("?")).astype(np.uint8).tobytes().decode()


def matrix_bands(arrangement: Arrangement) -> list[tuple[float, float, str]]:
    """Where each community starts and ends along a side, from 0 to 1, and its colour."""
    n_people = len(arrangement.order)
    return [
        (round(start / n_people, 4), round(end / n_people, 4), colour)
        for start, end, colour in arrangement.bands
    ]
