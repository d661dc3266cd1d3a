"""All that the Overview shows for one scenario."""

from pathlib import Path
from typing import Any

from privnet_tools.figures.words import budget_sentence, counted, percent
from privnet_tools.scenarios.prediction import predict, why_unpredictable
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.elbow import elbow_panel
from privnet_tools.screens.overview.layers import layer_pair
from privnet_tools.screens.overview.links import links_panel
from privnet_tools.screens.overview.people import communities_panel
from privnet_tools.screens.overview.picked import picked_panel
from privnet_tools.screens.overview.pinned import pinned_panel
from privnet_tools.screens.panels import beside_sliders, layer_panel
from privnet_tools.screens.screen import Screen


def _frame(
    steps: Steps,
    scenario: Scenario,
    layer: int | None = None,
    person: str | None = None,
    pinned: Scenario | None = None,
) -> dict[str, Any]:
    position, stepper = layer_panel(steps, scenario, layer)
    nodes = steps.original(scenario).nodes
    picked = nodes.index(person) if person in nodes else None
    return beside_sliders(steps, scenario) | {
        "headline": _headline(steps, scenario),
        "links": links_panel(steps, scenario, position, picked),
        "layer": stepper | layer_pair(steps, scenario, position),
        "people": communities_panel(steps, scenario),
        "picked": None if picked is None else picked_panel(steps, scenario, picked),
        "pinned": pinned and pinned_panel(steps, scenario, pinned),
    }


def _headline(steps: Steps, scenario: Scenario) -> dict[str, Any]:
    matching, chance = steps.matched(scenario, "likelihood"), steps.chance(scenario)
    scored = counted(int(matching.known.sum()), "person", "people")
    unflipped = steps.error_without_privacy(scenario)
    return {
        "error": matching.error,
        "chance": chance,
        "text": percent(matching.error),
        "details": f"The likelihood method misplaces {matching.misplaced.sum():,} of {scored}. "
        f"With no flipping it would misplace {percent(unflipped)}, and guessing misplaces "
        f"{percent(chance)}. {budget_sentence(steps.flipped(scenario))}",
    }


def _late(steps: Steps, scenario: Scenario) -> dict[str, Any]:
    errors = {method: steps.matched(scenario, method).error for method in ("likelihood", "tucker")}
    return {
        "elbow": elbow_panel(steps, scenario),
        "errors": errors,
        "tucker_text": percent(errors["tucker"]),
    }


def _predicted(_: Steps, scenario: Scenario) -> dict[str, Any]:
    if reason := why_unpredictable(scenario):
        return {"problem": reason}
    forecast = predict(scenario)
    return {
        "error": round(forecast.error, 4),
        "is_forecast": forecast.is_forecast,
        # With one community there is nothing to recover, and nobody can be misplaced.
        "is_impossible": scenario.n_communities > 1 and not forecast.is_recoverable,
    }


OVERVIEW = Screen(
    "overview",
    Path(__file__).parent / "web",
    {"frame": _frame, "late": _late, "predicted": _predicted},
)
