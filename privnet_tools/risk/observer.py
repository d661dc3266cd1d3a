"""An observer who guesses true edges from a release alone. No true edge ever reaches it."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from privnet_core.budgets import edge_epsilon
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.progress import Progress, silent
from privnet_tools.risk.clues import Clues
from privnet_tools.risk.entries import Entries, balanced_sample, class_sizes

_TRAINING_ENTRIES = 8_000  # of each kind
# Before any data, a clue one standard deviation up is taken to add about this to the log-odds.
_USUAL_WEIGHT, _WEIGHT_SPREAD = 0.2, 0.5
_CERTAIN = 1000  # log-odds that outrank any clue, for entries that are never flipped


class Observer:
    """Weighs the clues by how well they predict the flipped entries, allowing for the flips."""

    def __init__(
        self,
        flipped: FlippedNetwork,
        memberships: np.ndarray,
        rng: np.random.Generator,
        progress: Progress = silent,
    ) -> None:
        """`memberships` are the community probabilities detected in `flipped`, n x K."""
        self._flipped, self._clues = flipped, Clues(flipped, memberships)
        entries = balanced_sample(flipped.network, _TRAINING_ENTRIES, rng)
        clues = self._clues.about(entries, progress)
        shown = entries.read(flipped.network)
        scales = np.maximum(clues.std(axis=0), 1e-6)
        sampled = (np.bincount(shown, minlength=2) + 1) / (class_sizes(flipped.network) + 1)
        fitted = _fit(
            np.column_stack([np.ones(len(clues)), clues / scales]),
            logit(self._clues.densities[entries.layer]),
            shown,
            entries.strengths(flipped.preferences),
            oversampling=sampled[1] / sampled[0],
        )
        self._intercept, self._weights = fitted[0], fitted[1:] / scales

    def hunch(self, entries: Entries, progress: Progress = silent) -> np.ndarray:
        """The log-odds of a true edge, from everything but the entry itself."""
        base = logit(self._clues.densities[entries.layer]) + self._intercept
        return base + self._clues.about(entries, progress) @ self._weights

    def log_odds(self, entries: Entries, progress: Progress = silent) -> np.ndarray:
        """The hunch after seeing the flipped entry, which moves it by that entry's budget."""
        budgets = edge_epsilon(entries.strengths(self._flipped.preferences), 1)
        signs = np.where(entries.read(self._flipped.network), 1, -1)
        return self.hunch(entries, progress) + signs * np.minimum(budgets, _CERTAIN)


def _fit(
    design: np.ndarray,
    offset: np.ndarray,
    shown: np.ndarray,
    strength: np.ndarray,
    oversampling: float,
) -> np.ndarray:
    """Logistic regression through the flips: P(shown) = (1 - strength) / 2 + strength P(edge).

    Shown edges were sampled `oversampling` times as readily as the rest, which scales their odds.
    """
    usual = np.r_[0, np.full(design.shape[1] - 1, _USUAL_WEIGHT)]
    precision = np.r_[0.1, np.full(design.shape[1] - 1, _WEIGHT_SPREAD**-2)]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        edge = expit(offset + design @ weights)
        chance = np.clip((1 - strength) / 2 + strength * edge, 1e-12, 1 - 1e-12)
        odds = logit(chance) + np.log(oversampling)
        slope = (expit(odds) - shown) * strength * edge * (1 - edge) / (chance * (1 - chance))
        misfit = np.logaddexp(0, np.where(shown, -odds, odds)).sum()
        pull = precision * (weights - usual)
        return misfit + pull @ (weights - usual) / 2, slope @ design + pull

    bounds = [(None, None)] + [(0, None)] * (design.shape[1] - 1)
    return minimize(loss, usual, jac=True, method="L-BFGS-B", bounds=bounds).x
