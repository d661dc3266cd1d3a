"""Preferences, guessed from the flipped network without being told them."""

import numpy as np

from privnet_core.network import Network

GROUP_CHOICE = (
    "A group that goes private together can be recognised by that very choice, since preferences "
    "are published."
)


def preferences_from_degrees(flipped_edges: Network) -> np.ndarray:
    """Each node's preference, from how far its flipped degree falls short of one half.

    In a sparse network that shortfall is f_i times the mean preference. True edges fill some of
    it, so in a dense one the guesses run low. If the shortfall is only noise, all guesses are 0.
    """
    entries_each = max(flipped_edges.n_nodes - 1, 1) * flipped_edges.n_layers
    shortfall = 1 - 2 * flipped_edges.degrees.sum(axis=1) / entries_each
    standard_error = (entries_each * flipped_edges.n_nodes / 2) ** -0.5
    if shortfall.mean() < 3 * standard_error:
        return np.zeros(flipped_edges.n_nodes)
    return np.clip(shortfall / np.sqrt(shortfall.mean()), 0, 1)
