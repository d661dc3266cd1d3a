"""The one sidebar: the widgets behind `current_choice`."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Literal

import streamlit as st

from pages.shell.histogram import counts_of, histogram
from pages.shell.page import communities_link
from pages.shell.text import markdown_text
from pages.shell.what_if_fold import active_what_ifs, what_if_fold
from pages.shell.widgets import widget
from pages.state import controls, loaded_files, session
from pages.state.current_scenario import (
    current_choice,
    offered_distributions,
    preference_sliders,
)
from pages.state.decision import RELEASABLE
from pages.state.presets import PRESETS
from privnet_core.support import MAX_COMMUNITIES, PrivNetError
from privnet_tools import NETWORK_SETTINGS, Case, Scenario, setting_of
from privnet_tools.figures import SOURCE_NAMES, budget_note, counted, shortened
from privnet_tools.formats import SAMPLES
from privnet_tools.publishing import way_name

# The Overview's screen draws in this, as a slider moves.
_BUDGET_SLOT = '<small class="pn-sidebar-budget">{}</small>'
_ENDS = '<div class="pn-ends"><span>{}</span><span>{}</span></div>'
_STYLE = Path(__file__).parent / "web" / "sidebar.css"

Part = Literal["preferences", "merging", "draw", "what_ifs", "communities"]


def sidebar(*, hide: Collection[Part] = (), is_followed: bool = False) -> Case:
    """Draw the controls and return what they describe.

    Args:
        hide: the parts that do not act on this page or view. Their values are kept.
        is_followed: the page watches the sliders, and reruns itself when one is let go.
    """
    chosen = current_choice()
    with st.sidebar:
        st.html(_STYLE)
        # Without this box, a control coming and going would fold the expanders below.
        with st.container():
            if not chosen.has_original:
                st.caption("This release came with its preferences, and is never flipped again.")
            else:
                if "preferences" not in hide:
                    _preference_controls(chosen, is_followed)
                if "merging" not in hide:
                    _merging_control(chosen)
                if "draw" not in hide:
                    _draw_again_button()
                active_what_ifs(chosen)
        _network_section(chosen, is_followed)
        if "communities" not in hide:
            _detection_controls(chosen)
        if chosen.has_original and "what_ifs" not in hide:
            what_if_fold(chosen, lambda name: _slider(chosen, name, is_followed))
        if "preferences" not in hide:
            _presets()
    return chosen


def network_sidebar() -> Case:
    """Only the network's controls, for a page that takes its preferences from elsewhere."""
    chosen = current_choice(given=())  # This is the network as it was loaded.
    with st.sidebar:
        _network_section(chosen, is_followed=False)
        _detection_controls(chosen)
    if not chosen.has_original:
        return chosen
    return chosen.plain().without_preferences().changed(n_sought=chosen.n_sought, seed=chosen.seed)


def what_if_sidebar(*, hide: Collection[Part] = ()) -> Scenario:
    """The sidebar for a page that needs the original. With a release open, it ends the page."""
    chosen = sidebar(hide=hide)
    if not chosen.has_original:
        needs_original("This page")
        communities_link()
        st.stop()
    return chosen


def needs_original(what: str) -> None:
    st.info(
        f"{what} needs the original network, and a release holds only the flipped one. "
        "To try it, choose another network in the sidebar."
    )


def slider_label(scenario: Scenario, name: str) -> str:
    if name in controls.GROUP_LEVELS:
        group, _ = scenario.group_levels[controls.GROUP_LEVELS.index(name)]
        shown = int(group) + 1 if scenario.network is None else shortened(group, 24)
        return f"Preference in group {shown}"
    if name == "level" and scenario.group_levels:
        return "Preference without a group"
    return setting_of(name).label


