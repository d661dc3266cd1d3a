"""Downloads. Each writes out a draw that is already made; none draws anything."""

from functools import partial

import streamlit as st

from pages.shell.downloads import download, download_network
from pages.shell.frame import communities_link
from pages.shell.promise import promise
from pages.state.loaded_files import files_in_use
from privnet_core import FlippedNetwork
from privnet_tools.publishing import NEVER_TWICE, Guarantee, Release, marked_network, preference_csv

_EXPORTS = {"csv": "CSV edge list", "mpx": ".mpx", "graphml": "GraphML"}
_MAX_EXPORTED_EDGES = 3_000_000  # a download is held in memory, at up to 70 bytes an edge


def downloads(drawn: Release, name: str = "release") -> None:
    with st.container(horizontal=True):
        look = "primary" if name == "release" else "secondary"
        download(f"Download the {name}", drawn.to_bytes, f"{name}.zip", type=look)
        if drawn.key is not None:
            download("Download the key (keep it private)", drawn.key_bytes, f"{name}.key.csv")
    _exports(drawn.flipped, name)


def received_release(flipped: FlippedNetwork) -> None:
    if (files := files_in_use()) and files.is_flipped:
        st.warning(
            "You said on Load that these edges are already flipped, so they are never flipped "
            "again. PrivNet cannot confirm it. **If they are true edges, nothing below protects "
            "them:** turn that switch off, and draw a release."
        )
    else:
        st.info(f"What is open is already a release. {NEVER_TWICE}")
    communities_link()
    st.subheader("What its preferences promise", anchor=False)
    promise(Guarantee.of_network(flipped.network, flipped.preferences))
    _exports(flipped, "flipped")


def _exports(flipped: FlippedNetwork, name: str) -> None:
    network = marked_network(flipped)
    with st.expander("The same draw, for other tools"):
        st.caption("Hand over the preferences too: flipped edges cannot be debiased without them.")
        too_many = (n_edges := sum(network.edge_counts)) > _MAX_EXPORTED_EDGES
        with st.container(horizontal=True):
            for ending, label in () if too_many else _EXPORTS.items():
                download_network(label, network, f"{name}.{ending}", node_table=False)
            table = partial(preference_csv, flipped)
            download("Preferences table", table, f"{name}.preferences.csv")
        if too_many:
            st.caption(
                f"{n_edges:,} flipped edges are too many to export in a browser. The release "
                "holds them all, and PrivNet's library can write them out."
            )
