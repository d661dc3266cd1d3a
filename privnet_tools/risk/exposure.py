"""Each person's guarantee. It depends on the preferences alone, others' as much as their own."""

import numpy as np

from privnet_core.budgets import edge_epsilon


def most_open_other(preferences: np.ndarray) -> np.ndarray:
    """For each of two or more nodes, the other node with whom its budget is largest."""
    runner_up, top = np.argsort(preferences, kind="stable")[-2:]
    return np.where(np.arange(len(preferences)) == top, runner_up, top)


def weakest_budgets(preferences: np.ndarray) -> np.ndarray:
    """Each node's largest budget in one layer; infinite if some entry is never flipped."""
    return edge_epsilon(preferences, preferences[most_open_other(preferences)])