def _preference_controls(scenario: Scenario, is_followed: bool) -> None:
    given, bars = controls.GIVEN.value, controls.HISTOGRAM
    labels = controls.DISTRIBUTION.labels | {"file": RELEASABLE["file"]}

    def start_own_histogram() -> None:
        """From the bars on show, unless the visitor has made a histogram before."""
        if controls.DISTRIBUTION.value == "histogram" and bars.value == bars.default:
            with suppress(PrivNetError):
                bars.set(tuple(counts_of(scenario)))

    st.subheader("Preferences", anchor=False)
    widget(
        st.selectbox,
        controls.DISTRIBUTION,
        "How people choose",
        options=offered_distributions(scenario.network, given),
        format_func=labels.__getitem__,
        on_change=start_own_histogram,
    )
    histogram(scenario)
    for name in preference_sliders(scenario):
        _slider(scenario, name, is_followed)
    if note := budget_note(scenario):
        st.html(_BUDGET_SLOT.format(note))
    if note := _preference_note(scenario):
        st.caption(note)


def _merging_control(scenario: Scenario) -> None:
    if (n_layers := scenario.apart().size[1]) > 1:
        widget(
            st.selectbox,
            controls.NUMBERS["merge_at_least"],
            "Layers apart or merged",
            options=range(min(n_layers, int(setting_of("merge_at_least").high)) + 1),
            format_func=way_name,
            help="Apart, a pair's budget is spread over its layers. Merged before flipping, it "
            "all goes to one link, but which layer a link was in is lost.",
        )


def _draw_again_button() -> None:
    seed = controls.SEED
    st.button(
        "Draw again",
        icon=":material/casino:",
        help="The same settings under the next seed.",
        on_click=lambda: seed.set((seed.value + 1) % (int(seed.high) + 1)),
        width="stretch",
    )


def _preference_note(scenario: Scenario) -> str:
    sliders = preference_sliders(scenario)
    note = ""
    if "low" in sliders and scenario.high < scenario.low:
        note += " **The highest is below the lowest, so the two swap roles.**"
    if controls.SOURCE.value == "upload" and scenario.distribution not in RELEASABLE:
        note += " These preferences are made up, and no release uses them."
    return note


def _network_section(chosen: Case, is_followed: bool) -> None:
    st.subheader("Network", anchor=False)
    upload = session.upload()
    sources = SOURCE_NAMES | ({"upload": f"Yours: {upload.name}"} if upload else {})
    source = widget(
        st.selectbox,
        controls.SOURCE,
        "Network",
        options=sources,
        format_func=sources.__getitem__,
        on_change=lambda: session.choose_source(controls.SOURCE.value),
        label_visibility="collapsed",
    )
    if chosen.has_original and chosen.network is None:
        with st.expander("Size and shape"):
            for name in NETWORK_SETTINGS:
                _slider(chosen, name, is_followed)
    else:
        n_nodes, n_layers = chosen.apart().size
        people = counted(n_nodes, "person", "people")
        st.caption(SAMPLES.get(source, f"{people}, {counted(n_layers, 'layer')}."))
    _load_link()


def _load_link() -> None:
    """The way to Load, with anything that waits to be checked there."""
    loaded = loaded_files.current()
    if loaded is None:
        if session.uploads_allowed():
            st.page_link("pages/load.py", label="Load your own", icon=":material/upload:")
        return
    if loaded.error:
        st.error("Your files could not be read.")
    elif loaded.waiting:
        st.warning("Your new files are not in use yet.")
    elif doubts := loaded.report.doubts:
        st.warning(f"Loaded, with {counted(len(doubts), 'doubt')} to check.")
    st.page_link("pages/load.py", label="See how it was read", icon=":material/table_view:")


def _detection_controls(chosen: Case) -> None:
    with st.expander("Communities and seed"):
        widget(
            st.selectbox,
            controls.N_SOUGHT,
            "Communities to look for (K)",
            options=range(MAX_COMMUNITIES + 1),
            format_func=lambda count: str(count or "Automatic"),
            help="Automatic: as many as there are known groups or, without any, an estimate.",
        )
        if chosen.has_original:
            widget(
                st.number_input, controls.SEED, "Seed", help="The same seed gives the same draw."
            )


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


def _slider(scenario: Scenario, name: str, is_followed: bool) -> None:
    setting, label = setting_of(name), slider_label(scenario, name)
    widget(
        st.slider,
        controls.NUMBERS[name],
        markdown_text(label) if name in controls.GROUP_LEVELS else label,
        help=setting.help,
        on_change="ignore" if is_followed else lambda: controls.LAST_MOVED.set(name),
    )
    if setting.ends:
        st.html(_ENDS.format(*setting.ends))
