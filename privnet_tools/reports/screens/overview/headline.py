"""The Overview's headline: the Hamming error, the marks on its scale and the sentence under it."""

import math
from typing import Any

import numpy as np

from privnet_core.budgets import edge_epsilon, typical_epsilon
from privnet_core.mechanism import FlippedNetwork
from privnet_core.metrics import flipped_share
from privnet_tools.reports.steps import Steps
from privnet_tools.reports.words import METHOD_NAMES, budget_words, counted, epsilon_text, percent
from privnet_tools.scenario import Scenario

_MARK_HELP = {
    "No privacy": "The likelihood method's error on the original network.",
    "Chance": "The error of guessing every community at random.",
}


def errors(steps: Steps, scenario: Scenario) -> dict[str, float]:
    """The Hamming error of each method."""
    return {method: steps.matched(scenario, method).error for method in METHOD_NAMES}


def headline(steps: Steps, scenario: Scenario) -> dict[str, Any]:
    """What web/headline.js draws."""
    flipped, matching = steps.flipped(scenario), steps.matched(scenario, "likelihood")
    share = flipped_share(steps.original(scenario), flipped.network)
    people = counted(int(matching.known.sum()), "person", "people")
    marks = {
        "No privacy": steps.error_without_privacy(scenario, "likelihood"),
        "Chance": steps.chance(scenario),
    }
    return {
        **{method: percent(error) for method, error in errors(steps, scenario).items()},
        "misplaced": f"{matching.misplaced.sum():,} of {people} misplaced",
        "marks": [
            {"name": name, "error": error, "text": percent(error), "help": _MARK_HELP[name]}
            for name, error in marks.items()
        ],
        "sentence": f"{percent(share)} of entries were flipped (50% is pure noise). "
        + budget_sentence(flipped),
    }


def budget_sentence(flipped: FlippedNetwork) -> str:
    """The median pair's budget and, since half are protected less, the weakest pair's too."""
    typical, n_layers = typical_epsilon(flipped.preferences), flipped.network.n_layers
    most_open = np.sort(flipped.preferences)[-2:]
    weakest = float(edge_epsilon(most_open[0], most_open[-1]))
    is_alike = bool(np.ptp(flipped.preferences) == 0)
    if math.isinf(typical):
        return "No pair is protected at all." if is_alike else "Most pairs are not protected."
    if is_alike:
        return f"Every pair's budget is {budget_words(typical, n_layers)}; lower is safer."
    most = f"{epsilon_text(weakest)} an edge"
    return (
        f"The median budget is {budget_words(typical, n_layers)}; "
        f"the most open pair {'is not protected' if math.isinf(weakest) else f'has {most}'}."
    )
