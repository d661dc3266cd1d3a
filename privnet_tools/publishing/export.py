"""A release for other tools: its flipped edges as CSV, .mpx or GraphML, and its preferences."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.errors import FormatError
from privnet_tools.formats import FLIPPED_MARK, changed_names, export_notes, write_stream
from privnet_tools.formats.writing import WRITERS
from privnet_tools.support.all_or_none import Output
from privnet_tools.support.files import PathLike
from privnet_tools.support.spreadsheet import csv_bytes


def export_paths(exports: Sequence[PathLike]) -> tuple[list[Path], list[Path]]:
    """The files of edges, and the tables beside them: flipped.preferences.csv for flipped.mpx."""
    paths = list(map(Path, [exports] if isinstance(exports, str | Path) else exports))
    for path in paths:
        if path.suffix.lower().lstrip(".") not in WRITERS:
            raise FormatError(
                f"{path} cannot be exported. End its name in .{' or .'.join(WRITERS)}."
            )
    return paths, list(dict.fromkeys(path.with_suffix(".preferences.csv") for path in paths))


def marked_network(flipped: FlippedNetwork) -> Network:
    """The flipped edges, with the mark by which a GraphML or .mpx file of them is recognised."""
    return replace(flipped.network, attributes={FLIPPED_MARK: flipped.preferences})


def export_outputs(flipped: FlippedNetwork, exports: Sequence[PathLike]) -> list[Output]:
    """The files to write. Edges always get a table, since debiasing needs the preferences."""
    edges, tables = export_paths(exports)
    table = preference_csv(flipped, for_mpx=any(path.suffix.lower() == ".mpx" for path in edges))
    write = partial(write_stream, marked_network(flipped), edges_only=True)
    return [
        *(Output(path, partial(write, format=path.suffix)) for path in edges),
        *(Output(path, lambda file: file.write(table)) for path in tables),
    ]


def export_warnings(flipped: FlippedNetwork, exports: Sequence[PathLike]) -> list[str]:
    """What each file could not hold as it is, such as a name."""
    return [
        f"{path}: {note}"
        for path in export_paths(exports)[0]
        for note in export_notes(flipped.network, path.suffix, edges_only=True)
    ]


def preference_csv(flipped: FlippedNetwork, *, for_mpx: bool = True) -> bytes:
    """Everyone's preference as CSV. A third column gives any names that .mpx spells otherwise."""
    nodes = flipped.network.nodes
    table = pd.DataFrame({"node": nodes, "preference": flipped.preferences})
    if for_mpx and (changed := changed_names(flipped.network, "mpx")).keys() & nodes:
        table["in_mpx"] = [changed.get(node, node) for node in nodes]
    return csv_bytes(table)
