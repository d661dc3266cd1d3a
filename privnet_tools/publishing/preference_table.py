"""Preferences as a table: a row a node, with a `preference`, `epsilon` or `pair_epsilon` column."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from privnet_core.network import Network
from privnet_core.support.errors import PreferenceError
from privnet_tools.formats import read_table
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import texts, to_numbers
from privnet_tools.formats.common.report import Report
from privnet_tools.formats.tables import node_table
from privnet_tools.formats.unpack.sources import File
from privnet_tools.publishing.given_preferences import preferences_for
from privnet_tools.publishing.roster import people_in_rows
from privnet_tools.support.rounding import parse_number, preference_for_cap
from privnet_tools.support.spreadsheet import csv_bytes, is_number

_PAIR_EPSILON = ("pairepsilon", "paireps", "pairε")  # as `vocabulary.plain` spells them


def read_preferences(
    file: File, network: Network, default: float | None = None, *, n_layers: int | None = None
) -> np.ndarray:
    """One preference for each node, from a table keyed by id or by name.

    An epsilon is that person's cap whatever others choose, and a pair_epsilon is the same over the
    `n_layers` to be published. A node without a row or a value is an error unless there is a
    `default`. Rows for people who were cut from the network are not used.
    """
    table = read_table(file, report=Report())  # a wrong guess ends in one of the errors below
    single = node_table.preference_column(table)
    found = vocabulary.find(table.header or (), _PAIR_EPSILON) if n_layers else []
    found += [] if single is None else [single]
    columns = node_table.filled_columns(table, found)
    if len(columns) > 1:
        raise _contradiction(table.name, *(table.columns[column] for column in columns))
    if not columns or table.width <= len(found):
        raise PreferenceError(
            f'{table.name} needs a header with "node" and one of "preference" (0 is fully private, '
            '1 is fully open), "epsilon" or, to draw a release, "pair_epsilon". '
            "Start from the template."
        )
    (column,) = columns
    names = people_in_rows(table, found, network)
    if n_layers and column != single:
        values = _within_pair_caps(table.cells[:, column], names, n_layers, table.place)
    else:
        values = node_table.read_preferences(table, column, names)
    value_of = dict(zip(names, values, strict=True))
    try:
        return preferences_for(network.nodes, list(map(value_of.get, network.nodes)), default)
    except PreferenceError as error:
        raise PreferenceError(f"{table.name}: {error}") from error


def count_own_preferences(network: Network) -> int:
    """How many people have a preference, an epsilon or a pair_epsilon in the node table."""
    given = np.zeros(network.n_nodes, dtype=bool)
    if network.preferences is not None:
        given |= ~np.isnan(network.preferences)
    for name in _pair_columns(network):
        given |= ~np.isnan(to_numbers(texts(network.attributes[name]))[0])
    return int(given.sum())


def has_own_preferences(network: Network) -> bool:
    """Whether its node table has any of the three columns."""
    return network.preferences is not None or bool(_pair_columns(network))


def own_preferences(network: Network, n_layers: int) -> np.ndarray:
    """Each node's preference from the node table, for so many layers; NaN where it has none."""
    names = _pair_columns(network)
    if len(given := names + ["preference or epsilon"] * (network.preferences is not None)) > 1:
        raise _contradiction("The node table", *given)
    if names:
        cells = texts(network.attributes[names[0]])
        return _within_pair_caps(cells, network.nodes, n_layers, lambda _: "The node table")
    if network.preferences is None:
        raise PreferenceError("The node table gives nobody a preference. Add a column of them.")
    return network.preferences


def template_csv(nodes: Sequence[str]) -> bytes:
    """A CSV table to fill in. Its cells are empty, so that nobody gets a value by oversight."""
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
