"""The answers to the screen's three questions: an update, the elbow, and a point of the curve."""

import json
from typing import Any

import numpy as np

from pages.state import results
from pages.views.overview.headline import errors, headline
from pages.views.overview.layer_pair import layer_pair
from pages.views.overview.people import people
from privnet_core.support import Progress
from privnet_tools import Scenario

N_BARS = 20
_N_VALUES = 20
_FOLLOWED_ENTRIES = 8_000_000  # 1,000 people in 8 layers: about half a second an update
_FOLLOWED_NODES = 1_200


def is_quick(scenario: Scenario) -> bool:
    """Whether updates come fast enough to be worth asking for during a drag."""
    n_nodes, n_layers = scenario.apart().size
    return n_nodes <= _FOLLOWED_NODES and n_nodes * n_nodes * n_layers <= _FOLLOWED_ENTRIES


def update(scenario: Scenario, layer: int | None) -> dict[str, Any]:
    """All that follows a slider. It is kept as text, so that sending it again costs nothing."""

    def gather(_: Progress) -> dict[str, Any]:
        panels = {
            "preferences": preference_counts(results.flipped(scenario).preferences),
            "headline": headline(scenario),
            "layer": layer_pair(scenario, layer),
            "people": people(scenario),
            "singular_values": _singular_values(scenario) if is_quick(scenario) else None,
        }
        return {"errors": errors(scenario), "panels": json.dumps(panels, separators=(",", ":"))}

    return results.step("overview update", (scenario, layer), gather) | {"asked_layer": layer}


def elbow(scenario: Scenario) -> dict[str, Any]:
    found = results.elbow(scenario)
    note = None
    if found.reached_cap:
        note = f"The search stopped at its limit of {found.n_communities}; there may be more."
    elif found.n_above_noise != found.n_communities:
        note = (
            f"The elbow alone points to {found.n_above_noise}. "
            "The suggestion comes from fitting the communities."
        )
    return {
        "suggested": found.n_communities,
        "note": note,
        "singular_values": _singular_values(scenario, max(_N_VALUES, found.n_communities + 4)),
    }


def curve_point(scenario: Scenario) -> dict[str, Any]:
    return {"errors": results.step("curve point", scenario, lambda _: errors(scenario))}


def preference_counts(preferences: np.ndarray) -> list[int]:
    # Divided, not stepped: 19 steps of 0.05 pass 0.95, which would then fall a bar too low.
    return np.histogram(preferences, np.arange(N_BARS + 1) / N_BARS)[0].tolist()


def _singular_values(scenario: Scenario, count: int = _N_VALUES) -> dict[str, list[float]]:
    return {
        "original": results.original_singular_values(scenario, count).round(2).tolist(),
        "flipped": results.singular_values(scenario, count).round(2).tolist(),
    }
