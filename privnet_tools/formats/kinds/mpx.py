"""multinet's .mpx: sections of comma-separated rows, in the dialects of versions 1 to 4."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import chain
from urllib.parse import quote, unquote

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import clean, each_distinct
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.edge_list import read_edge_list
from privnet_tools.formats.tables.pieces import Nodes
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import delimited, limits
from privnet_tools.formats.unpack.delimited import lines_matching, opens_with

_SECTIONS = {
    "version": "VERSION",
    "type": "TYPE",
    "layers": "LAYERS|NETWORKS",
    "actor_attributes": "(?:ACTOR|IDENTITY)[ _]+ATTRIBUTES",
    "vertex_attributes": "(?:VERTEX|NODE)[ _]+ATTRIBUTES",
    "edge_attributes": "EDGE[ _]+ATTRIBUTES",
    "actors": "ACTORS|IDENTITIES",
    "interlayer": "INTER-?LAYER[ _]+(?:EDGES|VERTICES)",
    "vertices": "(?:INTRA-?LAYER[ _]+)?(?:VERTICES|NODES)",
    "edges": "(?:INTRA-?LAYER[ _]+)?EDGES",
}
_KEYWORD = rf"#[ \t]*(?:{'|'.join(_SECTIONS.values())})"
_HEADING = rf"{_KEYWORD}[ \t,;]*+(?:multi\w+|\d\.\d)?[ \t,;]*+(?:--.*)?"
_DIRECTIONS = ("directed", "undirected")
# multinet has no comments, so an actor attribute marks a file whose names are percent-encoded.
# One of its values also says that the actor's group "NA" stands for an unknown one.
ENCODING, NO_GROUP = "privnet_encoding", "percent_no_group"


@dataclass
class _Section:
    cells: np.ndarray = field(default_factory=lambda: np.empty((0, 1), dtype=object))
    lines: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))

    @property
    def rows(self) -> list[list[str]]:
        return [[cell for cell in row if cell] for row in self.cells.tolist()]

    def padded(self, width: int) -> np.ndarray:
        blank = np.full((len(self.cells), max(width - self.cells.shape[1], 0)), "", dtype=object)
        return np.hstack([self.cells, blank]) if blank.shape[1] else self.cells


_Sections = dict[str, _Section]


def is_mpx(file: InputFile) -> bool:
    # "# Nodes" and "# edges" are also what people write as comments in plain edge lists.
    telling = r"#(?:TYPE\s+multi.*|VERSION\s+\d\.\d|LAYERS|ACTORS|EDGES\s*\n.*,.*,.*)[ \t,;]*"
    return file.suffix == ".mpx" or opens_with(telling, file.text)


def read_mpx(file: InputFile, draft: Draft) -> None:
    options, report = draft.options, draft.report
    sections = _split_sections(file.name, file.text, report)
    names = [row[0] for row in sections["actor_attributes"].rows]
    limits.charge(file.name, columns=len(names), cells=len(names) * len(sections["actors"].cells))
    if ENCODING in names:
        _decode(sections, names)
    layer_rows = sections["layers"].rows
    # In a multilayer file, a row with two layers says whether edges between them are directed.
    is_pair = [len(row) > 2 and row[2].lower() in _DIRECTIONS for row in layer_rows]
    layers = [row[0] for row in layer_rows]
    is_multilayer = any(is_pair) or "multilayer" in str(sections["type"].rows).lower()
    vertices = sections["vertices"].padded(2)
    layers += [layer for layer in dict.fromkeys(vertices[:, 1]) if layer]
    report.counts["between_layers"] += len(sections["interlayer"].cells)

    table = _edge_table(file, sections, is_multilayer, set(layers), report)
    told = options.layout_of(table.name)
    if "target layer" in table.columns and told.layer is None:
        told = replace(told, layer="layer", target_layer="target layer")
    if told.weight is None and table.find("weight") is None:
        told = replace(told, weight=False)
    options = replace(options, layouts={table.name: told})
    pieces = read_edge_list(table, options, Context(), report, layers=layers, kind="multinet edges")

    actors = sections["actors"]
    cells = actors.padded(1 + len(names))
    if (too_long := cells[:, 1 + len(names) :].astype(bool).any(axis=1)).any():
        report.doubts.append(
            f"{file.name}, line {actors.lines[too_long.argmax()]}: values past the {len(names)} "
            "under #ACTOR ATTRIBUTES were skipped. Declare them, or quote names that hold a comma."
        )
    listed = Table(file.name, ("actor", *names), cells[:, : 1 + len(names)], actors.lines)
    in_layers = Table(file.name, ("actor",), pd.unique(vertices[:, 0])[:, None])
    pieces.nodes += [Nodes(nodes, key=0) for nodes in (listed, in_layers)]
    draft.add(pieces)


def encoded(name: str) -> str:
    """The name as multinet can read it: ASCII, with no blanks, commas or leading "--"."""
    name = quote(name, safe="!$&'()*+/:<=>?@[\\]^{|}", errors="replace")
    return "%2D" + name[1:] if name.startswith("--") else name


def _decode(sections: _Sections, attributes: list[str]) -> None:
    """Undo what PrivNet's writer did for multinet's sake."""
    actors = sections["actors"].cells = sections["actors"].padded(1 + len(attributes))
    column = 1 + attributes.index(ENCODING)
    if "group" in attributes:
        actors[actors[:, column] == NO_GROUP, 1 + attributes.index("group")] = ""
    actors[:, column] = ""
    for section in sections.values():
        section.cells = each_distinct(section.cells, lambda cell: clean(unquote(cell)))


def _split_sections(name: str, text: str, report: Report) -> _Sections:
    bodies: dict[str, list[str]] = defaultdict(list)
    first_line: dict[str, int] = {}
    last_line: dict[str, int] = {}
    # A spreadsheet may have put the headings in quotation marks.
    if not any(lines_matching(_HEADING, text)):
        text = re.sub(rf'(?im)^"({_HEADING})"[,;]*$', r"\1", text)
    marks = list(lines_matching(rf"{_HEADING}|--.*|```.*|#[^,;\t\n]*", text))
    separator = delimited.commonest_separator(text)
    has_headings = any(re.fullmatch(_HEADING, mark["line"].strip(), re.I) for mark in marks)
    section, start, line = "title" if has_headings else "edges", 0, 1
    for mark in [*marks, None]:
        body = text[start : mark.start() if mark else None]
        if body and not body.isspace():
            # Blank lines replace the text that was skipped, so that each row keeps its line number.
            bodies[section] += ["\n" * (line - last_line.get(section, line)), body]
            first_line.setdefault(section, line)
            last_line[section] = line + body.count("\n")
        line += body.count("\n")
        if mark is None:
            break
        start, heading = mark.end(), mark["line"].strip()
        if re.fullmatch(_HEADING, heading, re.I):
            words = heading.lstrip("# \t")
            section = next(s for s, names in _SECTIONS.items() if re.match(names, words, re.I))
            if section == "type" and "multilayer" in heading.partition("--")[0].lower():
                # "#TYPE multilayer" has its value on the heading's line.
                start = text.index(words, mark.start()) + len("TYPE")
        elif re.fullmatch(r"#[A-Z][A-Z _]+", heading):
            raise FormatError(
                f"{name}, line {line}: {quoted([heading])} is not a section of an .mpx file. "
                "Use #LAYERS, #ACTORS, #VERTICES or #EDGES, or start a comment with --."
            )
        elif heading.startswith("#"):
            report.notes.append(f"{name}, line {line}: skipped the comment {quoted([heading])}.")
    sections: _Sections = defaultdict(_Section)
    for section, texts in bodies.items():
        cells, lines = delimited.split_rows(name, "".join(texts), separator, first_line[section])
        sections[section] = _Section(cells, lines)
    if title := sections["title"].rows:
        said = f"{name}: skipped {quoted(map(' '.join, title))} above the first section."
        report.add(said, is_doubt=max(map(len, title)) > 2)
    return sections


def _edge_table(
    file: InputFile, sections: _Sections, is_multilayer: bool, layers: set[str], report: Report
) -> Table:
    edges = sections["edges"]
    cells = edges.padded(4 if is_multilayer else 3)
    if is_multilayer and len(cells) and not any(cells[:, 3]):
        is_multilayer = False  # Version 2 writes an edge within a layer in three columns.
    header = ["source", "layer", "target", "target layer"]
    header = header if is_multilayer else ["source", "target", "layer"]
    core, values = cells[:, : len(header)], cells[:, len(header) :]
    if (is_short := (core == "").any(axis=1)).any():
        raise FormatError(
            f"{file.name}, line {edges.lines[is_short.argmax()]}: an edge needs "
            f"{', '.join(header)}. Fill in what is missing, or start a comment with --."
        )
    layer = core[:, header.index("layer")]
    if layers and (unknown := sorted(set(layer) - layers)):
        report.doubts.append(
            f"{file.name}: the layers {quoted(unknown)} have edges but are not under #LAYERS. "
            "They were added; check their spelling."
        )
    columns = _edge_attributes(file.name, sections, layer, values)
    cells = np.column_stack([core, *columns.values()])
    return Table(file.name, (*header, *columns), cells, edges.lines, file.stem)


def _edge_attributes(
    origin: str, sections: _Sections, layer: np.ndarray, values: np.ndarray
) -> dict[str, np.ndarray]:
    """A column for each edge attribute. Rows list their layer's own, then the shared ones."""
    declared: dict[str | None, list[str]] = defaultdict(list)  # the key None stands for all layers
    for name, *traits in filter(None, sections["layers"].rows):
        declared[name] = ["weight"] if "weighted" in map(str.lower, traits) else declared[name]
    for row in sections["edge_attributes"].rows:
        if len(row) > 1 and len(set(row[:-2])) <= 1:
            declared[row[0] if len(row) > 2 else None].append(row[-2])
    columns: dict[str, np.ndarray] = {}
    rows_of = pd.Series(layer).groupby(layer, sort=False).indices if values.size else {}
    for name, rows in rows_of.items():
        attributes = chain(declared[name], declared[None])
        for attribute, cells in zip(attributes, values.T, strict=False):
            if attribute not in columns:
                limits.charge(origin, columns=1, cells=len(layer))
                # An edge in a layer without weights counts as 1.
                blank = "1" if vocabulary.plain(attribute) == "weight" else ""
                columns[attribute] = np.full(len(layer), blank, dtype=object)
            columns[attribute][rows] = cells[rows]
    return columns
