"""The data that both screens show in the same way: the people, a layer and the preferences."""

from typing import Any

import numpy as np

from privnet_core.metrics import Matching
from privnet_tools.figures.arrangement import drawn_people, opening_layer
from privnet_tools.figures.words import budget_note, counted, layer_names, shortened
from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.histograms import preference_counts
from privnet_tools.scenarios.steps import Steps

NAME_LENGTH = 60


def beside_sliders(steps: Steps, chosen: Case) -> dict[str, Any]:
    """The histogram and the budget, which follow a drag in the sidebar too."""
    return {
        "preferences": preference_counts(steps.flipped(chosen).preferences),
        "budget_note": budget_note(chosen) if chosen.has_original else "",
    }


def people_panel(steps: Steps, chosen: Case, matching: Matching) -> dict[str, Any]:
    """What web/dots.js knows of each person. The lists follow `drawn_people`."""
    flipped, groups = steps.flipped(chosen), steps.grouping(chosen)
    drawn = drawn_people(flipped.network.n_nodes)
    return {
        "names": [shortened(flipped.network.nodes[person], NAME_LENGTH) for person in drawn],
        "preferences": flipped.preferences[drawn].round(2).tolist(),
        "group": groups.codes[drawn].tolist(),
        "found": matching.labels[drawn].tolist(),
        "misplaced": matching.misplaced[drawn].astype(np.uint8).tolist()
        if chosen.has_original
        else [],
        "groups": [shortened(name, 18) for name in groups.names],
    }


def layer_panel(steps: Steps, chosen: Case, layer: int | None) -> tuple[int, dict[str, Any]]:
    """The position of the layer to show, and what web/layer_stepper.js needs of it.

    `layer` counts from 1. Without one, a well filled layer is shown.
    """
    network = steps.original(chosen) or steps.flipped(chosen).network
    position = layer - 1 if layer and layer <= network.n_layers else opening_layer(network)
    name = layer_names(network.layers)[position]
    title = f"Layer {name} of {network.n_layers}" if name.isdecimal() else shortened(name, 20)
    if chosen.merge_at_least:
        title = f"{counted(chosen.apart().size[1], 'layer')} merged"
    return position, {"number": position + 1, "count": network.n_layers, "title": title}
