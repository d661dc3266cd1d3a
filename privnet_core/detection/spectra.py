"""Two noise-weighted views of the layers, in which an eigenvalue above 1 is not noise.

Each subtracts from its diagonal what a node's own noise would add, so that neither hubs nor unequal
preferences raise eigenvalues of their own. That is the correction of the Bethe Hessian (Saade,
Krzakala and Zdeborova 2014), and the squared view follows Lei and Lin (2023). Each view is divided
by `edge`, the place where the eigenvalues of its noise would end.
"""

from dataclasses import dataclass, replace

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.eigen import Operator, leading_eigenpairs, random_block
from privnet_core.detection.weighting import (
    TINY,
    Baseline,
    entry_variance,
    node_weights,
    sum_of_others,
)
from privnet_core.support.lazy import cached_property
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress

# Room for the largest noise eigenvalue to stray past 1, in units of n^(-2/3).
_SUMMED_MARGIN, _SQUARED_MARGIN = 2.5, 6
_LOWEST_EDGE = 0.6  # a sharpened threshold stays above this
_FIRST_VALUES, _NOISE_VALUES = 20, 5  # so many values are sought, and so many should be noise
_WIDE_BLOCK = 40  # with more vectors than this, Lanczos finds as much in fewer steps


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Leading eigenvalues, falling, with their vectors as columns, and roughly the next value."""

    values: np.ndarray
    vectors: np.ndarray
    next_value: float
    threshold: float  # 1, plus room for noise to stray past it in a network of this size

    @property
    def n_signals(self) -> int:
        return int((self.values > self.threshold).sum() + (self.next_value > self.threshold))

    def sharpened(self) -> "Spectrum":
        """With a lower threshold where the noise is seen to end before 1.

        It often does, since the communities' own signal was counted as noise. The j-th largest
        noise value lies below the edge by a multiple of j^(2/3), so a line through them finds the
        edge. The first three are left out, as they may be faint communities.
        """
        noise = self.values[self.n_signals :]
        if len(noise) <= 8:
            return self
        slope, edge = np.polyfit(np.arange(3, len(noise)) ** (2 / 3), noise[3:], 1)
        seen = max(edge, _LOWEST_EDGE) + max(self.threshold - 1, -3 * slope)
        return replace(self, threshold=float(min(self.threshold, seen)))


class WeightedViews:
    """The layers with both node modes scaled by `weights`, summed or squared."""

    def __init__(
        self,
        layers: DebiasedLayers,
        baseline: Baseline,
        rng: np.random.Generator,
        progress: Progress,
    ) -> None:
        self._layers, self._baseline, self._rng, self._progress = layers, baseline, rng, progress
        self.found: dict[str, Spectrum] = {}
        f, density = layers.preferences, baseline.density
        # A layer counts as having at least an edge a node, or a nearly empty one would dominate.
        variances = entry_variance(baseline.partner**2, density + 1 / layers.n_nodes)
        self._precisions = variances.min() / variances
        self._layer_weights = density / density.max() * self._precisions
        typical_density = float(self._layer_weights @ density / self._layer_weights.sum())
        # Hubs are held back: a few of them would otherwise make up most of each eigenvector.
        restraint = np.sqrt(np.minimum(2 / baseline.activity, 1))
        self.weights = node_weights(f, baseline.activity, typical_density) * restraint
        self._flipped_sum = layers.flipped_sum(self._layer_weights)

    def spectrum(self, view: str, count: int) -> Spectrum:
        """At least `count` eigenpairs of the layers "summed" or "squared"."""
        count = min(count, self._layers.n_nodes)
        if view not in self.found or len(self.found[view].values) < count:
            self.found[view] = self._summed(count) if view == "summed" else self._squared(count)
        return self.found[view]

    @property
    def strongest(self) -> str:
        """Of the views looked at so far, the one with most eigenvalues above its noise."""
        return max(self.found, key=lambda view: self.found[view].n_signals, default="summed")

    @property
    def n_signals(self) -> int:
        """The most eigenvalues seen above the noise so far."""
        return self.found[self.strongest].n_signals

    def down_to_the_noise(self) -> tuple[str, Spectrum]:
        """The stronger view's name, and enough of its spectrum to show where its noise ends."""

        def whole(view: str) -> Spectrum:
            if self.spectrum(view, _FIRST_VALUES).n_signals > _FIRST_VALUES - _NOISE_VALUES:
                self.spectrum(view, MAX_COMMUNITIES + _NOISE_VALUES + 1)
            return self.found[view].sharpened()

        summed = whole("summed")
        count = summed.n_signals
        # The squared view costs far more, so a glance at it decides whether to go on.
        if count >= _FIRST_VALUES or self.spectrum("squared", max(count, 1)).n_signals <= count:
            return "summed", summed
        return "squared", whole("squared")

    def _summed(self, count: int) -> Spectrum:
        """Of the layers' sum: the stronger view when the layers favour the same pairs."""
        weights, noise = self.weights[:, None], self._sum_noise[:, None]
        edge = float(np.sqrt(np.square(noise).sum() / (noise.sum() + TINY))) + TINY

        def operator(block: np.ndarray) -> np.ndarray:
            product = self._sum_times(weights * block)
            return (weights * product - noise / edge * block) / edge

        steps = 12 if count <= _WIDE_BLOCK else 8
        return self._spectrum(operator, count, max_steps=steps, margin=_SUMMED_MARGIN)

    def _squared(self, count: int) -> Spectrum:
        """Of the sum of their squares, which also sees disassortative and mixed layers."""
        layers, weights = self._layers, self.weights[:, None]
        columns = self._precisions[:, None] * self._layer_noise
        rows = columns.sum(axis=0)
        repeats = 1 + (layers.n_layers - 1) * self._layer_correlation**2
        spread = np.sqrt(repeats * (rows @ rows) * np.square(columns).sum())
        edge = float(spread / (rows.sum() + TINY)) + TINY
        middle = self._precisions[:, None] * self.weights**2 / (1 + repeats * columns / edge)

        def operator(block: np.ndarray) -> np.ndarray:
            product = layers.times(middle[:, :, None] * layers.times(weights * block)).sum(axis=0)
            return (weights * product - rows[:, None] * block) / edge

        return self._spectrum(operator, count, max_steps=8, margin=_SQUARED_MARGIN)

    def _spectrum(
        self,
        operator: Operator,
        count: int,
        *,
        max_steps: int,
        margin: float,
    ) -> Spectrum:
        start = random_block(self._layers.n_nodes, count + 4, self._rng) * self.weights[:, None]
        values, vectors = leading_eigenpairs(
            operator,
            start,
            count,
            max_steps=max_steps,
            one_more=True,
            progress=self._progress,
            step="Weighing the layers",
        )
        noise = self._sum_noise
        effective_nodes = max(float(noise.sum() ** 2 / (noise @ noise + TINY)), 1)
        threshold = 1 + margin * effective_nodes ** (-2 / 3)
        return Spectrum(values[:count], vectors, values[count:].sum(), threshold)

    def _sum_times(self, block: np.ndarray) -> np.ndarray:
        """The weighted sum of the debiased layers, times `block`."""
        block = np.ascontiguousarray(block)  # or each run would copy it
        flipped = np.vstack([run @ block for _, run in self._flipped_sum])
        return flipped - self._layer_weights.sum() * self._layers.flips_times(block)

    @cached_property
    def _sum_noise(self) -> np.ndarray:
        """Each row's weighted sum of squares in the summed view, about the baseline's mean."""
        f, squares = self._layers.preferences, self.weights**2
        reach = f * self._baseline.activity
        half, level = self._layer_weights.sum() / 2, self._layer_weights @ self._baseline.density
        # The flipped sum's mean is left @ right.T, so its residual's square expands to products.
        left = np.stack([half * (1 - f), half * f, level * reach], axis=1).astype(float)
        right = np.stack([np.ones_like(f), 1 - f, reach], axis=1)
        toward = squares[:, None] * right
        noise = ((left @ (right.T.astype(float) @ toward)) * left).sum(axis=1)
        noise -= squares * np.square((left * right).sum(axis=1))
        for rows, run in self._flipped_sum:
            noise[rows] += run**2 @ squares - 2 * (left[rows] * (run @ toward)).sum(axis=1)
        return squares * np.maximum(noise, 0).astype(np.float32)

    @cached_property
    def _layer_noise(self) -> np.ndarray:
        """Each row's weighted sum of squares in each layer, about the baseline's mean. L x n."""
        f, squares = self._layers.preferences, self.weights**2
        activity, density = self._baseline.activity, self._baseline.density[:, None]
        # With g = f_i f_j and mean m = g P, (T - m)^2 = (1 - g^2) / 4 + (g - 2 m) T + m^2.
        toward = self._layers.times(np.stack([squares * f, squares * f * activity], axis=1))
        noise = (sum_of_others(squares) - f**2 * sum_of_others(squares * f**2)) / 4
        noise = noise + f * (toward[:, :, 0] - 2 * density * activity * toward[:, :, 1])
        reach = np.square(f * activity)
        noise += density**2 * reach * (squares @ reach)
        return squares * np.maximum(noise, 0)

    @property
    def _layer_correlation(self) -> float:
        """From 0 to 1. Real layers repeat one another's edges, so their noise adds up faster."""
        sizes = self._layer_weights * np.sqrt(self._layer_noise.sum(axis=1))
        apart, together = sizes @ sizes, sizes.sum() ** 2
        return float(np.clip((self._sum_noise.sum() - apart) / (together - apart + TINY), 0, 1))
