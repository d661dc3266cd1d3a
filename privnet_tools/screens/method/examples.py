"""For each step that can be seen to matter, a scenario in which it does under nearly every seed."""

from dataclasses import dataclass
from typing import Any

from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.stand_ins import Switches


@dataclass(frozen=True)
class Example:
    values: dict[str, Any]  # the scenario's fields that differ from their defaults
    switches: Switches  # with this step's stand-in
    why: str

    def is_shown_by(self, scenario: Scenario) -> bool:
        """Whether this is the scenario, under any seed."""
        return scenario == Scenario(seed=scenario.seed, **self.values)


EXAMPLES = {
    "debias": Example(
        {"distribution": "polarised", "private_share": 0.5, "private_level": 0.3},
        Switches(debias=False),
        "Half the people chose 0.3, so many links were invented for them. Unless those are "
        "subtracted, the private people look like a community of their own.",
    ),
    "combine": Example(
        {"disagreement": 0.5, "low": 0.4},
        Switches(combine="sum"),
        "Half the layers link within communities and half between them. In a sum the two cancel; "
        "Tucker weighs each layer with its own sign.",
    ),
    "normalise": Example(
        {"hub_ratio": 7.0, "degree_spread": 0.0, "n_layers": 16, "low": 0.98, "high": 1.0},
        Switches(normalise=False),
        "A tenth of the people are hubs, far out along their rays. Unless lengths are removed, "
        "hubs tend to get centres of their own, and the rest to be lumped together.",
    ),
}
