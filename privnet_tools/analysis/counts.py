"""Unbiased counts of links, degrees, two-stars and triangles, with their standard errors.

A count is a polynomial in independent entries. Its variance is estimated without bias by inclusion
and exclusion: add each entry's variance times the squared derivative in that entry, subtract the
same for each pair of entries, and add it for each triple. That estimate is itself noisy, so it is
held between the variance of an empty network and the most that the degrees allow. `entries.py`
defines X and V.
"""

import math
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.support.checks import whole_number
from privnet_core.support.progress import Progress, silent
from privnet_tools.analysis.entries import (
    Estimates,
    gains_of,
    others,
    ratio,
    shrunk,
    unbiased_product,
    variance_product,
)

_PANEL_ROWS = 512
_TRIANGLE = ((0, 1), (0, 2), (1, 2))


@dataclass(frozen=True, eq=False, repr=False)
class Statistics(Estimates):
    """Estimates with standard errors, one a layer. Being unbiased, a count can be negative.

    Triangles and clustering take cubic time, so they are counted on first use.
    """

    edges: np.ndarray
    edges_standard_error: np.ndarray
    two_stars: np.ndarray  # pairs of links that share a person
    two_stars_standard_error: np.ndarray
    degrees: np.ndarray  # n x L; NaN for the people left out
    degrees_standard_error: np.ndarray
    # The standard errors that a network with no links would have, and no network falls below.
    two_stars_least_error: float
    triangles_least_error: float
    _most_excess: np.ndarray
    _gains: np.ndarray
    _counted: dict[int, np.ndarray] = field(default_factory=dict)

    @property
    def triangles(self) -> np.ndarray:
        return self._triangle_sums()[0]

    @property
    def triangles_standard_error(self) -> np.ndarray:
        return self._bounded_error(self._triangle_sums()[1])

    @property
    def clustering(self) -> np.ndarray:
        """The share of two-stars that a third link closes; NaN in a layer with no two-stars."""
        return ratio(3 * self.triangles, self.two_stars)

    @property
    def clustering_standard_error(self) -> np.ndarray:
        """By the delta method: the noise of 3 triangles - clustering x two-stars, rescaled."""
        _, variance, covariance = self._triangle_sums()
        third = self.clustering.clip(0, 1) / 3
        variance += (third * self.two_stars_standard_error) ** 2 - 2 * third * covariance
        return ratio(3 * self._bounded_error(variance), np.abs(self.two_stars))

    def triangles_in(self, layer: int, progress: Progress = silent) -> float:
        """The triangles of one layer, given by its position. Each layer is counted once."""
        layer = whole_number("layer", layer, 0, self.network.n_layers - 1)
        if layer not in self._counted:
            self._counted[layer] = _count_triangles(self, layer, progress)
        return float(self._counted[layer][0])

    def _triangle_sums(self) -> np.ndarray:
        layers = range(self.network.n_layers)
        for layer in layers:
            self.triangles_in(layer)
        return np.transpose([self._counted[layer] for layer in layers])

    def _bounded_error(self, excess: np.ndarray) -> np.ndarray:
        """A standard error, from an estimate of the triangles' variance beyond the least."""
        return np.sqrt(self.triangles_least_error**2 + excess.clip(0, self._most_excess))

    def _facts(self) -> dict[str, object]:
        noise = math.hypot(*self.edges_standard_error)
        return {
            "covers": self.covers,
            "links": f"{self.edges.sum():,.0f}, standard error {noise:,.0f}",
        }


