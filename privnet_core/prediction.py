"""The error that the best method reaches on the generator's networks, without drawing one.

This is state evolution (Deshpande, Abbe and Montanari, arXiv 1507.08685, treat two equal groups).
docs/method.md derives it. A person's hidden vector is u = d e_c. All their flipped links together
say as much as one look at it through Gaussian noise, y = Lambda u + sqrt(Lambda) z. The precision
Lambda grows with how well the others are known, which is Q, the mean of E[u | y] E[u | y]'. The
two are updated in turn until they agree.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from privnet_core.support.errors import SettingError
from privnet_core.support.seeds import stream
from privnet_core.support.summary import Summarised

FORECAST_SIGNAL = 1.5  # From this weakest signal up, the likelihood method reaches the prediction.

_N_LEVELS = 10  # This many preferences stand for all. The rest are interpolated.
_HUB_SHARE = 0.1
_MAX_ROUNDS = 30
_ROUND_SAMPLES, _FINAL_SAMPLES = 128, 1024
_ACTIVITY_POINTS, _ACTIVITY_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Summarised):
    """The share of people whom the best method misplaces, and how far the threshold is."""

    error: float
    signal: np.ndarray  # K - 1 ratios, strongest first. A contrast starts to show at 1.
    preferences: np.ndarray  # a few, rising from the most private person's to the most open one's
    errors: np.ndarray  # the error of people with each of those
    splits: dict[str, float]  # `private_error`, `open_error` and so on, as a sweep names them

    @property
    def is_recoverable(self) -> bool:
        """Whether any contrast between communities stands out of the noise."""
        return bool((self.signal >= 1).any())

    @property
    def is_forecast(self) -> bool:
        """Whether to expect this error. Otherwise it is only the best possible."""
        return bool((self.signal >= FORECAST_SIGNAL).all())

    def error_at(self, preference: float | np.ndarray) -> np.ndarray:
        """The error of people with this preference, which is within the scenario's range."""
        return np.exp(np.interp(preference, self.preferences, np.log(self.errors + 1e-12)))

    def _facts(self) -> dict[str, object]:
        signal = ", ".join(f"{ratio:,.2f}" for ratio in self.signal)
        return {"error": f"{self.error:.3f}", "signal": signal or "none"}


def predict_errors(
    affinity: np.ndarray,
    preferences: np.ndarray,
    counts: np.ndarray,
    *,
    imbalance: float = 1.0,
    degree_spread: float = 0.5,
    hub_ratio: float = 1.0,
    mechanism: str = "product",
) -> Prediction:
    """The prediction for `counts[i]` people at `preferences[i]`, under a K x K x L affinity.

    The other arguments are those of `simulate_network`. The result has no `splits`.
    """
    layers = affinity.transpose(2, 0, 1)
    shares = np.geomspace(imbalance, 1, len(affinity))
    shares /= shares.sum()
    people = _People(shares, 1 - degree_spread * (1 + _ACTIVITY_POINTS) / 2)

    # A type is a preference and a scale of activity. Degrees show who is a hub, so that is known.
    levels, level_counts = _levels(preferences, counts)
    scales, scale_shares = [1.0], [1.0]
    if hub_ratio > 1:
        scales, scale_shares = [1.0, 1 / hub_ratio], [_HUB_SHARE, 1 - _HUB_SHARE]
    scale = np.repeat(scales, len(levels))
    sizes = np.outer(scale_shares, level_counts).ravel()
    kept = _kept_shares(np.tile(levels, len(scales)), mechanism)

    # information[l, t, r] is what one pair of types t and r says in layer l.
    densities = layers @ people.mean @ people.mean
    reach = np.outer(scale, scale)
    chance = (1 - kept) / 2 + kept * reach * densities[:, None, None]
    information = (kept * reach) ** 2 / np.maximum(chance * (1 - chance), 1e-9)

    precision = _settled_precision(layers, information * sizes, sizes, people)
    errors = scale_shares @ people.errors(precision).reshape(len(scales), -1)
    errors *= 1 - _luck(len(shares), counts.sum(), np.average(errors, weights=level_counts))
    signal = _signal(layers, information * np.sqrt(np.outer(sizes, sizes)), people)
    by_level = Prediction(math.nan, signal, levels, errors, {})
    error = float(np.average(by_level.error_at(preferences), weights=counts))
    return Prediction(round(error, 9), signal, levels, errors, {})


