"""multinet's .mpx: sections of comma-separated rows, in the dialects of versions 1 to 4."""

import re
from collections import defaultdict
from urllib.parse import quote, unquote

import numpy as np
import pandas as pd

from privnet_tools.formats.common import quoted
from privnet_tools.formats.common.cells import clean, each_distinct
from privnet_tools.formats.kinds.graph import Graph
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.delimited import split_rows
from privnet_tools.formats.unpack.limits import charge, charge_names

_HEADING = re.compile(
    r"""(?ix) \#\s*(?: (?P<about>VERSION|TYPE) | (?P<layers>LAYERS|NETWORKS)
    | (?P<actor_attributes>(?:ACTOR|IDENTITY)[ _]+ATTRIBUTES)
    | (?P<vertex_attributes>(?:VERTEX|NODE)[ _]+ATTRIBUTES)
    | (?P<edge_attributes>EDGE[ _]+ATTRIBUTES) | (?P<actors>ACTORS|IDENTITIES)
    | (?P<interlayer>INTER-?LAYER[ _]+(?:EDGES|VERTICES))
    | (?:INTRA-?LAYER[ _]+)?(?: (?P<vertices>VERTICES|NODES) | (?P<edges>EDGES) )
    ) \s*+ (?:multi\w+|\d\.\d)? \s*+ (?:--.*)?"""
)
# multinet has no comments, so an actor attribute marks a file whose names are percent-encoded.
# One of its values also says that the actor's group "NA" stands for an unknown one.
ENCODING, NO_GROUP = "privnet_encoding", "percent_no_group"


def recognises(file: InputFile) -> bool:
    # "# Nodes" and "# edges" are also what people write as comments in plain edge lists.
    telling = r"#(?:TYPE\s+multi.*|VERSION\s+\d\.\d|LAYERS|ACTORS|EDGES\s*\n.*,.*,.*)[ \t,;]*"
    return (file.suffix == ".mpx" and bool(file.text)) or file.opens_with(telling)


def read(file: InputFile) -> None:
    section = _sections(file)
    layers, vertices = section["layers"].cells, section["vertices"].cells
    graph = file.new_graph("multinet", has_labels=False)
    graph.is_directed = "directed" in map(str.lower, layers.flat)
    graph.layers = [*layers[:, 0], *filter(None, pd.unique(vertices[:, 1]))]
    file.report.counts["between_layers"] += len(section["interlayer"].cells)
    _add_people(file, graph, section)
    _add_edges(file, graph, section)


def _add_people(file: InputFile, graph: Graph, section: dict[str, Table]) -> None:
    actors, names = section["actors"].cells, section["actor_attributes"].cells[:, 0]
    for actor, *values in actors.tolist():
        attributes = dict(zip(names, values, strict=False))
        if attributes.pop(ENCODING, "") == NO_GROUP:
            attributes["group"] = ""
        graph.add_node(actor, attributes)
    if any(actors[:, 1 + len(names) :].flat):
        file.note(
            f"values past the {len(names)} under #ACTOR ATTRIBUTES were skipped. Declare them, or "
            "quote names that hold a comma.",
            is_doubt=True,
        )
    for actor in pd.Index(section["vertices"].cells[:, 0]).difference(actors[:, 0], sort=False):
        graph.add_node(actor, {})


def _add_edges(file: InputFile, graph: Graph, section: dict[str, Table]) -> None:
    edges, columns = section["edges"], ["source", "target", "layer"]
    # In a multilayer file, a row with two layers says whether edges between them are directed.
    is_multilayer = "directed" in "".join(section["layers"].cells[:, 2]).lower()
    is_multilayer |= bool(re.search(r"(?i)TYPE\W++multilayer", file.text[:5000]))
    cells = edges.cells
    if is_multilayer and any(cells[:, 3]):  # Version 2 writes an edge within a layer as ever.
        columns.append("target layer")
        cells = cells[:, [0, 2, 1, *range(3, edges.width)]]
        graph.settings["target_layer"] = "target layer"
    if (is_short := (cells[:, : len(columns)] == "").any(axis=1)).any():
        raise file.error(
            f"an edge needs {', '.join(columns)}. Fill in what is missing, or start a comment "
            "with --.",
            edges.line_numbers[is_short.argmax()],
        )
    if graph.layers and (unknown := sorted(set(cells[:, 2]) - set(graph.layers))):
        said = f"the layers {quoted(unknown)} are not under #LAYERS. Check their spelling."
        file.note(said, is_doubt=True)
    more = _edge_attributes(file, section, cells[:, 2], cells[:, len(columns) :])
    cells = np.column_stack([cells[:, : len(columns)], *more.values()])
    graph.edge_table = Table(file.name, (*columns, *more), cells, edges.lines, file.stem)
    graph.settings |= {"layer": "layer", "weight": "weight" in more and "weight"}


