"""Network Canvas: each interview gives GraphML, or a CSV for each type of node and of edge.

An interview numbers its people from 1 again, so they are known by their UUIDs.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import View, quoted
from privnet_tools.formats.common.options import NODE_TABLE
from privnet_tools.formats.kinds.graph import Graph, Record, edge_ends
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.kinds.plain_tables import titled_rows

_UUID, _EGO, _TYPE = "networkCanvasUUID", "networkCanvasEgoUUID", "networkCanvasType"
_ENDS = "networkCanvasSourceUUID", "networkCanvasTargetUUID"
_OWN = re.compile("|id|key|nodeID|edgeID|from|to|source|target|layer|networkCanvas.*")


def take_interviews(files: list[InputFile]) -> list[Graph]:
    """Take a study's graphs and tables out of the files, and return them as one graph, or none."""
    study = Graph("Network Canvas", "Network Canvas", "edges")
    records = [record for file in files for record in chain(_graphs(file), _tables(file, study))]
    edges = [record for record in records if record.keys() >= {*_ENDS}]
    if not (edges or study.layers):
        return []
    for file in files:
        if "_adjacencyMatrix_" in file.stem:  # These repeat the edge lists.
            file.grids.clear()
    people = [record for record in records if _UUID in record and _ENDS[0] not in record]
    _fill(study, people, edges, files[0])
    return [study]


def _graphs(file: InputFile) -> Iterator[Record]:
    """The people and the edges of the file's interviews in GraphML."""
    for graph in file.graphs[:]:
        if graph.nodes and all(_UUID in node and _TYPE in node for node in graph.nodes):
            file.graphs.remove(graph)
            file.report.views.append(View(graph.name, "Network Canvas interview"))
            yield from graph.nodes
            uuid_of = {node["id"]: node[_UUID] for node in graph.nodes}
            for edge in graph.edges:
                ends = (uuid_of.get(end, end) for end in edge_ends(edge))
                yield {_TYPE: graph.stem, **dict(zip(_ENDS, ends, strict=True)), **edge}


def _tables(file: InputFile, study: Graph) -> Iterator[Record]:
    """The rows of the file's tables from an export. Each edge list declares a layer."""
    for stem, grid in list(file.grids.items()):
        header, records = titled_rows(grid, [_EGO], [_UUID, *_ENDS, "nodeID", "edgeID"])
        if header:
            del file.grids[stem]
            file.report.views.append(View(grid.name, "Network Canvas table"))
            layer = re.sub(r".*edgeList_?", "", stem) or "edges"
            if _ENDS[0] in header:
                study.layers.append(layer)
            yield from (record | {_TYPE: layer} for record in records)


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
