"""What a release promises, in numbers and in words. It never depends on the true edges."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from privnet_core.merging import MERGED_LAYER
from privnet_core.network import Network
from privnet_tools.support.rounding import budget_text, precise_epsilon, stated_epsilon, stated_sum

# Every release states this. Stating it only where it fails would reveal something about the edges.
CONDITION = (
    "These budgets hold only if the list of people (the node list) was fixed without looking at "
    "the edges, as a roster is. A list taken from the edges, or trimmed by degree or component, "
    "shows who has edges, and no budget covers that."
)
PSEUDONYMS_ARE_NOT_ANONYMITY = (
    "Pseudonyms are not anonymity: a person can still be recognised by their preference, "
    "their community or the pattern of their edges."
)


@dataclass(frozen=True)
class Guarantee:
    """Budgets (epsilon), each rounded up. An entry is one pair of nodes in one layer."""

    n_layers: int  # as published
    smallest: Decimal  # of any entry
    largest: Decimal  # of any entry that is not published exactly
    exact_pairs: int  # pairs in which both have the preference 1, so that nothing is flipped
    protected_pairs: int
    is_merged: bool = False  # the one layer stands for all the original ones
    _unrounded: Decimal | None = field(default=None, repr=False, compare=False)

    @classmethod
    def of(cls, preferences: np.ndarray, n_layers: int, *, is_merged: bool = False) -> Guarantee:
        f = np.sort(preferences).tolist()
        n_open = f.count(1)
        exact_pairs = math.comb(n_open, 2)
        n_protected = math.comb(len(f), 2) - exact_pairs
        if not n_protected:
            return cls(n_layers, Decimal(), Decimal(), exact_pairs, 0, is_merged)
        precise = precise_epsilon(f[-1], f[-1 - max(n_open, 1)])
        smallest, largest = stated_epsilon(f[0], f[1]), stated_sum([precise])
        return cls(n_layers, smallest, largest, exact_pairs, n_protected, is_merged, precise)

    @classmethod
    def of_network(cls, network: Network, preferences: np.ndarray) -> Guarantee:
        """The guarantee of publishing this network's layers under these preferences."""
        return cls.of(preferences, network.n_layers, is_merged=network.is_merged)

    @classmethod
    def of_layers(cls, preferences: np.ndarray, layers: Sequence[str]) -> Guarantee:
        """The same from the layers' names alone, which takes one called "merged" at its word."""
        return cls.of(preferences, len(layers), is_merged=tuple(layers) == (MERGED_LAYER,))

    @property
    def unrounded(self) -> Decimal:
        """`largest` before rounding, for sums: three rounded thirds of 1 would come to 1.001."""
        return self.largest if self._unrounded is None else self._unrounded

    @property
    def across_layers(self) -> Decimal:
        """The pair budget: the most that any change to one protected pair costs."""
        return stated_sum([self.unrounded] * self.n_layers)

    @property
    def worst(self) -> Decimal:
        """The largest budget of any entry, exact ones included."""
        return Decimal("Infinity") if self.exact_pairs else self.largest

    @property
    def worst_pair(self) -> Decimal:
        """The largest budget of any pair, exact ones included."""
        return Decimal("Infinity") if self.exact_pairs else self.across_layers

    def in_brief(self) -> str:
        return (
            f"epsilon {budget_text(self.worst)} an edge and {budget_text(self.worst_pair)} a pair"
        )

    def protected(self) -> list[str]:
        """What is protected, a point a paragraph, and on what condition."""
        if not self.protected_pairs:
            return ["Nothing: no entry can have been flipped."]
        apart = ", apart from the pairs published exactly" if self.exact_pairs else ""
        edge, pair = (
            f"at most {budget_text(e)}{apart}" for e in (self.largest, self.across_layers)
        )
        alike = "any release is equally likely to within a factor of e^epsilon"
        if self.is_merged:
            return [
                "Each pair. The layers were merged before flipping, so any change between two "
                f"people, in any number of the original layers, has a privacy budget (epsilon) of "
                f"{pair}. With or without that change, {alike}.",
                f"Each edge. A single edge of one original layer also has a budget of {edge}: "
                "merging does not divide the budget among the layers.",
                CONDITION,
            ]
        return [
            "Each edge. Whether two people are linked in one layer has a privacy budget (epsilon) "
            f"of {edge}. With or without that edge, {alike}.",
            "Each pair, across all layers. Budgets add up, so whether two people are linked in "
            f"any layer (of {self.n_layers:,}) has a budget of {pair}.",
            CONDITION,
        ]

    def exposed(self) -> list[str]:
        """What is not protected, a point a paragraph."""
        layer_names = (
            "The names of the layers. If they were taken from the edges, each layer is known to "
            "have had at least one."
        )
        return [
            *[self.exact_notice()] * bool(self.exact_pairs),
            "Who takes part, and everyone's preference: both are published.",
            *[layer_names] * (not self.is_merged),
            "Anything that rests on many edges, such as a person's community or number of edges, "
            "and what those suggest about a single edge.",
            "Choices tuned on the true edges, such as the budget, or whether and how to merge.",
            "Repeated publication: the budgets of two releases of the same edges add up, merged "
            "or not.",
        ]

    def exact_notice(self) -> str:
        pairs = "1 pair" if self.exact_pairs == 1 else f"{self.exact_pairs:,} pairs"
        where = "as merged" if self.is_merged else "in every layer"
        return (
            f"The edges of {pairs} of people are published exactly, {where}: "
            "both have the preference 1 (fully open)."
        )

    def statement(self) -> str:
        """The plain text that travels with a release."""
        introduction = (
            "These are not the true edges. Each person has a preference f, from 0 (fully private) "
            "to 1 (fully open). In each layer, the entry for each pair was flipped (edge to no "
            "edge, or the reverse) with probability (1 - f_i f_j) / 2, rounded up, using a secure "
            "random generator. That entry's budget is log((1 + f_i f_j) / (1 - f_i f_j))."
        )
        return f"A PrivNet release\n\n{textwrap.fill(introduction, 78)}\n\n{self.summary()}"

    def summary(self, *, pseudonyms: bool = True) -> str:
        """Both lists as plain text."""
        exposed = self.exposed() + [PSEUDONYMS_ARE_NOT_ANONYMITY] * pseudonyms
        lines = ["What is protected", *map(_bullet, self.protected())]
        lines += ["", "What is not protected", *map(_bullet, exposed), ""]
        return "\n".join(lines)


def _bullet(text: str) -> str:
    return textwrap.fill(text, 78, initial_indent="- ", subsequent_indent="  ")
