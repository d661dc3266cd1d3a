"""All that the Method page shows for one scenario or release, and one setting of its switches."""

from dataclasses import astuple, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from privnet_core.metrics import Matching, match
from privnet_tools.figures.arrangement import Arrangement, by_community, drawn_people
from privnet_tools.figures.projection import MOST_IN_A_PLANE, SteadyView
from privnet_tools.figures.words import percent
from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.stand_ins import Stages, Switches, run_steps
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.elbow import elbow_panel
from privnet_tools.screens.matrices import full_ink, matrix_picture
from privnet_tools.screens.method import words
from privnet_tools.screens.panels import beside_sliders, layer_panel, people_panel
from privnet_tools.screens.screen import Screen

_MOST_CELLS = 50  # along a side. The pictures are small, and finer cells would show only noise
_MEDIAN_STEPS = 10


def _frame(steps: Steps, chosen: Case, layer: int | None = None, **options: Any) -> dict[str, Any]:
    """`layer` counts from 1, and `options` are the fields of `Switches`."""
    switches, flipped, groups = Switches(**options), steps.flipped(chosen), steps.grouping(chosen)
    network = flipped.network
    position, stepper = layer_panel(steps, chosen, layer)
    stages = _stages(steps, chosen, switches, position)
    matching = _matching(steps, chosen, stages)
    arrangement = by_community(network.nodes, groups, flipped.preferences)
    drawn = drawn_people(network.n_nodes)
    rows = (np.argsort(arrangement.order)[drawn] + 0.5) / network.n_nodes
    is_flat = len(groups.names) <= MOST_IN_A_PLANE
    return beside_sliders(steps, chosen) | {
        "headline": _headline(steps, chosen, switches, matching),
        "sentences": words.sentences(switches, position, is_scored=chosen.has_original),
        "layer": stepper | _matrices(steps, chosen, position, arrangement, switches),
        "places": _places(stages, switches, groups.codes, len(groups.names), drawn),
        "people": people_panel(steps, chosen, matching) | {"rows": rows.round(5).tolist()},
        "how_to_read": words.dots_note(groups.kind, network.n_nodes, is_flat=is_flat),
    }


def _late(steps: Steps, chosen: Case) -> dict[str, Any]:
    return {"elbow": elbow_panel(steps, chosen)}


METHOD = Screen("method", Path(__file__).parent / "web", {"frame": _frame, "late": _late})


def _stages(steps: Steps, chosen: Case, switches: Switches, layer: int) -> Stages:
    layer = layer if switches.combine == "one" else 0  # otherwise it changes nothing
    work = partial(
        run_steps, steps.seen(chosen), steps.n_sought(chosen), chosen.seed, switches, layer
    )
    return steps.keep("stages", (chosen, *astuple(switches), layer), work)


def _matching(steps: Steps, chosen: Case, stages: Stages) -> Matching:
    """A release has no truth, but its communities are numbered as on every other page."""
    if truth := steps.truth(chosen):
        return match(stages.labels, truth.groups)
    return match(stages.labels, steps.grouping(chosen).codes)


def _headline(steps: Steps, chosen: Case, switches: Switches, matching: Matching) -> dict[str, Any]:
    if not chosen.has_original:
        return {"errors": [], "note": words.NO_TRUTH}
    matchings = {"with every step": _matching(steps, chosen, _stages(steps, chosen, Switches(), 0))}
    if switches != Switches():
        matchings[words.what_is_off(switches)] = matching
    return {
        "errors": [(label, percent(scored.error)) for label, scored in matchings.items()],
        "note": words.note(chosen, switches, steps.chance(chosen)),
    }


def _matrices(
    steps: Steps, chosen: Case, position: int, arrangement: Arrangement, switches: Switches
) -> dict[str, Any]:
    """The layer as published, and as step 2 hands it on."""
    seen = steps.seen(chosen)
    if seen.network.n_nodes > 2 * _MOST_CELLS:
        bounds = np.linspace(0, seen.network.n_nodes, _MOST_CELLS + 1).astype(int)
        arrangement = replace(arrangement, bounds=bounds)
    published = arrangement.cells(partial(seen.network.rows, position))
    pictures = [matrix_picture(published, full_ink(published))] * 2
    if switches.debias:
        debiased = arrangement.cells(partial(seen.debiased_rows, position))
        # It is inked more boldly, but not so far that mere noise would look like a pattern.
        pictures[1] = matrix_picture(debiased, max(full_ink(debiased), full_ink(published) / 2))
    return {"pictures": pictures, "bands": arrangement.bands}


def _places(
    stages: Stages, switches: Switches, codes: np.ndarray, n_groups: int, drawn: np.ndarray
) -> dict[str, Any]:
    """Where the rays, the clustered points and their centres are drawn, in the unit disc."""
    view = SteadyView(stages.embedding, codes, n_groups)
    # A few rows can be far longer than the rest. They are drawn on the rim.
    longest = np.quantile(np.linalg.norm(view.places(stages.embedding), axis=1), 0.99) or 1

    def placed(rows: np.ndarray, scale: float) -> list[list[float]]:
        places = view.places(rows) / scale
        beyond = np.linalg.norm(places, axis=1, keepdims=True).clip(min=1)
        return (places / beyond).round(3).tolist()

    centres = [
        _centre(stages.points[stages.labels == label], is_median=switches.medians)
        for label in np.unique(stages.labels)
    ]
    scale = 1 if switches.normalise else longest
    return {
        "rays": placed(stages.embedding[drawn], longest),
        "points": placed(stages.points[drawn], scale),
        "centres": placed(np.array(centres), scale),
        "on_sphere": switches.normalise,
    }


def _centre(points: np.ndarray, *, is_median: bool) -> np.ndarray:
    """The mean or, by Weiszfeld's steps from it, the geometric median."""
    centre = points.mean(axis=0)
    for _ in range(_MEDIAN_STEPS if is_median else 0):
        nearness = 1 / np.linalg.norm(points - centre, axis=1).clip(min=1e-9)
        centre = np.average(points, axis=0, weights=nearness)
    return centre
