"""From a rough partition to membership probabilities, by EM with cavity corrections."""

from dataclasses import dataclass

import numpy as np
from scipy.special import rel_entr, softmax, xlogy

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.activity import fit_activity_prior
from privnet_core.detection.likelihood.affinity import Affinity, fit_affinity
from privnet_core.detection.likelihood.tally import Tally, take_tally
from privnet_core.detection.weighting import TINY, Baseline
from privnet_core.support.progress import Progress


@dataclass(frozen=True, eq=False)
class Fit:
    """A refined partition."""

    memberships: np.ndarray  # K x n probabilities
    scores: np.ndarray  # K x n: the log-likelihood of each node's edges in each community
    activity: np.ndarray  # L x n
    affinity: Affinity
    gain: float  # log-likelihood over a single community, with memberships integrated out
    residuals: np.ndarray  # L K x n: what the model leaves of the tally, in standard deviations
    by_preference: bool  # its prior kept the most private apart

    @property
    def n_communities(self) -> int:
        return len(self.memberships)

    @property
    def evidence(self) -> float:
        """Log odds against a single community."""
        return self.gain - float(np.triu(self.affinity.cost).sum())

    @property
    def is_convincing(self) -> bool:
        return self.evidence > constants.STRONG_EVIDENCE

    def clarity(self, nodes: np.ndarray | slice = slice(None)) -> float:
        """The mean probability of these nodes' likeliest communities."""
        return float(self.memberships.max(axis=0)[nodes].mean())


def refine(
    layers: DebiasedLayers,
    baseline: Baseline,
    progress: Progress,
    memberships: np.ndarray,
    *,
    min_steps: int = 1,
    max_steps: int = constants.MAX_STEPS,
    inward: bool = False,
    allowed: np.ndarray | None = None,
) -> Fit:
    """Update B, d and the memberships (K x n) in turn, one pass a step, until they settle.

    `allowed` multiplies each node's prior. `inward` is as in `fit_affinity`.
    """
    n_communities = len(memberships)
    memberships = heard = memberships.astype(np.float32)
    activity = np.tile(baseline.activity, (layers.n_layers, 1))
    values = np.tile(baseline.density[:, None, None], (1, n_communities, n_communities))
    for step in range(1, max_steps + 1):
        tally = take_tally(layers, memberships, activity, baseline.density)
        affinity = fit_affinity(tally, baseline, values, inward=inward)
        values, nodes = affinity.values, _NodeFits(tally, affinity)
        scores = nodes.for_all(nodes.log_likelihood - nodes.cost)
        scores -= _echo(tally, affinity, heard)
        # B was fitted to a node's own edges too, which flatters the community that it is in.
        flattery = (affinity.variance @ affinity.information).sum(axis=0) * memberships
        prior = memberships.sum(axis=1, keepdims=True) + constants.PRIOR_MEMBERS
        prior = prior if allowed is None else prior * allowed
        updated = softmax(scores - flattery + xlogy(np.float32(1), prior), axis=0)

        progress(step / max_steps, "Refining the communities")
        change = np.abs(updated - memberships).sum(axis=0).mean() / 2
        if change < constants.SETTLED and step >= min_steps:
            break
        damping = constants.DAMPING * (step > 1)
        heard = damping * heard + (1 - damping) * memberships
        memberships = damping * memberships + (1 - damping) * updated
        activity = damping * activity + (1 - damping) * nodes.mean_activity(updated)

    gain = nodes.gain() - float(rel_entr(tally.memberships, prior / prior.sum(axis=0)).sum())
    expected = tally.reach * nodes.mean(nodes.activity, updated)[:, None] * (values @ updated)
    residuals = np.vstack((tally.excess - expected) * np.sqrt(tally.precision(expected)))
    return Fit(updated, scores, tally.activity, affinity, gain, residuals, allowed is not None)


class _NodeFits:
    """Each node's activity and log-likelihood in the few communities that it may be in.

    The exact likelihood costs K logarithms a node, layer and community. Rough scores pick a
    shortlist, so that the work grows with K and not with its square.
    """

    def __init__(self, tally: Tally, affinity: Affinity) -> None:
        self.tally, self.affinity = tally, affinity
        rough = affinity.rough_scores
        self.shortlist = np.arange(len(rough))[:, None]
        if len(rough) > constants.SHORTLIST:
            rank = np.where(tally.memberships == tally.memberships.max(axis=0), np.inf, rough)
            self.shortlist = np.argsort(-rank, axis=0)[: constants.SHORTLIST]
        degrees = tally.degrees(affinity.values, self.shortlist)
        self.prior = fit_activity_prior(*(self.mean(d, tally.memberships) for d in degrees))
        self.activity, self.cost = self.prior.fit(*degrees)
        self.log_likelihood = tally.log_likelihood(affinity.values, self.shortlist, self.activity)

    def for_all(self, listed: np.ndarray, scale: float = 1) -> np.ndarray:
        """K x n from C x n: the unlisted trail the worst listed as their rough scores do."""
        rough = self.affinity.rough_scores
        if len(listed) == len(rough):
            return listed
        behind = (rough - self._listed(rough)[-1]).clip(max=0)
        scores = listed[-1] + scale * behind
        np.put_along_axis(scores, self.shortlist, listed, axis=0)
        return scores

    def mean_activity(self, memberships: np.ndarray) -> np.ndarray:
        """L x n, averaging 1 in each community and layer: B holds the scale, or EM would crawl."""
        activity = self.mean(self.activity, memberships)
        scale = (memberships.sum(axis=1) + 1) / (activity @ memberships.T + 1)
        return activity * (scale @ memberships)

    def gain(self) -> float:
        """The expected log-likelihood, less that of one community, by way of a rank-one B."""
        tally, values = self.tally, self.affinity.values
        degrees = values @ tally.volume[:, :, None]
        rank_one = degrees * degrees.mT / (tally.volume[:, None] @ degrees)
        single, only = degrees / tally.volume.sum(axis=1)[:, None, None], np.zeros((1, 1), int)
        activity, cost = self.prior.fit(*tally.degrees(single, only))

        by_degrees = tally.log_likelihood(rank_one, self.shortlist, self.activity)
        node_gain = by_degrees - self.cost - tally.log_likelihood(single, only, activity) + cost
        pair_gain = (self.log_likelihood - by_degrees) / 2  # two rows see each pair
        gain = self.for_all(node_gain + pair_gain, 0.5)
        gain -= _echo(tally, self.affinity, tally.memberships / 2) / 2
        return float((tally.memberships * gain).sum())

    def _listed(self, values: np.ndarray) -> np.ndarray:
        return values[self.shortlist, np.arange(values.shape[1])]

    def mean(self, values: np.ndarray, memberships: np.ndarray) -> np.ndarray:
        """L x n from L x C x n: the mean over each node's shortlist."""
        weights = self._listed(memberships) + TINY
        return np.einsum("lci,ci->li", values, weights / weights.sum(axis=0))


def _echo(tally: Tally, affinity: Affinity, heard: np.ndarray) -> np.ndarray:
    """Onsager's term, K x n: the part of a node's score that is its own belief coming back.

    Its partners' memberships were computed from the same edges, with the node at `heard`. The
    correction is that of Thouless, Anderson and Palmer (1977).
    """
    coupling = affinity.information.sum(axis=1) / tally.volume.sum(axis=1, keepdims=True)
    reaction = affinity.pull @ tally.covariance @ affinity.values
    returned = reaction @ heard - reaction.diagonal(axis1=1, axis2=2)[:, :, None] / 2
    return np.einsum("li,lai->ai", coupling, returned)
