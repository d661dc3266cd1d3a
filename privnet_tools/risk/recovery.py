"""How much of the true edges an observer recovers, as ROC curves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from privnet_core.budgets import flip_probability
from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.progress import Progress, part_of, silent
from privnet_core.support.seeds import stream
from privnet_tools.risk.entries import balanced_sample, sample_of_people
from privnet_tools.risk.observer import Observer

MIN_TESTED = 5  # edges, and as many non-edges, for a curve
_TESTED_ENTRIES = 12_000  # of each kind


@dataclass(frozen=True, eq=False)
class Roc:
    """The shares of non-edges and of edges that are called edges, as the caller grows bolder."""

    false_alarms: np.ndarray
    hits: np.ndarray

    @classmethod
    def of(cls, scores: np.ndarray, is_edge: np.ndarray) -> Roc:
        """Higher scores are called first, and equal ones together."""
        distinct, ranks = np.unique(-scores, return_inverse=True)
        called = (np.bincount(ranks[kind], minlength=len(distinct)) for kind in (~is_edge, is_edge))
        return cls(*(np.r_[0, counts.cumsum()] / counts.sum() for counts in called))

    @classmethod
    def limit(cls, f_i: float, f_j: float) -> Roc:
        """What no use of an entry alone can beat on average, for a pair no more open than this."""
        flip = flip_probability(f_i, f_j)
        return cls(np.array([0, flip, 1]), np.array([0, 1 - flip, 1]))

    @property
    def area(self) -> float:
        """The chance that an edge outscores a non-edge; 0.5 is guessing."""
        return float(np.trapezoid(self.hits, self.false_alarms))


@dataclass(frozen=True, eq=False)
class Recovery:
    """Both observers' results on a sample of entries."""

    n_edges: int
    n_non_edges: int
    entry_alone: Roc
    all_clues: Roc

    @property
    def margin(self) -> float:
        """Half a 95% interval on an area near 0.5; nearer 1, the true margin is smaller."""
        return 1.96 * ((1 / self.n_edges + 1 / self.n_non_edges) / 12) ** 0.5


def score_observers(
    original: Network,
    flipped: FlippedNetwork,
    memberships: np.ndarray,
    seed: int | None = 0,
    progress: Progress = silent,
    *,
    people: np.ndarray | None = None,
) -> Recovery | None:
    """Both observers' results; None if there are too few edges or non-edges to test.

    `memberships` are the community probabilities detected in `flipped`. The original only sets
    and marks the test. With `people`, an array of positions, only their entries are tested.
    """
    rng = stream(seed, "tested entries")
    if people is None:
        entries = balanced_sample(original, _TESTED_ENTRIES, rng)
    else:
        entries = sample_of_people(original, people, _TESTED_ENTRIES, rng)
    is_edge, shown = entries.read(original), entries.read(flipped.network)
    n_non_edges, n_edges = np.bincount(is_edge, minlength=2).tolist()
    if min(n_edges, n_non_edges) < MIN_TESTED:
        return None
    observer = Observer(flipped, memberships, stream(seed, "observer"), part_of(progress, 0, 0.4))
    scores = observer.log_odds(entries, part_of(progress, 0.4, 1))
    return Recovery(
        n_edges, n_non_edges, Roc.of(shown.astype(float), is_edge), Roc.of(scores, is_edge)
    )
