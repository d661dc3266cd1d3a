"""What the elbow chart shows, on every page that has one. The screen's elbow.js draws it."""

from typing import Any

import numpy as np

from privnet_core.detection import Elbow, Strengths
from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.steps import Steps

_FEWEST_POINTS = 10
_POINTS_IN_NOISE = 5  # enough to see that the curve has gone flat


def elbow_panel(steps: Steps, chosen: Case, known: Elbow | None = None) -> dict[str, Any]:
    """Both views of the elbow, as plain data.

    Args:
        known: the scenario's elbow, if it has been computed already.
    """
    found = known or steps.strengths(chosen)
    n_above = count_above_noise(found)
    count = max(_FEWEST_POINTS, n_above + _POINTS_IN_NOISE)
    paper = {"flipped": steps.singular_values(chosen, count)}
    if chosen.has_original:
        paper["original"] = steps.original_singular_values(chosen, count)
    return {
        # Over the threshold, so that the band's edge stays at 1 while a slider moves.
        "strengths": (found.strengths[:count] / found.threshold).round(3).tolist(),
        "n_above": n_above,
        "paper": {name: values[:count].round(2).tolist() for name, values in paper.items()},
    }


def count_above_noise(found: Strengths | Elbow) -> int:
    """Unlike `n_above_noise`, which is a K and so at least 1, this can be 0."""
    return int(np.count_nonzero(found.strengths > found.threshold))
