"""The error that the best method reaches on the generator's networks, without drawing one.

This is state evolution (Deshpande, Abbe and Montanari, arXiv 1507.08685, treat two equal groups).
docs/method.md derives it. A person's hidden vector is u = d e_c. All their flipped links together
say as much as one look at it through Gaussian noise, y = Lambda u + sqrt(Lambda) z. The precision
Lambda grows with how well the others are known, which is Q, the mean of E[u | y] E[u | y]'. The
two are updated in turn until they agree. That holds for endless people and a known B, so
`_usable_share` and `_luck` correct it for a network of finite size.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from privnet_core.support.errors import SettingError
from privnet_core.support.seeds import stream
from privnet_core.support.summary import Summarised

_FORECAST_SIGNAL = 1.5  # From this weakest signal up, the likelihood method reaches the prediction.

_N_BINS = 7  # People are binned by preference while Q settles.
_N_LEVELS = 8  # The error is computed at this many preferences, and interpolated between them.
_MAX_ROUNDS = 30
_ROUND_SAMPLES, _FINAL_SAMPLES = 128, 1024
_ACTIVITY_POINTS, _ACTIVITY_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Summarised):
    """The share of people whom the best method misplaces, and how far the threshold is."""

    error: float
    signal: np.ndarray  # K - 1 ratios, strongest first. A contrast starts to show at 1.
    is_forecast: bool  # whether to expect this error; otherwise it is only the best possible
    preferences: np.ndarray  # a few, rising from the most private person's to the most open one's
    errors: np.ndarray  # the error of people with each of those
    splits: dict[str, float]  # `private_error`, `open_error` and so on, as a sweep names them

    @property
    def is_recoverable(self) -> bool:
        """Whether any contrast between communities stands out of the noise."""
        return bool((self.signal >= 1).any())

    def error_at(self, preference: float | np.ndarray) -> np.ndarray:
        """The error of people with this preference, which is within the scenario's range."""
        # An error is a Gaussian tail, so its quantile is nearly a straight line in the preference.
        quantiles = ndtri(np.maximum(self.errors, 1e-12))
        return ndtr(np.interp(preference, self.preferences, quantiles)).round(9)

    def _facts(self) -> dict[str, object]:
        signal = ", ".join(f"{ratio:,.2f}" for ratio in self.signal)
        return {"error": f"{self.error:.3f}", "signal": signal or "none"}


@dataclass(frozen=True, eq=False)
class Crowd:
    """Kinds of people. A row has one kind for each of the preferences, which are 1 x N."""

    preferences: np.ndarray
    counts: np.ndarray  # rows x N: how many people are of each kind
    scales: np.ndarray  # rows x N: the part of their activity d that degrees show, as a hub's

    def binned(self) -> "Crowd":
        """Fewer kinds, with the same sum of f squared. Bins are narrowest at the open end."""
        f = self.preferences
        edges = f.min() + np.ptp(f) * np.sin(np.linspace(0, np.pi / 2, _N_BINS + 1))
        _, bins = np.unique(np.searchsorted(edges[1:-1], f), return_inverse=True)
        members = np.eye(bins.max() + 1)[bins]
        counts = self.counts @ members
        squares = self.counts.sum(axis=0) * f**2 @ members / counts.sum(axis=0)
        scales = self.counts * self.scales**2 @ members / counts
        return Crowd(np.sqrt(squares), counts, np.sqrt(scales))

    def at(self, levels: np.ndarray) -> "Crowd":
        """The rows' shares and scales at other preferences."""
        order = self.preferences.argsort()
        shares, scales = (
            np.array([np.interp(levels, self.preferences[order], row[order]) for row in rows])
            for rows in (self.counts / self.counts.sum(axis=0), self.scales)
        )
        return Crowd(levels, shares, scales)


def predict_errors(
    affinity: np.ndarray,
    crowd: Crowd,
    *,
    imbalance: float = 1.0,
    degree_spread: float = 0.5,
    layer_counts: np.ndarray | float = 1.0,
    mechanism: str = "product",
) -> Prediction:
    """The prediction for this crowd under a K x K x L affinity. The result has no `splits`.

    Each layer stands for `layer_counts` layers like it. `imbalance` and `degree_spread` are those
    of `simulate_network`.
    """
    layers = affinity.transpose(2, 0, 1)
    shares = np.geomspace(imbalance, 1, len(affinity))
    people = _People(shares / shares.sum(), 1 - degree_spread * (1 + _ACTIVITY_POINTS) / 2)
    densities = layers @ people.mean @ people.mean
    repeats = np.broadcast_to(layer_counts, len(layers))
    types = crowd.binned()
    sizes = types.counts.ravel()

    def information_for(kinds: Crowd) -> np.ndarray:
        """w[l, t, r]: what one pair, of kind t and of type r, says in layer l."""
        kept = _kept_shares(kinds.preferences, types.preferences, crowd.preferences, mechanism)
        kept = np.tile(kept, (len(kinds.scales), len(types.scales)))
        reach = kept * np.outer(kinds.scales, types.scales)
        chance = (1 - kept) / 2 + reach * densities[:, None, None]
        return repeats[:, None, None] * reach**2 / np.maximum(chance * (1 - chance), 1e-9)

    information = information_for(types)
    between_types = information * np.sqrt(np.outer(sizes, sizes))
    blocks = _blocks(layers, between_types, people)
    signal = np.maximum(_contrasts((blocks @ blocks).sum(axis=0)), 0)
    usable = _usable_share(signal, blocks, repeats, _effective_size(between_types, sizes))
    overlap = _settled_overlap(layers, usable * information * sizes, people)

    levels = crowd.at(_levels(crowd, signal))
    precision = _precision(layers, usable * information_for(levels) * sizes, overlap)
    errors = (levels.counts * people.errors(precision).reshape(levels.counts.shape)).sum(axis=0)
    # The likelihood method needs the more signal, the more the hubs outshine everyone else.
    needed = _FORECAST_SIGNAL * crowd.scales.max() / crowd.scales.min()
    is_forecast = bool((usable * signal >= needed).all())
    found = Prediction(math.nan, signal, is_forecast, levels.preferences, errors, {})
    error = np.average(found.error_at(crowd.preferences), weights=crowd.counts.sum(axis=0))
    left = 1 - _luck(len(shares), sizes.sum(), error)
    return replace(found, error=round(float(left * error), 9), errors=left * errors)


