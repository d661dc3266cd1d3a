"""K-medians with geometric medians: the least sum of Euclidean distances to K centres.

scipy has only K-means. All restarts advance together, as one array. No (1 + tau) bound is proved.
"""

import numpy as np

_RESTARTS = 10
_MAX_STEPS = 40
_TOLERANCE = 1e-3
_NEAREST = 1e-3  # Weiszfeld's step divides by distances, so none counts as less than this


def unit_rows(embedding: np.ndarray) -> np.ndarray:
    """Each row at length 1. A row that is zero but for rounding has no direction and stays 0."""
    lengths = np.linalg.norm(embedding, axis=1, keepdims=True)
    has_direction = lengths > 1e-6 * lengths.max()
    return np.divide(embedding, lengths, out=np.zeros_like(embedding), where=has_direction)


def k_medians(
    points: np.ndarray, n_clusters: int, rng: np.random.Generator, weights: np.ndarray | None = None
) -> np.ndarray:
    """Each row's cluster in the best restart. Zero or weightless rows join the largest."""
    labels = np.zeros(len(points), dtype=int)
    weights = np.ones(len(points)) if weights is None else weights
    placed = points.any(axis=1) & (weights > 0)
    if n_clusters == 1 or not placed.any():
        return labels
    points, weights = points[placed].astype(np.float32), weights[placed].astype(np.float32)

    centres = _spread_centres(points, weights, n_clusters, rng)
    costs = np.full(_RESTARTS, np.inf)
    for step in range(_MAX_STEPS):
        squares = _squared_distances(centres, points)
        least = squares.min(axis=1, keepdims=True)
        distances = np.sqrt(np.maximum(least, _NEAREST**2))
        previous, costs = costs, distances[:, 0] @ weights
        if (previous - costs <= _TOLERANCE * costs).all():
            break
        # The first step takes means: Weiszfeld's would never leave the point a centre starts on.
        pull = (squares == least) * (weights / distances if step else weights)
        totals = pull.sum(axis=2, keepdims=True)
        np.divide(pull @ points, totals, out=centres, where=totals > 0)

    labels[placed] = squares[costs.argmin()].argmin(axis=0)
    labels[~placed] = np.bincount(labels[placed]).argmax()
    return labels


def _spread_centres(
    points: np.ndarray, weights: np.ndarray, n_clusters: int, rng: np.random.Generator
) -> np.ndarray:
    """Starts as in K-means++: each centre is a point, likelier the farther from those before."""
    centres = np.empty((_RESTARTS, n_clusters, points.shape[1]), dtype=np.float32)
    squares = np.full((_RESTARTS, len(points)), 4, dtype=np.float32)
    for cluster in range(n_clusters):
        odds = np.cumsum(squares.clip(0) * weights, axis=1)
        chosen = (odds < rng.random((_RESTARTS, 1)) * odds[:, -1:]).sum(axis=1)
        centres[:, cluster] = points[chosen]
        squares = np.minimum(squares, _squared_distances(centres[:, cluster], points))
    return centres


def _squared_distances(centres: np.ndarray, unit_points: np.ndarray) -> np.ndarray:
    squares = (-2 * centres) @ unit_points.T
    squares += 1 + np.square(centres).sum(axis=-1, keepdims=True)
    return squares
