"""One pass over the layers, boiled down to each node's edges toward each community.

Node i's weighted share of ones toward community b in layer l counts as a binomial proportion.
That is exact among nodes alike, the Poisson block model where nothing is flipped and edges are
rare, and the best-weighted Gaussian form under heavy flipping.
"""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.weighting import TINY, node_weights, sum_of_others
from privnet_core.support.lazy import cached_property

_LEAST = 1e-6  # keeps sums over an empty community, and rates, away from 0
_MOST_CHANCE = 0.999


@dataclass(frozen=True, eq=False)
class Tally:
    """Arrays are L x K x n, for a layer, a community of partners and a node, unless marked."""

    memberships: np.ndarray  # K x n, as the tally was taken
    activity: np.ndarray  # L x n, likewise
    trials: np.ndarray  # the effective number of partners
    flip_rate: np.ndarray  # the share of ones that flipping alone would give
    excess: np.ndarray  # the share of ones seen, less flip_rate
    reach: np.ndarray  # the excess expected is reach * d_i * B[c_i, b, l]
    usual: np.ndarray  # the excess expected if there were one community
    volume: np.ndarray  # L x K: each community's weighted sum of f d
    covariance: np.ndarray  # L x K x K: of each node's memberships, summed with those weights

    def precision(self, expected: np.ndarray) -> np.ndarray:
        """1 / Var(excess), where its mean is `expected`."""
        rate = np.minimum(self.flip_rate + expected, 0.5)
        return self.trials / (rate - rate * rate)

    def degrees(self, affinity: np.ndarray, shortlist: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each node's degree, observed and expected at d = 1, were it in each listed community.

        Both are L x C x n, weighted so as to vary like Poisson counts. Their ratio estimates d.
        """
        observed, expected = [], []
        for listed in shortlist:
            mean = self.reach * affinity.take(listed, axis=2)
            gain = self.precision(mean) * mean
            observed.append(np.einsum("lbi,lbi->li", gain, self.excess))
            expected.append(np.einsum("lbi,lbi->li", gain, mean))
        return np.stack(observed, axis=1), np.stack(expected, axis=1)

    def log_likelihood(
        self, affinity: np.ndarray, shortlist: np.ndarray, activity: np.ndarray
    ) -> np.ndarray:
        """Of each node's edges in each listed community, C x n, up to a constant a node.

        `activity` is L x C x n: the node's d in that layer were it in that community.
        """
        ones, zeros, reference = self._counts
        scores = np.empty(activity.shape[1:], dtype=np.float32)
        for score, listed, own in zip(scores, shortlist, activity.swapaxes(0, 1), strict=True):
            rate = self.reach * affinity.take(listed, axis=2)
            rate *= own[:, None]
            rate += self.flip_rate
            np.minimum(rate, _MOST_CHANCE, out=rate)
            # Ratios to a nearby rate, since plain logs would cancel beyond float32's precision.
            score[:] = np.einsum("lbi,lbi->i", ones, np.log(rate / reference))
            score += np.einsum("lbi,lbi->i", zeros, np.log((1 - rate) / (1 - reference)))
        return scores

    @cached_property
    def _counts(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        ones = self.trials * (self.flip_rate + self.excess)
        return ones, self.trials - ones, np.minimum(self.flip_rate + self.usual, _MOST_CHANCE)


def take_tally(
    layers: DebiasedLayers, memberships: np.ndarray, activity: np.ndarray, density: np.ndarray
) -> Tally:
    """From memberships (K x n), activities (L x n) and one density a layer."""
    f, density = layers.preferences, density[:, None]
    weights = node_weights(f, activity, density)[:, None]
    partners = weights * memberships
    signal = partners * (f * activity)[:, None]
    total = sum_of_others(partners) + _LEAST

    # The flips are already debiased, so their rate only sets the variance: weights count squared.
    squares = sum_of_others(partners * weights) + _LEAST**2
    flip_rate = np.maximum(0.5 - f / 2 * sum_of_others(partners * (weights * f)) / squares, _LEAST)
    excess = layers.times(partners.mT).mT / total
    reach = f * sum_of_others(signal) / total
    volume, within = signal.sum(axis=2), np.eye(len(memberships), dtype=np.float32)
    return Tally(
        memberships,
        activity,
        trials=total * total / (squares + _LEAST),
        flip_rate=flip_rate,
        excess=np.minimum(np.maximum(excess, -flip_rate), 1 - flip_rate),
        reach=reach,
        usual=reach * (activity * density)[:, None],
        volume=volume + TINY,
        covariance=volume[:, None] * within - signal @ memberships.T,
    )
