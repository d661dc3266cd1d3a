"""All that the Overview shows for one scenario."""

from pathlib import Path
from typing import Any

from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.elbow import elbow_panel
from privnet_tools.screens.overview.headline import errors, headline
from privnet_tools.screens.overview.layer_pair import layer_pair
from privnet_tools.screens.overview.people import people
from privnet_tools.screens.overview.person import person_panel
from privnet_tools.screens.overview.pinned import pinned_panel
from privnet_tools.screens.screen import Screen


def _frame(
    steps: Steps,
    scenario: Scenario,
    layer: int | None = None,
    person: str | None = None,
    pinned: Scenario | None = None,
) -> dict[str, Any]:
    return {
        "errors": errors(steps, scenario),
        "headline": headline(steps, scenario),
        "layer": layer_pair(steps, scenario, layer),
        "people": people(steps, scenario),
        "person": None if person is None else person_panel(steps, scenario, person),
        "pinned": pinned and pinned_panel(steps, scenario, pinned),
    }


def _late(steps: Steps, scenario: Scenario, **_: object) -> dict[str, Any]:
    return {"elbow": elbow_panel(steps, scenario)}


OVERVIEW = Screen("overview", Path(__file__).parent / "web", _frame, _late, has_curve=True)
