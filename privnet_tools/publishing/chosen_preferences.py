"""The preferences to publish. None is guessed, and none is above its owner's choice."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from scipy.special import gammaln

from privnet_core.budgets import checked_preferences
from privnet_core.metrics import encode_groups
from privnet_core.network import Network
from privnet_core.preferences import FromTheData
from privnet_core.support.by_name import (
    has_only_row_numbers,
    in_node_order,
    with_remembered_names,
)
from privnet_core.support.checks import is_unknown, number
from privnet_core.support.errors import PreferenceError
from privnet_core.support.phrases import quoted

_LOG_COINCIDENCE = np.log(1e-6)  # People's own choices are refused less often than this.


def chosen_preferences(
    network: Network, given: Any, ceiling: float | None, default: float | None
) -> np.ndarray:
    """For each person, the lowest of their own preference, the one given and the ceiling.

    `default` stands in for anyone who has neither of the first two.
    """
    if given is not None:
        values = _in_order(with_remembered_names(given), network.nodes)
        if isinstance(given, FromTheData) or _follow_groups(values, network):
            raise _made_from("true links or the known groups")
        network = with_choices(network, preferences=values)
    earlier = [[each.get(node, 0) for node in network.nodes] for each in network.earlier_degrees]
    for degrees in np.array([network.degrees.sum(axis=1), *earlier]):
        if _follow_degrees(network.own_preferences, degrees):
            raise _made_from("true links, since they are in the order of people's numbers of links")
    f = with_default(network, default).own_preferences
    if ceiling is None and np.isnan(f).any():
        raise PreferenceError(
            f"No preference is given for {quoted(compress(network.nodes, np.isnan(f)))}. "
            "Give everyone one, or set a default (`default=`) or a shared budget (`pair_epsilon=`)."
        )
    return f if ceiling is None else np.fmin(f, ceiling)


def with_choices(network: Network, **columns: np.ndarray) -> Network:
    """The network with further `preferences` or `pair_budgets`. Of two choices, the lower holds."""
    lower: dict[str, Any] = {
        name: values if (own := getattr(network, name)) is None else np.fmin(own, values)
        for name, values in columns.items()
    }
    return replace(network, **lower)


def with_default(network: Network, default: float | None) -> Network:
    """The network with this preference for anyone who chose nothing."""
    if default is None:
        return network
    default = number("The default preference", default, 0, 1)
    gaps = np.where(np.isnan(network.own_preferences), default, np.nan)
    return with_choices(network, preferences=gaps)


def _in_order(given: Any, nodes: Sequence[str]) -> np.ndarray:
    """Values from a list in the order of `nodes`, or a dict or Series by name; NaN for a gap."""
    if has_only_row_numbers(given):
        if given.nunique(dropna=False) > 1 or len(given) != len(nodes):
            raise PreferenceError(
                "The Series of preferences has only row numbers, so it does not say who is who. "
                'Index it by name, as in table.set_index("name")["preference"]. If the numbers '
                "are the people's names, pass series.to_dict()."
            )
        given = given.to_numpy()  # Everyone chose alike, so the order does not matter.
    ordered = in_node_order(given, nodes, "preference", PreferenceError, allow_missing=True)
    values = np.array(ordered, dtype=object)
    for position, value in enumerate(values if values.shape == (len(nodes),) else ()):
        # True could mean "keep me private", and would be read as fully open.
        if isinstance(value, bool | np.bool_ | str | bytes):
            raise PreferenceError(
                f'The preference of "{nodes[position]}" is {value!r}. '
                "Give a number from 0 (fully private) to 1 (fully open)."
            )
        if np.ndim(value) == 0 and is_unknown(value):
            values[position] = np.nan
    return checked_preferences(values, nodes, allow_nan=True)


def _follow_degrees(f: np.ndarray, degrees: np.ndarray) -> bool:
    """Whether the preferences rise or fall with the degrees, beyond any coincidence."""
    is_sorted = any((np.diff(v[np.lexsort((v, degrees))]) >= 0).all() for v in (f, -f))
    return is_sorted and _log_chance(f, degrees) < _LOG_COINCIDENCE


def _follow_groups(f: np.ndarray, network: Network) -> bool:
    """Whether each known group has one preference, beyond any coincidence."""
    if network.groups is None or np.isnan(f).any():
        return False
    groups = encode_groups(network.groups)[0]
    n_groups = len(set(groups))
    # Any of the ways to give each group a level would have looked as striking.
    log_ways = n_groups * np.log(len(set(f)))
    is_by_group = len(set(zip(groups, f, strict=True))) == n_groups
    return is_by_group and _log_chance(f, groups) + log_ways < _LOG_COINCIDENCE


def _log_chance(f: np.ndarray, classes: np.ndarray) -> float:
    """The log of the chance that shuffling the preferences leaves each class with those it has."""

    def log_orders(*columns: np.ndarray) -> float:
        return gammaln(np.unique(columns, axis=1, return_counts=True)[1] + 1).sum()

    return log_orders(f) + log_orders(classes) - log_orders(f, classes) - gammaln(len(f) + 1)


def _made_from(source: str) -> PreferenceError:
    return PreferenceError(
        f"These preferences were made from the {source}. A release publishes every preference, "
        "so they would give that away. Give people's own choices, or one budget for everyone."
    )
