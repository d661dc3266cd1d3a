"""From files to a network: read each file, join them, prepare the result."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.formats.assembly.joining import assemble
from privnet_tools.formats.assembly.sparse_network import Preparation, SparseNetwork
from privnet_tools.formats.common.options import NODE_TABLE, Layout, Options
from privnet_tools.formats.common.report import Report, quoted
from privnet_tools.formats.recognition import Reader
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.sources import File, Source, gather


@dataclass(frozen=True)
class Loaded:
    network: Network
    report: Report


def read_network(*paths: File, **options: Any) -> Network:
    """A network from one file, from a file for each layer, or with node and layer files.

    A guess that could be wrong is a `PrivNetWarning`. Every option is a keyword:

    source, target, layer, target_layer, weight: columns, by name or counted from 1. False says
        that there is none. A list for `layer` makes each of those columns a layer, and
        a list for `source`, `target` or `node` joins columns that name one person together.
    nominations, roster: a survey's columns whose cells name people, or whose names do.
    within: a column, such as the school, in each of whose values the ids start again.
    kind: what each table is, such as "edge list", "nominations", "roster" or "adjacency matrix".
    time, period: a contact log's column of times, and the length of a layer: "day", "15min".
    split, missing: what separates several names in a cell, and the codes for nobody or no answer.
        False says that there are none.
    sizes: whether the first line counts the nodes and the edges.
    header, encoding: whether tables start with column names, and how text is encoded.
    threshold: the least weight that is an edge. By default any weight but zero is.
    node_table, node: a file to read as a node table, and its column of names.
    groups: the node attribute with the known groups, or False for none.
    keep_ids: name nodes by their ids even where they have labels.
    layers, giant_components, min_degree, best_connected: as in `prepare`, before the size limit.
    """
    loaded = load_network(paths, **options)
    loaded.report.warn()
    return loaded.network


@allowance.allowance()
def load_network(files: Iterable[Any], *, node_table: File | None = None, **options: Any) -> Loaded:
    """As `read_network`, but the guesses are in a report, with the mapping and the changes."""
    files = [f for given in files for f in (given if isinstance(given, list | tuple) else [given])]
    reading, steps = split_options(options)
    sources = gather(files)
    if node_table is not None:
        given = gather([node_table])
        layouts = {source.name: Layout(kind=NODE_TABLE, node=reading.node) for source in given}
        sources, reading = sources + given, replace(reading, layouts={**reading.layouts, **layouts})
    report = Report()
    return Loaded(_assembled(sources, reading, report).to_network(steps, report), report)


def split_options(options: dict[str, Any]) -> tuple[Options, Preparation]:
    reading, preparing = ({f.name for f in fields(kind)} for kind in (Options, Preparation))
    if unknown := options.keys() - reading - preparing:
        known = quoted(sorted(reading | preparing), 30)
        raise SettingError(f"There is no option {quoted(unknown)}. Choose from {known}.")
    return (
        Options(**{name: options[name] for name in options.keys() & reading}),
        Preparation(**{name: options[name] for name in options.keys() & preparing}),
    )


@allowance.allowance()
def read_sparse(files: Iterable[File], options: Options, report: Report) -> SparseNetwork:
    """All that the files hold, before preparing and the size limit."""
    return _assembled(gather(files), options, report)


def _assembled(sources: list[Source], options: Options, report: Report) -> SparseNetwork:
    reader = Reader(sources, options, report)
    try:
        return assemble(reader.read(), options, report)
    finally:
        plain = {table.name for table in reader.tables}
        for view in report.views:
            view.is_plain_table = view.name in plain
