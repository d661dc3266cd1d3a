"""The one sidebar: controls in, a `Scenario` out."""

from dataclasses import dataclass

import streamlit as st

from pages.parts import controls, session
from pages.parts.frame import communities_link
from pages.parts.load.quick import upload_box
from pages.parts.presets import PRESETS
from pages.parts.text import SCALE, SOURCE_NAMES, counted, markdown_text, shortened
from privnet_core.limits import MAX_COMMUNITIES
from privnet_core.mechanism import FlippedNetwork
from privnet_core.metrics import encode_groups
from privnet_core.network import Network
from privnet_core.samples import SAMPLES, sample_network
from privnet_core.scenario import Scenario
from privnet_core.settings import DISTRIBUTIONS, NETWORK_SETTINGS


@dataclass(frozen=True)
class Received:
    """An opened release: there is no original, and nothing left to choose but K."""

    flipped: FlippedNetwork
    n_sought: int | None

    @property
    def size(self) -> tuple[int, int]:
        return self.flipped.network.n_nodes, self.flipped.network.n_layers


def sidebar() -> Scenario | Received:
    """Draw the controls and return what they describe."""
    state = st.session_state
    data = _chosen_data()
    with st.sidebar:
        st.subheader("Privacy", anchor=False)
        if isinstance(data, FlippedNetwork):
            st.caption("This release came with its preferences, and is never flipped again.")
        else:
            group_levels = _preference_controls(data)
        n_sought = _network_section(data)
        _presets()
    if isinstance(data, FlippedNetwork):
        return Received(data, n_sought)
    scenario = Scenario(
        network=data,
        distribution=state["distribution"],
        group_levels=group_levels,
        n_sought=n_sought,
        seed=state["seed"],
    )
    return _with_sliders(scenario, scenario.active_settings)


def network_sidebar() -> Scenario | Received:
    """Only the network's controls, for a page that takes its preferences from elsewhere."""
    data = _chosen_data()
    with st.sidebar:
        n_sought = _network_section(data)
    if isinstance(data, FlippedNetwork):
        return Received(data, n_sought)
    scenario = Scenario(network=data, n_sought=n_sought, seed=st.session_state["seed"])
    return scenario if data else _with_sliders(scenario, NETWORK_SETTINGS)


def what_if_sidebar() -> Scenario:
    """The sidebar for a page that needs the original. With a release open, it ends the page."""
    chosen = sidebar()
    if isinstance(chosen, Received):
        needs_original("This page")
        communities_link()
        st.stop()
    return chosen


def needs_original(what: str) -> None:
    st.info(
        f"{what} needs the original network, and a release holds only the flipped one. "
        "To try it, choose another network in the sidebar."
    )


def last_moved(scenario: Scenario) -> str | None:
    """The slider last moved, if it still applies; otherwise the first that does."""
    names = telling_first(scenario, scenario.active_settings)
    if scenario.group_levels:
        own = controls.GROUP_LEVELS[: len(scenario.group_levels)]
        names = (*own, *(name for name in names if name != "level"))
    name = st.session_state.get("last_moved")
    return name if name in names else next(iter(names), None)


def telling_first(scenario: Scenario, names: tuple[str, ...]) -> tuple[str, ...]:
    """Real networks start nearly open, where only the lowest preference has room to move."""
    return tuple(sorted(names, key=lambda name: scenario.network is None or name != "low"))


def group_slider_label(network: Network | None, group: str) -> str:
    return f"Preference in community {int(group) + 1 if network is None else shortened(group, 24)}"


def _with_sliders(scenario: Scenario, names: tuple[str, ...]) -> Scenario:
    return scenario.changed(**{name: st.session_state[name] for name in names})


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


