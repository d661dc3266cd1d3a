"""How many communities a flipped network shows: the paper's elbow, and the suggested K."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.eigen import leading_eigenpairs, random_block
from privnet_core.detection.likelihood.levels import detect_levels
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.threads import one_blas_thread
from privnet_core.detection.weighting import fit_baseline
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.checks import whole_number
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, by_passes, silent
from privnet_core.support.seeds import stream
from privnet_core.support.summary import Summarised

_PAST_THE_BOUND = 5  # values shown beyond kappa, as in the paper's figure
_PAPERS_BOUND = 15
_MAX_DENSE_NODES = 600  # up to here exact singular values are quicker than Lanczos


@dataclass(frozen=True, eq=False, repr=False)
class Strengths:
    """The noise-weighted curve, which needs no communities fitted."""

    strengths: np.ndarray  # noise-weighted eigenvalues, falling; noise ends near 1
    threshold: float  # noise stays below this
    n_above_noise: int  # how many strengths pass it, from 1 to the upper bound


@dataclass(frozen=True, eq=False, repr=False)
class Elbow(Strengths, Summarised):
    """The suggested K, beside the paper's curve and the count that a noise-weighted one gives."""

    n_communities: int  # as `detect` chooses, up to the upper bound
    _curve: np.ndarray | Callable[[], np.ndarray]
    reached_cap: bool  # there may be more communities than the upper bound
    found: Detection  # what `detect` gives by "likelihood" when not told K

    @property
    def singular_values(self) -> np.ndarray:
        """The paper's curve, with as many values as `strengths`.

        The suggested K does not need it, so it is computed on first use, and the flipped network
        is held until then.
        """
        curve = self._curve
        if callable(curve):
            object.__setattr__(self, "_curve", curve := curve())
        return curve

    def _facts(self) -> dict[str, object]:
        return {
            "suggested K": self.n_communities,
            "above the noise": self.n_above_noise,
            "strengths": ", ".join(f"{value:.3g}" for value in self.strengths[:5]),
        }


@one_blas_thread()
def estimate_communities(
    flipped: FlippedNetwork, max_communities: int | None = None, *, progress: Progress = silent
) -> Elbow:
    """The number of communities that `detect` chooses when not told, and the elbow.

    Args:
        max_communities: 1 to 50; the paper's upper bound kappa, which also sets how many values
            are returned. None is 50, with at least 20 values.

    Returns:
        `n_communities`; the paper's `singular_values`; and the noise-weighted `strengths`, of which
        `n_above_noise` pass the `threshold`.

    >>> flipped = pn.flip(pn.simulate_network(n_nodes=120, n_communities=3), [0.9] * 120, seed=0)
    >>> pn.estimate_communities(flipped).n_communities
    3
    """
    bound = MAX_COMMUNITIES
    if max_communities is not None:
        bound = whole_number("max_communities", max_communities, 1, MAX_COMMUNITIES)
    found, strengths = detect_levels(flipped, progress)
    spectrum = strengths(0)
    n_above_noise = min(max(spectrum.n_signals, 1), bound)
    shown = max(_PAPERS_BOUND, found.n_communities, n_above_noise)
    count = (shown if max_communities is None else bound) + _PAST_THE_BOUND
    elbow = Elbow(
        n_communities=min(found.n_communities, bound),
        _curve=partial(singular_values, flipped, count),
        strengths=strengths(count).values[:count].astype(float),
        threshold=spectrum.threshold,
        n_above_noise=n_above_noise,
        reached_cap=found.reached_cap or found.n_communities > bound,
        found=found,
    )
    progress(1, "Communities counted")
    return elbow


@one_blas_thread()
def weighted_strengths(flipped: FlippedNetwork, *, progress: Progress = silent) -> Strengths:
    """The first 20 or more strengths of `estimate_communities`, at a fraction of its cost."""
    layers = DebiasedLayers(flipped)
    views = WeightedViews(
        layers, fit_baseline(layers), stream(0, "levels"), by_passes(progress, 20)
    )
    _, spectrum = views.down_to_the_noise()
    count = min(max(spectrum.n_signals, 1), MAX_COMMUNITIES)
    return Strengths(spectrum.values.astype(float), spectrum.threshold, count)


@one_blas_thread()
def singular_values(
    flipped: FlippedNetwork, count: int = 20, *, progress: Progress = silent
) -> np.ndarray:
    """The paper's curve: the leading singular values of the debiased mode-1 unfolding, falling."""
    layers = DebiasedLayers(flipped)
    count = min(whole_number("count", count, 1), layers.n_nodes)
    if layers.n_nodes <= _MAX_DENSE_NODES:
        gram = sum(layer @ layer.T for layer in layers.as_floats())
        squares = np.linalg.eigvalsh(gram)[::-1][:count]
    else:
        start = random_block(layers.n_nodes, count + 4, stream(0, "elbow"))
        step = "Finding the singular values"
        squares, _ = leading_eigenpairs(
            layers.gram_times, start, count, max_steps=8, progress=progress, step=step
        )
    return np.sqrt(squares.clip(0), dtype=float)
