"""Pajek networks and projects, with several relations, and Infomap's multilayer dialect."""

import re

import numpy as np

from privnet_core.support.errors import PrivNetError
from privnet_tools.formats.kinds.graph import TWO_MODE
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.support.spreadsheet import is_number

_COLUMNS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_TIES = ("arcs", "edges", "links", "arcslist", "edgeslist")
_LAYERED_TIES = ("intra", "inter", "multilayer", "multiplex")


def recognises(file: InputFile) -> bool:
    return file.opens_with(r"\*(?:vertices[ \t]+\d|network\b)[^,\n]*")


def read(file: InputFile) -> None:
    parser = _Parser(file)
    # A last heading ends the last section.
    for number, line in [*file.lines(comment=("%", "#")), (None, "*Network")]:
        try:
            parser.read([a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)])
        except PrivNetError:
            raise
        except (ValueError, IndexError) as error:
            cause = error if isinstance(error, ValueError) else "this is not a row of its section"
            raise file.error(f"{cause}. Correct it, or export the file again.", number) from error
    if not file.graphs:
        raise file.error("it has no vertices. Give a .net or .paj file that has some.")


class _Parser:
    def __init__(self, file: InputFile) -> None:
        self.file, self.section, self.title = file, "", file.stem
        self.relation = ""  # the number of the relation being read, if it has one
        self.relations: dict[str, str] = {}  # their names, by number
        self.column = ""  # the name of the partition or vector being read
        self.values: list[str] = []  # of that column, or of the matrix being read

    def read(self, words: list[str]) -> None:
        section = self.section
        if words[0].startswith("*"):
            # A partition or vector repeats the number of vertices, and starts no network.
            if words[0].lower() != "*vertices" or section not in _COLUMNS or self.values:
                self._end_section()
                self._start_section(words[0][1:].lower(), " ".join(words[1:]))
        elif section in (*_COLUMNS, "matrix"):
            self.values += words
        elif section == "vertices":
            self.file.graphs[-1].numbered(words[0])["label"] = "".join(words[1:2])
        elif section in _TIES:
            relation = words.pop(0)[:-1] if words[0].endswith(":") else self.relation
            if section.endswith("list"):
                for target in words[1:]:
                    self._add(relation, words[0], target.lstrip("-"))
            else:
                self._add(relation, words[0], words[1], *words[2:3])
        elif section in _LAYERED_TIES:
            if section == "intra" or (section != "inter" and words.pop(2) == words[0]):
                self._add(words[0], words[1], words[2], *words[3:4])
            else:
                self.file.report.counts["between_layers"] += 1

    def _start_section(self, keyword: str, rest: str) -> None:
        self.section, self.values = keyword, []
        name = re.sub(r"(?i)\.(net|clu|vec)\b.*", "", rest)
        if keyword == "network":
            self.title = name or self.title
        elif keyword == "vertices":
            n_people, n_first_mode = map(int, [*rest.split(), "0", "0"][:2])
            if 0 < n_first_mode < n_people:
                raise self.file.error(TWO_MODE)
            graph = self.file.new_graph("Pajek", is_directed=False)
            graph.number_people(max(n_people, 0))
            graph.is_numbered, self.relations = False, {}
            is_taken = any(other.stem == self.title for other in self.file.graphs[:-1])
            graph.stem = f"{self.title} {len(self.file.graphs)}" if is_taken else self.title
        elif keyword in _COLUMNS:
            self.column = name or keyword
        elif keyword in (*_TIES, "matrix"):
            numbered = re.match(r":\s*(\d+)\s*(.*)", rest)
            self.relation = numbered[1] if numbered else ""
            if numbered and numbered[2]:
                self.relations.setdefault(self.relation, numbered[2])
            if numbered and keyword != "matrix":
                self.file.graphs[-1].layers.append(self.relations.get(self.relation, self.relation))
        elif keyword not in _LAYERED_TIES:
            raise ValueError(f"*{keyword} is not a section of a Pajek file")

    def _end_section(self) -> None:
        if self.section not in ("matrix", "partition", "vector"):
            return
        graph, values = self.file.graphs[-1], self.values
        n_people = len(graph.nodes)
        if self.section == "matrix":
            if len(values) != n_people**2:
                raise ValueError(f"a matrix has {len(values):,} values, not {n_people**2:,}")
            matrix = np.array([float(value.replace(",", ".")) for value in values])
            layer = self.relations.get(self.relation, self.relation)
            graph.matrices.append((layer, matrix.reshape(n_people, n_people)))
            graph.is_directed = graph.is_directed or None
        elif len(values) == n_people:
            for person, value in zip(graph.nodes, values, strict=True):
                person.setdefault(self.column, value)
        else:
            self.file.note(f'skipped "{self.column}", which has not one value for each vertex.')

    def _add(self, relation: str, source: str, target: str, weight: str = "1") -> None:
        graph = self.file.graphs[-1]
        attributes = {"weight": weight if is_number(weight) else "1"}
        if relation or graph.layers:
            attributes["layer"] = self.relations.get(relation, relation or graph.stem)
        graph.add_edge(graph.numbered(source)["id"], graph.numbered(target)["id"], attributes)
        if self.section.startswith("arcs"):
            graph.is_directed = True
