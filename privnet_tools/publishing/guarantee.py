"""What a release promises, in numbers and in words. It never depends on the true links."""

from __future__ import annotations

import math
import textwrap
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from privnet_core.network import Network
from privnet_tools.support.rounding import budget_text, precise_epsilon, stated_sum

# Every release states this. Stating it only where it fails would reveal something about the links.
CONDITION = (
    "These budgets hold only if the list of people and the list of layers were fixed without "
    "looking at the links. People taken from the links or cut by degree, or a layer that only a "
    "few links name, show that those links exist, and no budget covers that."
)
PSEUDONYMS_ARE_NOT_ANONYMITY = (
    "Pseudonyms are not anonymity: a person can still be recognised by their preference, "
    "their community or the pattern of their links."
)
DIRECTION_IS_LOST = (
    "The files say who named whom. That direction is not kept, and so neither are reciprocity "
    "and in-degree: two people are linked if either named the other."
)


@dataclass(frozen=True)
class Guarantee:
    """Budgets (epsilon), each rounded up. A link's is that of one pair in one layer."""

    n_layers: int  # as published
    unrounded: Decimal = field(repr=False)  # the largest of any link that is not published exactly
    exact_pairs: int  # pairs in which both have the preference 1, so that nothing is flipped
    protected_pairs: int
    is_merged: bool = False  # the one layer stands for all the original ones

    @classmethod
    def of(cls, preferences: np.ndarray, n_layers: int, *, is_merged: bool = False) -> Guarantee:
        f = np.sort(preferences).tolist()
        n_open = f.count(1)
        exact_pairs = math.comb(n_open, 2)
        n_protected = math.comb(len(f), 2) - exact_pairs
        if not n_protected:
            return cls(n_layers, Decimal(), exact_pairs, 0, is_merged)
        precise = precise_epsilon(f[-1], f[-1 - max(n_open, 1)])
        return cls(n_layers, precise, exact_pairs, n_protected, is_merged)

    @classmethod
    def of_network(cls, network: Network, preferences: np.ndarray) -> Guarantee:
        """The guarantee of publishing this network's layers under these preferences."""
        return cls.of(preferences, network.n_layers, is_merged=network.is_merged)

    @property
    def largest(self) -> Decimal:
        """The largest budget of a protected link. Sums use `unrounded`, or 3 thirds pass 1."""
        return stated_sum([self.unrounded])

    @property
    def across_layers(self) -> Decimal:
        """The pair budget: the most that any change to one protected pair costs."""
        return stated_sum([self.unrounded] * self.n_layers)

    @property
    def worst(self) -> Decimal:
        """The largest budget of any link, exact ones included."""
        return Decimal("Infinity") if self.exact_pairs else self.largest

    @property
    def worst_pair(self) -> Decimal:
        """The largest budget of any pair, exact ones included."""
        return Decimal("Infinity") if self.exact_pairs else self.across_layers

    def in_brief(self) -> str:
        link, pair = budget_text(self.worst), budget_text(self.worst_pair)
        return f"epsilon {link} a link and {pair} a pair"

    def protected(self) -> list[str]:
        """What is protected, a point a paragraph, and on what condition."""
        if not self.protected_pairs:
            return ["Nothing: no pair can have been flipped."]
        apart = ", apart from the pairs published exactly" if self.exact_pairs else ""
        layers = f"all the layers ({self.n_layers:,})"
        if self.is_merged:
            layers = "all the original layers, which were merged before flipping"
        return [
            "Each link. Whether two people are linked in one layer has a privacy budget (epsilon) "
            f"of at most {budget_text(self.largest)}{apart}. With or without that link, any "
            "release is equally likely to within a factor of e^epsilon.",
            f"Each pair. Everything between two people, in {layers}, has a budget of at most "
            f"{budget_text(self.across_layers)}{apart}.",
            CONDITION,
        ]

    def exposed(self) -> list[str]:
        """What is not protected, a point a paragraph."""
        points = [
            "Who takes part, everyone's preference and the names of the published layers.",
            "Anything that rests on many links, such as a person's community or number of links, "
            "and what those suggest about a single link.",
            "Choices tuned on the true links, such as the budget, or whether and how to merge.",
            "Repeated publication: the budgets of two releases of the same links add up, merged "
            "or not.",
        ]
        return [self.exact_notice(), *points] if self.exact_pairs else points

    def exact_notice(self) -> str:
        pairs = "1 pair" if self.exact_pairs == 1 else f"{self.exact_pairs:,} pairs"
        return (
            f"The links of {pairs} of people are published exactly, "
            "because both have the preference 1 (fully open)."
        )

    def summary(self, *, pseudonyms: bool = True) -> str:
        """Both lists as plain text."""
        lines = ["What is protected", *map(_bullet, self.protected())]
        lines += ["", "What is not protected", *map(_bullet, self.exposed())]
        if pseudonyms:
            lines.append(_bullet(PSEUDONYMS_ARE_NOT_ANONYMITY))
        return "\n".join([*lines, ""])


def _bullet(text: str) -> str:
    return textwrap.fill(text, 78, initial_indent="- ", subsequent_indent="  ")
