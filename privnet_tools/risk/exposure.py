"""Each person's guarantee. It depends on the preferences alone, others' as much as their own."""

import math

import numpy as np

from privnet_core.budgets import edge_epsilon


def most_open_other(preferences: np.ndarray) -> np.ndarray:
    """For each of two or more nodes, the other node with whom its budget is largest."""
    runner_up, top = np.argsort(preferences, kind="stable")[-2:]
    return np.where(np.arange(len(preferences)) == top, runner_up, top)


def weakest_budgets(preferences: np.ndarray) -> np.ndarray:
    """Each node's largest budget in one layer; infinite if some entry is never flipped."""
    return edge_epsilon(preferences, preferences[most_open_other(preferences)])


def weakest_pairs(preferences: np.ndarray) -> tuple[float, float]:
    """The largest budget of any entry, and the share of pairs with at least half of that.

    A median would hide them: with two camps it can be 0 while nearly half of all pairs are open.
    """
    f = np.sort(preferences)
    if len(f) < 2:
        return 0.0, 1.0
    largest = float(edge_epsilon(f[-2], f[-1]))
    if not (product := np.tanh(largest / 4)):  # the f_i f_j that gives half of it
        return largest, 1.0
    with np.errstate(divide="ignore", over="ignore"):
        first_partner = np.maximum(np.searchsorted(f, product / f), np.arange(len(f)) + 1)
    return largest, float((len(f) - first_partner).sum() / math.comb(len(f), 2))
