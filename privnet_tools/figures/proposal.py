"""A release that has not been drawn, and in words what a recipient could find in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from privnet_core.merging import merge_layers
from privnet_core.network import Network
from privnet_tools.figures.words import stated_text
from privnet_tools.publishing import Guarantee, way_name, ways_to_compare
from privnet_tools.risk import expected_giveaway, share_text
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies import (
    Frontier,
    Outlook,
    Recipient,
    Runner,
    better_way,
    draws_for,
    measure_outlook,
    reference,
)


@dataclass(frozen=True, eq=False)
class Proposal:
    """A release that has not been drawn."""

    original: Network  # with its layers apart
    way: int  # 0 for layers apart, or the threshold of the merge
    preferences: np.ndarray  # in the order of its nodes
    pseudonyms: bool = False
    earlier: Sequence[Guarantee] = ()  # of the draws already made about these people
    n_sought: int | None = None

    @cached_property
    def published(self) -> Network:
        """What would be flipped."""
        return merge_layers(self.original, self.way) if self.way else self.original

    @cached_property
    def guarantee(self) -> Guarantee:
        return Guarantee.of_network(self.published, self.preferences)

    @property
    def is_unequal(self) -> bool:
        return bool(np.ptp(self.preferences))

    @property
    def frontier(self) -> Frontier:
        """The other choices, for a recipient who is told the number of groups."""
        scenario = Scenario(network=self.original, n_sought=self.n_sought)
        return Frontier(scenario, replications=draws_for(self.original.n_nodes))

    def outlook(self, recipient: Recipient, run: Runner) -> Outlook:
        """What this recipient can expect."""
        return measure_outlook(
            self.original, self.preferences, self.way, recipient, run, self.n_sought
        )


def outlook_sentence(proposal: Proposal, told: Outlook, untold: Outlook) -> str:
    """What a recipient can find, when told the number of groups and when not, in Markdown."""
    truth = reference(proposal.original, proposal.n_sought)
    if truth.n_sought == 1:
        return (
            "**No budget leaves anything to find.** There is only one group to put people in, so "
            "any error means nothing. If there are more, set their number, K."
        )
    against = "the known groups"
    if not truth.is_known:
        against = "the groups found without any flipping, since none are known"

    errors = [f"**{one.error:.0%}** ± {100 * one.margin:.0f}" for one in (told, untold)]
    useless = {
        (False, False): ", so both are little or no better",
        (True, False): ", so the second is little or no better",
        (False, True): ", so the first is little or no better",
    }.get((told.beats_guessing, untold.beats_guessing), "")
    return (
        f"A recipient who sorts people into groups, told that there are {truth.n_sought}, would "
        f"misplace {errors[0]}; not told, {errors[1]}. Guessing misplaces "
        f"{told.guess_error:.0%}{useless}. These are means of {told.n_draws} simulations with "
        f"95% intervals, scored against {against}."
    )


def advice(
    proposal: Proposal, preferences: Mapping[int, np.ndarray], told: Outlook, run: Runner
) -> tuple[int, str]:
    """A way to publish that is clearly more accurate, with its price in Markdown; or no words.

    `preferences` are by the number of layers published: all, or 1.
    """
    n_layers, promised = proposal.original.n_layers, proposal.guarantee
    others = {
        way: replace(proposal, way=way, preferences=preferences[1 if way else n_layers])
        for way in ways_to_compare(n_layers)
        if way != proposal.way
    }
    # Splitting merged layers under the same preferences would only buy accuracy with privacy.
    if 0 in others and others[0].guarantee.across_layers > promised.across_layers:
        del others[0]
    rivals = {way: other.preferences for way, other in others.items()}
    if not (found := better_way(proposal.original, rivals, told, run, proposal.n_sought)):
        return proposal.way, ""
    way, outlook = found
    new, old = stated_text(others[way].guarantee.worst_pair), stated_text(promised.worst_pair)
    terms = f"a pair budget of up to {new}, in place of {old}"
    if new == old:
        terms = "the same pair budget" if not promised.exact_pairs else "the same preferences"
    real = expected_giveaway(others[way].published, rivals[way]).real_share
    return way, (
        f"**{way_name(way)}** would leave only **{outlook.error:.0%}** misplaced, with {terms}; "
        f"{share_text(real)} of published links would then be real."
    )
