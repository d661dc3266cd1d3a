"""What the controls describe. It is known before any widget is drawn."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from pages.state import controls, session
from pages.state.choices import refuse
from pages.state.what_ifs import OwnLevels
from privnet_core import FlippedNetwork, Network, encode_groups
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import (
    DISTRIBUTIONS,
    GENERAL_SETTINGS,
    NETWORK_SETTINGS,
    Case,
    Received,
    Scenario,
    group_names,
    own_distribution,
)
from privnet_tools.formats import sample_network

# Numbers that only one distribution, or only a simulation, reads.
_CONDITIONAL = {
    *NETWORK_SETTINGS,
    *(name for kind in DISTRIBUTIONS.values() for name in kind.settings),
}

GENERAL_SLIDERS = tuple(name for name in GENERAL_SETTINGS if name != "merge_at_least")


def correct_controls() -> None:
    """Move any control that the others have made impossible, so that none is set and unseen."""
    if controls.SOURCE.value == "upload" and session.upload() is None:
        controls.SOURCE.set("simulated")
    if isinstance(data := _chosen_data(), FlippedNetwork):
        return
    if controls.DISTRIBUTION.value not in offered_distributions(data, controls.GIVEN.value):
        controls.DISTRIBUTION.set("uniform")
    controls.apply(merge_at_least=_merging_threshold(data, controls.values()))
    present = _own_levels(data, controls.values())
    if absent := [
        name for name, level in controls.OWN_LEVELS.value if (name, level) not in present
    ]:
        refuse(
            f"Nobody in this network is named “{absent[0][:40]}”, so their own preference was "
            "left out. Pick a person on the Overview to give them one."
        )
        controls.OWN_LEVELS.set(present)


def current_choice(**changed: Any) -> Case:
    """Returns what the controls describe, or would with these other values."""
    data, values = _chosen_data(), controls.values() | changed
    if isinstance(data, FlippedNetwork):
        return Received(data, values["n_sought"] or None)
    return scenario_from(values, data)


def scenario_from(chosen: Mapping[str, Any], data: Network | None) -> Scenario:
    """Returns the scenario of these controls' values, less what the network rules out."""
    values = dict(chosen)
    if values.get("given"):
        (data,) = values["given"]
    values["n_sought"] = values["n_sought"] or None
    values["own_levels"] = _own_levels(data, values)
    if values["distribution"] in ("group", "file"):
        is_offered = values["distribution"] in offered_distributions(data)
        values["distribution"] = values["distribution"] if is_offered else "uniform"
    if values["distribution"] != "histogram":
        del values["histogram"]
    groups: tuple[str, ...] = ()
    if values["distribution"] == "group":
        groups = group_names(Scenario(network=data, n_communities=values["n_communities"]))
    values["group_levels"] = tuple(
        (name, values[key]) for name, key in zip(groups, controls.GROUP_LEVELS, strict=False)
    )
    values["merge_at_least"] = _merging_threshold(data, values)
    # Numbers that nothing reads stay at their defaults, so that they outdate no kept result.
    read = DISTRIBUTIONS[values["distribution"]].settings
    if data is None:
        read += NETWORK_SETTINGS
    names = {field.name for field in fields(Scenario)} - (_CONDITIONAL - set(read))
    return Scenario(network=data, **{name: values[name] for name in names & values.keys()})


def _own_levels(network: Network | None, values: Mapping[str, Any]) -> OwnLevels:
    if not values["own_levels"]:
        return ()
    people = set(map(str, range(values["n_nodes"])) if network is None else network.nodes)
    return tuple((name, level) for name, level in values["own_levels"] if name in people)


def _merging_threshold(network: Network | None, values: Mapping[str, Any]) -> int:
    n_layers = values["n_layers"] if network is None else network.n_layers
    n_layers += values["noise_layers"]
    return min(values["merge_at_least"], n_layers) if n_layers > 1 else 0


def offered_distributions(network: Network | None, given: tuple[Network, ...] = ()) -> list[str]:
    offered = list(DISTRIBUTIONS)
    if not 0 < len(group_names(Scenario(network=network))) <= MAX_COMMUNITIES:
        offered.remove("group")
    if not given and not own_distribution(network):
        offered.remove("file")
    return offered


def preference_sliders(scenario: Scenario) -> tuple[str, ...]:
    if scenario.distribution != "group":
        return DISTRIBUTIONS[scenario.distribution].settings
    network = scenario.network
    has_ungrouped = network is not None and (encode_groups(network.groups)[0] < 0).any()
    names = controls.GROUP_LEVELS[: len(scenario.group_levels)]
    return (*names, "level") if has_ungrouped else names


def sliders_of(scenario: Scenario) -> tuple[str, ...]:
    """Every slider that the sidebar shows for this scenario, the main one first."""
    shape = NETWORK_SETTINGS if scenario.network is None else ()
    return telling_first(scenario, preference_sliders(scenario)) + shape + GENERAL_SLIDERS


def last_moved(scenario: Scenario) -> str:
    """The slider last moved, if it still applies; otherwise the main one."""
    name, names = controls.LAST_MOVED.value, sliders_of(scenario)
    return name if name and name in names else names[0]


def telling_first(scenario: Scenario, names: tuple[str, ...]) -> tuple[str, ...]:
    """Real networks start nearly open, where only the lowest preference has room to move."""
    return tuple(sorted(names, key=lambda name: scenario.network is None or name != "low"))


def _chosen_data() -> Network | FlippedNetwork | None:
    if (source := controls.SOURCE.value) != "upload":
        return None if source == "simulated" else sample_network(source)
    return upload.data if (upload := session.upload()) else None
