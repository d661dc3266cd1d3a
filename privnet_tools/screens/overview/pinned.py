"""A pinned scenario beside the live one: what differs, both errors, and who changed."""

from typing import Any

import numpy as np

from privnet_core.support.errors import PrivNetError
from privnet_tools.figures.words import counted, percent, shortened
from privnet_tools.scenarios.histograms import preference_counts
from privnet_tools.scenarios.numbers import setting_of
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import ANALYST_KNOWS, DISTRIBUTIONS, GENERAL_SETTINGS
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.panels import NAME_LENGTH
from privnet_tools.support import reworded

_MOST_NAMED = 300
_NOT_THE_SAME = "The two networks do not have the same people in the same groups."


def pinned_panel(steps: Steps, scenario: Scenario, pinned: Scenario) -> dict[str, Any]:
    """What web/pinned.js draws."""
    try:
        then, now = (percent(steps.matched(one, "likelihood").error) for one in (pinned, scenario))
    except PrivNetError as error:
        return {"note": reworded(error, {})}
    before, after = _settings(pinned, scenario), _settings(scenario, pinned)
    differences = [
        f"{label}: {value} → {after[label]}"
        for label, value in before.items()
        if after.get(label, value) != value
    ]
    return {
        "differences": "; ".join(differences) or "Nothing differs yet. Move a slider.",
        "errors": f"Misplaced: {then} → {now}",
        "histograms": [
            preference_counts(steps.flipped(one).preferences) for one in (pinned, scenario)
        ],
        **(_changes(steps, pinned, scenario) if pinned != scenario else {}),
    }


def _settings(scenario: Scenario, other: Scenario) -> dict[str, str]:
    """Everything that could tell this scenario from the other, by its label."""
    network = "simulated"
    if given := scenario.network:
        network = f"{given.n_nodes:,} people in {counted(given.n_layers, 'layer')}"
    shown = {"Network": network, "Preferences": DISTRIBUTIONS[scenario.distribution].label}
    if scenario.distribution == "histogram":
        shown["Histogram"] = shortened(", ".join(f"{bar:g}" for bar in scenario.histogram), 30)
    for name in (*scenario.active_settings, *GENERAL_SETTINGS, "seed"):
        shown[setting_of(name).label] = f"{getattr(scenario, name):g}"
    for group, level in scenario.group_levels:
        shown[f"Group {shortened(group, 18) if given else int(group) + 1}"] = f"{level:g}"
    for person, _ in other.own_levels:
        shown[f"Person {shortened(person, 24)}"] = "like the rest"
    for person, level in scenario.own_levels:
        shown[f"Person {shortened(person, 24)}"] = f"{level:g}"
    shown["The recipient knows"] = ANALYST_KNOWS[scenario.analyst_knows].lower()
    shown["Communities to look for"] = str(scenario.n_sought or "automatic")
    return shown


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
        return {"note": _NOT_THE_SAME}

    was_wrong, is_wrong = before.misplaced[then], after.misplaced[now]
    kinds = {"now placed rightly": was_wrong & ~is_wrong, "now misplaced": is_wrong & ~was_wrong}
    names = np.array([shortened(nodes[person], NAME_LENGTH) for person in now])
    changes = [
        (f"{who.sum():,} {kind}", names[who][:_MOST_NAMED].tolist()) for kind, who in kinds.items()
    ]
    is_everyone = len(now) == len(nodes) == len(earlier)
    return {"note": "" if is_everyone else f"Among the {len(now):,} in both.", "changes": changes}
