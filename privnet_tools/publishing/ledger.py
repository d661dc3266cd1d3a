"""Keeping count of the budget that several draws spend on the same people."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from privnet_core.network import Network
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.support.rounding import stated_sum


@dataclass(frozen=True)
class Subject:
    """Whom a release is about. It describes the original, unmerged, and is never published."""

    nodes: frozenset[str]
    degrees: tuple[int, ...]  # These are sorted, so they are the same under any naming.

    @classmethod
    def of(cls, network: Network) -> "Subject":
        """The subject of any release of this network."""
        return cls(frozenset(network.nodes), tuple(sorted(network.degrees.sum(axis=1).tolist())))

    def overlaps(self, other: "Subject") -> bool:
        """Whether both may be about the same people. A corrected or renamed copy counts too."""
        return self.degrees == other.degrees or len(self.nodes & other.nodes) > 1


def total_pair_budget(guarantees: Iterable[Guarantee]) -> Decimal:
    """The most that these draws cost one pair which none of them published exactly."""
    return stated_sum(g.unrounded for g in guarantees for _ in range(g.n_layers))
