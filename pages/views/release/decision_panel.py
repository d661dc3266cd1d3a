"""The decision, what it gives away, and the exact guarantee beneath."""

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.shell.downloads import download
from pages.shell.file_box import file_box
from pages.shell.promise import promise, three_figures
from pages.shell.text import markdown_text
from pages.shell.widgets import value_widget, widget
from pages.state import controls, results
from pages.state.choices import Control, Number
from pages.state.decision import RELEASABLE
from pages.state.loaded_files import upload_identity
from pages.state.session import remember
from pages.state.workspace import workspace
from privnet_core import Network
from privnet_tools import Scenario, own_distribution
from privnet_tools.figures import counted, stated_text
from privnet_tools.formats import Source
from privnet_tools.publishing import (
    ReleasePlan,
    template_csv,
    way_name,
    with_default,
    with_preference_table,
)
from privnet_tools.risk import expected_giveaway, least_protected, percent

# This is the network that the choices were made for. Those about its people or layers end with it.
OWNER: Control[Hashable] = Control("release_owner", None, page="release", private=True)
OF_THIS_NETWORK: dict[str, Any] = {
    "page": "release",
    "in_link": False,
    "private": True,
    "reset_by": (OWNER.name,),
}
DEFAULT: Number[float | None] = Number("release_default", None, 0.0, 1.0, 0.05, **OF_THIS_NETWORK)
TABLE: Control[Source | None] = Control("release_table", None, **OF_THIS_NETWORK)
WAY = controls.NUMBERS["merge_at_least"]


def choose_decision(loaded: Scenario) -> tuple[Scenario, dict[str, Any]]:
    """Draw the controls. Returns the scenario to release, and its ceiling as a keyword."""
    source = controls.SOURCE.value
    if (owner := (source, source == "upload" and upload_identity())) != OWNER.value:
        OWNER.set(owner)
    st.subheader("How private?", anchor=False)
    top, network = st.container(), results.original(loaded)
    if loaded.network is not None:
        network = _with_own_choices(network)
        loaded = loaded.changed(network=network)
    own = own_distribution(network)
    # Merely opening Release leaves the other pages' what-if alone. Any choice here replaces it.
    is_shared = (kind := controls.DISTRIBUTION.value) in RELEASABLE
    if not is_shared or (kind == "file" and not own):
        kind = own or "pair_epsilon"
    share = partial(controls.DISTRIBUTION.set, kind)
    ceiling = {}
    with top:
        value_widget(
            st.radio,
            "What sets the privacy",
            controls.DISTRIBUTION.set,
            name="release_protected",
            value=kind,
            options=[one for one in RELEASABLE if one != "file" or own],
            format_func=RELEASABLE.get,
            label_visibility="collapsed",
        )
        row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        if kind != "file":
            ceiling[kind] = widget(
                st.number_input,
                controls.NUMBERS[kind],
                "Budget (ε); smaller is more private",
                format="%g",
                help="A ceiling: whoever chose more privacy keeps it. 0 reveals nothing.",
                on_change=share,
            )
        if network.n_layers > 1:
            widget(
                st.selectbox,
                WAY,
                "How to publish",
                options=range(min(network.n_layers, int(WAY.high)) + 1),
                format_func=way_name,
                help="Merging spends a pair's whole budget on one link, and gives up which layer "
                "that link was in.",
                on_change=share,
            )
    if not is_shared:
        top.caption("A release cannot use the made-up preferences of the other pages.")
        top.button("Use this on Overview and Risk too", on_click=share)
    return loaded.changed(distribution=kind, merge_at_least=WAY.value, **ceiling), ceiling


def summary_panel(plan: ReleasePlan, scenario: Scenario) -> None:
    """The answer in a sentence, the three figures and the exact guarantee."""
    f, guarantee, network = plan.preferences, plan.guarantee, results.original(scenario)
    largest = stated_text(guarantee.worst_pair)
    budget = f"a privacy budget of at most **ε = {largest}** for any two of them"
    if guarantee.exact_pairs:
        budget = "**some pairs not protected at all**"
    layers = "one merged layer" if guarantee.is_merged else counted(network.n_layers, "layer")
    st.markdown(
        f"You would publish {counted(len(f), 'person', 'people')} in {layers}, with {budget}."
    )
    if plan.unmet:
        st.markdown(":orange[**A condition of that promise is unmet.** See *Draw* below.]")
    if len(f) > 1:
        everyone, exposed = remember(
            "giveaway",
            (network, f.tobytes()),
            lambda: [expected_giveaway(network, f, who) for who in (None, least_protected(f))],
        )
        three_figures(everyone.figures(scenario.merge_at_least))
        if np.ptp(f):
            st.caption(
                f"For the most open people, {percent(exposed.flipped_share)} of pairs are "
                f"flipped and {percent(exposed.real_share)} of published links are real."
            )
    with st.expander("The exact guarantee, and what is not protected"):
        promise(guarantee)


def _with_own_choices(loaded: Network) -> Network:
    """Draw the table's controls. Returns the network with all choices, as other pages get it."""
    table = TABLE.value
    with st.expander("People's own choices, from a table", expanded=table is not None):
        if table is not None:
            st.markdown(f"Using **{markdown_text(table.name)}**")
            st.button("Remove the table", on_click=_use_table, args=((),))
        # The box is emptied after each file, so that only the line above names the table in use.
        box = f"release_table {workspace().n_boxes}"
        file_box("Preferences table", key=box, on_change=_use_table, multiple=False)
        download("Template (CSV)", partial(template_csv, loaded), "preferences.csv")
        st.caption(
            "A row a person: their id or name, and a `preference` (0 is private, 1 is open), an "
            "`epsilon` (their cap for a link) or a `pair_epsilon` (their cap for a pair)."
        )
    network = loaded
    if table is not None:
        work = partial(with_preference_table, loaded, table)
        network = remember("preferences table", (table, loaded), work)
    if own_distribution(network) == "pair_epsilon":  # Only some people chose.
        label = "Preference for anyone without one"
        default = widget(st.number_input, DEFAULT, label, format="%g", placeholder="From 0 to 1")
        network = with_default(network, default)
    if (given := () if network is loaded else (network,)) != controls.GIVEN.value:
        controls.GIVEN.set(given)
        if DEFAULT.value is None:  # A new table sets the decision, and a default leaves it alone.
            controls.DISTRIBUTION.set(own_distribution(network) or "pair_epsilon")
    return network


def _use_table(files: tuple[Source, ...]) -> None:
    TABLE.set(files[0] if files else None)
    workspace().n_boxes += 1
