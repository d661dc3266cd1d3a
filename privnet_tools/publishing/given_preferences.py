"""One preference for every node, from what a publisher gives. None is ever guessed."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from privnet_core.budgets import checked_preferences
from privnet_core.support.by_name import has_only_row_numbers, in_node_order, some_nodes
from privnet_core.support.checks import is_unknown, number
from privnet_core.support.errors import PreferenceError


def preferences_for(nodes: Sequence[str], given: Any, default: float | None = None) -> np.ndarray:
    """Values in the order of `nodes`, from a list in that order or a dict or Series by name.

    A node that is left out, or whose value is None or NaN, gets `default` if there is one.
    """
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
    if values.shape == (len(nodes),):
        missing = np.array([np.ndim(value) == 0 and is_unknown(value) for value in values])
        if default is not None:
            values[missing] = number("The default preference", default, 0, 1)
        elif missing.any():
            raise PreferenceError(
                f"No preference is given for {some_nodes(list(compress(nodes, missing)))}. "
                "Give every node one, or set a default (`default=`)."
            )
        for node, value in zip(nodes, values, strict=True):
            # True could mean "keep me private", and would be read as fully open.
            if isinstance(value, bool | np.bool_ | str | bytes):
                raise PreferenceError(
                    f'The preference of node "{node}" is {value!r}. '
                    "Give a number from 0 (fully private) to 1 (fully open)."
                )
    return checked_preferences(values, nodes)
