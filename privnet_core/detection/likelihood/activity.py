"""The block model's activities: one d a node, times a factor for each layer.

The paper's model has no such factor, and on its networks they come out as 1. Real people are
often absent from a layer, and without it the absent would be taken for a community.
"""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.weighting import (
    LEAST_VARIANCE,
    gamma_cost,
    ratio_variance,
    shrunk_ratio,
)


@dataclass(frozen=True, eq=False)
class ActivityPrior:
    """Gamma priors with mean 1, on each node's d and on its factor in each layer."""

    node_variance: float
    layer_variance: float
    rough: np.ndarray  # a first guess at each d

    def fit(self, observed: np.ndarray, expected: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The activities (L x C x n) for what `Tally.degrees` returns, and their cost (C x n)."""
        totals = _over_layers(observed, expected, self.layer_variance * self.rough)
        overall = shrunk_ratio(*totals, self.node_variance)
        by_layer = shrunk_ratio(observed, overall * expected, self.layer_variance)
        cost = gamma_cost(overall) / self.node_variance
        cost += gamma_cost(by_layer).sum(axis=0) / self.layer_variance
        return overall * by_layer, cost


def fit_activity_prior(observed: np.ndarray, expected: np.ndarray) -> ActivityPrior:
    """Priors as wide as the scatter of these degrees (L x n) that chance does not explain."""
    rough, layer_variance = _layer_scatter(observed, expected)
    totals = _over_layers(observed, expected, layer_variance * rough)
    return ActivityPrior(ratio_variance(*totals), layer_variance, rough)


def _over_layers(
    observed: np.ndarray, expected: np.ndarray, scatter: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Both summed over layers. The more layers scatter, the less a full one counts."""
    trust = 1 / (1 + scatter * expected)
    return (trust * observed).sum(axis=0), (trust * expected).sum(axis=0)


def _layer_scatter(observed: np.ndarray, expected: np.ndarray) -> tuple[np.ndarray, float]:
    """A rough d for each node, and the variance of its layers' factors around that."""
    total = expected.sum(axis=0) + 0.1
    rough = np.maximum((observed.sum(axis=0) + 0.1) / total, 0.05)
    # A layer that decides the rough d cannot stray from it.
    free = rough * expected * (1 - expected / total)
    variance = ratio_variance(observed - rough * expected + free, free)
    return rough, variance if len(expected) > 1 else LEAST_VARIANCE
