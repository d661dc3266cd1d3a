"""Preferences as a table: a row a node, with a `preference`, `epsilon` or `pair_epsilon` column."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from privnet_core.network import Network
from privnet_core.support.errors import PreferenceError
from privnet_tools.formats import read_table
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import clean, texts, to_numbers
from privnet_tools.formats.common.report import Report
from privnet_tools.formats.tables import node_table
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.ids import spelled_as
from privnet_tools.formats.unpack.sources import File
from privnet_tools.publishing.given_preferences import preferences_for
from privnet_tools.rounding import parse_number, preference_for_cap
from privnet_tools.support.spreadsheet import csv_bytes, is_number

_PAIR_EPSILON = ("pairepsilon", "paireps", "pairε")  # as `vocabulary.plain` spells them


def read_preferences(
    file: File, nodes: Sequence[str], default: float | None = None, *, n_layers: int | None = None
) -> np.ndarray:
    """One preference for each of `nodes`. An epsilon is that person's cap whatever others choose.

    A pair_epsilon is the same over the `n_layers` to be published. A node without a row or a
    value is an error unless there is a `default`.
    """
    table = read_table(file, report=Report())  # a wrong guess ends in one of the errors below
    single = node_table.preference_column(table)
    columns = vocabulary.find(table.header or (), _PAIR_EPSILON) if n_layers else []
    columns += [] if single is None else [single]
    if len(columns) > 1:
        raise _contradiction(table.name, *(table.columns[column] for column in columns))
    if not columns or table.width < 2:
        raise PreferenceError(
            f'{table.name} needs a header with "node" and one of "preference" (0 is fully private, '
            '1 is fully open), "epsilon" or, to draw a release, "pair_epsilon". '
            "Start from the template."
        )
    (column,) = columns
    named = {clean(node): node for node in nodes}
    names = spelled_as(table.cells[:, _name_column(table, column, set(named))], named)
    _check_names(table, names, set(named))
    if n_layers and single is None:
        values = _within_pair_caps(table.cells[:, column], names, n_layers, table.place)
    else:
        values = node_table.read_preferences(table, column, names)
    try:
        return preferences_for(
            nodes, dict(zip(map(named.get, names), values, strict=True)), default
        )
    except PreferenceError as error:
        raise PreferenceError(f"{table.name}: {error}") from error


def has_own_preferences(network: Network) -> bool:
    """Whether its node table has any of the three columns."""
    return network.preferences is not None or bool(_pair_columns(network))


def own_preferences(network: Network, n_layers: int) -> np.ndarray:
    """From the node table, for a release of so many layers; NaN where it gives none."""
    names = _pair_columns(network)
    if len(given := names + ["preference or epsilon"] * (network.preferences is not None)) > 1:
        raise _contradiction("The node table", *given)
    if names:
        cells = texts(network.attributes[names[0]])
        return _within_pair_caps(cells, network.nodes, n_layers, lambda _: "The node table")
    if network.preferences is None:
        raise PreferenceError(
            "Every node needs a preference. Give --pair-epsilon E, --epsilon E, or --preferences "
            "CSV (--template CSV writes one to fill in)."
        )
    return network.preferences


def template_csv(nodes: Sequence[str]) -> bytes:
    """Every node with an empty cell: a ready value would be a default that nobody asked for."""
    return csv_bytes(pd.DataFrame({"node": sorted(nodes), "preference": np.nan}))


def _pair_columns(network: Network) -> list[str]:
    return [name for name in network.attributes if vocabulary.plain(name) in _PAIR_EPSILON]


def _within_pair_caps(
    cells: np.ndarray, nodes: Sequence[str], n_layers: int, place: Callable[[int], str]
) -> np.ndarray:
    """The preferences that keep each person's pairs within their cap; NaN where it is blank."""
    caps, is_text = to_numbers(cells)
    for row, cell in enumerate(cells):
        if is_text[row] or caps[row] < 0 or cell.lower() in ("yes", "no", "true", "false"):
            raise PreferenceError(
                f'{place(row)}: pair_epsilon {cell} for "{nodes[row]}" is not a budget. '
                "Give a number of 0 or more."
            )
        if caps[row] == np.inf and is_number(cell):  # 1e999 is large, but not unlimited
            caps[row] = parse_number(cell.replace(",", "."))
    given = ~np.isnan(caps)
    caps[given] = preference_for_cap(caps[given] / n_layers)
    return caps


def _contradiction(place: str, first: str, second: str, *_: str) -> PreferenceError:
    return PreferenceError(
        f"{place} has a {first} column and a {second} column, which both set preferences. "
        "Keep one of them."
    )


def _name_column(table: Table, preference_column: int, nodes: set[str]) -> int:
    """Among the columns whose header could mean a node, the one with most of the node names."""
    candidates = vocabulary.find(table.columns, vocabulary.NODE_ID + vocabulary.NODE_LABEL)
    candidates = candidates or [c for c in range(table.width) if c != preference_column]
    return max(candidates, key=lambda column: len(nodes.intersection(table.cells[:, column])))


def _check_names(table: Table, names: list[str], nodes: set[str]) -> None:
    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        if name not in nodes:
            raise PreferenceError(
                f'{table.place(row)}: the network has no node "{name}". Check its spelling. If it '
                "is someone without edges, load this file as the node table (--node-table)."
            )
        if first_rows.setdefault(name, row) != row:
            raise PreferenceError(
                f'{table.place(row)}: "{name}" already has a preference '
                f"({table.place(first_rows[name])}). Keep one row for each node."
            )
