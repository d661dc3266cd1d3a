"""Two noise-weighted views of the layers, in which an eigenvalue above 1 is not noise."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from privnet_core.detection.eigen import Operator, leading_eigenpairs, random_block
from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.weighting import TINY, Baseline
from privnet_core.progress import Progress, silent

_MAX_HELD_NODES = 4096


@dataclass(frozen=True, eq=False)
class Spectrum:
    values: np.ndarray
    vectors: np.ndarray
    threshold: float

    @property
    def n_signals(self) -> int:
        return int((self.values > self.threshold).sum())


class WeightedViews:
    def __init__(self, layers: DebiasedLayers, baseline: Baseline) -> None:
        self.layers, self.baseline = layers, baseline
        self.weights = baseline.node_weights.astype(np.float32)
        self.layer_weights = baseline.layer_weights.astype(np.float32)
        self._held = None
        if layers.n_nodes <= _MAX_HELD_NODES:
            self._held = list(self._summed_rows())
        w2 = self.weights**2
        self.sum_noise = w2 * np.concatenate([np.square(r) @ w2 for r in self._summed_rows()])
        f = layers.preferences
        flips = (w2.sum() - 2 * f * (w2 @ f) + f**2 * (w2 @ f**2) - w2 * (1 - f * f) ** 2) / 4
        self.layer_noise = w2 * (
            f * layers.flipped_times((w2 * f)[:, None])[:, :, 0] + flips.clip(0)
        )

    def _summed_rows(self) -> Iterator[np.ndarray]:
        if self._held is not None:
            yield from self._held
            return
        layers, f = self.layers, self.layers.preferences
        for rows in layers.row_chunks():
            summed = (np.outer(f[rows], f) - 1) * (self.layer_weights.sum() / 2)
            for layer, weight in enumerate(self.layer_weights):
                summed += weight * layers.flipped_rows(layer, rows)
            np.fill_diagonal(summed[:, rows], 0)
            yield summed

    def summed(self, count: int, rng: np.random.Generator, progress: Progress = silent) -> Spectrum:
        w, noise = self.weights[:, None], self.sum_noise[:, None]
        edge = np.sqrt(np.square(noise).sum() / (noise.sum() + TINY)) + TINY

        def operator(block: np.ndarray) -> np.ndarray:
            weighted = w * block
            product = np.vstack([rows @ weighted for rows in self._summed_rows()])
            return (w * product - noise / edge * block) / edge

        return self._spectrum(operator, count, 12, rng, progress)

    def squared(
        self, count: int, rng: np.random.Generator, progress: Progress = silent
    ) -> Spectrum:
        layers, w = self.layers, self.weights[:, None]
        scales = (1 / self.baseline.layer_variances).astype(np.float32)[:, None]
        columns = scales * self.layer_noise
        rows = columns.sum(axis=0)
        sizes = self.layer_weights * np.sqrt(self.layer_noise.sum(axis=1))
        alike = (self.sum_noise.sum() - sizes @ sizes) / (sizes.sum() ** 2 - sizes @ sizes + TINY)
        columns = columns * (1 + (layers.n_layers - 1) * np.clip(alike, 0, 1) ** 2)
        edge = (
            np.linalg.norm(rows)
            * np.sqrt((columns * scales * self.layer_noise).sum())
            / (rows.sum() + TINY)
            + TINY
        )
        middle = (scales * self.weights**2 / (1 + columns / edge))[:, :, None]

        def operator(block: np.ndarray) -> np.ndarray:
            product = layers.times(middle * layers.times(w * block)).sum(axis=0)
            return (w * product - rows[:, None] * block) / edge

        return self._spectrum(operator, count, 8, rng, progress)

    def _spectrum(
        self,
        operator: Operator,
        count: int,
        steps: int,
        rng: np.random.Generator,
        progress: Progress,
    ) -> Spectrum:
        n = self.layers.n_nodes
        start = random_block(n, count + 4, rng) * self.weights[:, None]
        values, vectors = leading_eigenpairs(
            operator,
            start,
            min(count, n),
            tolerance=0.01,
            max_steps=steps,
            progress=progress,
            step="Weighing the layers",
        )
        noise = self.sum_noise
        effective = noise.sum() ** 2 / (np.square(noise).sum() + TINY)
        return Spectrum(values, vectors, float(1 + 4 * max(effective, 1) ** (-2 / 3)))
