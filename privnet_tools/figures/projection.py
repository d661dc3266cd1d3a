"""From K dimensions to the screen, turned so that each group keeps its own direction.

A decomposition fixes only the space that its columns span: from one slider position to the next
they swap and change sign at will. The view here turns with them, so people glide, in whatever
order the frames are computed.
"""

import numpy as np
from scipy.linalg import polar

from privnet_core import unit_rows

MOST_IN_A_PLANE = 4  # a flat view of more groups' rays piles them on top of each other


class SteadyView:
    """Made from an embedding and each row's group, or -1 where that is unknown."""

    def __init__(self, embedding: np.ndarray, codes: np.ndarray, n_groups: int) -> None:
        members = codes == np.arange(n_groups)[:, None]
        # In the model the groups' rays are at right angles. These are the nearest such axes.
        self._axes, _ = polar(unit_rows(members @ embedding))
        # Clockwise from the upper left. Two rays fit in a plane as they are, a quarter turn apart.
        turns = np.pi * (2 * np.arange(n_groups) - 1) / (4 if n_groups == 2 else n_groups)
        self._spokes = np.column_stack([np.sin(turns), -np.cos(turns)])

    def places(self, rows: np.ndarray) -> np.ndarray:
        """Each row as [x, y], with y downward. None gets longer, and a ray stays a ray."""
        along_axes = rows @ self._axes.T
        if len(self._spokes) <= MOST_IN_A_PLANE:
            return along_axes @ self._spokes / np.linalg.norm(self._spokes, 2)
        # Each group pulls a row toward its spoke. Squaring mutes the many small pulls of noise.
        pulls = np.square(along_axes.clip(min=0))
        shares = pulls / pulls.sum(axis=1, keepdims=True).clip(min=1e-300)
        return np.linalg.norm(rows, axis=1, keepdims=True) * (shares @ self._spokes)
