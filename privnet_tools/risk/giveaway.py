"""What a release gives away, as three figures that a person can weigh.

The bound on an observer's belief sounds reassuring alone, so it always comes with the other two.
"""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import row_blocks
from privnet_tools.risk.belief import belief_bounds
from privnet_tools.support.rounding import stated_epsilon

USUAL_PRIOR = 0.05  # the belief beforehand in every worked example


class Figure(NamedTuple):
    label: str
    value: str
    meaning: str


@dataclass(frozen=True)
class Giveaway:
    """The shares are means over all possible draws, so finding them draws nothing."""

    pair_budget: Decimal  # the largest of any pair concerned, rounded up
    flipped_share: float  # of pairs, in each layer
    real_share: float  # of published links; NaN if it cannot be told

    def figures(
        self, at_least: int = 0, prior: float = USUAL_PRIOR
    ) -> tuple[Figure, Figure, Figure]:
        """The three figures in words. `at_least` is the threshold of a merged release."""
        real = f"linked in {at_least} or more layers" if at_least > 1 else "really linked"
        about_real = (
            f"People shown as linked are {real} this often. "
            "This comes from the true links, so keep it private."
        )
        if math.isnan(self.real_share):
            about_real = "This needs the true links."
        return (
            Figure(
                "Pairs flipped",
                percent(self.flipped_share),
                "In each layer, these get a link hidden or invented at random.",
            ),
            Figure("Published links that are real", percent(self.real_share), about_real),
            Figure(
                f"A {100 * prior:g}% suspicion grows to at most",
                belief_bounds(prior, self.pair_budget)[1],
                "That is guaranteed for a pair's layers together. Other clues can add to it.",
            ),
        )


def expected_giveaway(
    network: Network, preferences: np.ndarray, people: np.ndarray | None = None
) -> Giveaway:
    """What flipping `network`, of two or more nodes, gives away.

    With `people`, an array of positions, only the entries of those people count.
    """
    f = np.asarray(preferences, dtype=float)
    people = np.arange(len(f)) if people is None else people
    # An entry is flipped with probability (1 - f_i f_j) / 2. These are sums of that, by person.
    flips = network.n_layers * (len(f) - 1 - f * (f.sum() - f)) / 2
    links = network.degrees.sum(axis=1)
    removed = (links - f * _neighbours_preferences(network, f)) / 2
    kept, added = (links - removed)[people].sum(), max((flips - removed)[people].sum(), 0)

    most_open = people[f[people].argmax()]
    return Giveaway(
        stated_epsilon(f[most_open], np.delete(f, most_open).max(), network.n_layers),
        float(flips[people].mean() / (network.n_layers * (len(f) - 1))),
        float(kept / (kept + added)) if kept + added else math.nan,
    )


def least_protected(preferences: np.ndarray) -> np.ndarray:
    """The positions of those who share the highest preference."""
    return np.flatnonzero(preferences == preferences.max())


def percent(share: float) -> str:
    """A percentage to two figures. Only exactly none or all reads as 0% or 100%."""
    if math.isnan(share):
        return "unknown"
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.99 < share < 1:
        return "over 99%"
    return f"{float(f'{100 * share:.2g}'):g}%"


def _neighbours_preferences(network: Network, f: np.ndarray) -> np.ndarray:
    """For each node, the sum of its neighbours' preferences over all layers."""
    if np.ptp(f) == 0:
        return f * network.degrees.sum(axis=1)
    sums = np.zeros(len(f))
    for rows in row_blocks(len(f)):
        for layer in range(network.n_layers):
            sums[rows] += network.rows(layer, rows) @ f
    return sums
