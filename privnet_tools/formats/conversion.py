"""Networks from networkx, scipy and pandas, and back to networkx.

These take the options of `read_network`, and warn of guesses as it does.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import sparse

from privnet_core.mechanism import checked_network
from privnet_core.network import Network
from privnet_core.support.errors import NetworkError
from privnet_tools.formats.assembly.joining import assemble
from privnet_tools.formats.assembly.origin import MARK, mark_of
from privnet_tools.formats.common import Report
from privnet_tools.formats.common.cells import as_text, each_distinct, texts
from privnet_tools.formats.common.options import MATRIX
from privnet_tools.formats.kinds.draft import read_draft
from privnet_tools.formats.kinds.graph import Graph
from privnet_tools.formats.labelled_matrices import aligned, is_labelled_frame
from privnet_tools.formats.reading import split_options
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.headers import tidied
from privnet_tools.formats.tables.matrix import is_matrix, matrix_edges, read_matrix
from privnet_tools.formats.tables.pieces import Edges, Nodes, Pieces
from privnet_tools.formats.tables.table import Table

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(graphs: Any, **options: Any) -> Network:
    """The network of a graph, or of a list or dict with a graph for each layer.

    In a single graph, an attribute of the edges may name their layers.
    Nodes keep their own names. Their attributes are read as the columns of a node table.
    """
    import networkx as nx

    reading, steps = split_options({"keep_ids": True} | options)
    is_single = isinstance(graphs, nx.Graph)
    if not is_single:
        reading = replace(reading, layer=options.get("layer", False))
    report, filled = Report(), []
    for layer, given in _by_layer(graphs, is_single).items():
        if not isinstance(given, nx.Graph):
            raise NetworkError(
                f'Layer "{layer}" is a {type(given).__name__}. Give networkx graphs.'
            )
        if len(set(texts(given)) - {""}) < len(given):
            raise NetworkError(
                f'In layer "{layer}", two nodes are the same as text, or one is empty. Rename them.'
            )
        graph = Graph(f"graph {layer}", "networkx", layer, is_directed=given.is_directed())
        if is_single and isinstance(declared := given.graph.get("layers"), list | tuple):
            graph.layers = texts(declared).tolist()
        for node, values in given.nodes(data=True):
            graph.add_node(as_text(node), _as_texts(values))
        edges = (
            given.edges(data=True, keys=True) if given.is_multigraph() else given.edges(data=True)
        )
        for source, target, *key, values in edges:
            values = dict(zip(["key"], key, strict=False)) | values
            graph.add_edge(as_text(source), as_text(target), _as_texts(values))
        filled.append(graph)
    pieces = read_draft(filled, [], reading, report)
    network = assemble(pieces, reading, report).to_network(steps, report)
    report.warn()
    return network


def from_scipy(matrices: Any, *, nodes: Iterable[object] | None = None, **options: Any) -> Network:
    """The network of a square matrix, or of a list or dict with one for each layer.

    A matrix may be sparse, dense, masked or a DataFrame. A masked or missing entry is no edge.
    The rows and columns of DataFrames are matched by their labels, in any order.
    `nodes` names the rows of unlabelled matrices, or gives the order of labelled people.
    `layers` names the layers of a list, as in `Network.from_tensor`.
    """
    report = Report()
    names = None if nodes is None else texts(nodes).tolist()
    pieces = Pieces([_from_matrices(matrices, names, options, report)])
    reading, steps = split_options(options)
    network = assemble(pieces, reading, report).to_network(steps, report)
    report.warn()
    return network


def from_pandas(edges: pd.DataFrame, nodes: pd.DataFrame | None = None, **options: Any) -> Network:
    """The network of a table and, optionally, a node table with its names in a column or index.

    `edges` is an edge list, a survey, or a matrix whose labels are matched by name. A list or
    dict of such matrices gives a layer for each.
    """
    report, (reading, _) = Report(), split_options(options)
    is_told = reading.kind != MATRIX and (reading.kind or reading.source or reading.target)
    frames = list(edges.values()) if isinstance(edges, Mapping) else edges
    frames = frames if isinstance(frames, list | tuple) and frames else [edges]
    if not is_told and all(map(is_labelled_frame, frames)):
        pieces = Pieces([_from_matrices(edges, None, options, report)])
    else:
        table = tidied(_table("edges", edges), reading, report)
        is_square = (table.header or table.width > 5) and is_matrix(table)
        if reading.kind == MATRIX or (is_square and not is_told):
            pieces = read_matrix(table, reading, report)
        else:
            pieces = read_edge_list(table, reading, Context(is_plain=True), report)
    if nodes is not None:
        is_indexed = isinstance(nodes, pd.DataFrame) and not isinstance(nodes.index, pd.RangeIndex)
        if is_indexed and nodes.index.name not in nodes.columns:
            nodes = nodes.rename_axis(nodes.index.name or "").reset_index()
        pieces.nodes.append(Nodes(_table("nodes", nodes)))
    reading, steps = split_options(options)
    network = assemble(pieces, reading, report).to_network(steps, report)
    report.warn()
    return network


def to_networkx(network: Network) -> "nx.MultiGraph":
    """One multigraph, in which each edge has its layer as its key and as the attribute "layer"."""
    import networkx as nx

    network = checked_network(network)
    graph = nx.MultiGraph(layers=network.layers)
    columns = {**network.attributes, "group": network.groups, "preference": network.preferences}
    if mark := mark_of(replace(network, node_list_leaks=())):
        columns[MARK] = np.full(network.n_nodes, mark)
    lists = {name: values.tolist() for name, values in columns.items() if values is not None}
    for i, node in enumerate(network.nodes):
        known = {name: values[i] for name, values in lists.items() if not pd.isna(values[i])}
        graph.add_nodes_from([(node, known)])
    names = np.array(network.nodes, dtype=object)
    for i, layer in enumerate(network.layers):
        graph.add_edges_from((u, v, layer, {"layer": layer}) for u, v in names[network.edges(i)])
    return graph


def _from_matrices(
    matrices: Any, nodes: list[str] | None, options: dict[str, Any], report: Report
) -> Edges:
    """The matrices' edges. If `layers` names them, it is removed from the options."""
    is_single = sparse.issparse(matrices) or isinstance(matrices, np.ndarray | pd.DataFrame)
    layers = _by_layer(matrices, is_single)
    names = list(layers)
    if not isinstance(matrices, Mapping) and options.get("layers") is not None:
        names = texts(options.pop("layers")).tolist()
    if len(set(names)) != len(layers):
        raise NetworkError(
            f"{len(layers)} matrices need as many different layer names. Give those."
        )
    given, nodes = aligned(dict(zip(names, layers.values(), strict=True)), nodes, report)
    return matrix_edges("matrices", given, names, nodes, report)


def _by_layer(given: Any, is_single: bool) -> dict[str, Any]:
    if is_single or not isinstance(given, Iterable):
        given = [given]
    pairs = list(given.items() if isinstance(given, Mapping) else enumerate(given))
    layers = {as_text(name): layer for name, layer in pairs}
    if not layers or len(layers) < len(pairs):
        raise NetworkError("There are no layers, or two have one name. Give each its own.")
    return layers


def _as_texts(values: Mapping[Any, Any]) -> dict[str, str]:
    return {str(name): as_text(value) for name, value in values.items()}


def _table(name: str, frame: pd.DataFrame) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise NetworkError(f"{name} is a {type(frame).__name__}. Give a pandas DataFrame.")
    cells = np.empty(frame.shape, dtype=object)
    for position in range(frame.shape[1]):
        column = frame.iloc[:, position].to_numpy(dtype=object)
        try:
            cells[:, position] = each_distinct(column, as_text)
        except TypeError:  # lists cannot be hashed
            cells[:, position] = texts(column)
    header = None if isinstance(frame.columns, pd.RangeIndex) else tuple(texts(frame.columns))
    return Table(name, header, cells, stem="0", is_plain=True)
