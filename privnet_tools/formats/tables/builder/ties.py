"""The ties of an edge list or a survey: one for each row or cell that names or marks someone."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Reading, Report, vocabulary
from privnet_tools.formats.common.cells import natural_key, texts
from privnet_tools.formats.common.options import SERIAL
from privnet_tools.formats.tables import names
from privnet_tools.formats.tables.builder.answers import strengths
from privnet_tools.formats.tables.builder.people import about_people, lone_layers, lone_names
from privnet_tools.formats.tables.builder.periods import periods, serial_date
from privnet_tools.formats.tables.pieces import Edges, Pieces
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.unpack.limits import charge, numbered_people

NO_LAYER = "(no layer)"


def build_ties(
    whole: Table, reading: Reading, listed: Collection[str], layers: Sequence[str], report: Report
) -> Pieces:
    """The table's ties and people. `listed` people and declared `layers` are never split."""
    roles = {role: columns for role, columns in whole.roles(reading).items() if columns}
    table, lone = whole.with_pairs(roles), lone_names(whole, roles)
    layers = [*layers, *lone_layers(whole, roles)]
    if roles.keys() & {"nominations", "roster", "layer_columns"}:
        edges = _from_questions(table, roles, reading)
    elif "target" in roles:
        edges = _from_rows(table, roles, reading, layers, report)
    else:
        raise FormatError(f"{table.name} has no column of answers. Set them (`nominations=`).")
    edges.threshold = reading.threshold
    edges.is_directed = _is_directed(table, roles)
    edges = _one_name_each(edges, {*listed, *lone, *(reading.person_of or {}).values()}, reading)
    if "within" in roles:
        edges = _scoped(edges, table, roles)
    if ("layer" in roles and not edges.has_layer_cells) or (
        "relations" in roles and "layer" in roles
    ):
        codes, waves = table.coded(roles["layer"])
        order = layer_order(waves.tolist())
        edges = _cut(edges, pd.Index(order, dtype=object).get_indexer(waves)[codes], order)
    if reading.period is not None and len(table.cells):
        if "time" not in roles:
            raise SettingError(
                f"{table.name} has no column of times to cut into periods. Set one (`time=`)."
            )
        edges = _cut(edges, *periods(table, roles["time"], reading))
    pieces = Pieces([edges], about_people(whole, roles, edges))
    edges.nodes = list(dict.fromkeys([*edges.nodes, *lone])) if lone else edges.nodes
    pieces.edges[0] = _with_counted_people(edges, table.n_declared or 0)
    return pieces


def _is_directed(table: Table, roles: Roles) -> bool | None:
    """Whether titles such as "sender" and "receiver" give the ties a direction. None if unknown."""
    if "target" not in roles or vocabulary.has_direction(
        table.names([roles["source"][0], roles["target"][0]])
    ):
        return True
    return False if "time" in roles else None


def layer_order(layers: Sequence[str]) -> list[str]:
    """The layers in order of their numbers, or else in the order in which they first appear."""
    return sorted(layers, key=natural_key) if all(map(str.isdecimal, layers)) else list(layers)


def _shared_codes(table: Table, *columns: tuple[int, ...]) -> tuple[list[np.ndarray], list[str]]:
    """The distinct cells of several columns, and each column as positions among those."""
    coded = [table.coded(each) for each in columns]
    found = pd.Index(pd.unique(np.concatenate([distinct for _, distinct in coded])), dtype=object)
    return [found.get_indexer(distinct)[codes] for codes, distinct in coded], found.tolist()


def _from_rows(
    table: Table, roles: Roles, reading: Reading, declared: list[str], report: Report
) -> Edges:
    (source, target), people = _shared_codes(table, roles["source"], roles["target"])
    edges = Edges(table.name, people, [table.stem], np.zeros_like(source), source, target)
    edges.row = np.arange(len(source))
    if "weight" in roles:
        edges.weight = strengths(table, roles["weight"], reading)[:, 0]
    if "layer" not in roles:
        return replace(edges, is_named_by_file=True)
    (layer, other), found = _shared_codes(
        table, roles["layer"], roles.get("target_layer", roles["layer"])
    )
    report.counts["between_layers"] += int((layer != other).sum())
    edges = replace(
        edges, layers=found, layer=layer, has_layer_cells=True, declared_layers=declared
    )
    edges = edges.rows(layer == other) if "target_layer" in roles else edges
    return _one_layer_each(edges, reading)


