"""Pajek networks and projects, with several relations, and Infomap's multilayer dialect."""

import re
from dataclasses import dataclass, field

import numpy as np

from privnet_core.support.errors import FormatError, LimitError
from privnet_tools.formats.common import Options, Report, View
from privnet_tools.formats.common.cells import clean
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.node_table import distinct_labels
from privnet_tools.formats.tables.pieces import Edges, Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.answers import without_codes
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.delimited import opens_with
from privnet_tools.formats.unpack.sources import Source
from privnet_tools.support.spreadsheet import is_number

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("arcs", "edges", "links", "arcslist", "edgeslist", "matrix")
_LAYERED_SECTIONS = ("intra", "inter", "multilayer", "multiplex")


@dataclass
class _Network:
    name: str
    n_nodes: int = 0
    n_first_mode: int = 0
    has_matrix: bool = False
    labels: dict[int, str] = field(default_factory=dict)
    # Names by number; the key "" is the unnumbered relation.
    relations: dict[str, str] = field(default_factory=dict)
    rows: list[tuple[str, int, int, float]] = field(default_factory=list)
    columns: dict[str, list[str]] = field(default_factory=dict)


def is_pajek(file: InputFile) -> bool:
    return opens_with(r"\*(?:vertices[ \t]+\d|network\b)[^,\n]*", file.text)


def read_pajek(file: InputFile, draft: Draft) -> None:
    text, report = file.text, draft.report
    report.views.append(View(file.name, "Pajek network"))
    parser = _Parser(file, report)
    for number, line in enumerate(text.split("\n"), 1):
        words = [a or b for a, b in _TOKEN.findall(line)] if '"' in line else line.split()
        if words and not line.lstrip().startswith(("%", "#")):
            try:
                parser.read(words)
            except LimitError:
                raise
            except (ValueError, IndexError) as error:
                cause = error if isinstance(error, _Fault) else "this is not a row of its section"
                raise FormatError(
                    f"{file.name}, line {number}: {cause}. Correct it, or export the file again."
                ) from error
    if not (networks := [network for network in parser.networks if network.n_nodes]):
        raise FormatError(f"{file.name} has no vertices. Give a .net or .paj file that has some.")
    for network in networks:
        draft.add(_pieces(file.name, network, draft.options, report))


class _Fault(ValueError):
    """What is wrong with a line. The caller adds the file's name and the line's number."""


