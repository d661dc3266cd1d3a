"""Unbiased counts of edges, degrees, two-stars and triangles from a flipped network.

X = 1/2 + (M - 1/2) / (f_i f_j) has the true entry as its mean, and the variance
((f_i f_j)^-2 - 1) / 4 whatever that entry is. Entries are flipped independently, so a product of
distinct entries of X is unbiased too.
"""

import math
import warnings
from dataclasses import dataclass, field
from itertools import combinations, compress

import numpy as np

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.network import Network
from privnet_core.support.bits import row_blocks
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import PreferenceError, PrivNetWarning
from privnet_core.support.progress import Progress, part_of, silent

# The entry between two nodes at 0.1 already has a standard error of 50 edges.
MIN_PREFERENCE = 0.1
_LOWEST_USABLE = 1e-6  # below it, products of entries overflow float32
_PANEL_ROWS = 512
_TRIANGLE = ((0, 1), (0, 2), (1, 2))


@dataclass(frozen=True, eq=False)
class Statistics:
    """Counts for the network among the kept nodes. Being unbiased, they can be negative.

    Standard errors are exact, and describe the flipping alone. Those of two-stars and triangles
    depend on the true edges, so only their least values, in an empty network, are given.
    """

    edges: np.ndarray  # one a layer
    edges_standard_error: np.ndarray
    two_stars: np.ndarray  # pairs of edges that share a node, one count a layer
    two_stars_least_error: float
    triangles_least_error: float
    degrees: np.ndarray = field(repr=False)  # n x L; NaN for the nodes left out
    degrees_standard_error: np.ndarray = field(repr=False)
    kept: np.ndarray = field(repr=False)  # one boolean a node
    _network: Network = field(repr=False)
    _gains: np.ndarray = field(repr=False)  # 1 / f; 0 for the nodes left out
    _triangles: dict[int, float] = field(default_factory=dict, repr=False)

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the nodes too private to count."""
        return tuple(compress(self._network.nodes, ~self.kept))

    @property
    def triangles(self) -> np.ndarray:
        """One count a layer. The work is cubic in the nodes, so it waits for first use."""
        return np.array([self.triangles_in(layer) for layer in range(self._network.n_layers)])

    def triangles_in(self, layer: int, progress: Progress = silent) -> float:
        """The triangles of one layer, given by its position. Each layer is counted once."""
        layer = whole_number("layer", layer, 0, self._network.n_layers - 1)
        if layer not in self._triangles:
            self._triangles[layer] = _count_triangles(self._network, layer, self._gains, progress)
        return self._triangles[layer]


def estimate_statistics(
    flipped: FlippedNetwork, *, min_preference: float = MIN_PREFERENCE, progress: Progress = silent
) -> Statistics:
    """Unbiased counts of the original's edges, degrees, two-stars and triangles.

    Args:
        min_preference: 0 to 1. Nodes below it, and always those below 0.000001, are left out with
            a warning: their entries are nearly pure noise. The estimates are then for the
            network among the rest.
    """
    flipped = checked_flipped(flipped)
    kept = countable(flipped.preferences, min_preference)
    if n_left_out := int((~kept).sum()):
        warnings.warn(
            f"{n_left_out:,} of {len(kept):,} nodes have a preference below "
            f"{max(min_preference, _LOWEST_USABLE):g} and are left out (see .left_out). The "
            f"estimates are for the network among the other {len(kept) - n_left_out:,}. A lower "
            "min_preference keeps more nodes, and more noise.",
            PrivNetWarning,
            stacklevel=2,
        )
    return counts_among(flipped, kept, progress)


def countable(preferences: np.ndarray, min_preference: float) -> np.ndarray:
    """Which nodes are open enough to count. Fewer than two is an error."""
    threshold = max(number("min_preference", min_preference, 0, 1), _LOWEST_USABLE)
    if np.count_nonzero(preferences >= _LOWEST_USABLE) < 2:
        raise PreferenceError(
            "Fewer than two nodes have a preference clear of 0 (fully private), so every entry is "
            "a coin toss and no count can be estimated. Counts need more open preferences."
        )
    kept = preferences >= threshold
    if kept.sum() < 2:
        raise PreferenceError(
            f"Fewer than two nodes have a preference of at least {threshold:g}, so there is "
            "nothing to count. Lower that threshold (`min_preference=`) to "
            f"{math.floor(np.sort(preferences)[-2] * 1e6) / 1e6:g} or less."
        )
    return kept


def counts_among(
    flipped: FlippedNetwork, kept: np.ndarray, progress: Progress = silent
) -> Statistics:
    """The estimates among the `kept` nodes. Given `unflipped(network)`, they are plain counts."""
    network = flipped.network
    gains = np.divide(1, flipped.preferences, out=np.zeros(len(kept)), where=kept)
    others = kept.sum() - 1
    degrees = np.empty((network.n_nodes, network.n_layers))
    for layer in range(network.n_layers):
        report = part_of(progress, layer / network.n_layers, (layer + 1) / network.n_layers)
        for rows in row_blocks(network.n_nodes):
            signed = 2 * (network.rows(layer, rows) @ gains) - (gains.sum() - gains[rows])
            degrees[rows, layer] = (others + gains[rows] * signed) / 2
            report(rows.stop / network.n_nodes, "Counting edges")
    squares = gains**2
    variances = np.maximum(squares * (squares.sum() - squares) - others, 0)[:, None] / 4
    variances = np.repeat(variances, network.n_layers, axis=1)
    degrees[~kept] = variances[~kept] = np.nan
    return Statistics(
        edges=degrees[kept].sum(axis=0) / 2,
        edges_standard_error=np.sqrt(variances[kept].sum(axis=0) / 2),
        # X^2 - X is exactly the entry's variance, so this is the sum over distinct entries.
        two_stars=(degrees * (degrees - 1) - variances)[kept].sum(axis=0) / 2,
        two_stars_least_error=_least_error(squares[kept], *combinations(_TRIANGLE, 2)),
        triangles_least_error=_least_error(squares[kept], _TRIANGLE),
        degrees=degrees,
        degrees_standard_error=np.sqrt(variances),
        kept=kept,
        _network=network,
        _gains=gains,
    )


def _least_error(squares: np.ndarray, *shapes: tuple[tuple[int, int], ...]) -> float:
    """The root of the sum, over nodes i < j < k, of each shape's product of entry variances.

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


def _count_triangles(network: Network, layer: int, gains: np.ndarray, progress: Progress) -> float:
    """The sum of X_ij X_ik X_jk over i < j < k, from two panels of rows at a time."""
    nodes = np.flatnonzero(gains)
    gains = gains[nodes].astype(np.float32)

    def panel(first_row: int, first_column: int) -> np.ndarray:
        """Part of X, kept above the diagonal only."""
        rows = slice(first_row, first_row + _PANEL_ROWS)
        entries = network.rows(layer, nodes[rows]).take(nodes[first_column:], axis=1)
        values = entries - np.float32(0.5)
        values *= gains[rows, None]
        values *= gains[first_column:]
        values += 0.5
        return np.triu(values, 1) if first_row == first_column else values

    total = 0.0
    for j in range(0, len(nodes), _PANEL_ROWS):
        middle = panel(j, j)
        for i in range(0, j + 1, _PANEL_ROWS):
            first = middle if i == j else panel(i, j)
            total += np.vdot((first @ middle.T).astype(float), first[:, : len(middle)])
            share = min((j + _PANEL_ROWS * (i + _PANEL_ROWS) / (j + _PANEL_ROWS)) / len(nodes), 1)
            progress(share**2 * (3 - 2 * share), "Counting triangles")
    return float(total)
