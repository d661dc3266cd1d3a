"""Nested partitions, from joining a fit's communities two at a time.

The likelihood would rather split a large group than keep a small one apart. People name groups
the other way round, by how few edges run between them, so that is the order of joining.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import entr, rel_entr

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.weighting import TINY


@dataclass(frozen=True, eq=False)
class Level:
    """One partition of a ladder."""

    parents: np.ndarray  # which of its communities each of the fit's is in
    memberships: np.ndarray  # K x n
    inside: float  # the share of edges that lie within its communities
    modularity: float  # that share, less what it would be if only degrees mattered
    lifetime: float  # how much less close its closest pair is than the pair last joined, as a log

    def mark(self, degree: float) -> float:
        """High if an edge says much about this level, it lives long, and its labels are short.

        A sparse network can be cut well by chance, so the labels' length is shared among the
        `degree` edges that a node's row is worth.
        """
        shares = np.clip([self.inside, self.inside - max(self.modularity, 0)], TINY, 1 - TINY)
        information = abs(rel_entr(*shares) + rel_entr(*1 - shares))
        length = entr(self.memberships.mean(axis=1)).sum() / max(degree, 1)
        lasting = constants.LIFETIME_WEIGHT * np.log(self.lifetime + constants.LEAST_LIFETIME)
        return float(np.log(information + TINY) + lasting - constants.LABEL_PRICE * length)


def build_ladder(fit: Fit) -> dict[int, Level]:
    """The levels by K, from the fit's own down to 1."""
    volume = (fit.activity @ fit.memberships.T).astype(float) + TINY
    pairs = volume[:, :, None] * volume[:, None]
    # Halfway between a vote an edge and a vote a layer, or one dense layer would decide alone.
    pairs /= np.sqrt((pairs * fit.affinity.values).sum(axis=(1, 2), keepdims=True))
    edges, raw = pairs * fit.affinity.values, pairs * fit.affinity.raw
    degrees = edges.sum(axis=2)
    seen, raw = edges.sum(axis=0) / edges.sum(), raw.sum(axis=0) / raw.sum()
    expected = degrees.T @ (degrees / degrees.sum(axis=1, keepdims=True)) / edges.sum()

    ladder, last = {}, -np.inf
    parents, memberships = np.arange(fit.n_communities), fit.memberships
    for count in range(fit.n_communities, 0, -1):
        ratios = np.log(seen / expected)
        tightness = constants.TIGHTNESS * ratios.diagonal() / 2
        closeness = ratios - tightness - tightness[:, None]
        np.fill_diagonal(closeness, -1 / TINY)
        lifetime, last = max(last - closeness.max(), 0), closeness.max()
        # The prior steadies the order of joining, but its edges would hide a clean cut.
        ladder[count] = Level(parents, memberships, raw.trace(), np.trace(raw - expected), lifetime)
        # An empty community is close to none, and would outlast real ones unless it went first.
        sizes = memberships.sum(axis=1)
        is_empty = sizes.min() < constants.LEAST_MEMBERS
        one = sizes.argmin() if is_empty else closeness.max(axis=1).argmax()
        numbers = np.where(np.arange(count) == one, closeness[one].argmax(), np.arange(count))
        step = np.unique(numbers, return_inverse=True)[1]
        join = np.eye(step.max() + 1, dtype=np.float32)[:, step]
        seen, raw, expected = (join @ part @ join.T for part in (seen, raw, expected))
        memberships, parents = join @ memberships, step[parents]
    return ladder