def _levels(crowd: Crowd, signal: np.ndarray) -> np.ndarray:
    """A few preferences that span the crowd's, and lie closest where the error falls."""
    f = np.unique(crowd.preferences)
    if len(f) <= _N_LEVELS:
        return f
    # People at this preference have about as much signal as noise.
    turn = f[-1] / math.sqrt(1 + signal.sum())
    low, high = np.arcsinh(f[[0, -1]] / turn)
    return turn * np.sinh(np.linspace(low, high, _N_LEVELS))


def _kept_shares(f: np.ndarray, g: np.ndarray, everyone: np.ndarray, mechanism: str) -> np.ndarray:
    """s for each pair of an f and a g. That pair is flipped with probability (1 - s) / 2."""
    if mechanism == "product":
        return np.outer(f, g)
    if mechanism == "stricter":
        return np.minimum.outer(f, g) * everyone.max()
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
        ridge = 1e-12 * (1 + precision.max(axis=(1, 2), keepdims=True)) * np.eye(n_communities)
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
        return (by_community.sum(axis=1) - by_community.max(axis=1)) @ weights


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


def _precision(layers: np.ndarray, information: np.ndarray, overlap: np.ndarray) -> np.ndarray:
    """Lambda for each kind, given Q for each type. `information` is summed over a type's people."""
    seen = information @ overlap.reshape(len(overlap), -1)
    seen = seen.reshape(*information.shape[:2], *layers.shape[1:])
    return (layers[:, None] @ seen @ layers[:, None]).sum(axis=0)


def _settled_overlap(layers: np.ndarray, information: np.ndarray, people: _People) -> np.ndarray:
    """Q for each type, where it agrees with Lambda. It falls there from perfect knowledge."""
    overlap = np.tile(people.second_moment, (information.shape[2], 1, 1))
    for _ in range(_MAX_ROUNDS):
        previous, overlap = overlap, people.overlap(_precision(layers, information, overlap))
        learned = np.abs(overlap - np.outer(people.mean, people.mean)).max()
        if np.abs(overlap - previous).max() < 0.004 * learned + 1e-4 * people.second_moment.max():
            break
    return overlap


def _blocks(layers: np.ndarray, information: np.ndarray, people: _People) -> np.ndarray:
    """D B D for each layer, scaled so that a round multiplies a faint trace by its square."""
    spread = np.sqrt(people.second_moment)
    gains = np.linalg.eigvalsh(information)[:, -1]
    return np.sqrt(gains)[:, None, None] * (spread @ layers @ spread)


def _contrasts(block: np.ndarray) -> np.ndarray:
    """The eigenvalues from the largest down, less the first, which belongs to the degrees."""
    return np.linalg.eigvalsh(block)[-2::-1]


def _effective_size(information: np.ndarray, sizes: np.ndarray) -> float:
    """Over how many people the signal is spread. Very private people hardly count."""
    weights = np.linalg.eigh(information.sum(axis=0)).eigenvectors[:, -1]
    return 1 / (weights**4 / sizes).sum()


def _usable_share(
    signal: np.ndarray, blocks: np.ndarray, repeats: np.ndarray, n_people: float
) -> float:
    """The share of the information that is left once B has been learned from the same links.

    Few people and many layers cost most. The cost fades as the signal grows, above all the part
    that is common to all layers, which their sum shows at once. The constants were fitted to the
    likelihood method on simulated networks, so that the prediction stays below its error.
    """
    uncharged = 0.6 + 25 / n_people  # Under this signal the error is near guessing anyway.
    if not (signal > uncharged).any():
        return 1.0
    n_layers, n_communities = repeats.sum(), len(signal) + 1
    common = _contrasts(np.tensordot(np.sqrt(repeats), blocks, axes=1)).mean() ** 2 / n_layers
    cost = 5.5 * n_layers * math.sqrt(n_communities / n_people) * math.exp(-common - signal[0])
    return max(1 / (1 + cost + 3 / n_people), uncharged / signal[0])


def _luck(n_communities: int, n_people: float, error: float) -> float:
    """The share of the errors that the best pairing of labels with communities undoes by luck."""
    if n_communities == 1:
        return 0.0
    guessing = 1 - 1 / n_communities
    lucky = math.sqrt(math.lgamma(n_communities + 1) * (n_communities - 1) / n_people)
    lucky /= n_communities
    right = max(guessing - error, 0)
    gained = (right**1.3 + lucky**1.3) ** (1 / 1.3) - right  # Luck counts less as skill grows.
    return min(gained / guessing * error / guessing, 1)
