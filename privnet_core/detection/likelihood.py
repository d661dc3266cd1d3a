"""Detection that weighs each entry by its noise."""

import numpy as np

from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.weighting import fit_baseline
from privnet_core.mechanism import FlippedNetwork
from privnet_core.progress import Progress


def detect_by_likelihood(
    flipped: FlippedNetwork, n_communities: int, rng: np.random.Generator, progress: Progress
) -> Detection:
    layers = DebiasedLayers(flipped)
    views = WeightedViews(layers, fit_baseline(layers))
    spectrum = views.summed(n_communities, rng, progress)
    labels = k_medians(unit_rows(spectrum.vectors), n_communities, rng, views.weights)
    probabilities = np.eye(n_communities)[labels]
    return Detection("likelihood", labels, spectrum.vectors, probabilities, spectrum.n_signals > 1)
