"""A pinned scenario beside the live one: both errors, both histograms, and who changed."""

from typing import Any

import numpy as np

from privnet_core.support.errors import PrivNetError
from privnet_tools.figures.arrangement import drawn_people
from privnet_tools.figures.words import counted, percent, shortened, what_if_words
from privnet_tools.scenarios.histograms import preference_counts
from privnet_tools.scenarios.numbers import setting_of
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import DISTRIBUTIONS
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.overview.headline import errors
from privnet_tools.support import reworded

_MOST_NAMED = 300
_NOT_THE_SAME = "The two networks do not have the same people in the same groups."


def pinned_panel(steps: Steps, scenario: Scenario, pinned: Scenario) -> dict[str, Any]:
    """What web/pinned.js draws."""
    try:
        steps.matched(pinned, "likelihood")
    except PrivNetError as error:
        return {"problem": reworded(error, {})}
    return {
        "sides": [_side(steps, pinned, scenario), _side(steps, scenario, pinned)],
        **_changes(steps, pinned, scenario),
    }


def _side(steps: Steps, scenario: Scenario, other: Scenario) -> dict[str, Any]:
    theirs = _phrases(other)
    differences = [phrase for phrase in _phrases(scenario) if phrase not in theirs]
    return {
        "errors": {method: percent(error) for method, error in errors(steps, scenario).items()},
        "preferences": preference_counts(steps.flipped(scenario).preferences),
        "differences": "; ".join(differences),
    }


def _phrases(scenario: Scenario) -> list[str]:
    """Everything that could tell this scenario from another, a phrase each."""
    network, (n_nodes, n_layers) = scenario.network, scenario.plain().size
    phrases = [DISTRIBUTIONS[scenario.distribution].label]
    if network is not None:
        phrases.append(f"a given network of {n_nodes:,} people in {counted(n_layers, 'layer')}")
    for name in (*scenario.active_settings, "seed"):
        label = setting_of(name).label
        phrases.append(f"{label[0].lower()}{label[1:]} {getattr(scenario, name):g}")
    for group, level in scenario.group_levels:
        shown = shortened(group, 18) if network else f"community {int(group) + 1}"
        phrases.append(f"{shown} at {level:g}")
    phrases += [f"merged at {scenario.merge_at_least}"] * bool(scenario.merge_at_least)
    phrases += [f"K = {scenario.n_sought}"] * bool(scenario.n_sought)
    return phrases + what_if_words(scenario)


def _changes(steps: Steps, pinned: Scenario, scenario: Scenario) -> dict[str, Any]:
    """Who is placed rightly in only one of the two. People are matched by name."""
    before, after = (steps.matched(each, "likelihood") for each in (pinned, scenario))
    nodes = steps.original(scenario).nodes
    earlier = {name: position for position, name in enumerate(steps.original(pinned).nodes)}
    now = np.array([position for position, name in enumerate(nodes) if name in earlier], dtype=int)
    then = np.array([earlier[nodes[position]] for position in now], dtype=int)
    # Under another seed, simulated people keep their names but are other people.
    groups_then = np.array([*before.group_names, None])[before.groups[then]]
    groups_now = np.array([*after.group_names, None])[after.groups[now]]
    if not now.size or (groups_then != groups_now).any():
        return {"note": _NOT_THE_SAME, "changes": []}

    dots = {int(person): dot for dot, person in enumerate(drawn_people(len(nodes)))}
    was_wrong, is_wrong = before.misplaced[then], after.misplaced[now]
    kinds = {"now placed rightly": was_wrong & ~is_wrong, "now misplaced": is_wrong & ~was_wrong}
    changes = [
        {
            "text": f"{who.sum():,} {kind}",
            "people": [[shortened(nodes[i], 24), dots.get(i)] for i in now[who][:_MOST_NAMED]],
            "more": max(int(who.sum()) - _MOST_NAMED, 0),
        }
        for kind, who in kinds.items()
    ]
    is_everyone = len(now) == len(nodes) == len(earlier)
    return {"note": "" if is_everyone else f"Among the {len(now):,} in both.", "changes": changes}
