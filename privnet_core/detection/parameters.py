"""The block model's affinities B and activities d, estimated from a tally under weak priors."""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.tally import Tally
from privnet_core.detection.weighting import P, TINY, ratio_variance, shrunk_ratio


@dataclass(frozen=True, eq=False)
class Affinity:
    """B, and how well it is known. Arrays are L x K x K unless marked."""

    values: np.ndarray
    prior_mean: np.ndarray
    prior_precision: np.ndarray
    data_precision: np.ndarray
    information: np.ndarray  # L x K x n: what each node's row of the tally adds to the last

    @property
    def cost(self) -> float:
        """The log-likelihood that fitting B must earn back, as in Occam's factor."""
        ratio = self.values / self.prior_mean
        costs = self.prior_precision * self.prior_mean**2 * (ratio - 1 - np.log(ratio))
        costs += np.log1p(self.data_precision / self.prior_precision) / 2
        return float(np.triu(costs).sum())


@dataclass(frozen=True, eq=False)
class Activity:
    """Each node's d, were it in each community."""

    values: np.ndarray  # L x K x n
    cost: np.ndarray  # K x n: minus the log of their prior


def fit_affinity(
    tally: Tally,
    memberships: np.ndarray,
    activity: np.ndarray,
    density: np.ndarray,
    previous: np.ndarray,
) -> Affinity:
    """B by weighted least squares, drawn toward each layer's level within and between."""
    reach = tally.reach * activity[:, None]
    gain = tally.precision(tally.usual) * reach
    information = gain * reach
    seen = _pooled((gain * tally.excess) @ memberships.T)
    precision = _pooled(information @ memberships.T)

    blur = tally.doubt / tally.volume[:, :, None]
    density = density[:, None, None]
    within = np.eye(len(memberships), dtype=np.float32)
    values = previous
    for _ in range(P["inner"]):
        # Two doubtful nodes' edge also says where each belongs. Plain mean field leaves that
        # out, and its B flattens until the communities merge.
        total = seen + precision * (blur @ values @ blur.mT)
        mean = sum(_level(total, precision, density, part) for part in (within, 1 - within))
        prior_precision = P["kB"] / (mean * density)
        values = (total + prior_precision * mean) / (precision + prior_precision)
        values = np.maximum(values, mean / 50)
    return Affinity(values, mean, prior_precision, precision, information)


def _pooled(by_row: np.ndarray) -> np.ndarray:
    """Sums over rows as sums over pairs, each of which two rows saw."""
    return (by_row + by_row.mT) / (2 + 2 * np.eye(by_row.shape[1], dtype=np.float32))


def _level(
    total: np.ndarray, precision: np.ndarray, density: np.ndarray, part: np.ndarray
) -> np.ndarray:
    """The mean affinity over `part` of each layer, itself drawn toward the layer's density."""
    seen, weight = ((sums * part).sum(axis=(1, 2), keepdims=True) for sums in (total, precision))
    level = (seen + 1 / density) / (weight + 1 / density**2)
    return part * np.maximum(level, density / 1000)


def fit_activity(tally: Tally, memberships: np.ndarray, affinity: np.ndarray) -> Activity:
    """One d a node, times a factor a layer; each is shrunk toward 1 as far as the data suggest.

    The paper's model has no such factor, and on its networks they come out as 1. Real people
    are often absent from a layer, and without it they would be taken for a community.
    """
    observed, expected = np.empty_like(tally.reach), np.empty_like(tally.reach)
    for community in range(len(memberships)):
        mean = tally.reach * affinity[:, community, :, None]
        gain = tally.precision(mean) * mean
        observed[:, community] = np.einsum("lbi,lbi->li", gain, tally.excess)
        expected[:, community] = np.einsum("lbi,lbi->li", gain, mean)

    def averaged(values: np.ndarray) -> np.ndarray:
        return np.einsum("...ai,ai->...i", values, memberships)

    rough, layer_variance = _layer_scatter(averaged(observed), averaged(expected))
    trust = 1 / (1 + layer_variance * rough * expected)
    node_observed, node_expected = (trust * observed).sum(axis=0), (trust * expected).sum(axis=0)
    node_variance = ratio_variance(averaged(node_observed), averaged(node_expected))
    overall = shrunk_ratio(node_observed, node_expected, node_variance)
    by_layer = shrunk_ratio(observed, overall * expected, layer_variance)
    cost = _gamma_cost(overall) / node_variance + _gamma_cost(by_layer).sum(axis=0) / layer_variance
    return Activity(overall * by_layer, cost)


def _layer_scatter(observed: np.ndarray, expected: np.ndarray) -> tuple[np.ndarray, float]:
    """A rough d for each node, and the variance of its layers' factors around that."""
    total = expected.sum(axis=0) + 0.1
    rough = np.maximum((observed.sum(axis=0) + 0.1) / total, 0.05)
    # A layer that decides the rough d cannot stray from it.
    free = rough * expected * (1 - expected / total)
    if len(expected) == 1 or not P["lay"]:
        return rough, 1e-4
    return rough, ratio_variance(observed - rough * expected + free, free)


def _gamma_cost(ratio: np.ndarray) -> np.ndarray:
    return ratio - 1 - np.log(ratio)
