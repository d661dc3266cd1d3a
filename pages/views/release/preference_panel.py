"""The publisher's question: what must be protected, and how strongly?

Of the sidebar's preferences only the pair budget is read. Its "hubs" and "by community" are
computed from the true edges and groups, and a release publishes its preferences.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from pages.shell.downloads import download
from pages.shell.file_box import file_box
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state import controls
from pages.state.choices import Control, Number, Option
from pages.state.decision import IS_DECIDED
from pages.state.session import remember, uploads_allowed
from pages.state.workspace import workspace
from pages.views.release.plan import OF_THIS_NETWORK, OWNER, Protection, follow_network
from privnet_core import Network
from privnet_tools import preference_for_all
from privnet_tools.figures import SCALE
from privnet_tools.formats import Source
from privnet_tools.publishing import (
    has_own_preferences,
    own_preferences,
    preferences_for,
    read_preferences,
    template_csv,
)

_NODE_TABLE = "Each person's own, from the node table"
_PAIR = "Everything between two people"
_EDGE = "One edge"
_TABLE = "Each person's own, from a table"
_MEANINGS = {
    _NODE_TABLE: "What people chose, as loaded with the network.",
    _PAIR: "Whether they are linked at all, in any layer.",
    _EDGE: "Whether they are linked in one given layer.",
    _TABLE: "People chose how private to be.",
}
_PUBLISHED = "Preferences are published, so never compute them from the edges or the groups."

PROTECTED: Option[str] = Option("release_protected", list(_MEANINGS), None, **OF_THIS_NETWORK)
PROTECTED.reset_by += (IS_DECIDED.name,)
# None while it is the sidebar's, whose slider ends at 20.
PAIR_BUDGET: Number[Any] = Number(
    "release_pair_epsilon", None, 0.0, math.inf, 0.5, **OF_THIS_NETWORK
)
PAIR_BUDGET.reset_by += ("pair_epsilon",)
EDGE_BUDGET = Number("release_epsilon", 1.0, 0.0, math.inf, 0.1, page="release", in_link=False)
DEFAULT: Number[float | None] = Number("release_default", None, 0.0, 1.0, 0.05, **OF_THIS_NETWORK)
TABLE: Control[Source | None] = Control("release_table", None, **OF_THIS_NETWORK)
# Merely opening Release leaves the other pages' what-if alone. Any choice here replaces it.
IS_CHANGED = Control("release_is_changed", False, page="release")


def note_change() -> None:
    IS_CHANGED.set(True)


def choose_protection(network: Network) -> Protection | None:
    """Draw the controls. None until there is a table to read."""
    follow_network(network)
    # People's own choices come first where there are any, so that none is passed over unseen.
    answers = [_NODE_TABLE] * has_own_preferences(network) + [_PAIR, _EDGE]
    answers += [_TABLE] * uploads_allowed()
    answer = widget(
        st.radio,
        PROTECTED,
        "What must be protected?",
        options=answers,
        unchosen=_PAIR if IS_DECIDED.value else answers[0],
        captions=[_MEANINGS[answer] for answer in answers],
        label_visibility="collapsed",
        on_change=note_change,
    )
    if answer == _NODE_TABLE:
        return _from_node_table(network)
    if has_own_preferences(network):
        st.warning("This overrides the preferences that people gave in the node table.")
    return _from_table(network) if answer == _TABLE else _one_budget(network, answer == _PAIR)


def _protection(network: Network, for_layers: Callable[[int], np.ndarray]) -> Protection:
    """`for_layers(count)` gives the preferences for so many published layers."""
    preferences = {count: for_layers(count) for count in {network.n_layers, 1}}
    given = tuple(replace(network, preferences=preferences[n]) for n in (network.n_layers, 1))
    is_as_loaded = given == (network, network)
    settings = {"distribution": "file", "given": () if is_as_loaded else given}
    return Protection(network, preferences, settings)


def _one_budget(network: Network, of_pair: bool) -> Protection:
    control, name = (PAIR_BUDGET, "pair_epsilon") if of_pair else (EDGE_BUDGET, "epsilon")
    budget = widget(
        st.number_input,
        control,
        f"How strongly? Budget of each {'pair' if of_pair else 'edge'} (ε)",
        unchosen=controls.NUMBERS[name].value,
        format="%g",
        help="Smaller is more private; 0 reveals nothing.",
        on_change=note_change,
    )

    def for_layers(count: int) -> np.ndarray:
        return np.full(network.n_nodes, preference_for_all(budget / (count if of_pair else 1)))

    protection = _protection(network, for_layers)
    if budget > controls.NUMBERS[name].high:
        return protection
    return replace(protection, settings={"distribution": name, name: budget, "given": ()})


def _from_node_table(network: Network) -> Protection:
    st.caption(_PUBLISHED)
    default = _default()
    return _protection(
        network, lambda n: preferences_for(network.nodes, own_preferences(network, n), default)
    )


def _from_table(network: Network) -> Protection | None:
    table = TABLE.value
    if table is not None:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(f"Using **{markdown_text(table.name)}**", width="stretch")
            st.button("Remove the table", on_click=_remove_table, type="tertiary")
    # The box is emptied after each file, so that only the line above says which table is in use.
    box = f"release_table {workspace().n_boxes}"
    file_box("Preferences table", key=box, on_change=_keep, multiple=False)
    download("Download a template", lambda: template_csv(network.nodes), "preferences.csv")
    st.caption(
        f"A row a person: their id or name, and one of `preference` ({SCALE}), `epsilon` (their "
        f"cap for one edge) or `pair_epsilon` (for everything with one other person). {_PUBLISHED}"
    )
    default = _default()
    if table is None:
        return None

    def for_layers(count: int) -> np.ndarray:
        return read_preferences(table, network, default, n_layers=count)

    key = table, OWNER.value, network, default
    return remember("preferences table", key, lambda: _protection(network, for_layers))


def _keep(files: tuple[Source, ...]) -> None:
    if files:
        TABLE.set(files[0])
        note_change()
        workspace().n_boxes += 1


def _remove_table() -> None:
    TABLE.set(None)
    controls.GIVEN.set(())


def _default() -> float | None:
    return widget(
        st.number_input,
        DEFAULT,
        "Preference for anyone without one",
        format="%g",
        placeholder="None: everyone must have one",
        help=f"{SCALE}.",
        on_change=note_change,
    )
