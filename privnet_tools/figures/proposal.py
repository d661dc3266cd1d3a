"""In words, what a recipient could find in a release that is only proposed.

Each scenario has the network that would be published from, and preferences that no seed changes.
"""

import pandas as pd

from privnet_tools.figures.frontier_chart import NOTHING_TO_FIND
from privnet_tools.figures.words import stated_text
from privnet_tools.publishing import Guarantee, way_name, ways_to_compare
from privnet_tools.risk import percent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies import Recipient, Runner, better_way, measure_outlook


def outlook_sentence(scenario: Scenario, run: Runner) -> tuple[str, pd.Series]:
    """How many people a recipient would misplace, in Markdown; and the outlook behind it."""
    told = measure_outlook(scenario, Recipient(), run)
    if not told.mean_guess_error:
        return f"**{NOTHING_TO_FIND}** If there are more, set their number.", told
    untold = measure_outlook(scenario, Recipient(told_k=False), run)
    return (
        f"**A recipient would misplace {percent(told.mean_error)} of people if told how many "
        f"communities there are, and {percent(untold.mean_error)} if not.** Guessing misplaces "
        f"{percent(told.mean_guess_error)}. These are means of {told.replications:g} draws, "
        f"{scoring(scenario)}; the first has a margin of ± {100 * told.margin:.2g}.",
        told,
    )


def scoring(scenario: Scenario) -> str:
    if scenario.network and scenario.network.groups is None:
        return "scored against the communities that the likelihood method finds with no flipping"
    return "scored against the known groups"


def advice(scenario: Scenario, told: pd.Series, run: Runner) -> tuple[str, int]:
    """In Markdown, the price of a way to publish that is clearly more accurate; or no words."""
    ways = set(ways_to_compare(scenario.apart().size[1])) - {scenario.merge_at_least}
    rivals = {way: scenario.changed(merge_at_least=way) for way in sorted(ways)}
    promised = _guarantee(scenario)
    # Splitting merged layers under the same preferences would only buy accuracy with privacy.
    if 0 in rivals and _guarantee(rivals[0]).across_layers > promised.across_layers:
        del rivals[0]
    if not (found := better_way(rivals, told, run)):
        return "", scenario.merge_at_least
    way, outlook = found
    new, old = stated_text(_guarantee(rivals[way]).worst_pair), stated_text(promised.worst_pair)
    terms = f"a pair budget of up to {new}, in place of {old}"
    if new == old:
        terms = "the same preferences" if promised.exact_pairs else "the same pair budget"
    return (
        f"**{way_name(way)}** would leave only **{percent(outlook.mean_error)}** misplaced, "
        f"with {terms}. {percent(outlook.mean_real_share)} of published links would be real: the "
        "more are, the harder each is to deny.",
        way,
    )


def _guarantee(scenario: Scenario) -> Guarantee:
    return Guarantee.of(scenario.build_preferences(scenario.without_edges()), scenario.size[1])
