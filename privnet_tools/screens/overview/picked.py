"""The picked person: their budget, their chance of a right placement, and the effect on others."""

from typing import Any

import numpy as np

from privnet_core.support.bits import row_blocks
from privnet_core.support.seeds import stream
from privnet_tools.figures.words import percent, stated_text
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.support.rounding import stated_epsilon

_REDRAWS = 200
_ACTIVITIES = np.geomspace(0.2, 4, 7)  # a person's number of links, over their community's usual
_LEAST_CHANCE = 1e-3  # so that no single pair can rule a community out


def picked_panel(steps: Steps, scenario: Scenario, person: int) -> dict[str, Any]:
    """What web/picked.js draws of the person at this position."""
    flipped, matching = steps.flipped(scenario), steps.matched(scenario, "likelihood")
    name, f = flipped.network.nodes[person], flipped.preferences
    most_open = float(np.delete(f, person).max(initial=0))
    budget = stated_epsilon(float(f[person]), most_open, flipped.network.n_layers)
    placed = "They have no known group, so they are not scored."
    if matching.known[person]:
        chance = placement_chance(steps, scenario, person)
        placed = f"They are placed rightly in about {chance:.0%} of draws."
    return {
        "budget": f"Their budget with anyone is at most ε = {stated_text(budget)}."
        if budget.is_finite()
        else "Their links to others at 1 are not protected.",
        "placed": placed,
        "others": _effect_on_others(steps, scenario, name, person),
    }


def placement_chance(steps: Steps, scenario: Scenario, person: int) -> float:
    """How often fresh flips of one person's pairs point to their own community.

    Everyone else keeps the community that was found for them. Like detection, this uses only the
    published links and what the analyst is told. Where nothing tells communities apart, it guesses.
    """
    original, seen = steps.original(scenario), steps.seen(scenario)
    matching, true = steps.matched(scenario, "likelihood"), steps.flipped(scenario).preferences
    others = np.arange(original.n_nodes) != person
    found, labels = np.unique(matching.labels[others], return_inverse=True)
    members = np.zeros((original.n_nodes, len(found)))
    members[others, labels] = seen.preferences[others]
    weights = (members**2).sum(axis=0)
    pair_weights = np.outer(weights, weights) - np.diag((members**4).sum(axis=0))
    kept = (seen.preferences[person] * seen.preferences[others])[:, None, None]
    flip_chance = (1 - true[person] * true[others]) / 2

    rng = stream(scenario.seed, "redraws")
    scores = np.zeros((_REDRAWS, len(found) * len(_ACTIVITIES)))
    for layer in range(original.n_layers):
        # The density between two communities, by least squares on E[T] = f_i f_j P.
        blocks = row_blocks(original.n_nodes)
        sums = sum(members[rows].T @ seen.debiased_rows(layer, rows) @ members for rows in blocks)
        density = (sums / np.maximum(pair_weights, 1e-12)).clip(0, 1)
        linked = (density[labels, :, None] * _ACTIVITIES).clip(_LEAST_CHANCE, 1 - _LEAST_CHANCE)
        shown = ((1 - kept) / 2 + kept * linked).reshape(len(labels), -1)
        edges = original.rows(layer, np.array([person]))[0, others].astype(bool)
        redrawn = edges ^ (rng.random((_REDRAWS, len(labels))) < flip_chance)
        scores += redrawn @ np.log(shown / (1 - shown)) + np.log(1 - shown).sum(axis=0)
    fits = scores.reshape(_REDRAWS, len(found), -1).max(axis=2)
    is_best = np.isclose(fits, fits.max(axis=1, keepdims=True), rtol=0, atol=1e-9)
    return float(
        ((is_best & (found == matching.groups[person])).sum(axis=1) / is_best.sum(axis=1)).mean()
    )


def _effect_on_others(steps: Steps, scenario: Scenario, name: str, person: int) -> str:
    rest = tuple(own for own in scenario.own_levels if own[0] != name)
    after = steps.matched(scenario, "likelihood")
    scored = after.known & (np.arange(len(after.known)) != person)
    if rest == scenario.own_levels or not scored.any():
        return ""
    before = steps.matched(scenario.changed(own_levels=rest), "likelihood")
    then, now = (percent(each.misplaced[scored].mean()) for each in (before, after))
    if then == now:
        return f"Everyone else's error stays at {now}."
    return f"Everyone else's error goes from {then} to {now}."
