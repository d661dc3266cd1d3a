"""The Overview's headline: the Hamming error, the marks on its scale and the sentence under it."""

import math
from typing import Any

from pages.charts.text import METHOD_NAMES, budget_words, counted, percent
from pages.state import controls, results
from privnet_core import FlippedNetwork, flipped_share, hamming_error, typical_epsilon
from privnet_core.detection import genie_labels
from privnet_tools import Scenario

_MARK_HELP = {
    "No privacy": "The likelihood method's error on the original network.",
    "Genie's floor": "The error of a genie who knows the true model and everyone else's community. "
    "No method does better on average, though one draw can.",
    "Chance": "The error of guessing every community at random.",
}


def errors(scenario: Scenario) -> dict[str, float]:
    """The Hamming error of each method."""
    return {method: results.matched(scenario, method).error for method in METHOD_NAMES}


def headline(scenario: Scenario) -> dict[str, Any]:
    flipped, matching = results.flipped(scenario), results.matched(scenario, "likelihood")
    share = flipped_share(results.original(scenario), flipped.network)
    people = counted(int(matching.known.sum()), "person", "people")
    marks = {
        "No privacy": results.error_without_privacy(scenario, "likelihood"),
        "Genie's floor": _floor(scenario),
        "Chance": results.chance(scenario),
    }
    return {
        **{method: percent(error) for method, error in errors(scenario).items()},
        "misplaced": f"{matching.misplaced.sum():,} of {people} misplaced",
        "marks": [
            {"name": name, "error": error, "text": percent(error), "help": _MARK_HELP[name]}
            for name, error in marks.items()
            if error is not None
        ],
        "sentence": f"{percent(share)} of entries were flipped (50% is pure noise). "
        + budget_sentence(flipped),
        "has_structure": bool(results.detected(scenario, "likelihood").has_structure),
        "could_open_up": bool(flipped.preferences.min() < controls.FAIRLY_OPEN["low"]),
    }


def budget_sentence(flipped: FlippedNetwork) -> str:
    """The median pair's budget. Half of the pairs are protected less, hence "typical"."""
    epsilon, n_layers = typical_epsilon(flipped.preferences), flipped.network.n_layers
    if math.isinf(epsilon):
        return "A typical pair is not protected at all."
    return f"The typical budget is {budget_words(epsilon, n_layers)}; lower is safer."


def _floor(scenario: Scenario) -> float | None:
    model = scenario.planted_model()
    if model is None:
        return None
    flipped = results.flipped(scenario)
    return results.step(
        "genie", scenario, lambda _: hamming_error(genie_labels(flipped, model), model.communities)
    )
