"""What one browser session keeps. Nothing here reaches the disk or another session."""

from collections.abc import Callable, Hashable

import streamlit as st

from pages.state import access, controls
from pages.state.workspace import Upload, workspace
from privnet_core import FlippedNetwork, Network
from privnet_tools import own_distribution
from privnet_tools.support import Result

_DECISION = ("pair_epsilon", "merge_at_least")


def uploads_allowed() -> bool:
    """Whether this visitor may give files. Streamlit reports the loopback address as None."""
    peer = st.context.ip_address
    return access.may_upload(peer if isinstance(peer, str) else "::1", st.context.headers)


def upload() -> Upload | None:
    return workspace().upload


def set_upload(data: Network | FlippedNetwork, name: str) -> None:
    """Make this the network of every page. Call it before the sidebar is drawn."""
    workspace().upload = Upload(name, data)
    workspace().drop_results()
    # A release reads these two, so none may be left from practice or from someone else's link.
    controls.apply(**{name: controls.NUMBERS[name].default for name in _DECISION})
    choose_source("upload")


def choose_source(source: str) -> None:
    """An upload starts from its people's own choices, or else from a pair budget."""
    network = kept.original if source == "upload" and (kept := upload()) else None
    decision = (own_distribution(network) or "pair_epsilon") if network else None
    controls.switch_to(source, decision)


def remember(kind: str, key: Hashable, compute: Callable[[], Result]) -> Result:
    """`compute()`, unless this session has its result. For what is private or gets changed."""
    return workspace().results.get(kind, key, lambda _: compute(), stop_if_outdated)


def stop_if_outdated(*_: object) -> None:
    """End this run if the user has moved on. Streamlit checks that on any use of session state."""
    st.session_state.get("seed")