def _one_layer_each(edges: Edges, reading: Reading) -> Edges:
    """A tie for each relation in a cell, and none for a cell that says no."""
    parts: dict[str, list[str]] = {}
    for cell in edges.layers:
        if (reading.answers or {}).get(cell) is False and edges.weight is None:
            parts[cell] = []
        elif "e+" in cell and not edges.declared_layers:  # numpy writes 1 as 1.000e+00.
            parts[cell] = [names.plain_spellings([cell]).get(cell, cell)]
        elif reading.clock == SERIAL and reading.period is None:
            parts[cell] = [serial_date(cell) or NO_LAYER]
        else:
            split = (
                names.names_in(cell, reading.split_layers, edges.declared_layers)
                if reading.split_layers
                else []
            )
            parts[cell] = split or [cell or NO_LAYER]
    edges = _replaced(edges, ["layer"], {cell: new for cell, new in parts.items() if new != [cell]})
    order = list(dict.fromkeys([*edges.declared_layers, *layer_order(edges.layers)]))
    position = pd.Index(order, dtype=object).get_indexer(edges.layers)
    return replace(edges, layers=order, layer=position[edges.layer])


class _Marks(NamedTuple):
    """The cells of one column, or of one roster question, that report ties."""

    question: str
    rows: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    relations: np.ndarray | None = None  # a layer for each tie, within the question


def _marks(table: Table, roles: Roles, reading: Reading) -> Iterator[_Marks]:
    layer_of, person_of = reading.layer_of or {}, reading.person_of or {}
    relation_of = dict(zip(roles.get("nominations", ()), roles.get("relations", ()), strict=False))
    for column in roles.get("nominations", ()):
        rows = np.flatnonzero(table.cells[:, column] != "")
        relations = table.cells[rows, relation_of[column]] if column in relation_of else None
        question = layer_of.get(table.columns[column], "")
        yield _Marks(question, rows, table.cells[rows, column], np.ones(len(rows)), relations)
    for columns in table.questions_in(reading):
        weights, titles = strengths(table, columns, reading), table.names(columns)
        rows, places = np.nonzero(weights)
        if "target" in roles:
            targets, question = table.joined(roles["target"])[rows], titles[0]
        else:
            targets, question = texts(person_of.get(title, title) for title in titles)[places], ""
        cells = table.cells[:, columns][rows, places] if reading.answer_layers else None
        relations = cells if cells is not None and len(set(cells) - set(targets)) > 1 else None
        yield _Marks(
            layer_of.get(titles[0], question), rows, targets, weights[rows, places], relations
        )


def _from_questions(table: Table, roles: Roles, reading: Reading) -> Edges:
    """A layer for each question, and within it for each relation."""
    found = list(_marks(table, roles, reading))
    is_alone = len({marks.question for marks in found}) == 1
    layers: dict[str, int] = {}
    codes = []
    for marks in found:
        question = marks.question or table.stem
        if marks.relations is None:
            codes.append(np.full(len(marks.rows), layers.setdefault(question, len(layers))))
        else:
            own = (
                r or NO_LAYER if is_alone else f"{question} {r}".strip() for r in marks.relations
            )
            codes.append(
                np.array([layers.setdefault(name, len(layers)) for name in own], dtype=int)
            )
    rows, targets, weights = (np.concatenate([each[i] for each in found]) for i in (1, 2, 3))
    charge(table.name, words=4 * len(rows))
    sources = table.joined(roles["source"])
    asked = [
        (reading.person_of or {}).get(title, title)
        for title in table.names(roles.get("roster", ()))
    ]
    if asked:  # A header spells the id 1.0 as 1.
        sources = texts(names.spelled_as(sources, set(asked)))
    others = table.distinct(roles["target"]) if "target" in roles else []
    people = pd.Index(list(dict.fromkeys(chain(sources, others, asked, targets))), dtype=object)
    edges = Edges(
        table.name,
        people.tolist(),
        list(layers) or [table.stem],
        np.concatenate(codes),
        people.get_indexer(sources)[rows],
        people.get_indexer(targets),
        weights if roles.keys() & {"roster", "layer_columns"} else None,
        row=rows,
        lists_nodes="roster" in roles and not roles.keys() & {"nominations", "within"},
        is_named_by_file="target" not in roles,
        has_layer_cells=found[0].relations is not None,
        is_survey="target" not in roles,
    )
    return edges


