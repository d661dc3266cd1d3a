"""What the Load page shows before any file is given."""

import streamlit as st

from pages.state.loaded_files import use_files
from privnet_core.support import limits
from privnet_tools.formats import Source
from privnet_tools.support import ASSETS

_FORMATS = """
- **Surveys:** a row for each respondent or each pair, from Qualtrics, REDCap or a form
- **Contact logs,** whole or cut into a layer for each day
- **Edge lists, adjacency lists and matrices:** CSV, TSV, spaced text or xlsx
- **Network tools' files:** multinet, muxViz, GraphML, GML, GEXF, Pajek, UCINET, NodeXL, Network
  Canvas, JSON, SIF, Matrix Market, `.mat`, `.npy` and `.npz`
- **A release** that someone published with PrivNet
"""


def welcome() -> None:
    formats, example = st.columns([3, 2], gap="large")
    with formats:
        st.subheader("What it reads", anchor=False)
        st.markdown(_FORMATS)
        st.caption(
            f"Any of them may come in a `.zip` or `.gz`. Up to {limits.MAX_NODES:,} people and "
            f"{limits.MAX_LAYERS} layers; a larger sparse network can be cut down here."
        )
        with st.container(horizontal=True):
            st.button("Try it with an example", on_click=_try, args=("aucs",), type="primary")
            st.button("Try a made-up survey", on_click=_try, args=("tutorial",))
    with example:
        st.subheader("The simplest form", anchor=False)
        edges, nodes = st.columns(2)
        edges.caption("An edge list")
        edges.code("source,target,layer\nAda,Bo,work\nAda,Cy,lunch", language=None)
        nodes.caption("A node table, if you like")
        nodes.code("id,group,preference\nAda,red,0.2\nBo,blue,0.9", language=None)
        st.caption("A preference of 0 is fully private, and 1 is fully open.")


def _try(folder: str) -> None:
    paths = sorted((ASSETS / folder).glob("*.csv"))
    use_files(Source(f"{folder}/{path.name}", path.read_bytes()) for path in paths)
