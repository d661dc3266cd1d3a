"""Telling a release's exported edges from true ones, whatever the files are called."""

import csv
import re
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.preferences import from_node_table
from privnet_core.support.errors import ReleaseError
from privnet_tools.formats import FLIPPED_MARK, SparseNetwork
from privnet_tools.support.spreadsheet import unguarded

HEAD_BYTES = 2**20  # how much of a file `looks_exported` looks at
_FALSE_ALARM = 1e-9  # the most often that a real export is refused
# The line that comes before the edges in each format, and how an edge is written if not as CSV.
_EDGE = {
    "source,target,layer": None,
    "#EDGES": None,
    '<graph edgedefault="undirected">': re.compile(
        r'<edge source="(.*?)" target="(.*?)"><data key="layer">(.*?)<'
    ),
}


def is_marked_flipped(network: Network | SparseNetwork) -> bool:
    """Whether it was read from a GraphML or .mpx export, which say so on each node."""
    return FLIPPED_MARK in network.attributes


def as_flipped(network: Network) -> FlippedNetwork:
    """Exported edges with their preferences, or an error if flipping cannot have made them."""
    if network.preferences is None and is_marked_flipped(network):
        preferences = network.attributes[FLIPPED_MARK]
    else:
        preferences = from_node_table(network)
    flipped = FlippedNetwork(network, preferences)
    if sparse := _too_sparse(network, flipped.preferences):
        layer, n_edges, expected = sparse
        raise ReleaseError(
            f'These edges were not flipped with these preferences: the layer "{layer}" has '
            f"{n_edges:,} edges, and flipping alone would have added about {expected:,.0f}. "
            "They may be true edges, so do not pass them on. Give only a release's export, with "
            "the table that came with it."
        )
    return flipped


def looks_exported(
    contents: Iterable[bytes], network: Network, preferences: np.ndarray | None
) -> bool:
    """Whether an unmarked file is laid out as an export, with edges that these preferences fit.

    True edges can look the same, so this is a reason to warn and never to refuse.
    """
    return (
        preferences is not None
        and not np.isnan(preferences).any()
        and network.groups is None
        and any(map(is_in_export_order, contents))
        and not _too_sparse(network, preferences)
    )


def _too_sparse(network: Network, f: np.ndarray) -> tuple[str, int, float] | None:
    """The first layer with far fewer edges than flipping would give even an empty layer."""
    n_nodes = len(f)
    expected = (n_nodes * (n_nodes - 1) - f.sum() ** 2 + (f**2).sum()) / 4
    for layer, n_edges in zip(network.layers, network.edge_counts, strict=True):
        if n_edges < expected:
            # Chernoff's bound on the chance of so few, for a sum of independent coin tosses.
            log_chance = n_edges - expected + n_edges * np.log(expected / max(n_edges, 1))
            if log_chance < np.log(_FALSE_ALARM / network.n_layers):
                return layer, n_edges, expected
    return None


def is_in_export_order(data: bytes) -> bool:
    """Whether a file lists each edge once, sorted by layer and by name, as every export does."""
    lines = data[:HEAD_BYTES].decode("utf-8-sig", "replace").splitlines()[:-1]
    for heading, pattern in _EDGE.items():
        if heading in lines:
            rest = lines[lines.index(heading) + 1 :][:2000]
            try:
                rows = pattern.findall("\n".join(rest)) if pattern else list(csv.reader(rest))
            except csv.Error:
                return False
            if len(rows) < 10 or any(len(row) != 3 for row in rows):
                return False
            edges = [tuple(map(unguarded, (layer, a, b))) for a, b, layer in rows]
            return all(a < b for _, a, b in edges) and all(x < y for x, y in pairwise(edges))
    return False