def encoded(name: str) -> str:
    """The name as multinet can read it: ASCII, with no blanks, commas or leading "--"."""
    name = quote(name, safe="!$&'()*+/:<=>?@[\\]^{|}", errors="replace")
    return "%2D" + name[1:] if name.startswith("--") else name


def _sections(file: InputFile) -> dict[str, Table]:
    """The rows under each kind of heading, at least four cells wide."""
    text = re.sub(r"\n[ \t]*+(--|```).*", "\n", "\n" + file.text)[1:]
    separator = max(",;\t", key=re.sub(r'(?m)"[^"]*"|^\s+', "", text[:100_000]).count)
    cells, lines = split_rows(file.name, text, separator)
    cells = np.column_stack([cells, np.full((len(cells), max(4 - cells.shape[1], 0)), "")])
    kinds = ["title", *_HEADING.groupindex]  # A title is whatever stands above the first heading.
    kind_of = np.full(len(cells), np.nan)  # by row, as a position in `kinds`
    marks = [row for row in np.flatnonzero(cells[:, 1] == "") if cells[row, 0].startswith("#")]
    charge(file.name, names=len(marks))
    for row in marks:
        if heading := _HEADING.fullmatch(cells[row, 0]):
            kind_of[row] = kinds.index(str(heading.lastgroup))
        elif re.fullmatch(r"#[A-Z][A-Z _]+", cells[row, 0]):
            raise file.error(
                f"{quoted(cells[row, :1])} is not a section of an .mpx file. Use #LAYERS, #ACTORS, "
                "#VERTICES or #EDGES, or start a comment with --.",
                lines[row],
            )
    first = kinds.index("edges" if np.isnan(kind_of).all() else "title")
    kind_of = pd.Series(kind_of).ffill().fillna(first).to_numpy(copy=True)
    kind_of[marks] = -1
    rows = {kind: kind_of == position for position, kind in enumerate(kinds)}
    if (title := cells[rows["title"]]).size:
        file.note(
            f"skipped {quoted(title[:, 0])} above the first section.", is_doubt=any(title[:, 2])
        )
    if ENCODING in cells[rows["actor_attributes"], 0]:
        cells = each_distinct(cells, lambda cell: clean(unquote(cell)))
    return {name: Table(file.name, None, cells[at], lines[at]) for name, at in rows.items()}


def _edge_attributes(
    file: InputFile, section: dict[str, Table], layer: np.ndarray, values: np.ndarray
) -> dict[str, np.ndarray]:
    """A column for each edge attribute. Rows list their layer's own, then the shared ones."""
    declared = defaultdict(list)  # by layer, and under "" those that all layers share
    for name, *traits in section["layers"].cells:
        if "weighted" in map(str.lower, traits):
            declared[name].append("weight")
    for row in section["edge_attributes"].cells:
        words = ["", "", *filter(None, row)]  # They end with its layers, its name and its type.
        if len(set(words[2:-2])) <= 1:
            declared[words[-3]].append(re.sub("(?i)^weight$", "weight", words[-2]))
    columns: dict[str, np.ndarray] = {}
    charge_names(file.name, layer if declared else ())
    rows_of = pd.Series(layer).groupby(layer, sort=False).indices if declared else {}
    for name, at in rows_of.items():
        for attribute, cells in zip(declared[name] + declared[""], values.T, strict=False):
            if attribute not in columns:
                charge(file.name, columns=1, cells=len(layer))
                # An edge in a layer without weights counts as 1.
                columns[attribute] = np.full(
                    len(layer), "1" if attribute == "weight" else "", object
                )
            columns[attribute][at] = cells[at]
    return columns