class _Parser:
    def __init__(self, source: Source, report: Report) -> None:
        self.origin, self.networks, self.report = source.name, [_Network(source.stem)], report
        self.section, self.relation = "", ""
        self.column: list[str] | None = None  # the partition or vector being read
        self.n_entries = 0  # how many of the current matrix have been read

    def read(self, words: list[str]) -> None:
        network = self.networks[-1]
        if words[0].startswith("*"):
            self._start(words[0][1:].lower(), words[1:])
        elif self.column is not None:
            self.column += words
        elif self.section == "vertices":
            network.labels[self._node(words[0])] = clean(words[1]) if len(words) > 1 else ""
        elif self.section == "matrix":
            self._matrix_row(words)
        elif self.section in _LAYERED_SECTIONS:
            self._layered_row(words)
        elif self.section in _EDGE_SECTIONS:
            relation = self.relation
            if words[0].endswith(":"):
                relation, words = words[0][:-1], words[1:]
            if self.section.endswith("list"):
                for target in words[1:]:
                    self._add(relation, words[0], target.lstrip("-"), [])
            else:
                self._add(relation, words[0], words[1], words[2:])

    def _start(self, keyword: str, words: list[str]) -> None:
        network = self.networks[-1]
        name = re.sub(r"(?i)\.(net|clu|vec)\b.*", "", " ".join(words))
        if keyword == "vertices" and self.column is not None:
            return  # A partition or vector repeats the number of vertices, and starts no network.
        self.section, self.column, self.n_entries = keyword, None, 0
        if keyword == "network":
            self.networks.append(_Network(name or network.name))
        elif keyword == "vertices":
            if network.n_nodes:
                network = _Network(f"{network.name[:200]} {len(self.networks) + 1}")
                self.networks.append(network)
            network.n_nodes, network.n_first_mode = int(words[0]), int((words[1:] or ["0"])[0])
            if min(network.n_nodes, network.n_first_mode) < 0:
                raise _Fault("the number of vertices is negative")
            limits.charge(self.origin, tables=1, declared_people=network.n_nodes)
        elif keyword in ("partition", "vector", "permutation", "cluster", "hierarchy"):
            self.column = []
            if keyword in ("partition", "vector"):
                network.columns[name or keyword] = self.column
        elif keyword in _EDGE_SECTIONS:
            numbered = re.match(r":\s*(\d+)\s*(.*)", " ".join(words))
            self.relation = numbered[1] if numbered else ""
            if numbered and (numbered[2] or numbered[1] not in network.relations):
                network.relations[numbered[1]] = clean(numbered[2])
        elif keyword not in _LAYERED_SECTIONS:
            raise _Fault(f"*{keyword} is not a section of a Pajek file")

    def _node(self, word: str) -> int:
        network = self.networks[-1]
        node = int(word)
        if not 1 <= node <= network.n_nodes:
            raise _Fault(f"there is no vertex {node}, since they run from 1 to {network.n_nodes}")
        return node - 1

    def _add(self, relation: str, source: str, target: str, rest: list[str]) -> None:
        weight = float(rest[0].replace(",", ".")) if rest and is_number(rest[0]) else 1.0
        network = self.networks[-1]
        network.relations.setdefault(relation, "")
        network.rows.append((relation, self._node(source), self._node(target), weight))

    def _matrix_row(self, words: list[str]) -> None:
        network = self.networks[-1]
        network.has_matrix = True
        for word in words:
            row, column = divmod(self.n_entries, max(network.n_nodes - network.n_first_mode, 1))
            self.n_entries += 1
            if float(word.replace(",", ".")):
                target = network.n_first_mode + column
                self._add(self.relation, str(row + 1), str(target + 1), [word])

    def _layered_row(self, words: list[str]) -> None:
        if self.section == "intra":
            self._add(words[0], words[1], words[2], words[3:])
        elif self.section != "inter" and words[0] == words[2]:
            self._add(words[0], words[1], words[3], words[4:])
        else:
            self.report.counts["between_layers"] += 1


def _pieces(origin: str, network: _Network, options: Options, report: Report) -> Pieces:
    nodes = [str(number) for number in range(1, network.n_nodes + 1)]
    if not options.keep_ids:
        labels = [network.labels.get(node, "") for node in range(network.n_nodes)]
        nodes = distinct_labels(origin, nodes, labels, report)
    relations = network.relations or {"": ""}
    ids = [number or network.name for number in relations]
    position = {number: i for i, number in enumerate(relations)}
    rows = np.array([(position[r], *rest) for r, *rest in network.rows]).reshape(-1, 4)
    layer, source, target = rows[:, :3].astype(int).T
    layers = distinct_labels(origin, ids, list(relations.values()), report)
    edges = Edges(origin, nodes, layers, layer, source, target, rows[:, 3])
    if network.has_matrix:
        codes = options.layout_of(origin).missing_codes
        edges.weight = without_codes(origin, rows[:, 3], codes, report)
    edges.is_named_by_file = not any(relations.values())
    columns = {name: c for name, c in network.columns.items() if len(c) == network.n_nodes}
    for name in network.columns.keys() - columns.keys():
        report.notes.append(f'{origin}: skipped "{name}", which has not one value for each vertex.')
    cells = np.array([nodes, *columns.values()], dtype=object).T
    return Pieces([edges], [Nodes(Table(origin, ("vertex", *columns), cells), key=0)])
