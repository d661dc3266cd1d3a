"""A release for other tools: its flipped links as CSV, .mpx or GraphML, and its preferences."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from privnet_core.budgets import too_few_links
from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.preferences import from_node_table
from privnet_core.support.errors import FormatError, ReleaseError
from privnet_tools.formats import SparseNetwork, changed_names, write_stream
from privnet_tools.formats.assembly.origin import FLIPPED_MARK, MARK
from privnet_tools.formats.writing import WRITERS
from privnet_tools.support.all_or_none import Output
from privnet_tools.support.files import PathLike
from privnet_tools.support.spreadsheet import csv_bytes


def export_paths(exports: Sequence[PathLike]) -> tuple[list[Path], list[Path]]:
    """The files of links, and the tables beside them: flipped.preferences.csv for flipped.mpx."""
    paths = list(map(Path, [exports] if isinstance(exports, str | Path) else exports))
    for path in paths:
        if path.suffix.lower().lstrip(".") not in WRITERS:
            raise FormatError(
                f"{path} cannot be exported. End its name in .{' or .'.join(WRITERS)}."
            )
    return paths, list(dict.fromkeys(path.with_suffix(".preferences.csv") for path in paths))


def marked_network(flipped: FlippedNetwork) -> Network:
    """The flipped links, with the mark by which a GraphML or .mpx file of them is recognised."""
    return replace(flipped.network, attributes={FLIPPED_MARK: flipped.preferences})


def export_outputs(flipped: FlippedNetwork, exports: Sequence[PathLike]) -> list[Output]:
    """The files to write. Links always get a table, since debiasing needs the preferences."""
    links, tables = export_paths(exports)
    table = preference_csv(flipped, for_mpx=any(path.suffix.lower() == ".mpx" for path in links))
    write = partial(write_stream, marked_network(flipped), edges_only=True)
    return [
        *(Output(path, partial(write, format=path.suffix)) for path in links),
        *(Output(path, lambda file: file.write(table)) for path in tables),
    ]


def preference_csv(flipped: FlippedNetwork, *, for_mpx: bool = True) -> bytes:
    """Everyone's preference as CSV, with any names that .mpx spells otherwise, and the mark."""
    nodes = flipped.network.nodes
    table = pd.DataFrame({"node": nodes, "preference": flipped.preferences})
    if for_mpx and (changed := changed_names(flipped.network, "mpx")).keys() & nodes:
        table["in_mpx"] = [changed.get(node, node) for node in nodes]
    table[MARK] = "flipped"
    return csv_bytes(table)


def is_marked_flipped(network: Network | SparseNetwork) -> bool:
    """Whether it was read from a GraphML or .mpx export, which needs no table beside it."""
    return FLIPPED_MARK in network.attributes


def as_flipped(network: Network) -> FlippedNetwork:
    """Exported links with their preferences, or an error if flipping cannot have made them."""
    if network.preferences is None:
        network = replace(network, preferences=network.attributes.get(FLIPPED_MARK))
    flipped = FlippedNetwork(network, from_node_table(network))
    if (is_sparse := too_few_links(network.edge_counts, flipped.preferences)).any():
        raise ReleaseError(
            "These links were not flipped with these preferences: the layer "
            f'"{network.layers[is_sparse.argmax()]}" has far fewer than flipping alone would add. '
            "They may be true links, so do not pass them on. Give only a release's export, with "
            "the table that came with it."
        )
    return flipped
