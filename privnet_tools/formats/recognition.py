"""Recognise each file by its content, and hand it to the reader of its format."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common.options import NODE_TABLE, UNUSED, Options
from privnet_tools.formats.common.report import Report, View, quoted
from privnet_tools.formats.common.vocabulary import is_sure_header
from privnet_tools.formats.kinds.arrays import is_array_file, read_arrays
from privnet_tools.formats.kinds.attributed_graph import Graph, read_graph
from privnet_tools.formats.kinds.gexf import parse_gexf
from privnet_tools.formats.kinds.gml import is_gml, parse_gml
from privnet_tools.formats.kinds.graphml import parse_graphml
from privnet_tools.formats.kinds.matrix_market import is_matrix_market, read_matrix_market
from privnet_tools.formats.kinds.mpx import is_mpx, read_mpx
from privnet_tools.formats.kinds.network_canvas import Interviews
from privnet_tools.formats.kinds.networkx_text import attribute_list
from privnet_tools.formats.kinds.node_link import is_json, parse_node_link
from privnet_tools.formats.kinds.nodexl import is_nodexl, read_nodexl
from privnet_tools.formats.kinds.pajek import is_pajek, read_pajek
from privnet_tools.formats.kinds.sif import is_sif, read_sif
from privnet_tools.formats.kinds.ucinet_dl import is_dl, read_dl
from privnet_tools.formats.tables.classification import read_tables
from privnet_tools.formats.tables.column_roles import Context
from privnet_tools.formats.tables.headers import to_table
from privnet_tools.formats.tables.muxviz import Config, config_rows, names_given_files, read_config
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.decoding import decode
from privnet_tools.formats.unpack.delimited import Grid, read_grid
from privnet_tools.formats.unpack.sources import Source, is_workbook
from privnet_tools.formats.unpack.workbook import read_sheets

# With KONECT's meta.* and Netzschleuder's gprops.csv.
_PROSE = re.compile(r"(?i)read[ _-]?me|licen[cs]e|changelog|codebook|gprops|meta\.\w{5}|citation$")
_PROSE_SHEET = re.compile(r"(?i)read ?me|codebook|notes?$|about$|info$")
# XML, web pages, Git LFS pointers, NetDraw's VNA, GUESS's GDF and Graphviz's DOT.
_OTHER_FORMAT = re.compile(
    r"(?i)<\?xml|<!doctype|<html|version https://git|\*node (data|properties)|nodedef>"
    r"|(strict )?(di)?graph\b[^\n,{]{0,60}\s*\{(?!['}])"
)
_NOT_DATA = (".md", ".pdf", ".png", ".jpg", ".html", ".doc", ".docx", ".bib", ".r", ".py", ".m")


class NoEdgesError(FormatError):
    """Only side files were given, such as a node table."""


class Reader:
    def __init__(self, sources: Sequence[Source], options: Options, report: Report) -> None:
        self.sources, self.options, self.report = list(dict.fromkeys(sources)), options, report
        self.pieces, self.config = Pieces(), Config({}, {})
        self.tables: list[Table] = []
        self.interviews = Interviews(report)
        # Whether a column names the layers depends on whether there are several of these.
        self.edge_lists: list[Callable[[Options, Context, Report], Pieces]] = []

    def read(self) -> Pieces:
        if not self.sources:
            raise FormatError("There are no files to read. Give at least one with edges in it.")
        names: set[str] = set()
        is_canvas = any("_edgeList_" in source.path.name for source in self.sources)
        for source in self.sources:
            while source.name in names:  # uploads from two folders may share a name
                source = replace(
                    source, name=str(source.path.with_stem(f"{source.path.stem} again"))
                )
            names.add(source.name)
            is_prose = _PROSE.match(source.path.name) or source.suffix in _NOT_DATA
            if is_canvas and "_adjacencyMatrix_" in source.path.name:
                self._skip(source.name, "repeats an edge list")
            elif is_prose and len(self.sources) > 1:
                self._skip(source.name)
            else:
                self._read_file(source)
        if study := self.interviews.graph(self.options):
            self.edge_lists.append(partial(read_graph, study))
        context = Context(is_one_of_several=len(self.edge_lists) > 1)
        for read in self.edge_lists:
            self.pieces.add(read(self.options, context, self.report))
        order = {name: i for i, name in enumerate(self.config.layer_of)}
        self.tables.sort(key=lambda table: order.get(table.name, len(order)))
        read_tables(self.tables, self.config, self.pieces, self.options, self.report)
        if not self.pieces.edges:
            self.report.views += [nodes.table.view(NODE_TABLE) for nodes in self.pieces.nodes]
            found = "; ".join(f"{view.name}: {view.kind}" for view in self.report.views[:5])
            raise NoEdgesError(
                f"No file holds edges ({found or 'all are empty'}). Give the edge list too, or set "
                "its columns (`source=`, `target=`)."
            )
        _pay_for_joining(self.pieces)
        return self.pieces

    def _skip(self, name: str, cause: str = "looks like documentation") -> None:
        self.report.views.append(View(name, UNUSED))
        self.report.notes.append(f"{name} {cause}, and was not read.")

    def _read_file(self, source: Source) -> None:
        if is_workbook(source):
            self._read_workbook(source)
        elif not is_array_file(source):
            self._read_text(source, decode(source, self.options.encoding, self.report))
        elif isinstance(found := read_arrays(source, self.report), Table):
            self.tables.append(found)
        else:
            self.pieces.add(found)

    def _read_workbook(self, source: Source) -> None:
        sheets = read_sheets(source, self.report)
        if is_nodexl(sheets):
            self.edge_lists.append(partial(read_nodexl, source, sheets))
            return
        for title, grid in sheets.items():
            is_data = any(map(is_sure_header, grid.cells[:10].tolist()))
            if _PROSE_SHEET.match(title) and len(sheets) > 1 and not is_data:
                self._skip(grid.name)
            elif len(sheets) == 1:
                self._add_table(replace(grid, name=source.name), source.stem)
            else:
                self._add_table(grid, title)

    def _read_text(self, source: Source, text: str) -> None:
        start = text[:5000].lstrip()
        if start.startswith("<") and (root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", start)):
            parse = parse_graphml if root[1] == "graphml" else parse_gexf
            self._add_graph(parse(source, text))
        elif other := _OTHER_FORMAT.match(start) or (
            source.suffix == ".tgf" and re.search("(?m)^#$", text)
        ):
            raise FormatError(
                f"{source.name} has the mark {quoted([other[0]])} of a format that PrivNet does "
                "not read. Export it as an edge list or as GraphML."
            )
        elif is_json(text):
            for graph in parse_node_link(source, text, self.report):
                self._add_graph(graph)
        elif is_dl(text):
            self.pieces.add(read_dl(source, text, self.options, self.report))
        elif is_matrix_market(text):
            self.pieces.add(read_matrix_market(source, text, self.report))
        elif is_mpx(source, text):
            self.pieces.add(read_mpx(source, text, self.options, self.report))
        elif is_pajek(text):
            self.pieces.add(read_pajek(source, text, self.options, self.report))
        elif is_gml(text):
            self._add_graph(parse_gml(source, text))
        elif is_sif(source, text):
            self.edge_lists.append(partial(read_sif, source, text))
        elif names_given_files(source, rows := config_rows(text), self.sources):
            self.config = read_config(source.name, rows, self.sources, self.report)
        elif table := attribute_list(source, text):
            self.tables.append(table)
        else:
            self._add_table(read_grid(source.name, text), source.stem)

    def _add_graph(self, graph: Graph) -> None:
        if not self.interviews.take_graph(graph):
            self.edge_lists.append(partial(read_graph, graph))

    def _add_table(self, grid: Grid, stem: str) -> None:
        if not self.interviews.take_grid(grid, stem):
            header = self.options.layout_of(grid.name).is_header(grid.cells[:1].ravel().tolist())
            self.tables.append(to_table(grid, stem, header, self.report))


def _pay_for_joining(pieces: Pieces) -> None:
    seen: set[str] = set()
    for edges in pieces.edges:
        n_seen = len(seen)
        allowance.spend(edges.origin, len(edges.nodes), allowance.CELL)
        seen.update(edges.nodes)
        allowance.spend(edges.origin, len(seen) - n_seen + len(edges.layers), allowance.NAME)
    for table in (nodes.table for nodes in pieces.nodes):
        allowance.spend(table.name, max(len(table.cells) - len(seen), 0), allowance.NAME)
        allowance.spend(table.name, len(table.cells), allowance.WORD)
        allowance.spend(table.name, table.cells.size, allowance.CELL)
