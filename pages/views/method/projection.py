"""From K dimensions to the screen, turned so that each group keeps its own direction.

A decomposition fixes only the space that its columns span: from one slider position to the next
they swap and change sign at will. The plane chosen here turns with them, so people glide, in
whatever order the frames are computed.
"""

import numpy as np
from scipy.linalg import polar

from privnet_core import unit_rows


def steady_plane(embedding: np.ndarray, codes: np.ndarray, n_groups: int) -> np.ndarray:
    """A K x 2 projection that takes the unit sphere into the unit disc, with y downward.

    `codes` has each row's group, or -1. The projection is linear, so a ray stays a ray.
    """
    members = codes == np.arange(n_groups)[:, None]
    # In the model the groups' rays are at right angles. These are the nearest such axes to ours.
    axes, _ = polar(unit_rows(members @ embedding))
    # Clockwise from the upper left. Two rays fit in a plane as they are, a quarter turn apart.
    turns = np.pi * (2 * np.arange(n_groups) - 1) / (4 if n_groups == 2 else n_groups)
    plane = axes.T @ np.column_stack([np.sin(turns), -np.cos(turns)])
    return plane / (np.linalg.norm(plane, 2) or 1)
