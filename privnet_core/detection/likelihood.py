"""Detection that weighs each entry by its noise: a spectral start, refined under the model."""

from itertools import pairwise

import numpy as np

from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.refine import refine
from privnet_core.detection.regroup import regrouped
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.weighting import TINY, Baseline, fit_baseline
from privnet_core.mechanism import FlippedNetwork
from privnet_core.progress import Progress, part_of

_MAX_REGROUPINGS = 3
_STRONG_EVIDENCE = 5  # log odds: about 150 to 1


def detect_by_likelihood(
    flipped: FlippedNetwork, n_communities: int, rng: np.random.Generator, progress: Progress
) -> Detection:
    """Refine one start. Try others only while two communities remain hard to tell apart."""
    layers = DebiasedLayers(flipped)
    baseline = fit_baseline(layers)
    views = WeightedViews(layers, baseline)
    reliability = views.weights * layers.preferences
    count = min(max(n_communities, 2), layers.n_nodes)  # the second value shows any structure

    tried, n_signals = [], 0
    for view, start, end in (views.summed, 0, 0.6), (views.squared, 0.6, 0.85):
        part = part_of(progress, start, end)
        spectrum = view(count, rng, part_of(part, 0, 0.5))
        n_signals = max(n_signals, spectrum.n_signals)
        embedding = spectrum.vectors[:, :n_communities]
        labels = k_medians(unit_rows(embedding), n_communities, rng, reliability)
        memberships = _softened(labels, n_communities, baseline)
        fit = refine(layers, baseline, memberships, part_of(part, 0.5, 1))
        tried.append((fit, embedding, memberships))
        if fit.is_distinct and fit.evidence > _STRONG_EVIDENCE:
            break
    best, embedding, rough = max(tried, key=lambda attempt: attempt[0].evidence)

    marks = np.linspace(0.85, 1, _MAX_REGROUPINGS + 1)
    for start, end in pairwise(marks):
        if best.is_distinct or best.evidence < _STRONG_EVIDENCE:
            break
        fit = refine(layers, baseline, regrouped(best, rng), part_of(progress, start, end))
        if fit.evidence < best.evidence + 1:
            break
        best = fit

    probabilities = best.memberships.T.astype(float)
    if best.evidence < _STRONG_EVIDENCE:
        # With nothing to go on EM flattens to the prior, and the largest share would take every
        # label. Sizes are unknown here, so even them out and let the start break the ties.
        probabilities *= (1 + rough.T / 10) / (probabilities.mean(axis=0) + TINY)
    probabilities /= probabilities.sum(axis=1, keepdims=True)
    return Detection(
        "likelihood",
        probabilities.argmax(axis=1),
        embedding.astype(float),
        probabilities,
        n_signals > 1 or best.evidence > _STRONG_EVIDENCE,
    )


def _softened(labels: np.ndarray, n_communities: int, baseline: Baseline) -> np.ndarray:
    """Labels as K x n memberships, left even for nodes whose edges say next to nothing."""
    sure = -np.expm1(-baseline.information * baseline.activity / 2)
    return np.eye(n_communities)[:, labels] * sure + (1 - sure) / n_communities
