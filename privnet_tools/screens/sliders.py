"""A slider as a screen's scripts know it. web/sliders.js says what its fields mean."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from privnet_tools.scenarios.settings import Setting

# The ends of these ranges cost far more than the present point, or show only a flat line.
_CUT_SHORT = ("n_nodes", "n_layers", "epsilon", "pair_epsilon")


def curve_reach(name: str, setting: Setting, present: float) -> float:
    """The value up to which the curve runs along this slider."""
    if name not in _CUT_SHORT:
        return setting.high
    return min(setting.high, float(2 ** np.ceil(np.log2(max(1.2 * present, setting.high / 8)))))


def ranged_slider(name: str, setting: Setting, present: float) -> dict[str, Any]:
    """A slider over the whole of a setting's range."""
    fields = {field: getattr(setting, field) for field in ("label", "ends", "low", "high", "step")}
    return fields | {"reach": curve_reach(name, setting, present)}


def listed_slider(setting: Setting, values: Sequence[float]) -> dict[str, Any]:
    """A slider that stops only at these values, which are rising."""
    return {"label": setting.label, "ends": setting.ends, "positions": values, "reach": values[-1]}
