"""One person's links in one layer: those that flipping kept, hid and invented."""

from dataclasses import replace
from typing import Any

import numpy as np

from privnet_tools.figures.arrangement import evenly_spaced, opening_layer
from privnet_tools.figures.words import shortened
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import DISTRIBUTIONS
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.links import links_picture
from privnet_tools.screens.panels import NAME_LENGTH

_MOST_AROUND = 33  # More lines than these could not be told apart.
_FEWEST_LINKED = 11  # In a sparse network, an even sample would miss all the true links.


def links_panel(steps: Steps, scenario: Scenario, layer: int, picked: int | None) -> dict[str, Any]:
    """The person in the middle, and others around them who are the same at any preferences."""
    original, flipped = steps.original(scenario), steps.flipped(scenario)
    person = _opening_person(steps, scenario) if picked is None else picked
    true, published = (
        network.rows(layer, np.array([person]))[0].astype(bool)
        for network in (original, flipped.network)
    )
    codes = steps.grouping(scenario).codes
    around = _sample_of_others(person, true, codes)
    shown = np.r_[person, around]
    stars = np.zeros((2, len(shown), len(shown)), dtype=bool)
    stars[:, 0] = true[shown], published[shown]
    names = [shortened(original.nodes[other], NAME_LENGTH) for other in shown]
    return links_picture(names, codes[shown], stars[0], stars[1], has_hub=True) | {
        "preference": round(float(flipped.preferences[person]), 2),
    }


def _sample_of_others(person: int, is_linked: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Everyone else or, of many, some who are linked and some who are not, in group order."""
    others = np.argsort(codes, kind="stable")
    others = others[others != person]
    linked, unlinked = others[is_linked[others]], others[~is_linked[others]]
    fair_share = round(_MOST_AROUND * len(linked) / max(len(others), 1))
    linked = linked[evenly_spaced(len(linked), max(fair_share, _FEWEST_LINKED))]
    unlinked = unlinked[evenly_spaced(len(unlinked), _MOST_AROUND - len(linked))]
    return others[np.isin(others, np.r_[linked, unlinked])]


def _opening_person(steps: Steps, scenario: Scenario) -> int:
    """The most open of the better-connected half who have a group.

    Their picture changes most with a slider. They are chosen with the preference sliders at their
    defaults, so a drag never changes who.
    """
    sliders = DISTRIBUTIONS[scenario.distribution].settings
    usual: dict[str, Any] = {name: getattr(Scenario, name) for name in sliders}
    at_rest = replace(scenario, own_levels=(), group_levels=(), **usual)

    def choose(_: object) -> int:
        network = steps.original(at_rest)
        degrees = network.degrees[:, opening_layer(network)]
        is_suited = (degrees >= max(np.median(degrees), 1)) & (steps.grouping(at_rest).codes >= 0)
        return int(np.lexsort((degrees, at_rest.build_preferences(network), is_suited))[-1])

    return steps.keep("opening person", at_rest, choose)
