"""The last two steps of Algorithm 1: rows to unit length, then K-medians.

K-medians seeks the K centres with the least sum of Euclidean distances to the points. scipy has
only K-means, which squares the distances. Starts are drawn as in k-means++ (Arthur and
Vassilvitskii 2007), and centres move toward their geometric medians by the step of Weiszfeld
(1937). The best of several starts is kept, which does not prove the paper's (1 + tau) bound.
"""

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.detection.threads import one_blas_thread
from privnet_core.detection.tucker import Seed, rng_after_tucker
from privnet_core.support.checks import finite_array, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import pause_point

_RESTARTS = 10
_MAX_STEPS = 40
_TOLERANCE = 1e-3  # a search ends when a step lowers no cost by more than this share
_NEAREST = 1e-3  # Weiszfeld's step divides by distances, so none counts as less than this

_FEW_CLUSTERS = 4  # up to here only the first restarts are run: they rarely miss the best
_MAX_FURTHER_RESTARTS = 200
_MAX_FURTHER_DISTANCES = 200_000  # restarts x clusters x points: some tens of milliseconds
_TIE = 0.005  # costs closer than this share are equally good, and the first one found stays


def unit_rows(embedding: ArrayLike) -> np.ndarray:
    """The n x K array with each row scaled to length 1.

    A row that is zero but for rounding has no direction, and stays zero.

    >>> pn.unit_rows([[3, 4], [0, 0]]).tolist()
    [[0.6, 0.8], [0.0, 0.0]]
    """
    rows = _checked_rows("embedding", embedding)
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    has_direction = lengths > 1e-6 * lengths.max()
    return np.divide(rows, lengths, out=np.zeros_like(rows), where=has_direction)


@one_blas_thread()
def k_medians(
    points: ArrayLike,
    n_clusters: int,
    seed: Seed = 0,
    weights: ArrayLike | None = None,
    *,
    restarts: int | None = None,
) -> np.ndarray:
    """Each row's cluster, from 0 to `n_clusters` - 1.

    Args:
        points: a row a point, of any length. Among rows of length 1, a zero row has no
            direction, so it joins the largest cluster.
        seed: a whole number gives the starts that `detect` uses under that seed.
        weights: how much each point's distance counts. A weight of 0 also joins the largest.
        restarts: how many starts to try. None tries 10, and then up to 200 more if there are
            over four clusters, few points, and no two of the ten agree on the best cost.

    >>> labels = pn.k_medians([[0, 0], [0, 1], [9, 9], [9, 8]], 2)
    >>> pn.hamming_error(labels, [0, 0, 1, 1])
    0.0
    """
    points = _checked_rows("points", points)
    n_clusters = whole_number("n_clusters", n_clusters, 1, len(points))
    n_first = _RESTARTS if restarts is None else whole_number("restarts", restarts, 1)
    weights = np.ones(len(points)) if weights is None else finite_array("weights", weights)
    if weights.shape != (len(points),):
        raise SettingError(f"weights has shape {weights.shape}. Give one for each point.")
    rng = rng_after_tucker(seed, *points.shape)

    labels = np.zeros(len(points), dtype=int)
    lengths = np.linalg.norm(points, axis=1)
    are_directions = bool(((lengths == 0) | (abs(lengths - 1) < 1e-5)).all())
    placed = (weights > 0) & ((lengths > 0) | (not are_directions))
    if n_clusters == 1 or not placed.any():
        return labels
    search = _Search(points[placed], weights[placed], n_clusters, are_directions)
    best, costs = search.run(n_first, rng)

    n_further = min(_MAX_FURTHER_DISTANCES // (n_clusters * len(best)), _MAX_FURTHER_RESTARTS)
    is_confirmed = (costs <= (1 + _TOLERANCE) * costs.min()).sum() > 1
    if restarts is None and n_clusters > _FEW_CLUSTERS and not is_confirmed and n_further:
        further, further_costs = search.run(n_further, rng)
        if further_costs.min() < (1 - _TIE) * costs.min():
            best = further

    labels[placed] = best
    labels[~placed] = np.bincount(best).argmax()
    return labels


def _checked_rows(name: str, given: ArrayLike) -> np.ndarray:
    rows = finite_array(name, given)
    if rows.ndim != 2 or not rows.size:
        raise SettingError(f"{name} has shape {rows.shape}. Give an n x K array, a row a node.")
    return rows


class _Search:
    """K-medians from many starts at once. The first axis of each array is the restart."""

    def __init__(
        self, points: np.ndarray, weights: np.ndarray, n_clusters: int, are_directions: bool
    ) -> None:
        self._n_clusters, self._weights = n_clusters, weights.astype(np.float32)
        self._squared_lengths: np.ndarray | int = 1
        if are_directions:
            self._points = points.astype(np.float32)
        else:
            # Moving and scaling all points alike changes no cluster, and suits `_NEAREST`.
            points = points.astype(float) - np.median(points, axis=0)
            lengths = np.linalg.norm(points, axis=1)
            self._points = points / (np.median(lengths) or lengths.max() or 1)
            self._squared_lengths = np.square(self._points).sum(axis=1)

    def run(self, n_restarts: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The labels of the best restart, and the cost of each."""
        points, weights = self._points, self._weights
        centres = self._spread_centres(n_restarts, rng)
        costs = np.full(n_restarts, np.inf)
        for step in range(_MAX_STEPS):
            pause_point()
            squares = self._squared_distances(centres)
            least = squares.min(axis=1, keepdims=True)
            distances = np.sqrt(np.maximum(least, _NEAREST**2))
            previous, costs = costs, distances[:, 0] @ weights
            if (previous - costs <= _TOLERANCE * costs).all():
                break
            # Weiszfeld's step is a mean in which near points weigh more. It would never move a
            # centre off the point that it starts on, so the first step is a plain mean.
            pull = (squares == least) * (weights / distances if step else weights)
            totals = pull.sum(axis=2, keepdims=True)
            np.divide(pull @ points, totals, out=centres, where=totals > 0)
        return squares[costs.argmin()].argmin(axis=0), costs

    def _spread_centres(self, n_restarts: int, rng: np.random.Generator) -> np.ndarray:
        """Each centre is one of the points, likelier the farther it is from the earlier centres."""
        points = self._points
        centres = np.empty((n_restarts, self._n_clusters, points.shape[1]), dtype=points.dtype)
        squares = np.ones((n_restarts, len(points)), dtype=points.dtype)
        for cluster in range(self._n_clusters):
            odds = np.cumsum(squares.clip(0) * self._weights, axis=1)
            chosen = (odds < rng.random((n_restarts, 1)) * odds[:, -1:]).sum(axis=1)
            centres[:, cluster] = points[chosen]
            to_newest = self._squared_distances(centres[:, cluster])
            squares = np.minimum(squares, to_newest) if cluster else to_newest
        return centres

    def _squared_distances(self, centres: np.ndarray) -> np.ndarray:
        squares = (-2 * centres) @ self._points.T
        squares += self._squared_lengths + np.square(centres).sum(axis=-1, keepdims=True)
        return squares