def _preference_controls(network: Network | None) -> tuple[tuple[str, float], ...]:
    group_names = _group_names(network)
    offered = list(DISTRIBUTIONS)
    if not 0 < len(group_names) <= MAX_COMMUNITIES:
        offered.remove("group")
    if network is None or network.preferences is None:
        offered.remove("file")
    if st.session_state["distribution"] not in offered:
        controls.apply(distribution="uniform")
    distribution = st.selectbox(
        "How people choose",
        offered,
        format_func=lambda name: DISTRIBUTIONS[name].label,
        key="distribution",
        persist_state="session",
    )
    levels: tuple[tuple[str, float], ...] = ()
    if distribution == "group":
        levels = tuple(
            (name, _slider(key, markdown_text(group_slider_label(network, name))))
            for name, key in zip(group_names, controls.GROUP_LEVELS, strict=False)
        )
        if network is not None and (encode_groups(network.groups)[0] < 0).any():
            _slider("level", "Preference without a community")
    else:
        for name in DISTRIBUTIONS[distribution].settings:
            _slider(name)
    st.caption(_preference_note(distribution))
    st.button(
        "Draw again",
        icon=":material/casino:",
        help="The same settings under the next seed.",
        on_click=lambda: controls.apply(
            seed=(st.session_state["seed"] + 1) % (controls.range_of("seed").high + 1)
        ),
        width="stretch",
    )
    return levels


def _preference_note(distribution: str) -> str:
    state, note = st.session_state, f"{SCALE}."
    if "low" in DISTRIBUTIONS[distribution].settings and state["high"] < state["low"]:
        note += " **The highest is below the lowest, so the two swap roles.**"
    if state["source"] == "upload" and distribution != "file":
        note += " These preferences are made up, and no release uses them."
    return note


def _group_names(network: Network | None) -> tuple[str, ...]:
    if network is None:
        return tuple(map(str, range(st.session_state["n_communities"])))
    return () if network.groups is None else encode_groups(network.groups)[1]


def _network_section(data: Network | FlippedNetwork | None) -> int | None:
    st.subheader("Network", anchor=False)
    upload = session.upload()
    sources = SOURCE_NAMES | ({"upload": f"Yours: {upload.name}"} if upload else {})
    source = st.selectbox(
        "Network",
        list(sources),
        format_func=sources.__getitem__,
        key="source",
        persist_state="session",
        on_change=lambda: session.choose_source(st.session_state["source"]),
        label_visibility="collapsed",
    )
    if data is None:
        with st.expander("Size and shape"):
            for name in NETWORK_SETTINGS:
                _slider(name)
    else:
        network = data.network if isinstance(data, FlippedNetwork) else data
        people = counted(network.n_nodes, "person", "people")
        st.caption(SAMPLES.get(source, f"{people}, {counted(network.n_layers, 'layer')}."))
    upload_box()
    return _detection_controls(data)


def _detection_controls(data: Network | FlippedNetwork | None) -> int | None:
    with st.expander("Communities and seed"):
        n_sought = st.selectbox(
            "Communities to look for (K)",
            range(MAX_COMMUNITIES + 1),
            format_func=lambda count: str(count or "Automatic"),
            help="Automatic: as many as there are known groups or, without any, an estimate.",
            key="n_sought",
            persist_state="session",
        )
        if not isinstance(data, FlippedNetwork):
            seed = controls.range_of("seed")
            st.number_input(
                seed.label, seed.low, seed.high, help=seed.help, key="seed", persist_state="session"
            )
    return n_sought or None


def _presets() -> None:
    with st.expander("Ready scenarios"):
        for preset in PRESETS:
            st.button(
                preset.label,
                help=preset.about,
                on_click=controls.apply_only,
                args=(preset.values,),
                width="stretch",
            )


def _slider(name: str, label: str = "") -> float:
    setting = controls.range_of(name)
    return st.slider(
        label or setting.label,
        setting.low,
        setting.high,
        step=setting.step,
        help=setting.help,
        key=name,
        persist_state="session",
        on_change=lambda: st.session_state.update(last_moved=name),
    )
