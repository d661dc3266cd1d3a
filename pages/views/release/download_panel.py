"""Downloads. Each writes out a draw that is already made; none draws anything."""

from functools import partial

import streamlit as st

from pages.shell.downloads import download, download_network
from pages.shell.page import communities_link
from pages.shell.promise import promise
from pages.state.loaded_files import current
from pages.state.workspace import workspace
from privnet_core import FlippedNetwork
from privnet_tools.publishing import Guarantee, Release, marked_network, preference_csv

_EXPORTS = {"csv": "Links (CSV)", "mpx": "Links (.mpx)", "graphml": "Links (GraphML)"}
_MAX_EXPORTED_LINKS = 3_000_000  # A download is held in memory, at up to 70 bytes a link.


def downloads(drawn: Release) -> None:
    download("Release (zip)", drawn.to_bytes, "release.zip")
    if drawn.key is not None:
        st.warning(
            "**Save the key too, and keep it private.** Only the key says who is who in this "
            "release, and it cannot be made again.",
            icon=":material/key:",
        )
        download("Key (CSV)", drawn.key_bytes, "release.key.csv")
    _exports(drawn.flipped, "release")


def earlier_release() -> None:
    """Keep a release within reach after the data or choices change: a new draw costs budget."""
    if (latest := workspace().draws.latest) is not None:
        with st.expander("Your earlier release, drawn from other data or choices"):
            st.caption(f"Its budget is {latest.guarantee.in_brief()}. Nothing above describes it.")
            downloads(latest)


def received_release(flipped: FlippedNetwork) -> None:
    st.markdown("What is open is already flipped, so it is never flipped again.")
    if (files := current()) and files.is_flipped:
        st.warning(
            "You said so on Load, and PrivNet cannot confirm it. **If these are true links, "
            "nothing below protects them:** turn that switch off, and draw a release."
        )
    communities_link()
    promise(Guarantee.of_network(flipped.network, flipped.preferences))
    _exports(flipped, "flipped")


def _exports(flipped: FlippedNetwork, name: str) -> None:
    with st.expander("The same draw, for other tools"):
        if sum(flipped.network.edge_counts) > _MAX_EXPORTED_LINKS:
            st.caption("There are too many flipped links to export here. The zip holds them all.")
            return
        st.caption("Hand over the preferences too: flipped links cannot be debiased without them.")
        network = marked_network(flipped)
        with st.container(horizontal=True):
            for ending, label in _EXPORTS.items():
                download_network(label, network, f"{name}.{ending}", node_table=False)
            download(
                "Preferences (CSV)", partial(preference_csv, flipped), f"{name}.preferences.csv"
            )
