"""One layer before and after flipping, as two small pictures in the same order."""

from base64 import b64encode
from functools import partial
from typing import Any

import numpy as np

from pages.charts.matrices import by_community, opening_layer
from pages.charts.text import counted, layer_names, shortened
from pages.state import results
from privnet_tools import Scenario


def layer_pair(scenario: Scenario, layer: int | None) -> dict[str, Any]:
    """`layer` is a position; None, or one that the network lacks, gives the layer it opens on."""
    original, flipped = results.original(scenario), results.flipped(scenario)
    if layer is None or not 0 <= layer < original.n_layers:
        layer = opening_layer(original)
    arrangement = by_community(original.nodes, results.grouping(scenario), flipped.preferences)
    before, after = (
        arrangement.cells(partial(network.rows, layer)) for network in (original, flipped.network)
    )
    # The original keeps its own scale, or a sparse one would fade away as the noise grows.
    full = _strong(before)
    number, name = f"Layer {layer + 1} of {original.n_layers}", layer_names(original.layers)[layer]
    if scenario.merge_at_least:
        number, name = f"{counted(scenario.apart().size[1], 'layer')} merged", ""
    return {
        "position": layer,
        "count": original.n_layers,
        "number": number,
        "name": "" if name == str(layer + 1) else shortened(name, 30),
        "original": _ink(before, full),
        "flipped": _ink(after, max(full, _strong(after))),
        "bands": [
            (start / original.n_nodes, end / original.n_nodes, colour)
            for start, end, colour in arrangement.bands
        ],
    }


def _strong(cells: np.ndarray) -> float:
    return float(np.quantile(cells[cells > 0], 0.99)) if cells.any() else 1.0


def _ink(cells: np.ndarray, full: float) -> str:
    return b64encode((255 * np.minimum(cells / full, 1)).astype(np.uint8).tobytes()).decode()
