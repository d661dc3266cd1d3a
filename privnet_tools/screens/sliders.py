"""A slider as a screen's scripts know it: its range, and the points that its curve marks."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from privnet_tools.figures.words import swap_note
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import Setting

_POINTS = 11


def ranged_slider(name: str, setting: Setting, present: float) -> dict[str, Any]:
    """A slider over the whole of a setting's range."""
    reach = setting.high
    # The ends of these ranges cost far more than the present point, or show only a flat line.
    if name in ("n_nodes", "n_layers", "epsilon", "pair_epsilon"):
        reach = min(reach, 2 ** np.ceil(np.log2(max(1.2 * present, reach / 8))))
    n_steps = (reach - setting.low) / setting.step
    marked = {round(n_steps * point / (_POINTS - 1)) for point in range(_POINTS)}
    grid = sorted({setting.bounded(round(setting.low + setting.step * n, 6)) for n in marked})
    ends = {"low": setting.low, "high": setting.high, "step": setting.step}
    return {"label": setting.label, "grid": grid, **ends}


def listed_slider(label: str, values: Sequence[float]) -> dict[str, Any]:
    """A slider that stops only at these values, which are rising."""
    marked = np.linspace(0, len(values) - 1, min(len(values), _POINTS)).round().astype(int)
    return {"label": label, "grid": [values[i] for i in marked], "positions": list(values)}


def with_note(slider: dict[str, Any], scenario: Scenario, name: str) -> dict[str, Any]:
    """The slider, with a warning for its curve if that passes the other end of the range."""
    note = swap_note(scenario, name, slider["grid"][0], slider["grid"][-1])
    return slider | {"note": note.strip()}
