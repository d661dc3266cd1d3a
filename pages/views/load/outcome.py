"""What came of a load: the answer in a sentence, the network, and how to repeat the reading."""

import re

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell.buttons import clicked
from pages.shell.downloads import download_network
from pages.shell.promise import promise
from pages.shell.text import on_screen
from pages.state import controls
from pages.state.loaded_files import LoadedFiles
from pages.views.load.readings import doubts
from privnet_core import FlippedNetwork, Network
from privnet_tools.figures import counted, layer_names, shortened
from privnet_tools.formats import WRITERS, command, python
from privnet_tools.publishing import DIRECTION_IS_LOST, Guarantee
from privnet_tools.support import MAX_FILE_BYTES

_MOST_CHANGES = 20


def verdict(loaded: LoadedFiles) -> None:
    """Whether the files loaded, what to check, and where to go next."""
    if (result := loaded.result) is None:
        st.error(on_screen(loaded.error), icon=":material/error:")
    else:
        is_flipped = isinstance(result, FlippedNetwork)
        network = _network(result)
        size = (
            f"{counted(network.n_nodes, 'person', 'people')} and "
            f"{counted(sum(network.edge_counts), 'tie')} in {counted(network.n_layers, 'layer')}"
        )
        if is_flipped:
            size = f"a release of {size}. It is never flipped again"
        elif network.doubts:
            size += f", with {counted(len(network.doubts), 'doubt')} to check"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"#### Read {size}.", anchors=False, width="stretch")
            _next_steps(is_flipped)
        if network.was_directed:
            st.info(DIRECTION_IS_LOST, icon=":material/sync_alt:")
        if not is_flipped and (network.is_flipped or re.search("(?i)flipped|release", loaded.name)):
            st.info("If this is a release's export, turn on **These links are already flipped**.")
    if loaded.news:
        st.info(loaded.news, icon=":material/undo:")
    doubts(loaded)


def summary(loaded: LoadedFiles) -> None:
    """The layers, what was changed, and the network to save or the release's promise."""
    if (result := loaded.result) is None:
        return
    network = _network(result)
    st.subheader("The network", anchor=False)
    table = {
        "Layer": [shortened(name, 27) for name in layer_names(network.layers)],
        "Ties": network.edge_counts,
        "People with a tie": (network.degrees > 0).sum(axis=0),
    }
    height = min(38 + 28 * network.n_layers, 220)
    st.dataframe(pd.DataFrame(table), hide_index=True, row_height=28, height=height)
    if isinstance(result, FlippedNetwork):
        promise(Guarantee.of_network(network, result.preferences))
        return
    n_chosen = np.isfinite(network.own_preferences).sum()
    changes = [f"People with a preference of their own: {n_chosen:,}.", *loaded.report.adjustments]
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES:] = [f"And {len(changes) - _MOST_CHANGES} more."]
    st.markdown("\n".join(f"- {on_screen(change)}" for change in changes))
    if sum(network.edge_counts) * 60 > MAX_FILE_BYTES:
        st.caption("This network is too large to save from a browser. PrivNet's library can.")
        return
    st.caption("Save it as read, without any flips:")
    with st.container(horizontal=True, vertical_alignment="center"):
        for format in sorted(WRITERS):  # .mpx comes last, since a note on its names may follow.
            download_network(f"Network (.{format})", network, f"network.{format}")


def repetition(loaded: LoadedFiles) -> None:
    """The command and the Python that read these files in the same way."""
    st.subheader("Repeat this reading", anchor=False)
    names = [file.name for file in loaded.files]
    for write, language in (command, "bash"), (python, "python"):
        st.code(write(names, loaded.options, loaded.steps), language, wrap_lines=True)


def _network(result: Network | FlippedNetwork) -> Network:
    return result.network if isinstance(result, FlippedNetwork) else result


def _next_steps(is_flipped: bool) -> None:
    steps = {"overview": "See what privacy costs", "release": "Release it"}
    for page, label in ({"communities": "Find its communities"} if is_flipped else steps).items():
        if clicked(label, type="secondary" if page == "release" else "primary"):
            controls.apply(source="upload")
            st.switch_page(f"pages/{page}.py")
