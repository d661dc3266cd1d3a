"""How many communities a flipped network shows."""

from dataclasses import dataclass

import numpy as np

from privnet_core.checks import whole_number
from privnet_core.detection.eigen import leading_eigenpairs, random_block
from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.weighting import fit_baseline
from privnet_core.limits import MAX_COMMUNITIES
from privnet_core.mechanism import FlippedNetwork
from privnet_core.progress import Progress, part_of, silent
from privnet_core.seeds import stream

_PAST_THE_BOUND = 5


@dataclass(frozen=True, eq=False)
class Elbow:
    """An estimate of K, with the paper's curve and the one that decided."""

    n_communities: int  # how many strengths pass the threshold, from 1 to the upper bound
    singular_values: np.ndarray  # of the debiased mode-1 unfolding, falling
    strengths: np.ndarray  # as many noise-weighted eigenvalues, falling; noise ends near 1
    threshold: float


def estimate_communities(
    flipped: FlippedNetwork, max_communities: int = 15, *, progress: Progress = silent
) -> Elbow:
    """Count the communities that stand above the noise, up to `max_communities` (1 to 50)."""
    max_communities = whole_number("max_communities", max_communities, 1, MAX_COMMUNITIES)
    layers, rng = DebiasedLayers(flipped), stream(0, "elbow")
    count = min(max_communities + _PAST_THE_BOUND, layers.n_nodes)
    views = WeightedViews(layers, fit_baseline(layers))
    spectra = views.summed(count, rng, silent), views.squared(count, rng, part_of(progress, 0, 0.5))
    best = max(spectra, key=lambda spectrum: spectrum.n_signals)
    squares, _ = leading_eigenpairs(
        layers.gram_times,
        random_block(layers.n_nodes, count + 4, rng),
        count,
        max_steps=8,
        progress=part_of(progress, 0.5, 1),
        step="Finding the singular values",
    )
    n_communities = min(max(best.n_signals, 1), max_communities)
    return Elbow(
        n_communities,
        np.sqrt(squares.clip(0), dtype=float),
        best.values.astype(float),
        best.threshold,
    )
