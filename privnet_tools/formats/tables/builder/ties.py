"""The ties of an edge list or a survey: one for each row or cell that names or marks someone."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import reduce
from itertools import chain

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
from privnet_tools.formats.unpack.limits import charge, charge_names, numbered_people

NO_LAYER = "(no layer)"
# Arrays of one length, with an entry for each cell that could give a tie: its "row", "source",
# "target", "weight", "question", "relation" and "layer". An end that is "" is nobody.
Cells = dict[str, np.ndarray]


def build_ties(
    whole: Table, reading: Reading, listed: Collection[str], layers: Sequence[str], report: Report
) -> Pieces:
    """The table's ties and people. `listed` people and declared `layers` are never split."""
    roles = {role: columns for role, columns in whole.roles(reading).items() if columns}
    table, lone = whole.with_pairs(roles), lone_names(whole, roles)
    declared = [*layers, *lone_layers(whole, roles)]
    cells = _cells(table, roles, reading)
    cells = _one_name_each(
        table, cells, {*listed, *lone, *(reading.person_of or {}).values()}, reading
    )
    if "within" in roles:
        scopes = table.joined(roles["within"])[cells["row"]]
        cells |= {end: _scoped(scopes, cells[end]) for end in ("source", "target")}
    if "layer" in roles:
        cells["layer"] = table.joined(roles["layer"])[cells["row"]]
        cells = _spread(table, cells, "layer", lambda cell: _layers_in(cell, reading, declared))

    # Someone who has no tie is still a person, so the people are taken before any cell is dropped.
    ends, named = pd.factorize(np.concatenate([cells["source"], cells["target"]]))
    charge_names(table.name, chain(named, lone, declared))
    counted = _counted(table, named)
    people = [name for name in dict.fromkeys([*counted, *named, *lone]) if name]
    position = pd.Index(people, dtype=object).get_indexer(named)
    cells["source"], cells["target"] = position[ends].reshape(2, -1)
    questions = pd.unique(cells["question"]).tolist()
    is_tie = _is_tie(table, roles, reading, cells, report)
    cells = cells if is_tie.all() else {field: each[is_tie] for field, each in cells.items()}
    layer, found, words = _layers(table, roles, reading, cells, questions, declared)
    edges = Edges(
        table.name,
        people,
        found,
        layer,
        cells["source"],
        cells["target"],
        cells["weight"] if roles.keys() & {"weight", "roster", "layer_columns"} else None,
        row=cells["row"],
        threshold=reading.threshold,
        is_directed=_is_directed(table, roles),
        lists_nodes=bool(counted)
        or ("roster" in roles and not {"nominations", "within"} & {*roles}),
        is_named_by_file=not words and "layer_columns" not in roles,
        has_layer_cells=bool(words),
        declared_layers=declared,
        layer_words=words,
        is_survey="target" not in roles,
    )
    return Pieces([edges], about_people(whole, roles, edges))


def layer_order(layers: Sequence[str]) -> list[str]:
    """The layers in order of their numbers, or else in the order in which they first appear."""
    return sorted(layers, key=natural_key) if all(map(str.isdecimal, layers)) else list(layers)


def _cells(table: Table, roles: Roles, reading: Reading) -> Cells:
    n_rows, sources = len(table.cells), table.joined(roles["source"])
    if not (columns := list(_columns(table, roles, reading))):
        raise FormatError(f"{table.name} has no column of answers. Set them (`nominations=`).")
    if reading.person_of:  # A header spells the id 1.0 as 1.
        sources = texts(names.spelled_as(sources, set(reading.person_of.values())))
    charge(table.name, cells=4 * n_rows * (len(columns) - 1))
    rows = np.tile(np.arange(n_rows), len(columns))
    cells = {"row": rows, "source": sources[rows]}
    for field, parts in zip(
        ("question", "target", "weight", "relation"), zip(*columns, strict=True), strict=True
    ):
        kind = float if field == "weight" else object
        cells[field] = np.concatenate(
            [np.broadcast_to(np.asarray(part, kind), n_rows) for part in parts]
        )
    return cells


def _columns(table: Table, roles: Roles, reading: Reading) -> Iterator[tuple]:
    """Each column's question, targets, weights and relations. One value stands for all rows."""
    layer_of, person_of = reading.layer_of or {}, reading.person_of or {}
    targets = table.joined(roles["target"]) if "target" in roles else None
    relation_of = dict(zip(roles.get("nominations", ()), roles.get("relations", ()), strict=False))
    for column in roles.get("nominations", ()):
        relations = table.cells[:, relation_of[column]] if column in relation_of else ""
        yield layer_of.get(table.columns[column], ""), table.cells[:, column], 1, relations
    for columns in (questions := table.questions_in(reading)):
        for column, weights in zip(columns, strengths(table, columns, reading).T, strict=True):
            name = table.columns[column]
            if targets is not None:
                yield name if column in roles.get("layer_columns", ()) else "", targets, weights, ""
            else:
                is_worded = reading.answer_layers and not table.answers(columns).has_weights
                relations = table.cells[:, column] if is_worded else ""
                yield layer_of.get(name, ""), person_of.get(name, name), weights, relations
    if targets is not None and not questions:
        yield "", targets, 1, ""


