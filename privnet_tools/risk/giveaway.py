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
    kind: str  # whether it is a guarantee or a measurement, and who may see it


@dataclass(frozen=True)
class Giveaway:
    """The shares are means over all possible draws, so finding them draws nothing."""

    pair_budget: Decimal  # the largest of any pair concerned, rounded up
    flipped_share: float  # of entries
    real_share: float  # of published links; NaN if it cannot be told

    def figures(
        self, at_least: int = 0, prior: float = USUAL_PRIOR
    ) -> tuple[Figure, Figure, Figure]:
        """The three figures in words. `at_least` is the threshold of a merged release."""
        real = f"linked in {at_least} or more layers" if at_least > 1 else "really linked"
        return (
            Figure(
                "Entries flipped",
                share_text(self.flipped_share),
                "An entry says whether two people are linked. This share is reversed at random.",
                "Follows from the preferences.",
            ),
            Figure(
                "Published links that are real",
                share_text(self.real_share),
                f"Two people shown as linked are {real} this often.",
                "Needs the true links."
                if math.isnan(self.real_share)
                else "Measured on the true links: not for publication.",
            ),
            self._belief(prior),
        )

    def _belief(self, prior: float) -> Figure:
        label = "An observer becomes at most"
        if not self.pair_budget.is_finite():
            unprotected = "Pairs who are both fully open are never flipped."
            return Figure(label, "100% sure", unprotected, "No guarantee for them.")
        return Figure(
            label,
            f"{belief_bounds(prior, self.pair_budget)[1]} sure",
            f"Of a link that they thought {100 * prior:g}% likely, from that pair's own entries. "
            "With other clues they can end up surer.",
            "A guarantee.",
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


def share_text(share: float) -> str:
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
