"""What the controls describe. It is known before any widget is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st

from pages.state import controls, session
from privnet_core import FlippedNetwork, Network, encode_groups
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import DISTRIBUTIONS, NETWORK_SETTINGS, Scenario
from privnet_tools.formats import sample_network


@dataclass(frozen=True)
class Received:
    """An opened release: there is no original, and nothing left to choose but K."""

    flipped: FlippedNetwork
    n_sought: int | None

    @property
    def size(self) -> tuple[int, int]:
        return self.flipped.network.n_nodes, self.flipped.network.n_layers


def current_choice(moving: Mapping[str, float] | None = None) -> Scenario | Received:
    """`moving` holds the values of sliders that have not been let go yet."""
    data = _chosen_data()
    n_sought = st.session_state["n_sought"] or None
    if isinstance(data, FlippedNetwork):
        return Received(data, n_sought)
    if st.session_state["distribution"] not in offered_distributions(data):
        controls.apply(distribution="uniform")
    values = controls.values()
    values |= {name: controls.bounded(name, value) for name, value in (moving or {}).items()}
    by_group = values["distribution"] == "group"
    groups = _group_names(data, values["n_communities"]) if by_group else ()
    scenario = Scenario(
        network=data,
        distribution=values["distribution"],
        group_levels=tuple(
            (name, values[key]) for name, key in zip(groups, controls.GROUP_LEVELS, strict=False)
        ),
        n_sought=n_sought,
        seed=values["seed"],
    )
    scenario = scenario.changed(**{name: values[name] for name in scenario.active_settings})
    asked, n_layers = values["merge_at_least"], scenario.size[1]
    # A late click on a threshold that is no longer offered arrives as its label.
    threshold = n_layers if isinstance(asked, str) else min(asked, n_layers)
    if threshold != asked and moving is None:
        controls.apply(merge_at_least=threshold)
        controls.sync_with_url()
    return scenario.changed(merge_at_least=threshold)


def offered_distributions(network: Network | None) -> list[str]:
    offered = list(DISTRIBUTIONS)
    if not 0 < len(_group_names(network, n_planted=1)) <= MAX_COMMUNITIES:
        offered.remove("group")
    if network is None or network.preferences is None:
        offered.remove("file")
    return offered


def preference_sliders(scenario: Scenario) -> tuple[str, ...]:
    if scenario.distribution != "group":
        return DISTRIBUTIONS[scenario.distribution].settings
    network = scenario.network
    has_strays = network is not None and (encode_groups(network.groups)[0] < 0).any()
    return controls.GROUP_LEVELS[: len(scenario.group_levels)] + ("level",) * bool(has_strays)


def sliders_of(scenario: Scenario) -> tuple[str, ...]:
    """Every slider that the sidebar shows for this scenario, the main one first."""
    shape = NETWORK_SETTINGS if scenario.network is None else ()
    return telling_first(scenario, preference_sliders(scenario)) + shape


def last_moved(scenario: Scenario) -> str | None:
    """The slider last moved, if it still applies; otherwise the main one."""
    name, names = st.session_state.get("last_moved"), sliders_of(scenario)
    return name if name in names else next(iter(names), None)


def telling_first(scenario: Scenario, names: tuple[str, ...]) -> tuple[str, ...]:
    """Real networks start nearly open, where only the lowest preference has room to move."""
    return tuple(sorted(names, key=lambda name: scenario.network is None or name != "low"))


def _chosen_data() -> Network | FlippedNetwork | None:
    source = st.session_state["source"]
    if source != "upload":
        return None if source == "simulated" else sample_network(source)
    if upload := session.upload():
        return upload.data
    st.toast("Links never carry uploaded files. Showing a simulated network instead.")
    controls.apply(source="simulated")
    controls.sync_with_url()
    return None


def _group_names(network: Network | None, n_planted: int) -> tuple[str, ...]:
    if network is None:
        return tuple(map(str, range(n_planted)))
    return () if network.groups is None else encode_groups(network.groups)[1]
