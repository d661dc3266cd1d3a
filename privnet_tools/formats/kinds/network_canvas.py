"""Network Canvas: each interview gives GraphML, or a CSV for each type of node and of edge.

An interview numbers its people from 1 again, so they are known by their UUIDs.
"""

import re
from collections import Counter
from collections.abc import Sequence

from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import Options, Report, View, quoted
from privnet_tools.formats.common.vocabulary import plain
from privnet_tools.formats.kinds.attributed_graph import Graph
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.formats.unpack.sources import Source

_UUID, _EGO, _TYPE = "networkCanvasUUID", "networkCanvasEgoUUID", "networkCanvasType"
_ENDS = "networkCanvasSourceUUID", "networkCanvasTargetUUID"
_NUMBERING = {"id", "nodeID", "edgeID", "from", "to", "source", "target", "layer"}
_SPELLED = {plain(name): name for name in (_UUID, _EGO, *_ENDS, "nodeID", "edgeID", "from", "to")}


def repeated_files(sources: Sequence[Source]) -> set[str]:
    """The names of an export's matrices, which hold the same edges as its edge lists."""
    has_lists = any("_edgeList_" in source.path.name for source in sources)
    return {s.name for s in sources if has_lists and "_adjacencyMatrix_" in s.path.name}


class Interviews:
    """The files of a study, gathered into one graph."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.people: dict[str, dict[str, str]] = {}
        self.edges: list[dict[str, str]] = []
        self.layers: dict[str, None] = {}

    def take_graph(self, graph: Graph) -> bool:
        """Keep the graph if it is an interview, and return whether it was."""
        if not graph.nodes or not all(_UUID in node and _TYPE in node for node in graph.nodes):
            return False
        self._add_people(graph.nodes)
        uuid_of = {node["id"]: node[_UUID] for node in graph.nodes}
        for edge in graph.edges:
            ends = (uuid_of.get(edge[end], edge[end]) for end in ("source", "target"))
            self.edges.append({_TYPE: graph.stem, **dict(zip(_ENDS, ends, strict=True)), **edge})
        self.report.views.append(View(graph.name, "Network Canvas interview"))
        return True

    def take_grid(self, grid: Grid, stem: str) -> bool:
        """Keep the table if it is part of an export, and return whether it was."""
        # Stata, for one, saves the names in small letters.
        top = [[_SPELLED.get(plain(cell), cell) for cell in row] for row in grid.cells[:8, :100]]
        start = next((i for i, row in enumerate(top) if _EGO in row), None)
        if start is None:
            return False
        header = [_SPELLED.get(plain(cell), cell) for cell in grid.cells[start]]
        records = [dict(zip(header, row, strict=True)) for row in grid.cells[start + 1 :].tolist()]
        if set(_ENDS) <= set(header):
            kind, layer = "edges", re.sub(r".*edgeList_?", "", stem) or "edges"
            self.layers[layer] = None
            self.edges += [{**record, _TYPE: layer} for record in records]
        elif _UUID in header:
            kind = "people"
            self._add_people(records)
        else:
            kind = "respondents"
        self.report.views.append(View(grid.name, f"Network Canvas {kind}"))
        return True

    def graph(self, options: Options) -> Graph | None:
        if not self.edges and not self.layers:
            return None
        graph = Graph("Network Canvas", "Network Canvas edges", "edges", layers=[*self.layers])
        told = options.layout_of(graph.name).node
        key = _UUID if told is None else str(told)
        if self.people and not any(key in person for person in self.people.values()):
            raise SettingError(
                f"The people from Network Canvas have no attribute {quoted([key])}. Choose from "
                f"{quoted(_variables(next(iter(self.people.values()))), 12)}."
            )
        id_of = {uuid: person.get(key) or uuid for uuid, person in self.people.items()}
        for id, uuid in {id: uuid for uuid, id in id_of.items()}.items():
            graph.add_node(id, _variables(self.people[uuid]))
        for edge in self.edges:
            source, target = (id_of.get(edge[end], edge[end]) for end in _ENDS)
            graph.add_edge(source, target, {"layer": edge[_TYPE], **_variables(edge)})
        self.report.notes.append(
            "Network Canvas records the edges among the people that a respondent names. "
            "The respondents themselves are not in the network."
        )
        names = Counter(node.get("name") or node.get("label") for node in graph.nodes)
        if told != _UUID and (shared := [n for n, count in names.items() if n and count > 1]):
            label = "name" if any("name" in node for node in graph.nodes) else "label"
            self.report.add_ambiguity(
                graph.name,
                f"Network Canvas gives {quoted(shared)} several ids, as it does to anyone named "
                "in several interviews, and each id was read as another person.",
                "To join people by name, give the attribute that holds it (`node=`).",
                {"Each id is a person": {"node": _UUID}, "Each name is a person": {"node": label}},
            )
        return graph

    def _add_people(self, records: list[dict[str, str]]) -> None:
        for record in records:  # someone from a roster has one id in every interview
            self.people.setdefault(record[_UUID], record)


def _variables(record: dict[str, str]) -> dict[str, str]:
    """The study's own variables, without the columns that Network Canvas adds."""
    return {
        name: value
        for name, value in record.items()
        if name and name not in _NUMBERING and not name.startswith("networkCanvas")
    }
