"""What every estimate is made from: an unbiased stand-in for each true link.

X = 1/2 + (M - 1/2) / (f_i f_j) has the true entry as its mean, and the variance
V = ((f_i f_j)^-2 - 1) / 4 whatever that entry is. Entries are flipped independently, so a product
of distinct entries of X is unbiased too. Neither matrix is ever held whole.
"""

import math
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.bits import row_blocks
from privnet_core.support.checks import number
from privnet_core.support.errors import PreferenceError
from privnet_core.support.summary import Summarised

Z_95 = 1.96  # a 95% interval reaches this many standard errors to each side
# Below this, one person's noise would swamp everyone else's even in double precision.
LOWEST_USABLE = 1e-4


@dataclass(frozen=True, eq=False, repr=False)
class Estimates(Summarised):
    """A result that says whom it covers. Its figures are for the links among those people."""

    network: Network = field(repr=False)
    kept: np.ndarray  # one boolean a person

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the people whom the estimates do not cover."""
        return tuple(compress(self.network.nodes, ~self.kept))

    @property
    def covers(self) -> str:
        """Whom the estimates cover: "everyone", or "280 of 400 people"."""
        return (
            "everyone" if self.kept.all() else f"{self.kept.sum():,} of {len(self.kept):,} people"
        )


def gains_of(
    flipped: FlippedNetwork, min_preference: float, among: np.ndarray | bool = True
) -> np.ndarray:
    """1 / f for the people who are covered, and 0 for the rest. Nobody is left out unasked."""
    f = flipped.preferences
    usable = np.sort(f[among & (f >= LOWEST_USABLE)])
    if len(usable) < 2:
        raise PreferenceError(
            "Fewer than two people have a preference clear of 0 (fully private), so every link is "
            "a coin toss and nothing can be estimated. Estimates need more open preferences."
        )
    kept = among & (f >= number("min_preference", min_preference, 0, 1))
    if kept.sum() < 2:
        raise PreferenceError(
            f"Fewer than two people have a preference of at least {min_preference:g}, so there is "
            "nothing to count. Lower that threshold (`min_preference=`) to "
            f"{math.floor(usable[-2] * 1e4) / 1e4:g} or less."
        )
    if n_private := np.count_nonzero(kept & (f < LOWEST_USABLE)):
        raise PreferenceError(
            f"There is no estimate for everyone: {n_private:,} of {len(f):,} people are fully "
            "private, so their links are coin tosses. For the network among the others, leave "
            f"out preferences below {max(advised_min_preference(f), LOWEST_USABLE):g} "
            "(`min_preference=`)."
        )
    return np.divide(1, f, out=np.zeros(len(f)), where=kept)


def advised_min_preference(preferences: np.ndarray, links_each: int = 1) -> float:
    """The lowest threshold that leaves at most twice the least noise that any threshold leaves.

    It reads only the preferences, so choosing it keeps the intervals true. `links_each` is how many
    of one person's links a counted shape has: 1 for links and mixing, and 2 for triangles.
    """
    thresholds = np.arange(101) / 100
    f = np.sort(preferences).clip(min=LOWEST_USABLE / 100)[::-1]
    n_kept = np.searchsorted(-f, -thresholds, side="right")
    n_kept = n_kept[n_kept >= min(2, len(f))]
    # Among k people, the noise of a share grows with the mean of f^(-2 links_each), over k.
    noise = np.cumsum(f ** (-2.0 * links_each))[n_kept - 1] / n_kept**2
    return float(thresholds[np.argmax(noise <= 2 * noise.min())])


def others(values: np.ndarray) -> np.ndarray:
    """For each person, the sum of everyone else's values."""
    return values.sum(axis=0) - values


def centred_product(network: Network, layer: int, columns: np.ndarray) -> np.ndarray:
    """(M - 1/2) @ columns, with nothing from the diagonal."""
    products = [network.rows(layer, rows) @ columns for rows in row_blocks(network.n_nodes)]
    return np.concatenate(products) - others(columns) / 2


def unbiased_product(
    network: Network, layer: int, gains: np.ndarray, columns: np.ndarray
) -> np.ndarray:
    """X @ columns. The columns must be 0 for the people left out, whose own rows mean nothing."""
    gains = gains[:, None]
    return others(columns) / 2 + gains * centred_product(network, layer, gains * columns)


def variance_product(gains: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """V @ columns, on the same terms. The columns may also be one vector."""
    squares = gains**2 if columns.ndim == 1 else gains[:, None] ** 2
    return (squares * others(squares * columns) - others(columns)) / 4


def shrunk(values: np.ndarray, noise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The likely truths behind values that have these variances, and their standard errors.

    Each is drawn toward the mean, as in a random-effects meta-analysis. The spread of the truths is
    estimated by DerSimonian and Laird's method of moments.
    """
    noise = noise.clip(min=1e-12)  # With no flipping, the weights would be infinite.
    weights = 1 / noise
    excess = weights @ (values - np.average(values, weights=weights)) ** 2 - (len(values) - 1)
    # Where noise hides the spread, a trace of it still orders people by their evidence.
    spread = max(excess, 1e-3) / np.average(others(weights), weights=weights)
    mean, trust = np.average(values, weights=1 / (noise + spread)), spread / (spread + noise)
    return mean + trust * (values - mean), np.sqrt(trust * noise + 1 / weights.sum())


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """`top / bottom`, and NaN where `bottom` is 0."""
    return top / np.where(bottom == 0, np.nan, bottom)
