"""How much each entry of a flipped network is worth, judged as if it had one community."""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.layers import DebiasedLayers

TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Baseline:
    """The model with one community, P[i, j, l] = d_i d_j density_l."""

    preferences: np.ndarray
    density: np.ndarray  # one a layer
    activity: np.ndarray  # d, one a node, about 1 on average

    @property
    def layer_variances(self) -> np.ndarray:
        partner = typical_preference(self.preferences)
        return entry_variance(partner**2, self.density + 1 / len(self.activity))

    @property
    def layer_weights(self) -> np.ndarray:
        weights = self.density / self.layer_variances
        return weights / weights.max()

    @property
    def node_weights(self) -> np.ndarray:
        density = np.average(self.density, weights=self.layer_weights)
        return node_weights(self.preferences, self.activity, density)


def fit_baseline(layers: DebiasedLayers) -> Baseline:
    f = layers.preferences.astype(float)
    n = len(f)
    weights = node_weights(f, np.ones(n), 1 / n + np.mean(layers.network.degrees.min(0)) / n)
    sums = layers.times(weights[:, None])[:, :, 0]
    exposure = f * (weights @ f - weights * f)
    total = weights @ exposure + TINY
    error = (
        np.sqrt(2 * entry_variance(typical_preference(f) ** 2, 1 / n)) * (weights @ weights) / total
    )
    density = np.clip(np.maximum(sums @ weights / total, error), 1 / n**2, 1)
    variances = entry_variance(f * typical_preference(f), density[:, None])
    expected = density[:, None] * exposure
    gain = expected / (variances * (weights @ weights) + TINY)
    information, score = (gain * expected).sum(0), (gain * (sums - expected)).sum(0)
    spread = excess_variance(score, information)
    return Baseline(f, density, np.maximum(1 + spread * score / (1 + spread * information), 0.05))


def excess_variance(score: np.ndarray, information: np.ndarray) -> float:
    """The variance of true values around 0, given estimates `score / information`."""
    spread = 0.1
    for _ in range(3):
        damping = (1 + spread * information) ** -2
        excess = (damping * (score**2 - information)).sum()
        spread = float(np.clip(excess / ((damping * information**2).sum() + TINY), 1e-4, 4))
    return spread


def typical_preference(f: np.ndarray) -> float:
    """The preference of the partners a node learns most from."""
    return float((f**3).sum() / ((f**2).sum() + TINY))


def entry_variance(openness: np.ndarray | float, chance: np.ndarray | float) -> np.ndarray:
    """Var(M) where f_i f_j is `openness` and the edge has this chance."""
    chance = np.minimum(chance, 0.5)
    return (1 - openness**2) / 4 + openness**2 * chance * (1 - chance)


def node_weights(f: np.ndarray, activity: np.ndarray, density: np.ndarray | float) -> np.ndarray:
    """A node's signal over its noise variance, scaled so that the largest is 1."""
    weights = f * activity / entry_variance(f * typical_preference(f), activity * density)
    return weights / (weights.max(axis=-1, keepdims=True) + TINY)
