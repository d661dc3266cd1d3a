"""The block model's affinities B, estimated from a tally."""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.tally import Tally
from privnet_core.detection.weighting import TINY, Baseline, gamma_cost


@dataclass(frozen=True, eq=False)
class Affinity:
    """B, and how well it is known. Arrays are L x K x K unless marked."""

    values: np.ndarray
    raw: np.ndarray  # the values as the edges alone give them, with next to no prior
    pull: np.ndarray  # how far one edge moves a typical node's score, in the units of B
    variance: np.ndarray  # of each value
    cost: np.ndarray  # the log-likelihood that fitting each value must earn back
    information: np.ndarray  # L x K x n: what each node adds to the values' precision
    rough_scores: np.ndarray  # K x n: log-likelihoods, were every node flipped like a typical one


def fit_affinity(
    tally: Tally, baseline: Baseline, previous: np.ndarray, *, inward: bool
) -> Affinity:
    """B by weighted least squares, drawn toward each layer's level within and between.

    With `inward`, a community differs from the others only in how much it keeps to itself.
    """
    reach = tally.reach * tally.activity[:, None]
    gain = tally.precision(tally.usual) * reach
    information = gain * reach
    seen = _by_pairs((gain * tally.excess) @ tally.memberships.T)
    precision = _by_pairs(information @ tally.memberships.T)

    blur = tally.covariance / tally.volume[:, :, None]
    density = baseline.density[:, None, None]
    within = np.eye(len(tally.memberships), dtype=np.float32)
    values = previous
    for _ in range(2):
        # An edge between two unsure nodes also says where each belongs. Plain mean field
        # leaves that out, and its B flattens until the communities merge.
        total = seen + precision * (blur @ values @ blur.mT)
        mean = _level(total, precision, density, within)
        mean += _level(total, precision, density, 1 - within)
        prior_precision = constants.PRIOR_EDGES / (mean * density)
        values = (total + prior_precision * mean) / (precision + prior_precision)
        values = np.maximum(values, mean / 50)
    raw = np.maximum(total / (precision + prior_precision / 20), mean / 50)
    if inward:
        values = _alike_between(values, tally.volume, within)

    # Flips add a floor to every rate, so an edge counts as log B without them and as B with many.
    # The floor is worked out first, since adding 0.5 to a tiny density would round it away.
    usual = density + (0.5 / max(baseline.partner**2, 0.01) - 0.5)
    pull = usual * np.log1p((values - density) / usual)
    offset = pull * density + usual * (values - density - pull)
    rough = (pull @ (gain * tally.excess) - offset @ information).sum(axis=0)
    # The prior's cost at the estimate, and Occam's factor for having narrowed it.
    cost = prior_precision * mean**2 * gamma_cost(values / mean)
    cost += np.log1p(precision / prior_precision) / 2
    return Affinity(values, raw, pull, 1 / (precision + prior_precision), cost, information, rough)


def _by_pairs(by_rows: np.ndarray) -> np.ndarray:
    """Sums over rows as sums over pairs, each of which two rows saw."""
    return (by_rows + by_rows.mT) / (2 + 2 * np.eye(by_rows.shape[1], dtype=np.float32))


def _level(
    total: np.ndarray, precision: np.ndarray, density: np.ndarray, part: np.ndarray
) -> np.ndarray:
    """The mean affinity over `part` of each layer, itself drawn toward the layer's density."""
    seen, weight = ((sums * part).sum(axis=(1, 2), keepdims=True) for sums in (total, precision))
    level = (seen + 1 / density) / (weight + 1 / density**2)
    return part * np.maximum(level, density / 1000)


def _alike_between(values: np.ndarray, volume: np.ndarray, within: np.ndarray) -> np.ndarray:
    """B with the edges between communities shared out by their degrees alone."""
    pairs = volume[:, :, None] * volume[:, None]
    degrees = values @ volume[:, :, None]
    by_degrees = degrees * degrees.mT
    seen, expected = (
        (part * pairs * (1 - within)).sum(axis=(1, 2), keepdims=True) + TINY
        for part in (values, by_degrees)
    )
    return np.where(within, values, by_degrees * (seen / expected))
