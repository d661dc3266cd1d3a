"""Network Canvas: each interview gives GraphML, or a CSV for each type of node and of edge.

An interview numbers its people from 1 again, so they are known by their UUIDs.
"""

import re
from collections import Counter

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import View, quoted
from privnet_tools.formats.common.options import NODE_TABLE
from privnet_tools.formats.common.vocabulary import plain
from privnet_tools.formats.kinds.graph import Graph, Record
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.delimited import Grid

_UUID, _EGO, _TYPE = "networkCanvasUUID", "networkCanvasEgoUUID", "networkCanvasType"
_ENDS = "networkCanvasSourceUUID", "networkCanvasTargetUUID"
_OWN = re.compile("|id|key|nodeID|edgeID|from|to|source|target|layer|networkCanvas.*")
# Stata, for one, saves the names in small letters.
_SPELLED = {plain(name): name for name in (_UUID, _EGO, *_ENDS, "nodeID", "edgeID")}


def take_interviews(files: list[InputFile]) -> list[Graph]:
    """Take a study's graphs and tables out of the files, and return them as one graph, or none."""
    study = Graph("Network Canvas", "Network Canvas", "edges")
    people, edges = list[Record](), list[Record]()
    for file in files:
        for graph in file.graphs[:]:
            if graph.nodes and all(_UUID in node and _TYPE in node for node in graph.nodes):
                file.graphs.remove(graph)
                file.report.views.append(View(graph.name, "Network Canvas interview"))
                people += graph.nodes
                uuid_of = {node["id"]: node[_UUID] for node in graph.nodes}
                for edge in graph.edges:
                    ends = (uuid_of.get(edge[end], edge[end]) for end in ("source", "target"))
                    edges.append({_TYPE: graph.stem, **dict(zip(_ENDS, ends, strict=True)), **edge})
        for stem, grid in list(file.grids.items()):
            header, records = _table(grid)
            if header:
                del file.grids[stem]
                file.report.views.append(View(grid.name, "Network Canvas table"))
            if set(_ENDS) <= set(header):
                study.layers.append(re.sub(r".*edgeList_?", "", stem) or "edges")
                edges += [record | {_TYPE: study.layers[-1]} for record in records]
            elif _UUID in header:
                people += records
    if not (edges or study.layers):
        return []
    for file in files:
        if "_adjacencyMatrix_" in file.stem:  # These repeat the edge lists.
            file.grids.clear()
    _fill(study, people, edges, files[0])
    return [study]


def _table(grid: Grid) -> tuple[list[str], list[Record]]:
    """The header and the rows of a table from an export. Any other table has none."""
    for top, row in enumerate(grid.cells[:8, :100].tolist()):
        if plain(_EGO) in map(plain, row):
            header = [_SPELLED.get(plain(cell), cell) for cell in grid.cells[top]]
            return header, [dict(zip(header, row, strict=True)) for row in grid.cells[top + 1 :]]
    return [], []


def _fill(study: Graph, people: list[Record], edges: list[Record], file: InputFile) -> None:
    told = file.options.reading_of(study.name).node
    key = str(told[0]) if told else _UUID
    if people and not any(key in person for person in people):
        raise SettingError(
            f"The people from Network Canvas have no attribute {quoted([key])}. Choose from "
            f"{quoted(_variables(people[0]), 12)}."
        )
    # Someone from a roster has one UUID in every interview.
    id_of = {person[_UUID]: person.get(key) or person[_UUID] for person in people}
    for id, person in {id_of[person[_UUID]]: person for person in people}.items():
        study.add_node(id, _variables(person))
    for edge in edges:
        source, target = (id_of.get(edge[end], edge[end]) for end in _ENDS)
        study.add_edge(source, target, {"layer": edge[_TYPE], **_variables(edge)})
    file.report.views.append(View("Network Canvas people", NODE_TABLE))
    file.report.notes.append(
        "Network Canvas records personal networks: the ties among the people that a respondent "
        "names. The respondents themselves are not in the network."
    )
    label = "name" if any("name" in node for node in study.nodes) else "label"
    names = Counter(node.get(label) for node in study.nodes)
    if not told and (shared := [name for name, count in names.items() if name and count > 1]):
        file.report.add_ambiguity(
            study.name,
            f"Network Canvas gives {quoted(shared)} several ids, as it does to anyone named in "
            "several interviews, and each id was read as another person.",
            "To join people by name, give the attribute that holds it (`node=`).",
            {"Each id is a person": {"node": _UUID}, "Each name is a person": {"node": label}},
        )


def _variables(record: Record) -> Record:
    """The study's own variables, without the columns that Network Canvas adds."""
    return {name: value for name, value in record.items() if not _OWN.fullmatch(name)}
