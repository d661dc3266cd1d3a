"""Every number in a scenario under one name, so that any of them can be set, read and swept.

Besides the fields that `settings` describes, `n_sought` and `seed`, there are:
    group_0      the preference of the first group, in the order of their names, as in a link
    group:NAME   the preference of the group with this name
    own:NAME     the preference of this person
    bar_0        the height of the histogram's first bar
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from privnet_core.metrics import encode_groups
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import (
    DISTRIBUTIONS,
    GENERAL_SETTINGS,
    NETWORK_SETTINGS,
    SETTINGS,
    Setting,
)

_COUNTS = {
    "n_sought": Setting("Communities to look for (K)", 1, MAX_COMMUNITIES, 1, "Told to detection."),
    "seed": Setting("Seed", 0, 999_999, 1, "The same seed gives the same draw."),
}
_PART = re.compile(r"(?P<kind>group|bar)_(?P<position>\d+)|(?P<named>group|own):(?P<name>.+)", re.S)


def setting_of(name: str) -> Setting:
    """The label and usual range of the number with this name."""
    match _part_of(name):
        case "group", int(position):
            return replace(SETTINGS["level"], label=f"Preference in group {position + 1}")
        case "bar", int(position):
            return Setting(
                f"Height of bar {position + 1}", 0.0, 100.0, 0.5, "From private to open."
            )
        case kind, str(whose):
            noun = "person" if kind == "own" else "group"
            return replace(SETTINGS["level"], label=f"Preference of {noun} {whose}")
    return SETTINGS.get(name) or _COUNTS.get(name) or Setting(name, 0.0, 1.0, 0.01, "")


def number_of(scenario: Scenario, name: str) -> float | None:
    """Its value in this scenario; None if that is left to chance or to detection."""
    match _part_of(name):
        case "group", which:
            return dict(scenario.group_levels).get(_group(scenario, which), scenario.level)
        case "own", str(person):
            return dict(scenario.own_levels).get(person)
        case "bar", int(position):
            return scenario.histogram[position]
    return getattr(scenario, name)


def with_numbers(scenario: Scenario, values: Mapping[str, float]) -> Scenario:
    """A copy of the scenario with these numbers changed."""
    fields = {name: value for name, value in values.items() if not _part_of(name)}
    for name in _COUNTS.keys() & fields.keys():
        fields[name] = int(fields[name]) if float(fields[name]).is_integer() else fields[name]
    scenario = scenario.changed(**fields)
    for name, value in values.items():
        match _part_of(name):
            case "group", which:
                levels = dict(scenario.group_levels) | {_group(scenario, which): value}
                scenario = replace(scenario, group_levels=tuple(levels.items()))
            case "own", str(person):
                levels = dict(scenario.own_levels) | {person: value}
                scenario = replace(scenario, own_levels=tuple(levels.items()))
            case "bar", int(position):
                bars = scenario.histogram
                heights = (*bars[:position], value, *bars[position + 1 :])
                scenario = replace(scenario, histogram=heights)
    return scenario


def distributions_reading(name: str) -> list[str]:
    """The distributions that this number shapes; none if it is not about a distribution."""
    match _part_of(name):
        case "group", _:
            return ["group"]
        case "bar", _:
            return ["histogram"]
    return [key for key, kind in DISTRIBUTIONS.items() if name in kind.settings]


def check_is_number(name: str) -> None:
    """Refuse a field that holds one of several words, which no axis can run along."""
    if name in ("distribution", "analyst_knows"):
        raise SettingError(
            f'"{name}" is a choice, and only numbers can be varied. Run one study for each choice: '
            "under one seed they meet the same networks."
        )


def check_active(scenario: Scenario, name: str) -> None:
    """Refuse a number that would change nothing in this scenario."""
    check_is_number(name)
    readers, part = distributions_reading(name), _part_of(name)
    if readers and scenario.distribution not in readers:
        raise SettingError(
            f'"{name}" has no effect on the distribution "{scenario.distribution}". '
            f'Choose the distribution "{readers[0]}".'
        )
    if part and part[0] == "bar" and int(part[1]) >= len(scenario.histogram):
        raise SettingError(
            f'"{name}" is past the histogram, whose bars are bar_0 to '
            f"bar_{len(scenario.histogram) - 1}."
        )
    offered = (*scenario.active_settings, *GENERAL_SETTINGS, *_COUNTS)
    if not part and name not in offered:
        cause = "is fixed by the given network" if name in NETWORK_SETTINGS else "is not a setting"
        raise SettingError(
            f'"{name}" {cause}. Choose from: {", ".join(offered)}; or one community\'s preference '
            "(group_0, group:NAME), one person's (own:NAME) or a bar of the histogram (bar_0)."
        )


def group_names(scenario: Scenario) -> tuple[str, ...]:
    """The known or planted groups, in the order of group_0, group_1 and so on."""
    if scenario.network is None:
        return tuple(map(str, range(scenario.n_communities)))
    groups = scenario.network.groups
    return () if groups is None else encode_groups(groups)[1]


def _part_of(name: str) -> tuple[str, int | str] | None:
    """("group", 0) for group_0, ("own", "Ana") for own:Ana, and None for a plain field."""
    if not (found := _PART.fullmatch(str(name))):
        return None
    if found["kind"]:
        return found["kind"], int(found["position"])
    return found["named"], found["name"]


def _group(scenario: Scenario, which: int | str) -> str:
    if isinstance(which, str):
        return which
    names = group_names(scenario)
    if which >= len(names):
        raise SettingError(
            f"There is no group_{which}. Groups count from group_0, and the network has "
            f"{len(names)}. Choose an earlier one, or add a node table with a group column."
        )
    return names[which]
