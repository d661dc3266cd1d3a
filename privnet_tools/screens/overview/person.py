"""The picked person: their budget, their chance of a right placement, and the effect on others."""

from typing import Any

import numpy as np

from privnet_core.support.bits import row_blocks
from privnet_core.support.seeds import stream
from privnet_tools.figures.arrangement import drawn_people
from privnet_tools.figures.words import counted, percent, shortened, stated_text
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.support.rounding import stated_epsilon

_REDRAWS = 200
_ACTIVITIES = np.geomspace(0.2, 4, 7)  # a person's number of edges, over their community's usual
_LEAST_CHANCE = 1e-3  # so that no single entry can rule a community out


def person_panel(steps: Steps, scenario: Scenario, name: str) -> dict[str, Any] | None:
    """What web/person.js draws; None if the network has no such person."""
    flipped = steps.flipped(scenario)
    nodes, f = flipped.network.nodes, flipped.preferences
    if name not in nodes or len(nodes) < 2:
        return None
    person, n_layers = nodes.index(name), flipped.network.n_layers
    matching = steps.matched(scenario, "likelihood")
    most_open = float(np.delete(f, person).max())
    edge, pair = (stated_epsilon(float(f[person]), most_open, count) for count in (1, n_layers))
    placed = "not scored, as they have no known group"
    if matching.known[person]:
        draw = "misplaced" if matching.misplaced[person] else "right"
        placed = f"about {placement_chance(steps, scenario, person):.0%} (in this draw: {draw})"
    drawn = np.flatnonzero(drawn_people(len(nodes)) == person)
    return {
        "name": shortened(name, 60),
        "drawn": int(drawn[0]) if drawn.size else None,
        "is_own": name in dict(scenario.own_levels),
        "budget": f"at most ε = {stated_text(edge)} an edge, {stated_text(pair)} a pair"
        if edge.is_finite()
        else "not protected with anyone else at 1",
        "placed": placed,
        "others": _effect_on_others(steps, scenario, name, person),
    }


def placement_chance(steps: Steps, scenario: Scenario, person: int) -> float:
    """How often fresh flips of one person's entries point to their own community.

    Everyone else keeps the community that was found for them. Like detection, this uses only the
    flipped edges and what the analyst is told. Where nothing tells communities apart, it guesses.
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
    rest = tuple(pair for pair in scenario.own_levels if pair[0] != name)
    if rest == scenario.own_levels:
        return "move the slider to see what changes for them"
    before = steps.matched(scenario.changed(own_levels=rest), "likelihood")
    after = steps.matched(scenario, "likelihood")
    scored = after.known & (np.arange(len(after.known)) != person)
    if not scored.any():
        return "nobody else has a known group"
    moved = int((before.labels != after.labels)[scored].sum())
    errors = " → ".join(percent(each.misplaced[scored].mean()) for each in (before, after))
    return f"error {errors}; {moved:,} of {counted(int(scored.sum()), 'person', 'people')} moved"
