"""From an embedding to places on the screen."""

import numpy as np

from privnet_core.detection import unit_rows


def viewing_plane(embedding: np.ndarray) -> np.ndarray:
    """The K x 2 projection that spreads the rays most. It is linear, so rays stay rays."""
    lengths = np.linalg.norm(embedding, axis=1)
    mean_direction = lengths @ embedding / max(lengths @ lengths, 1e-12)
    centred = embedding - np.outer(lengths, mean_direction)
    axes = np.linalg.eigh(centred.T @ centred).eigenvectors[:, ::-1][:, :2]
    return np.pad(axes, ((0, 0), (0, 2 - axes.shape[1])))


def on_a_ring(
    embedding: np.ndarray, labels: np.ndarray
) -> tuple[np.ndarray, dict[int, np.ndarray]]:
    """Each row's direction as a point in the unit disc, and each label's place on its rim.

    No plane keeps more than three clusters apart. Here each community pulls on a person the more,
    the nearer its centre is, so those between two lie between them and pure noise lies inside.
    """
    directions, present = unit_rows(embedding), np.unique(labels)
    centres = unit_rows(np.array([embedding[labels == label].sum(axis=0) for label in present]))
    turns = 2 * np.pi * np.arange(len(present)) / len(present)
    rim = np.column_stack([np.sin(turns), np.cos(turns)])
    pull = np.maximum(1 - directions @ centres.T, 1e-9) ** -1.5
    return pull @ rim / pull.sum(axis=1, keepdims=True), dict(
        zip(present.tolist(), rim, strict=True)
    )