def _one_name_each(edges: Edges, listed: set[str], reading: Reading) -> Edges:
    """A tie for each name in a cell, and none to nobody."""
    if not (reading.split or reading.missing):
        return edges
    targets = set(compress(edges.nodes, np.bincount(edges.target, minlength=len(edges.nodes))))
    sources = set(compress(edges.nodes, np.bincount(edges.source, minlength=len(edges.nodes))))
    sources |= set(edges.nodes) - targets
    if reading.split:
        whole = names.whole_names(sources, targets, listed, reading.split)
        parts = {cell: names.names_in(cell, reading.split, whole) for cell in edges.nodes}
        edges = _replaced(edges, ["source", "target"], {c: n for c, n in parts.items() if n != [c]})
    # A number that is listed, or that names others, is a person even where it is also a code.
    nobody = (
        c for c in reading.missing or () if not (c.isdecimal() and (c in sources or c in listed))
    )
    return _replaced(edges, ["source", "target"], {code: [] for code in nobody})


def _replaced(edges: Edges, fields: Sequence[str], parts: Mapping[str, Sequence[str]]) -> Edges:
    """The edges with each repeated for every part of its layer, or of its ends."""
    old_names = edges.layers if "layer" in fields else edges.nodes
    if not parts or not old_names:
        return edges
    lists = [parts.get(name, [name]) for name in old_names]
    position = {name: i for i, name in enumerate(dict.fromkeys(chain(*lists)))}
    flat = np.array([position[name] for name in chain(*lists)], dtype=int)
    sizes = np.array(list(map(len, lists)))
    for field in fields:
        old = getattr(edges, field)
        counts = sizes[old]
        charge(edges.origin, cells=2 * max(int(counts.sum()) - len(old), 0))
        rows = np.repeat(np.arange(len(old)), counts)
        shifts = (sizes.cumsum()[old] - counts.cumsum())[rows]
        edges = replace(edges.rows(rows), **{field: flat[np.arange(len(rows)) + shifts]})
    return (
        replace(edges, layers=list(position))
        if "layer" in fields
        else replace(edges, nodes=list(position))
    )


def _scoped(edges: Edges, table: Table, roles: Roles) -> Edges:
    """The edges with number 1 of school A named "A 1". Everyone with a row is kept."""
    ids = texts(name.removesuffix(".0") for name in edges.nodes)
    scopes = table.joined(roles["within"])[edges.row] + " "
    rows = table.rows(pd.Index(table.joined(roles["source"])).isin(edges.nodes))
    own = rows.joined(roles["within"] + roles["source"])
    codes, people = pd.factorize(
        texts(chain(scopes + ids[edges.source], scopes + ids[edges.target], own))
    )
    source, target = codes[: 2 * len(edges.source)].reshape(2, -1)
    return replace(edges, nodes=people.tolist(), source=source, target=target)


def _cut(edges: Edges, part_of_row: np.ndarray, parts: list[str]) -> Edges:
    """The edges with a layer for each wave or period, or for each layer in each of those."""
    layer, layers = part_of_row[edges.row], [part or NO_LAYER for part in parts]
    if len(edges.layers) > 1 or edges.has_layer_cells:
        layer, found = pd.factorize(edges.layer * len(parts) + layer)
        layers = [f"{edges.layers[i // len(parts)]} {parts[i % len(parts)]}".strip() for i in found]
    words = [*edges.layer_words, *edges.layers, *parts]
    return replace(
        edges,
        layer=layer,
        layers=layers,
        layer_words=words,
        is_named_by_file=False,
        has_layer_cells=True,
    )


def _with_counted_people(edges: Edges, count: int) -> Edges:
    """The edges with everyone whom a line of sizes counts, even those without a tie."""
    if len(edges.nodes) >= count or not all(map(str.isdecimal, edges.nodes)):
        return edges
    people = numbered_people(edges.origin, count, first=int("0" not in edges.nodes))
    position = pd.Index(people, dtype=object).get_indexer(edges.nodes)
    if (position < 0).any():
        return edges
    source, target = position[edges.source], position[edges.target]
    return replace(edges, nodes=people, source=source, target=target, lists_nodes=True)