def _levels(preferences: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A few preferences that stand for all, and how many people each stands for.

    They lie closest at the private end, where the errors are. People between two levels are
    shared out so that the sum of f squared, on which the information depends, stays the same.
    """
    levels = np.unique(preferences)
    if len(levels) > _N_LEVELS:
        places = np.linspace(0, 1, _N_LEVELS) ** 1.7 * (len(levels) - 1)
        levels = levels[np.unique(places.round().astype(int))]
    parts = [np.interp(preferences**2, levels**2, own) for own in np.eye(len(levels))]
    return levels, parts @ counts


def _kept_shares(f: np.ndarray, mechanism: str) -> np.ndarray:
    """For each two preferences, s: their pair is flipped with probability (1 - s) / 2."""
    if mechanism == "product":
        return np.outer(f, f)
    if mechanism == "stricter":
        return np.minimum.outer(f, f) * f.max()
    raise SettingError(f'There is no prediction for {mechanism!r}. Choose "product" or "stricter".')


class _People:
    """Every hidden vector u = d e_c that a person may have, and how likely each is."""

    def __init__(self, shares: np.ndarray, activity: np.ndarray) -> None:
        self.vectors = np.kron(activity[:, None], np.eye(len(shares)))
        self.prior = np.kron(_ACTIVITY_WEIGHTS / 2, shares)
        self.mean = self.prior @ self.vectors
        self.second_moment = self.vectors.T * self.prior @ self.vectors

    def posterior(self, precision: np.ndarray, n_samples: int) -> tuple[np.ndarray, np.ndarray]:
        """The posteriors after sampled looks (types x vectors x looks), and each look's weight."""
        n_vectors, n_communities = self.vectors.shape
        whose, noise = _looks(n_vectors, n_communities, n_samples)
        ridge = 1e-9 * (1 + precision.max()) * np.eye(n_communities)
        points = self.vectors @ np.linalg.cholesky(precision + ridge)
        gaps = np.square(points[:, :, None] - points[:, None]).sum(axis=3)
        without_noise = (np.log(self.prior)[:, None] - gaps / 2).astype(np.float32)
        scores = points.astype(np.float32) @ noise
        scores += np.repeat(without_noise, len(whose) // n_vectors, axis=2)
        scores -= scores.max(axis=1, keepdims=True)
        likelihood = np.exp(np.maximum(scores, -40, out=scores), out=scores)
        likelihood /= likelihood.sum(axis=1, keepdims=True)
        return likelihood, self.prior[whose] * n_vectors / len(whose)

    def overlap(self, precision: np.ndarray) -> np.ndarray:
        """Q for each type."""
        posterior, weights = self.posterior(precision, _ROUND_SAMPLES)
        estimates = self.vectors.T @ posterior
        return estimates * weights @ estimates.transpose(0, 2, 1)

    def errors(self, precision: np.ndarray) -> np.ndarray:
        """For each type, the chance that the likeliest community is the wrong one."""
        posterior, weights = self.posterior(precision, _FINAL_SAMPLES)
        by_community = posterior.reshape(len(precision), -1, len(self.mean), len(weights)).sum(1)
        return np.maximum(1 - by_community.max(axis=1), 0) @ weights


@lru_cache(maxsize=16)
def _looks(n_vectors: int, n_communities: int, n_samples: int) -> tuple[np.ndarray, np.ndarray]:
    """Fixed samples: the true vector of each look, and its noise z as a column.

    The noise comes in opposite pairs and has exactly unit covariance, so that few samples do.
    """
    n_pairs = math.ceil(n_samples / n_vectors / 2)
    drawn = stream(0, "prediction").standard_normal((n_vectors * n_pairs, n_communities))
    noise = np.linalg.qr(drawn).Q * math.sqrt(len(drawn))
    noise = np.stack([noise, -noise], axis=1).reshape(-1, n_communities)
    return np.arange(n_vectors).repeat(2 * n_pairs), noise.T.astype(np.float32)


def _settled_precision(
    layers: np.ndarray, information: np.ndarray, sizes: np.ndarray, people: _People
) -> np.ndarray:
    """Lambda for each type, where it agrees with Q. `information` is summed over people."""
    overlap = np.tile(people.second_moment, (len(sizes), 1, 1))
    for _ in range(_MAX_ROUNDS):
        seen = (information @ overlap.reshape(len(sizes), -1)).reshape(-1, *overlap.shape)
        precision = (layers[:, None] @ seen @ layers[:, None]).sum(axis=0)
        previous, overlap = overlap, people.overlap(precision)
        if np.abs(overlap - previous).max() < 0.002 * people.second_moment.max():
            break
    return precision


def _signal(layers: np.ndarray, information: np.ndarray, people: _People) -> np.ndarray:
    """By how much one round multiplies a faint trace of each contrast between communities."""
    spread = np.sqrt(people.second_moment)
    blocks = spread @ layers @ spread
    gains = np.linalg.eigvalsh(information)[:, -1]
    ratios = np.linalg.eigvalsh(np.tensordot(gains, blocks @ blocks, axes=1))
    return np.maximum(ratios[-2::-1], 0)  # The largest belongs to the degrees.


def _luck(n_communities: int, n_people: float, error: float) -> float:
    """The share of the errors that the best pairing of labels with communities undoes by luck."""
    if n_communities == 1:
        return 0.0
    guessing = 1 - 1 / n_communities
    lucky = math.sqrt(math.lgamma(n_communities + 1) * (n_communities - 1) / n_people)
    lucky /= n_communities
    right = max(guessing - error, 0)
    return min((math.hypot(right, lucky) - right) / guessing * error / guessing, 1)
