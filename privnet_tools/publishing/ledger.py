"""Keeping count of the budget that several draws spend on the same people."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import unpack
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.support.rounding import stated_sum

_SAMPLED_PEOPLE = 200


@dataclass(frozen=True, eq=False)
class Subject:
    """Whom a release is about. It describes the original, unmerged, and is never published."""

    nodes: tuple[str, ...]
    shape: bytes  # a hash of the degrees, which is the same under any order or naming
    # For a sample of people, whom they are linked to in any layer, as packed bits.
    ties: dict[str, np.ndarray] = field(repr=False)

    @classmethod
    def of(cls, network: Network) -> Subject:
        """The subject of any release of this network."""
        counts = np.concatenate([np.sort(network.degrees.sum(axis=1)), sorted(network.edge_counts)])
        nodes = network.nodes
        # Sampling by a hash of the name picks the same people in two copies of a network.
        sample = sorted(range(len(nodes)), key=lambda i: hash(nodes[i]))[:_SAMPLED_PEOPLE]
        ties = {nodes[i]: np.bitwise_or.reduce(network.bits[:, i]) for i in sample}
        return cls(nodes, hashlib.sha256(counts.tobytes()).digest(), ties)

    def shared_nodes(self, other: Subject) -> list[str]:
        """The names or ids that both have."""
        return list(set(self.nodes).intersection(other.nodes))

    def overlaps(self, other: Subject) -> bool:
        """Whether both are about the same people: a corrected or trimmed copy counts too.

        Ids such as 17 or S17 recur in unrelated studies, so they count only if the ties agree.
        """
        shared = self.shared_nodes(other)
        names = [node for node in shared if len(node) > 1 and not any(map(str.isdigit, node))]
        return self.shape == other.shape or len(names) > 1 or self._ties_agree(other, shared)

    def _ties_agree(self, other: Subject, shared: Sequence[str]) -> bool:
        """Whether the common ties are over half-way from chance to as many as there could be."""
        people = list(self.ties.keys() & other.ties.keys())
        if not people or len(shared) < 2:
            return False
        mine, theirs = self._rows(people, shared), other._rows(people, shared)
        n_mine, n_theirs = int(mine.sum()), int(theirs.sum())
        by_chance = n_mine * n_theirs / (len(people) * (len(shared) - 1))
        most = min(n_mine, n_theirs)
        return most > 0 and int((mine & theirs).sum()) >= (by_chance + most) / 2

    def _rows(self, people: Sequence[str], others: Sequence[str]) -> np.ndarray:
        position = {node: i for i, node in enumerate(self.nodes)}
        rows = unpack(np.array([self.ties[person] for person in people]), len(self.nodes))
        return rows[:, [position[node] for node in others]]


@dataclass(frozen=True)
class Spending:
    """One draw: whom it was about, and what it cost them."""

    subject: Subject
    guarantee: Guarantee
    is_practice: bool = False  # it was drawn from a simulation or a bundled sample


def spent_on(subject: Subject, ledger: Iterable[Spending]) -> list[Guarantee]:
    """The guarantee of each draw that concerns this subject."""
    return [draw.guarantee for draw in ledger if draw.subject.overlaps(subject)]


def perhaps_spent_on(subject: Subject, ledger: Iterable[Spending]) -> list[Guarantee]:
    """The guarantee of each real draw with the same ids but other ties. Only the user can tell."""
    return [
        draw.guarantee
        for draw in ledger
        if not draw.is_practice
        and len(draw.subject.shared_nodes(subject)) > 1
        and not draw.subject.overlaps(subject)
    ]


def total_budget(guarantees: Iterable[Guarantee]) -> Decimal:
    """The most that these draws cost one original edge which none of them published exactly.

    A merged draw costs an edge its whole budget, since that one edge can decide the merged entry.
    """
    return stated_sum(guarantee.unrounded for guarantee in guarantees)


def total_pair_budget(guarantees: Iterable[Guarantee]) -> Decimal:
    """The same for any change to one pair: it pays once in every layer that was published."""
    return stated_sum(g.unrounded for g in guarantees for _ in range(g.n_layers))
