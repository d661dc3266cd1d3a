"""What a table of ties says about people: who has a row of their own, and their attributes."""

from itertools import chain

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.tables.pieces import Edges, Nodes
from privnet_tools.formats.tables.table import Roles, Table


def lone_names(table: Table, roles: Roles) -> list[str]:
    """The names in an edge list's rows with one end. Such a row declares a person."""
    if not roles.get("target"):
        return []
    lone = _rows_with_one_end(table, roles)
    names = lone.joined(roles["source"]) + lone.joined(roles["target"])
    return (lone.joined(roles["within"]) + " " + names if roles.get("within") else names).tolist()


def lists_everyone(lone: list[str], edges: Edges) -> bool:
    """Whether everyone has just one row of their own, as in the files that PrivNet writes."""
    return 0 < len(lone) == len(edges.nodes) and set(lone) == set(edges.nodes)


def lone_layers(table: Table, roles: Roles) -> list[str]:
    """The layers in an edge list's rows with no end. Such a row declares a layer."""
    if not (roles.get("target") and roles.get("layer")):
        return []
    is_bare = ~(table.is_filled(roles["source"]) | table.is_filled(roles["target"]))
    return list(filter(None, table.rows(is_bare).joined(roles["layer"])))


def about_people(table: Table, roles: Roles, edges: Edges) -> list[Nodes]:
    """The node tables that the table's other rows and columns make."""
    if not roles.get("target"):
        return _about_respondents(table.with_pairs(roles), roles)
    found = []
    names = lone_names(table, roles)
    if table.header and lists_everyone(names, edges):
        lone = _rows_with_one_end(table, roles)
        kept = table.called(vocabulary.ABOUT_PEOPLE + vocabulary.ORIGIN)
        cells = np.column_stack([np.array(names, dtype=object), lone.cells[:, kept]])
        found.append(Nodes(Table(table.name, ("node", *table.names(kept)), cells, lone.lines), 0))
    if len(roles.get("classes", ())) == 2:
        pairs = table.with_pairs(roles)
        people = chain(pairs.joined(roles["source"]), pairs.joined(roles["target"]))
        class_of = dict(zip(people, pairs.cells[:, roles["classes"]].ravel(order="F"), strict=True))
        cells = np.array(list(class_of.items()), dtype=object).reshape(-1, 2)
        found.append(Nodes(Table(table.name, ("node", "class"), cells), 0, is_list=False))
    return found


def _rows_with_one_end(table: Table, roles: Roles) -> Table:
    return table.rows(table.is_filled(roles["source"]) != table.is_filled(roles["target"]))


def _about_respondents(table: Table, roles: Roles) -> list[Nodes]:
    """The other columns that have one value for each respondent, such as their class."""
    used = {column for role, columns in roles.items() if role != "within" for column in columns}
    columns = [c for c, name in enumerate(table.header or ()) if name and c not in used]
    if not columns:
        return []
    person, names = pd.factorize(table.joined(roles.get("within", ()) + roles["source"]))
    cells = table.cells[:, columns]
    rows, places = np.nonzero(cells != "")
    own = np.full((len(names), len(columns)), "", dtype=object)
    own[person[rows], places] = cells[rows, places]
    is_steady = ((cells == own[person]) | (cells == "")).all(axis=0)
    header = np.array(table.names(columns), dtype=object)
    # A preference that differs between someone's rows must not be dropped without a word.
    for place in vocabulary.find(header[~is_steady].tolist(), vocabulary.PRIVACY):
        raise FormatError(
            f'{table.name}: someone has two values under "{header[~is_steady][place]}". '
            "Keep one for each person."
        )
    lines = table.line_numbers[np.unique(person, return_index=True)[1]]
    cells = np.column_stack([names, own[:, is_steady]])
    about = Table(table.name, ("respondent", *header[is_steady]), cells, lines)
    return [Nodes(about, key=0, is_list=False)]
