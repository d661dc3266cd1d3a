"""The block model's best fit, with K given or free."""

from functools import lru_cache, partial

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.likelihood import constants, misfit
from privnet_core.detection.likelihood.refine import Fit, refine
from privnet_core.detection.likelihood.regroup import joined, split
from privnet_core.detection.spectra import WeightedViews
from privnet_core.detection.weighting import fit_baseline
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress


class Search:
    """Fits to one flipped network, which share its weights and spectra."""

    def __init__(self, flipped: FlippedNetwork, rng: np.random.Generator, progress: Progress):
        self.layers, self.rng = DebiasedLayers(flipped), rng
        self.baseline = baseline = fit_baseline(self.layers)
        self.views = WeightedViews(self.layers, baseline, rng, progress)
        self.refine = partial(refine, self.layers, baseline, progress)
        # A clear start settles before its activities have, which would understate its evidence.
        self.trial = partial(self.refine, min_steps=4, max_steps=constants.TRIAL_STEPS)
        self.excesses = lru_cache(2)(partial(misfit.excesses, self.layers))
        self.margin = constants.STRONG_EVIDENCE + self.layers.n_nodes / constants.NODES_PER_NAT
        # From 0 for a node whose edges say nothing, to 1.
        self.sure = -np.expm1(-baseline.information * baseline.activity / 2)

    def start(self, count: int, view: str = "summed", *, has_surplus: bool = False) -> np.ndarray:
        """K x n memberships, from K-medians on as many eigenvectors. The unsure start undecided."""
        spectrum = self.views.spectrum(view, count)
        # With a surplus the later vectors are mostly noise, so each counts by its value.
        embedding = spectrum.vectors * (spectrum.values.clip(0) if has_surplus else 1)
        say = self.views.weights * self.layers.preferences
        labels = k_medians(unit_rows(embedding[:, :count]), count, self.rng, say, restarts=10)
        return np.eye(count)[:, labels] * self.sure + (1 - self.sure) / count

    def with_surplus(self, least: int, view: str = "summed", *, is_slight: bool = False) -> Fit:
        """A quick fit with about twice too many communities, or half as many again."""
        extra = max(least // 2, 4) if is_slight else min(least + 4, constants.MOST_EXTRA)
        count = max(min(least + extra, MAX_COMMUNITIES + 6, self.layers.n_nodes // 3), least, 2)
        return self.refine(self.start(count, view, has_surplus=True), max_steps=constants.FEW_STEPS)

    def best(self, count: int) -> Fit:
        """The likeliest fit found. One with a community to spare may have missed another."""
        best = self._regrouped(self.refine(self.start(count, self.views.strongest)))
        if len(joined(best)) < count or max(self.views.n_signals, 1) < min(count, 2):
            other = self.refine(self.start(count, "squared"))
            best = self._regrouped(other) if other.gain > best.gain + self.margin else best
        # Where people are placed clearly, a spare community is a trap and no sign of faintness.
        if best.clarity() > constants.CLEARLY_PLACED and len(joined(best)) < count:
            start = joined(self.with_surplus(count, is_slight=True), least=count, most=count)
            best = max(best, self.refine(start), key=lambda fit: fit.gain)
        return best

    def _regrouped(self, best: Fit) -> Fit:
        """Join the spare communities and split as many others, while that clearly gains."""
        count = best.n_communities
        while len(fewer := joined(best, least=count - count // 2)) < count:
            steps = constants.TRIAL_STEPS if best.is_convincing else 2
            other = self.trial(split(best, fewer, count, self.rng), max_steps=steps)
            if other.gain < best.gain + self.margin:
                break
            best = other
        return best

    def grown(self, best: Fit, view: str, *, by_many: bool) -> Fit | None:
        """A fit with more communities and clearly more evidence, if one can be found.

        It tries a fresh start and a split for one more, after a pruned surplus if `by_many`.
        """
        more = best.n_communities + 1

        def pruned() -> Fit:
            fit = self.with_surplus(best.n_communities, view)
            while len(fewer := joined(fit, least=more, most=MAX_COMMUNITIES)) < fit.n_communities:
                fit = self.trial(fewer)
            return fit

        moves = [
            lambda: self.trial(self.start(more, view)),
            lambda: self.trial(split(best, best.memberships, more, self.rng), max_steps=4),
        ]
        if more > min(MAX_COMMUNITIES, self.layers.n_nodes // 2):
            return None
        if by_many:
            moves.insert(0, pruned)
        for move in moves:
            fit = move()
            is_more = (fit.memberships.sum(axis=1) > constants.LEAST_MEMBERS).sum() >= more
            is_better = is_more and fit.evidence > best.evidence + self.margin
            # The halves of a split by activity look alike. Blends of many communities differ only
            # a little more, but parting them gains much.
            is_leap = fit.evidence > (1 + constants.LEAP) * best.evidence > 0
            least = constants.LEAST_DIFFERENCE / (2 if is_leap else 1)
            if is_better and misfit.least_difference(fit) > least:
                return fit
        return None

    def with_private_apart(self, best: Fit, *, one_more: bool = False) -> Fit:
        """The better of `best` and a fit in which the most private have communities of their own.

        A community that goes private together is too faint for an eigenvalue. But preferences are
        public, so the prior may depend on them, as on node metadata in Newman and Clauset (2016).
        """
        f, count = self.layers.preferences, best.n_communities + one_more
        levels = np.unique(f)
        gaps = np.diff(np.log(levels + 0.1))
        if not (1 < count <= MAX_COMMUNITIES and (gaps > constants.PREFERENCE_GAP).any()):
            return best
        is_private = f <= levels[gaps.argmax()]
        n_own = 1 if one_more else int(np.clip(round(count * is_private.mean()), 1, count - 1))
        inside = (np.arange(count) >= count - n_own)[:, None] == is_private
        others = best.memberships if one_more else self.start(count - n_own, self.views.strongest)
        start = np.vstack([others, self.rng.dirichlet(np.ones(n_own), len(f)).T]) * inside
        fit = self.trial(start, allowed=np.where(inside, 1, is_private / 100).astype(np.float32))
        # Either their edges agree, or the open are placed too clearly to hide another community.
        is_clear = fit.clarity(~is_private) > constants.CLEARLY_PLACED
        is_plausible = fit.gain > best.gain + self.margin or is_clear
        is_better = fit.evidence > best.evidence + 2 * self.margin * one_more
        return fit if is_better and is_plausible and not any(self.excesses(fit)) else best
