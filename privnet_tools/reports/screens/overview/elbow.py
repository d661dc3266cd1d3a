"""The singular values, original and flipped, and the suggested K."""

from typing import Any

from privnet_tools.reports.steps import Steps
from privnet_tools.scenario import Scenario


def elbow(steps: Steps, scenario: Scenario) -> dict[str, Any]:
    """What web/elbow.js draws."""
    found = steps.elbow(scenario)
    note = None
    if found.reached_cap:
        note = f"The search stopped at its limit of {found.n_communities}; there may be more."
    elif found.n_above_noise != found.n_communities:
        note = (
            f"The elbow alone points to {found.n_above_noise}. "
            "The suggestion comes from fitting the communities."
        )
    original = steps.original_singular_values(scenario, len(found.singular_values))
    return {
        "suggested": found.n_communities,
        "note": note,
        "original": original.round(2).tolist(),
        "flipped": found.singular_values.round(2).tolist(),
    }
