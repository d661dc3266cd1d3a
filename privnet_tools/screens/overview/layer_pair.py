"""One layer before and after flipping, as two small pictures in the same order."""

from functools import partial
from typing import Any

from privnet_tools.figures.arrangement import by_community, opening_layer
from privnet_tools.figures.words import counted, layer_names, shortened
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.matrices import full_ink, matrix_bands, matrix_picture


def layer_pair(steps: Steps, scenario: Scenario, layer: int | None) -> dict[str, Any]:
    """What web/layers.js draws. `layer` counts from 1; without one, a well filled layer."""
    original, flipped = steps.original(scenario), steps.flipped(scenario)
    position = layer - 1 if layer and layer <= original.n_layers else opening_layer(original)
    arrangement = by_community(original.nodes, steps.grouping(scenario), flipped.preferences)
    before, after = (
        arrangement.cells(partial(network.rows, position))
        for network in (original, flipped.network)
    )
    # The original keeps its own scale, or a sparse one would fade away as the noise grows.
    full = full_ink(before)
    title = f"Layer {position + 1} of {original.n_layers}"
    name = layer_names(original.layers)[position]
    if scenario.merge_at_least:
        title, name = f"{counted(scenario.apart().size[1], 'layer')} merged", ""
    shading = "A bolder cell holds more edges" if arrangement.is_averaged else "A dot is an edge"
    return {
        "number": position + 1,
        "count": original.n_layers,
        "title": title,
        "name": "" if name == str(position + 1) else shortened(name, 30),
        "original": matrix_picture(before, full),
        "flipped": matrix_picture(after, max(full, full_ink(after))),
        "bands": matrix_bands(arrangement),
        "how_to_read": "Rows and columns are people, by community and from private to open. "
        f"{shading}.",
    }
