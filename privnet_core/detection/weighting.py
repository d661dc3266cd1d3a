"""How much each entry of a flipped network is worth, judged as if it had one community.

An entry's signal is f_i f_j d_i d_j B, and its noise is mostly the flipping. Weighing each node
by signal over variance keeps the block structure and all but silences the private.
"""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers

TINY = 1e-12  # added to denominators that are 0 when everyone is private or a layer is empty
LEAST_VARIANCE, _MOST_VARIANCE = 1e-4, 2  # bounds on the estimated variance of activities
_LEAST_ACTIVITY = 0.02  # flips can make a debiased degree negative, but no activity is


@dataclass(frozen=True, eq=False)
class Baseline:
    """The model with one community, P[i, j, l] = d_i d_j density_l."""

    partner: float  # the preference of the partners that a node learns most from
    density: np.ndarray  # one a layer
    activity: np.ndarray  # d, one a node, about 1 on average
    information: np.ndarray  # how many unflipped edges each node's row is worth, at d = 1
    flip_noise: np.ndarray  # the share of each row's variance that flipping made


def fit_baseline(layers: DebiasedLayers) -> Baseline:
    """Densities and activities from noise-weighted degrees."""
    f, n_nodes = layers.preferences.astype(float), layers.n_nodes
    partner = _typical_partner(f)
    weights = node_weights(f, np.ones(n_nodes), 1 / n_nodes)
    degrees = layers.times(weights[:, None])[:, :, 0]
    exposure = f * sum_of_others(weights * f)  # a node's weighted degree in a complete layer
    total, noise = weights @ exposure + TINY, weights @ weights

    # A density within one standard error of 0 is no better known than that.
    least = np.sqrt(2 * entry_variance(partner**2, 0)) * noise / total + 1 / n_nodes**2
    density = np.minimum(np.maximum(degrees @ weights / total, least), 1)

    expected = density[:, None] * exposure
    gain = expected / (entry_variance(f * partner, density[:, None]) * noise + TINY)
    observed, information = (gain * degrees).sum(axis=0), (gain * expected).sum(axis=0)
    activity = shrunk_ratio(observed, information, ratio_variance(observed, information))
    flips, both = (entry_variance(f * partner, chance) for chance in (0, activity * density.mean()))
    parts = density, activity, information, flips / both
    return Baseline(partner, *(part.astype(np.float32) for part in parts))


def node_weights(f: np.ndarray, activity: np.ndarray, density: np.ndarray | float) -> np.ndarray:
    """Each node's signal over its noise variance, scaled so that the largest is 1."""
    weights = f * activity / entry_variance(f * _typical_partner(f), activity * density)
    return weights / (weights.max(axis=-1, keepdims=True) + TINY)


def _typical_partner(f: np.ndarray) -> float:
    """The mean preference, with each node counted by f^2, as its edges' information is."""
    return float((f * f) @ f / (f @ f + TINY))


def entry_variance(openness: np.ndarray | float, chance: np.ndarray | float) -> np.ndarray:
    """Var(M) where f_i f_j is `openness` and the edge has this chance.

    It goes on rising past a chance of 1/2, so that a hub's near-certain edges gain no weight.
    """
    return (1 - openness**2) / 4 + openness**2 * chance * (1 - np.minimum(chance, 0.5))


def shrunk_ratio(observed: np.ndarray, expected: np.ndarray, variance: float) -> np.ndarray:
    """observed / expected, drawn toward 1 by a Gamma prior of this variance on the ratio."""
    return np.maximum((1 + variance * observed) / (1 + variance * expected), _LEAST_ACTIVITY)


def ratio_variance(observed: np.ndarray, expected: np.ndarray) -> float:
    """The variance of the true ratios: the scatter that Poisson noise does not explain."""
    excess, scale = (np.square(observed - expected) - expected).ravel(), np.square(expected).ravel()
    variance = 0.1
    for _ in range(3):
        precision = 1 / np.square(1 + variance * expected.ravel())
        variance = float(precision @ excess / (precision @ scale + TINY))
        variance = min(max(variance, LEAST_VARIANCE), _MOST_VARIANCE)
    return variance


def gamma_cost(ratio: np.ndarray) -> np.ndarray:
    """How unlikely a ratio is under a Gamma prior with mean 1 and variance 1, as a log; 0 at 1."""
    return ratio - 1 - np.log(ratio)


def sum_of_others(values: np.ndarray) -> np.ndarray:
    """For each node, along the last axis, the sum over all other nodes."""
    return values.sum(axis=-1, keepdims=True) - values
