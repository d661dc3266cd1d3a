"""What GraphML, GEXF, GML, JSON and networkx share: nodes and edges that carry attributes."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from privnet_tools.formats.common import Options, Report, vocabulary
from privnet_tools.formats.common.cells import clean, each_distinct
from privnet_tools.formats.tables.adapters import statnet
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.node_table import distinct_labels, one_row_each
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import limits


@dataclass
class Graph:
    name: str
    kind: str
    stem: str
    nodes: list[dict[str, str]] = field(default_factory=list)
    edges: list[dict[str, str]] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)

    def add_node(self, id: str, attributes: dict[str, str]) -> None:
        self.nodes.append(self._record({"id": id}, attributes))

    def add_edge(self, source: str, target: str, attributes: dict[str, str]) -> None:
        self.edges.append(self._record({"source": source, "target": target}, attributes))

    def _record(self, own: dict[str, str], attributes: dict[str, str]) -> dict[str, str]:
        """One row of a table. An attribute that is also called "id" or "source" gets a new name."""
        # Each record is paid for, since a default that is written once is copied into all.
        n_characters = 10 * len(attributes) + sum(map(len, attributes.values()))
        limits.charge(self.name, characters=n_characters)
        return own | {f"{key} attribute" if key in own else key: v for key, v in attributes.items()}


def read_graph(graph: Graph, options: Options, context: Context, report: Report) -> Pieces:
    """The graph's edges and nodes. Labels replace ids such as n0, which differ between files."""
    keys = {key for record in (*graph.nodes, *graph.edges) for key in record}
    limits.charge(graph.name, tables=1, columns=len(keys))
    nodes = one_row_each(Table.from_records(graph.name, ["id"], graph.nodes), 0, report)
    edges = Table.from_records(graph.name, ["source", "target"], graph.edges, graph.stem)
    ids = nodes.cells[:, 0].tolist()
    labelled = vocabulary.find(nodes.columns, vocabulary.NODE_LABEL)
    labelled = [column for column in labelled if any(nodes.cells[:, column])]
    if labelled and not options.keep_ids:
        label = max(labelled, key=lambda column: len(set(nodes.cells[:, column])))
        names = distinct_labels(graph.name, ids, nodes.cells[:, label].tolist(), report)
        name_of = dict(zip(ids, names, strict=True))
        edges.cells[:, :2] = each_distinct(edges.cells[:, :2], lambda id: name_of.get(id, id))
        nodes.cells[:, 0] = names
        header = tuple(name for column, name in enumerate(nodes.columns) if column != label)
        nodes = replace(nodes, header=header, cells=np.delete(nodes.cells, label, axis=1))
    layers = [clean(layer) for layer in graph.layers]
    if layers and not graph.edges:
        edges = Table.from_records(graph.name, ["source", "target", "layer"], [])
    edges = statnet.tidy(edges, options, report)
    pieces = read_edge_list(edges, options, context, report, layers=layers, kind=graph.kind)
    pieces.nodes.insert(0, Nodes(nodes, key=0))
    return pieces


def xml_root(text: str) -> str:
    """Whether XML opens as "graphml" or as "gexf". Empty for any other text."""
    start = text[:5000].lstrip()
    root = start.startswith("<") and re.search(r"<(?:\w+:)?(graphml|gexf)\b", start)
    return root[1] if root else ""
