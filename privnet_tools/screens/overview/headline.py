"""The Overview's headline: the Hamming error, the marks on its scale and the sentence under it."""

import math
from typing import Any

import numpy as np

from privnet_core.budgets import edge_epsilon
from privnet_core.mechanism import FlippedNetwork
from privnet_core.metrics import flipped_share
from privnet_tools.figures.words import (
    METHOD_NAMES,
    budget_words,
    counted,
    percent,
    weakest_pairs_sentence,
)
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps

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
    """Every pair's budget or, where they differ, that of the least protected pairs."""
    f, n_layers = flipped.preferences, flipped.network.n_layers
    if np.ptp(f):
        return weakest_pairs_sentence(f, n_layers)
    if math.isinf(budget := float(edge_epsilon(f[0], f[0]))):
        return "No pair is protected at all."
    return f"Every pair's budget is {budget_words(budget, n_layers)}; lower is safer."
