"""The curve of error against a slider: where its points lie. The screen asks for them in turn."""

from functools import cache
from typing import Any

import numpy as np

from pages.charts.text import swap_note
from pages.shell.sidebar import slider_label
from pages.state import controls
from privnet_tools import Scenario, Setting

_POINTS = 11


def curve_along(scenario: Scenario, name: str, present: float) -> dict[str, Any]:
    setting = controls.range_of(name)
    grid = _grid(setting, _reach(name, setting, present))
    return {
        "label": slider_label(scenario, name),
        "low": setting.low,
        "high": setting.high,
        "step": setting.step,
        "grid": grid,
        "how_to_read": swap_note(scenario, name, grid[0], grid[-1]).strip()
        or "Large dots are your setting. Each dot is one draw; Trade-offs averages many.",
    }


def _reach(name: str, setting: Setting, present: float) -> float:
    # The ends of these ranges cost far more than the present point, or show only a flat line.
    if name in ("n_nodes", "n_layers", "epsilon", "pair_epsilon"):
        return min(setting.high, 2 ** np.ceil(np.log2(max(1.2 * present, setting.high / 8))))
    return setting.high


@cache
def _grid(setting: Setting, high: float) -> list[float]:
    steps = np.linspace(0, (high - setting.low) / setting.step, _POINTS).round()
    return sorted({setting.bounded(round(setting.low + setting.step * n, 6)) for n in steps})
