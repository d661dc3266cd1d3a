"""The publisher's question: what must be protected, and how strongly?

Never answered from the what-if sidebar: its "hubs" and "by community" are computed from the true
edges and groups, and a release publishes its preferences.
"""

import streamlit as st

from pages.charts.text import SCALE, markdown_text
from pages.shell.downloads import download
from pages.shell.file_box import file_box
from pages.state.session import remember, uploads_allowed
from pages.views.release.plan import Protection
from privnet_core import Network
from privnet_tools.formats import Source
from privnet_tools.publishing import (
    PSEUDONYMS_ARE_NOT_ANONYMITY,
    has_own_preferences,
    own_preferences,
    preferences_for,
    read_preferences,
    template_csv,
)
from privnet_tools.risk import belief_bounds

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


def choose_protection(network: Network) -> Protection | None:
    """Draw the controls. None until there is a table to read."""
    # People's own choices come first where there are any, so that none is passed over unseen.
    answers = [_NODE_TABLE] * has_own_preferences(network) + [_PAIR, _EDGE]
    answers += [_TABLE] * uploads_allowed()
    answer = st.radio(
        "What must be protected?",
        answers,
        captions=[_MEANINGS[answer] for answer in answers],
        key=f"release_source_of_{len(answers)}",
        persist_state="session",
        label_visibility="collapsed",
    )
    if answer == _NODE_TABLE:
        return _from_node_table(network)
    return _from_table(network) if answer == _TABLE else _one_budget(network, answer == _PAIR)


def choose_pseudonyms() -> bool:
    wanted = st.checkbox(
        "Replace names with pseudonyms", key="release_pseudonyms", persist_state="session"
    )
    if wanted:
        st.caption(f"You get the key as a separate file. {PSEUDONYMS_ARE_NOT_ANONYMITY}")
    return wanted


def _one_budget(network: Network, of_pair: bool) -> Protection:
    budget = st.number_input(
        f"How strongly? Budget of each {'pair' if of_pair else 'edge'} (ε)",
        min_value=0.0,
        value=3.0 if of_pair else 1.0,
        step=0.5 if of_pair else 0.1,
        format="%g",
        key="release_pair_epsilon" if of_pair else "release_epsilon",
        persist_state="session",
    )
    st.caption(
        f"Smaller is more private. At {budget:g}, someone who thought "
        f"{'any link between two people' if of_pair else 'an edge'} 5% likely becomes at most "
        f"{belief_bounds(0.05, budget)[1]} sure from what is published about it."
    )
    if has_own_preferences(network):
        st.warning("This overrides the preferences that people gave in the node table.")
    return Protection.for_everyone(network, budget, of_pair)


def _from_node_table(network: Network) -> Protection:
    st.caption(_PUBLISHED)
    default = _default()
    preferences = {
        count: preferences_for(network.nodes, own_preferences(network, count), default)
        for count in (1, network.n_layers)
    }
    return Protection(network, preferences)


def _from_table(network: Network) -> Protection | None:
    is_holding = file_box(
        "Preferences table", key="release_upload", on_change=_keep_table, multiple=False
    )
    download("Download a template", lambda: template_csv(network.nodes), "preferences.csv")
    st.caption(
        f"A row a person: `node`, and one of `preference` ({SCALE}), `epsilon` (their cap for one "
        f"edge) or `pair_epsilon` (for everything with one other person). {_PUBLISHED}"
    )
    default = _default()
    if (table := st.session_state.get("release_table")) is None:
        return None
    if not is_holding:
        st.caption(f"Still using {markdown_text(table.name)}.")
    preferences = remember(
        "preferences table",
        (table, network.nodes, network.n_layers, default),
        lambda: {
            count: read_preferences(table, network.nodes, default, n_layers=count)
            for count in (1, network.n_layers)
        },
    )
    return Protection(network, preferences)


def _keep_table(files: tuple[Source, ...]) -> None:
    """The box forgets its file on a page change."""
    st.session_state["release_table"] = next(iter(files), None)


def _default() -> float | None:
    return st.number_input(
        "Preference for anyone without one",
        0.0,
        1.0,
        value=None,
        step=0.05,
        format="%g",
        placeholder="None: everyone must have one",
        help=f"{SCALE}.",
        key="release_default",
        persist_state="session",
    )
