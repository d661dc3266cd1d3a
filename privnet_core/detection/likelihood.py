"""Detection that weighs each entry by its noise: spectral starts, refined under the model."""

import numpy as np

from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.refine import Fit, refine
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.tucker import tucker_embedding
from privnet_core.detection.weighting import P, TINY, fit_baseline
from privnet_core.mechanism import FlippedNetwork
from privnet_core.progress import Progress


def detect_by_likelihood(
    flipped: FlippedNetwork, n_communities: int, rng: np.random.Generator, progress: Progress
) -> Detection:
    layers = DebiasedLayers(flipped)
    baseline = fit_baseline(layers)
    views = WeightedViews(layers, baseline)
    weights = (views.weights * layers.preferences * baseline.activity) ** P["kw"] + 1e-9
    sure = 1 - np.exp(-P["soft"] * baseline.information * baseline.activity)
    best, signals = None, 0
    for v in P["views"]:
        if v == "t":
            vectors = tucker_embedding(layers, n_communities, rng)
        else:
            spectrum = (views.summed if v == "s" else views.squared)(n_communities, rng, progress)
            signals = max(signals, spectrum.n_signals)
            vectors = spectrum.vectors
        labels = k_medians(unit_rows(vectors), n_communities, rng, weights)
        fit = refine(layers, baseline, np.eye(n_communities)[:, labels] * sure + (1 - sure) / n_communities, progress)
        if P["verbose"]: print("#", v, fit.evidence, fit.mixing.max())
        if best is None or fit.evidence > best.evidence:
            best = fit
        if best.mixing.max() < P["pure"] and best.evidence > 0 and not P["always"]:
            break
    for _ in range(P["moves"]):
        if best.evidence < 0 or (best.mixing.max() < P["pure"] and not P["always"]):
            break
        fit = refine(layers, baseline, _regrouped(best), progress)
        if P["verbose"]: print("# move", fit.evidence, fit.mixing.max())
        if fit.evidence <= best.evidence + 1:
            break
        best = fit
    P["last"] = best.evidence, signals, best.mixing.max()
    return Detection("likelihood", best.memberships.argmax(0), vectors, best.memberships.T.astype(float), signals > 1 or best.evidence > 0)


def _regrouped(fit: Fit) -> np.ndarray:
    memberships = fit.memberships + 1e-9
    joined, spare = np.unravel_index(fit.mixing.argmax(), fit.mixing.shape)
    memberships[joined] += memberships[spare]
    options = []
    for a, members in enumerate(memberships):
        if a == spare or (a == joined and P['excl'] and len(memberships) > 2):
            continue
        size = members.sum()
        centred = fit.residuals - (fit.residuals @ members / size)[:, None]
        values, vectors = np.linalg.eigh((centred * members) @ centred.T)
        noise = values.sum() / len(values) / size * (np.sqrt(size) + np.sqrt(len(values))) ** 2
        position = vectors[:, -1] @ centred
        options.append((values[-1] - noise, a, position))
    _, a, position = max(options, key=lambda option: option[0])
    members = memberships[a].copy()
    position *= np.sign(members @ position**3)
    leaving = position > 0
    for _ in range(10):
        cut = sum((members * side) @ position / (members @ side + TINY) for side in (leaving, ~leaving)) / 2
        leaving = position > cut
    memberships[spare], memberships[a] = members * leaving, members * ~leaving
    return memberships
