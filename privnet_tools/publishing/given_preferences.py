"""One preference for every node, from what a publisher gives. None is ever guessed."""

import warnings
from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from privnet_core.budgets import checked_preferences
from privnet_core.support.by_name import in_node_order, is_ambiguous, some_nodes
from privnet_core.support.checks import is_unknown, number
from privnet_core.support.errors import PreferenceError, PrivNetWarning


def preferences_for(nodes: Sequence[str], given: Any, default: float | None = None) -> np.ndarray:
    """Values in the order of `nodes`, from a list in that order or a dict or Series by name.

    A node that is left out, or whose value is None or NaN, gets `default` if there is one.
    """
    # Programs rely on `release` reading a Series by name wherever its index can be names.
    if is_ambiguous(given, nodes):
        warnings.warn(
            "The Series of preferences has the default index, and the nodes are named by those "
            "numbers in another order. It was matched by name. To say so, pass series.to_dict(); "
            "to match by position, pass series.to_numpy().",
            PrivNetWarning,
            stacklevel=5,
        )
        given = dict(given.items())
    elif hasattr(given, "iloc") and given.ndim == 1 and len(given) < len(nodes):
        given = given.rename_axis("node")  # too short to be in the nodes' order, so it has names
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
