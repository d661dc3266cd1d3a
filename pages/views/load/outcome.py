"""What came of a load: the network in numbers, the guesses to check, and the changes."""

import re

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell.downloads import download_network
from pages.shell.promise import promise
from pages.shell.text import markdown_text
from pages.shell.upload_box import on_screen
from pages.state import controls, session
from pages.state.loaded_files import LoadedFiles, add_files, remove_file
from pages.state.visits import forget
from pages.views.load import readings
from privnet_core import FlippedNetwork, Network
from privnet_tools.figures import SCALE, layer_names, shortened
from privnet_tools.formats import WRITERS, Report
from privnet_tools.publishing import Guarantee
from privnet_tools.support import MAX_FILE_BYTES

_MOST_SENTENCES = 20
_MOST_FILES = 6  # a longer list is folded away


def verdict(loaded: LoadedFiles) -> None:
    """Whether the files loaded, and where to go next."""
    if loaded.result is None:
        st.error(on_screen(loaded.error), icon=":material/error:")
        if kept := session.upload():
            st.info(f"Nothing was replaced: **{markdown_text(kept.name)}** is still loaded.")
    else:
        _figures(loaded)
    for sentence in loaded.news:
        st.info(markdown_text(sentence), icon=":material/sync:")
    is_named_so = isinstance(loaded.result, Network) and re.search(
        "(?i)flipped|release", loaded.name
    )
    if is_named_so or (isinstance(loaded.result, Network) and loaded.result.is_flipped):
        st.info("If this is a release's export, turn on **These edges are already flipped** below.")
    readings.doubts(loaded)
    with st.container(horizontal=True, vertical_alignment="center"):
        if loaded.result is not None:
            _next_step(isinstance(loaded.result, FlippedNetwork))
        if earlier := loaded.replaced:
            st.button(
                f"Add to {markdown_text(shortened(earlier.name, 40))} instead",
                on_click=add_files,
                args=(earlier, loaded.files),
                icon=":material/add:",
                help="Read the earlier files and these as one network.",
            )
        st.button("Forget these files", on_click=forget, type="tertiary", icon=":material/delete:")
        st.caption("That also drops any release drawn here, and its key.", width="content")


def file_list(loaded: LoadedFiles) -> None:
    """The files that are read, which a page change or a reload takes out of the box."""
    if set(loaded.files) == set(loaded.in_box):
        return
    n_files = len(loaded.files)
    place = st.expander(f"The {n_files:,} files") if n_files > _MOST_FILES else st.container()
    with place, st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption("Files read:", width="content")
        for position, file in enumerate(loaded.files):
            st.button(
                markdown_text(shortened(file.name, 40)),
                key=loaded.key(f"remove {position}"),
                on_click=remove_file,
                args=(file,),
                icon=":material/close:",
                help="Remove this file.",
            )


def changes(report: Report) -> None:
    st.subheader("What was changed or assumed", anchor=False)
    _bullets(report.changes or ["Nothing: every row is one undirected edge."])


def promise_or_downloads(result: Network | FlippedNetwork) -> None:
    if isinstance(result, FlippedNetwork):
        promise(Guarantee.of_network(result.network, result.preferences))
    else:
        _downloads(result)


def layer_table(result: Network | FlippedNetwork) -> None:
    network = result.network if isinstance(result, FlippedNetwork) else result
    table = pd.DataFrame(
        {
            "Layer": [shortened(name, 27) for name in layer_names(network.layers)],
            "Edges": network.edge_counts,
            "People": (network.degrees > 0).sum(axis=0),
        }
    )
    most = max(*network.edge_counts, 1)
    bar = st.column_config.ProgressColumn(
        format="localized", min_value=0, max_value=most, color="blue", width=90
    )
    people = st.column_config.Column(help="With an edge in this layer.")
    st.subheader("Layers", anchor=False)
    height = min(38 + 28 * len(table), 220)
    st.dataframe(
        table,
        hide_index=True,
        row_height=28,
        height=height,
        column_config={"Edges": bar, "People": people},
    )


def _downloads(network: Network) -> None:
    """The network as read and prepared, in each format that reads back equal."""
    if sum(network.edge_counts) * 60 > MAX_FILE_BYTES:
        st.caption("This network is too large to save from a browser. PrivNet's library can.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Save it as read, without any flips:", width="content")
        for format in sorted(WRITERS):  # .mpx last, since a note on its names may follow
            download_network(f".{format}", network, f"network.{format}")


def _figures(loaded: LoadedFiles) -> None:
    result = loaded.result
    assert result is not None
    network = result.network if isinstance(result, FlippedNetwork) else result
    what = " as a release. It is never flipped again" if network is not result else ""
    st.success(f"Loaded **{markdown_text(loaded.name)}**{what}.", icon=":material/check_circle:")
    groups = set() if network.groups is None else set(network.groups.tolist()) - {None}
    n_preferences = (
        np.isfinite(network.own_preferences).sum() if network is result else network.n_nodes
    )
    with st.container(horizontal=True):
        st.metric("People", f"{network.n_nodes:,}", help="The nodes, with or without edges.")
        st.metric("Layers", f"{network.n_layers:,}")
        st.metric("Edges", f"{sum(network.edge_counts):,}", help="Undirected, in all layers.")
        st.metric("Known groups", f"{len(groups):,}" if groups else "None")
        st.metric(
            "With a preference",
            f"{n_preferences:,}" if n_preferences else "None",
            help=f"A preference ({SCALE}), an epsilon or a pair_epsilon in the node table.",
        )


def _next_step(is_flipped: bool) -> None:
    label = "Find its communities" if is_flipped else "See what privacy costs"
    if st.button(label, type="primary", icon=":material/arrow_forward:"):
        controls.apply(source="upload")
        st.switch_page(f"pages/{'communities' if is_flipped else 'overview'}.py")
    if not is_flipped and st.button("Release it", icon=":material/publish:"):
        controls.apply(source="upload")
        st.switch_page("pages/release.py")


def _bullets(sentences: list[str]) -> None:
    if len(sentences) > _MOST_SENTENCES:
        sentences = [*sentences[:_MOST_SENTENCES], f"And {len(sentences) - _MOST_SENTENCES} more."]
    st.markdown("\n".join(f"- {on_screen(sentence)}" for sentence in sentences))
