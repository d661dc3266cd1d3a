"""Signs that a network is not like the block model.

In real ones friends of friends are linked, and one pair is linked in several layers, so the model
counts the same evidence more than once. Flipping hides both, but not how uneven people are.
"""

from itertools import combinations

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.ladder import build_ladder
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.weighting import TINY


def is_uneven(fit: Fit) -> bool:
    """Whether activities vary within communities far more than in the paper's generator."""
    return bool(fit.activity.var(axis=1).mean() > constants.MOST_EVEN_VARIANCE)


def is_nested(fit: Fit) -> bool:
    """Whether its communities are parts of larger ones that keep to themselves much more."""
    own, *coarser = (max(level.modularity, 0) for level in build_ladder(fit).values())
    return max(coarser, default=0) > own + constants.LEAST_MODULARITY


def least_difference(fit: Fit) -> float:
    """The share of edges by which the two most alike communities differ, in their best layer."""
    toward = fit.affinity.values * (fit.activity @ fit.memberships.T)[:, None] + TINY
    pairs = combinations((toward / toward.sum(axis=2, keepdims=True)).swapaxes(0, 1), 2)
    return min(float(np.abs(one - other).sum(axis=1).max()) / 2 for one, other in pairs)


def excesses(layers: DebiasedLayers, fit: Fit) -> tuple[bool, bool]:
    """Whether the fit leaves too many triangles, and too many edges repeated across layers."""
    f = layers.preferences
    # It looks at the most open nodes, and among equals at an even spread of them.
    spread = np.arange(len(f)) * 0.618034 % 1
    nodes = np.argsort(-f * (3 + spread), kind="stable")[: constants.CHECKED_NODES]
    openness = np.outer(f[nodes], f[nodes])
    np.fill_diagonal(openness, 0)
    flips = (1 - openness) / 2

    total, noise, squares, fourths = np.zeros((4, len(nodes), len(nodes)), dtype=np.float32)
    for layer, (activity, affinity) in enumerate(
        zip(fit.activity, fit.affinity.values, strict=True)
    ):
        reach = fit.memberships[:, nodes] * activity[nodes]
        chance = flips + openness * np.minimum(reach.T @ affinity @ reach, 0.98)
        variance = chance - chance * chance
        weights = openness / (variance + variance.mean())
        weights /= np.sqrt(np.mean(variance * weights * weights)) + TINY
        residuals = (layers.network.rows(layer, nodes).take(nodes, axis=1) - chance) * weights
        total += residuals
        noise += variance * weights * weights
        squares += np.square(residuals, out=residuals)
        fourths += np.square(residuals, out=residuals)

    total_squared = total * total
    repeats = (total_squared - squares).sum() / np.sqrt(4 * (squares**2 - fourths).sum() + 1)
    # Cliques leave almost no scatter to judge by, so the expected scatter counts if it is larger.
    scatter = max(np.vdot(part @ part, part) for part in (total_squared, noise))
    triangles = np.vdot(total @ total, total) / np.sqrt(6 * scatter + 1)
    return bool(triangles > constants.MOST_EXCESS), bool(repeats > constants.MOST_EXCESS)
