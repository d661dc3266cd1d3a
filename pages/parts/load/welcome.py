"""What the Load page shows before any file is given."""

import numpy as np
import pandas as pd
import streamlit as st

from pages.parts.load.attempt import start
from privnet_core import limits
from privnet_core.formats import Source, csv_bytes
from privnet_core.samples import sample_network

_FORMATS = """
- **Edge lists:** CSV, TSV, spaced text or xlsx, with a layer column or a file (or sheet) a layer
- **Multiplex files:** multinet `.mpx`; CoMuNe and muxViz, with their side files
- **Graph files:** GraphML, GML, GEXF and Pajek
- **Matrices:** labelled tables, `.mat`, `.npy` and `.npz`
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
        st.button("Try it with an example", on_click=lambda: start(_example()), type="primary")
    with example:
        st.subheader("The simplest form", anchor=False)
        edges, nodes = st.columns(2)
        edges.caption("An edge list")
        edges.code("source,target,layer\nAda,Bo,work\nAda,Cy,lunch", language=None)
        nodes.caption("A node table, if you like")
        nodes.code("id,group,preference\nAda,red,0.2\nBo,blue,0.9", language=None)
        st.caption("A preference of 0 is fully private, and 1 is fully open.")


def _example() -> tuple[Source, Source]:
    """The AUCS sample as the two files that a user might have."""
    network = sample_network("aucs")
    names = np.array(network.nodes)
    rows = [
        (*ends, layer) for i, layer in enumerate(network.layers) for ends in names[network.edges(i)]
    ]
    edges = pd.DataFrame(rows, columns=["from", "to", "relation"])
    nodes = pd.DataFrame({"id": names, "group": network.groups})
    return Source("aucs-edges.csv", csv_bytes(edges)), Source("aucs-nodes.csv", csv_bytes(nodes))