def estimate_statistics(
    flipped: FlippedNetwork, *, min_preference: float = 0.0, progress: Progress = silent
) -> Statistics:
    """The true network's links, degrees, two-stars, triangles and clustering, from its release.

    The estimates are for everyone, unless `min_preference` (0 to 1) leaves out the people below it.
    If someone is fully private there is no estimate for everyone, and the error says so.

    Returns:
        `edges`, `two_stars`, `triangles` and `clustering`, one a layer, and `degrees`, n x L. Each
        has a `_standard_error`, and 1.96 of those make a 95% interval. `covers`, `kept` and
        `left_out` say whom they are for.

    >>> network = pn.sample_network("karate")
    >>> counts = pn.estimate_statistics(pn.flip(network, [1.0] * 34))
    >>> counts.covers, counts.edges.tolist(), counts.triangles.tolist()
    ('everyone', [78.0], [45.0])
    """
    network = checked_flipped(flipped).network
    gains = gains_of(flipped, min_preference)
    kept, squares = gains > 0, gains**2
    least_two_stars = _least_error(squares[kept], *combinations(_TRIANGLE, 2))
    # The sums of V, and of V squared by entry, along each row.
    noise = kept * variance_product(gains, kept * 1.0).clip(min=0)
    squared_noise = kept * (squares**2 * others(squares**2) - others(kept * 1.0)) / 16 - noise / 2
    degrees = np.empty((network.n_nodes, network.n_layers))
    # The two-stars' variance beyond the least, and a bound on that of the triangles.
    excess, most_excess = np.empty((2, network.n_layers))
    for layer in range(network.n_layers):
        d, weighted = kept * unbiased_product(network, layer, gains, np.c_[kept, squares]).T
        degrees[:, layer] = d
        # This is the sum of V (d_i + d_j - 2 X)^2 over pairs, multiplied out by X^2 = X + V.
        noisy_degrees = (squares * weighted - d) / 4
        excess[layer] = (
            d @ (noise * d + variance_product(gains, d) - 4 * noisy_degrees)
            + 2 * (noisy_degrees.sum() + squared_noise.sum())
            - 2 * least_two_stars**2
        )
        # Two people have no more neighbours in common than either plausibly has links.
        likely, error = shrunk(d[kept], noise[kept])
        most = likely.clip(min=0) + error
        most_excess[layer] = most @ variance_product(
            gains[kept], most / 2 + noise[kept] / len(most)
        )
        progress((layer + 1) / network.n_layers, "Counting links")
    # No link is in more than 2n two-stars.
    excess = excess.clip(0, 2 * kept.sum() ** 2 * noise.sum())
    blanks = np.where(kept, 0, np.nan)[:, None] * np.ones(network.n_layers)
    return Statistics(
        network,
        kept,
        edges=degrees.sum(axis=0) / 2,
        edges_standard_error=np.full(network.n_layers, math.sqrt(noise.sum() / 2)),
        # Taking away the noise leaves the sum over distinct entries.
        two_stars=((degrees * (degrees - 1)).sum(axis=0) - noise.sum()) / 2,
        two_stars_standard_error=np.sqrt(least_two_stars**2 + excess),
        degrees=degrees + blanks,
        degrees_standard_error=np.sqrt(noise)[:, None] + blanks,
        two_stars_least_error=least_two_stars,
        triangles_least_error=_least_error(squares[kept], _TRIANGLE),
        _most_excess=most_excess.clip(min=0),
        _gains=gains,
    )


def _least_error(squares: np.ndarray, *shapes: tuple[tuple[int, int], ...]) -> float:
    """The root of the sum, over people i < j < k, of each shape's product of entry variances.

    A variance is (squares_i squares_j - 1) / 4. Multiplied out, every term is a running sum.
    """
    total = 0.0
    for shape in shapes:
        for size in range(len(shape) + 1):
            for taken in combinations(shape, size):
                i, j, k = (squares ** sum(end in pair for pair in taken) for end in range(3))
                term = np.cumsum(i.cumsum()[:-2] * j[1:-1]) @ k[2:]
                total += (-1) ** (len(shape) - size) * term / 4 ** len(shape)
    return math.sqrt(max(total, 0))


def _count_triangles(counts: Statistics, layer: int, progress: Progress) -> np.ndarray:
    """The count, its variance beyond the least, and its covariance with the two-stars.

    Each is a sum over pairs, and needs X X. That is made from two panels of rows at a time.
    """
    people = np.flatnonzero(counts.kept)
    gains, degrees = counts._gains[people], counts.degrees[people, layer]
    squares = gains**2
    panels = [slice(start, start + _PANEL_ROWS) for start in range(0, len(people), _PANEL_ROWS)]

    def panel(rows: slice) -> np.ndarray:
        values = counts.network.rows(layer, people[rows]).take(people, axis=1) - np.float32(0.5)
        values *= gains[rows, None].astype(np.float32)
        values *= gains.astype(np.float32)
        values += 0.5
        np.fill_diagonal(values[:, rows], 0)
        return values

    sums, n_done = np.zeros(3), 0
    for position, rows in enumerate(panels):
        first = panel(rows)
        for columns in panels[position:]:
            second = first if columns == rows else panel(columns)
            paths, entries = (first @ second.T).astype(float), first[:, columns].astype(float)
            del second  # so that no more than two panels are held at once
            a, b = squares[rows, None], squares[columns]
            noise = (a * b - 1) / 4
            # V V: the sum of V_ik V_kj over every third person k.
            path_noise = (
                a * b * (squares @ squares - a**2 - b**2)
                - (a + b) * (squares.sum() - a - b)
                + (len(people) - 2)
            ) / 16
            if columns == rows:  # this block holds each pair twice, and each person with themself
                paths = np.triu(paths, 1)
                path_noise = np.triu(path_noise, 1)
            two_star_slopes = degrees[rows, None] + degrees[columns] - 2 * entries
            noise *= paths
            path_noise *= entries
            sums += (
                np.vdot(paths, entries),
                np.vdot(noise, paths) - np.vdot(path_noise, entries),
                np.vdot(noise, two_star_slopes) - path_noise.sum(),
            )
            n_done += 1
            progress(n_done / math.comb(len(panels) + 1, 2), "Counting triangles")
    return sums / (3, 1, 1)
