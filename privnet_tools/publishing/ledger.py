"""Keeping count of the budget that several draws spend on the same people."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from privnet_core.network import Network
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.rounding import stated_sum


@dataclass(frozen=True)
class Subject:
    """Whom a release is about. It describes the original, unmerged, and is never published."""

    nodes: frozenset[str]
    shape: bytes  # the same under any order or naming of nodes and layers

    @classmethod
    def of(cls, network: Network) -> Subject:
        counts = np.concatenate([np.sort(network.degrees.sum(axis=1)), sorted(network.edge_counts)])
        return cls(frozenset(network.nodes), hashlib.sha256(counts.tobytes()).digest())

    def overlaps(self, other: Subject) -> bool:
        """Whether both may hold the same entry: a corrected or trimmed copy counts too."""
        return self.shape == other.shape or len(self.nodes & other.nodes) > 1


@dataclass(frozen=True)
class Spending:
    subject: Subject
    guarantee: Guarantee


def spent_on(subject: Subject, ledger: Iterable[Spending]) -> list[Guarantee]:
    """The guarantee of each draw that concerns this subject."""
    return [draw.guarantee for draw in ledger if draw.subject.overlaps(subject)]


def total_budget(guarantees: Iterable[Guarantee]) -> Decimal:
    """The most that these draws cost one original edge which none of them published exactly.

    A merged draw costs an edge its whole budget, since that one edge can decide the merged entry.
    """
    return stated_sum(guarantee.unrounded for guarantee in guarantees)


def total_pair_budget(guarantees: Iterable[Guarantee]) -> Decimal:
    """The same for any change to one pair: it pays once in every layer that was published."""
    return stated_sum(g.unrounded for g in guarantees for _ in range(g.n_layers))
