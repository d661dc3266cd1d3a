"""One layer before and after flipping, as two small pictures in the same order."""

from functools import partial
from typing import Any

from privnet_core.metrics import flipped_share
from privnet_tools.figures.arrangement import by_community
from privnet_tools.figures.words import percent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.matrices import full_ink, matrix_picture


def layer_pair(steps: Steps, scenario: Scenario, position: int) -> dict[str, Any]:
    """What web/layers.js draws of the layer at this position."""
    original, flipped = steps.original(scenario), steps.flipped(scenario)
    arrangement = by_community(original.nodes, steps.grouping(scenario), flipped.preferences)
    before, after = (
        arrangement.cells(partial(network.rows, position))
        for network in (original, flipped.network)
    )
    # The original keeps its own scale, or a sparse one would fade away as the noise grows.
    full = full_ink(before)
    return {
        "original": matrix_picture(before, full),
        "flipped": matrix_picture(after, max(full, full_ink(after))),
        "bands": arrangement.bands,
        "share": f"{percent(flipped_share(original, flipped.network))} of pairs flipped",
    }
