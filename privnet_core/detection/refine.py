"""From a rough partition to membership probabilities, by EM with cavity corrections."""

from dataclasses import dataclass

import numpy as np
from scipy.special import rel_entr, softmax

from privnet_core.detection.layers import DebiasedLayers
from privnet_core.detection.parameters import Activity, Affinity, fit_activity, fit_affinity
from privnet_core.detection.tally import Tally, take_tally
from privnet_core.detection.weighting import P, Baseline
from privnet_core.progress import Progress


@dataclass(frozen=True, eq=False)
class Fit:
    """A refined partition."""

    memberships: np.ndarray  # K x n probabilities
    evidence: float  # log of the odds against one community with the same degrees
    mixing: np.ndarray  # K x K: how much of the smaller of two communities might be in the other
    residuals: np.ndarray  # L K x n: what the model leaves of the tally, in standard deviations


def refine(
    layers: DebiasedLayers, baseline: Baseline, memberships: np.ndarray, progress: Progress
) -> Fit:
    """Update B, d and the memberships (K x n) in turn, one pass a step, until they settle."""
    n_communities = len(memberships)
    memberships = heard = memberships.astype(np.float32)
    activity = np.tile(baseline.activity, (layers.n_layers, 1))
    values = np.tile(baseline.density[:, None, None], (1, n_communities, n_communities))
    kept, change = 0.0, np.inf
    for step in range(P["steps"]):
        tally = take_tally(layers, memberships, activity, baseline.density)
        affinity = fit_affinity(tally, memberships, activity, baseline.density, values)
        values = affinity.values
        candidate = fit_activity(tally, memberships, values)
        scores = tally.log_likelihood(values, candidate.values) - candidate.cost
        scores -= _echo(tally, affinity, heard) + _self_fit(affinity, memberships)
        updated = softmax(scores + np.log(_shares(memberships)), axis=0)
        progress((step + 1) / P["steps"], "Refining the communities")
        last_change, change = change, np.abs(updated - memberships).sum(axis=0).mean() / 2
        if P["verbose"]:
            print(step, f"{change:.4f} {1 - updated.max(0).mean():.3f}", _evidence(tally, affinity, candidate, memberships), _shares(updated).T.round(2), P["verbose"](updated.argmax(0)))
        if change < P["tol"]:
            break
        if step > 0:
            kept = min(kept + P["grow"], 0.7) if change > last_change else max(kept, P["damp"])
        heard = kept * heard + (1 - kept) * memberships
        memberships = kept * memberships + (1 - kept) * updated
        activity = kept * activity + (1 - kept) * _mean_activity(candidate, updated)

    expected = tally.reach * (values @ (candidate.values * updated))
    return Fit(
        updated,
        _evidence(tally, affinity, candidate, memberships),
        _mixing(tally),
        ((tally.excess - expected) * np.sqrt(tally.precision(expected))).reshape(-1, layers.n_nodes),
    )


def _mixing(tally: Tally) -> np.ndarray:
    volume = tally.volume.sum(axis=0)
    least = volume.sum() / 1e4  # an empty community counts as mixed with every other
    return np.triu((least - tally.doubt.sum(axis=0)) / (least + np.minimum.outer(volume, volume)), 1)


def _shares(memberships: np.ndarray) -> np.ndarray:
    """The prior, K x 1."""
    sizes = memberships.sum(axis=1, keepdims=True) + P["alpha"]
    return sizes / sizes.sum()


def _mean_activity(candidate: Activity, memberships: np.ndarray) -> np.ndarray:
    """L x n, with mean 1 in each community and layer: B holds the scale, or EM would crawl."""
    weighted = candidate.values * memberships
    scale = (memberships.sum(axis=1) + 1) / (weighted.sum(axis=2) + 1)
    return (scale[:, None] @ weighted)[:, 0]


def _echo(tally: Tally, affinity: Affinity, heard: np.ndarray) -> np.ndarray:
    """Onsager's term, K x n: the part of a node's score that is its own belief coming back.

    Its partners' memberships were computed from the same edges, with the node at `heard`.
    """
    coupling = affinity.information.sum(axis=1) / tally.volume.sum(axis=1, keepdims=True)
    reaction = affinity.values @ tally.doubt @ affinity.values
    returned = reaction @ heard - np.einsum("laa->la", reaction)[:, :, None] / 2
    return np.einsum("li,lai->ai", coupling, returned)


def _self_fit(affinity: Affinity, memberships: np.ndarray) -> np.ndarray:
    """The part of a node's score that comes of B having been fitted to its own edges."""
    variance = 1 / (affinity.data_precision + affinity.prior_precision)
    return (variance @ affinity.information).sum(axis=0) * memberships


def _evidence(
    tally: Tally, affinity: Affinity, candidate: Activity, memberships: np.ndarray
) -> float:
    """The fit's free energy over that of a rank-one B with the same expected degrees."""
    degrees = affinity.values @ tally.volume[:, :, None]
    flat = degrees * degrees.mT / (tally.volume[:, None] @ degrees)
    gain = tally.log_likelihood(affinity.values, candidate.values)
    gain -= tally.log_likelihood(flat, candidate.values)
    gain -= _echo(tally, affinity, memberships) + 0
    coupling = affinity.information.sum(axis=1) / tally.volume.sum(axis=1, keepdims=True)
    reaction = affinity.values @ tally.doubt @ affinity.values
    gain += np.einsum("li,lai->ai", coupling, reaction @ memberships) / 2
    choice = rel_entr(memberships, _shares(memberships)).sum()
    return float((memberships * gain).sum() / 2 - choice - affinity.cost)