def _spread(table: Table, cells: Cells, field: str, parts_of: Callable[[str], list[str]]) -> Cells:
    """The cells with each repeated for every part of one field's text."""
    codes, distinct = pd.factorize(cells[field])
    charge_names(table.name, distinct)
    lists = [parts_of(text) or [""] for text in distinct]
    if lists == [[text] for text in distinct]:
        return cells
    charge(table.name, cells=8 * int(np.array(list(map(len, lists)))[codes].sum()))
    parts = pd.Series(lists, dtype=object).take(codes).reset_index(drop=True).explode()
    return {name: each[parts.index] for name, each in cells.items()} | {field: parts.to_numpy()}


def _one_name_each(table: Table, cells: Cells, listed: set[str], reading: Reading) -> Cells:
    """An entry for each name in a cell, with "" for the codes that mean nobody."""
    if not (reading.split or reading.missing):
        return cells
    marks = reading.split or ()
    whole = names.whole_names(set(cells["source"]), set(cells["target"]), listed, marks)
    # A number that is listed, or that names others, is a person even where it is also a code.
    nobody = {code for code in reading.missing or () if not (code.isdecimal() and code in whole)}

    def people_in(cell: str) -> list[str]:
        found = names.names_in(cell, marks, whole) if marks else [cell]
        return [name for name in found if name not in nobody]

    return _spread(table, _spread(table, cells, "target", people_in), "source", people_in)


def _scoped(scopes: np.ndarray, people: np.ndarray) -> np.ndarray:
    """The names with number 1 of school A as "A 1"."""
    pairs = zip(scopes, people, strict=True)
    return texts(name and f"{scope} {name.removesuffix('.0')}" for scope, name in pairs)


def _layers_in(cell: str, reading: Reading, declared: Collection[str]) -> list[str]:
    if reading.clock == SERIAL and reading.period is None:
        return [serial_date(cell)]
    if "e+" in cell and not declared:  # numpy writes 1 as 1.000e+00.
        return [names.plain_spellings([cell]).get(cell, cell)]
    return names.names_in(cell, reading.split_layers, declared) if reading.split_layers else [cell]


def _is_tie(
    table: Table, roles: Roles, reading: Reading, cells: Cells, report: Report
) -> np.ndarray:
    """Which entries to keep. A weight of 0 is kept, so that it is counted with all the files'."""
    is_tie = (cells["source"] >= 0) & (cells["target"] >= 0)
    if "weight" not in roles:
        is_tie &= cells["weight"] != 0
    if "layer" in roles and not table.questions_in(reading):
        noes = [wording for wording, is_one in (reading.answers or {}).items() if not is_one]
        is_tie &= ~pd.Index(cells["layer"], dtype=object).isin(noes)
    if "layer" in roles and "target_layer" in roles:
        is_across = table.joined(roles["layer"]) != table.joined(roles["target_layer"])
        report.counts["between_layers"] += int(is_across.sum())
        is_tie &= ~is_across[cells["row"]]
    return is_tie


def _layers(
    table: Table,
    roles: Roles,
    reading: Reading,
    cells: Cells,
    questions: list[str],
    declared: list[str],
) -> tuple[np.ndarray, list[str], list[str]]:
    """The position of each tie's layer, the layers, and the cells that their names are made of.

    A layer is named by its question, its relation, its layer cell and its period, where those vary.
    """
    parts = [cells["relation"]] if "relations" in roles or reading.answer_layers else []
    parts += [cells["layer"]] if "layer" in roles else []
    known = declared
    if reading.period is not None and len(table.cells):
        if "time" not in roles:
            raise SettingError(
                f"{table.name} has no column of times to cut into periods. Set one (`time=`)."
            )
        of_row, in_order = periods(table, roles["time"], reading)
        known = [] if parts or questions[1:] else in_order
        parts.append(of_row[cells["row"]])
    words = [word for part in parts for word in pd.unique(part)]
    unnamed = NO_LAYER if parts else table.stem
    if not parts:
        known = [question or unnamed for question in questions or [""]]
    if not parts or questions[1:]:
        parts.insert(0, cells["question"])
    codes, found = pd.factorize(reduce(lambda names, more: names + " " + more, parts))
    found = [name.strip() or unnamed for name in found]
    layers = list(dict.fromkeys([*known, *layer_order(found)]))
    return pd.Index(layers, dtype=object).get_indexer(found)[codes], layers, words


def _counted(table: Table, people: np.ndarray) -> list[str]:
    """Everyone whom a line of sizes counts, if the ties number their people so."""
    if not table.n_declared or not all(name.isdecimal() for name in people if name):
        return []
    counted = numbered_people(table.name, table.n_declared, first=int("0" not in people))
    return counted if {*counted, ""}.issuperset(people) else []


def _is_directed(table: Table, roles: Roles) -> bool | None:
    """Whether titles such as "sender" and "receiver" give the ties a direction. None if unknown."""
    if "target" not in roles or vocabulary.has_direction(
        table.names(roles["source"] + roles["target"])
    ):
        return True
    return False if "time" in roles else None
