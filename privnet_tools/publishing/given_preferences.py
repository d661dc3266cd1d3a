"""One preference for every node, from what a publisher gives. None is ever guessed."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from privnet_core.budgets import checked_preferences
from privnet_core.support.checks import number
from privnet_core.support.errors import PreferenceError
from privnet_tools.formats.common.report import quoted

Preferences: TypeAlias = ArrayLike | Mapping[Any, float] | pd.Series


def preferences_for(
    nodes: Sequence[str], given: Preferences, default: float | None = None
) -> np.ndarray:
    """Values in the order of `nodes`, from a list in that order or a mapping or Series by name.

    A node that is left out, or whose value is None or NaN, gets `default` if there is one.
    """
    if isinstance(given, Mapping | pd.Series):
        given = _by_name(nodes, given.items())
    values = np.array(given, dtype=object)
    if values.shape == (len(nodes),):
        missing = pd.isna(values)
        if default is not None:
            values[missing] = number("The default preference", default, 0, 1)
        elif missing.any():
            raise PreferenceError(
                f"No preference is given for {_some(list(compress(nodes, missing)))}. "
                "Give every node one, or ask for a default."
            )
        for node, value in zip(nodes, values, strict=True):
            # True could mean "keep me private", and would be read as fully open.
            if isinstance(value, bool | np.bool_ | str | bytes):
                raise PreferenceError(
                    f'The preference of node "{node}" is {value!r}. '
                    "Give a number from 0 (fully private) to 1 (fully open)."
                )
    return checked_preferences(values, nodes)


def _by_name(nodes: Sequence[str], items: Iterable[tuple[object, object]]) -> list[object]:
    by_name: dict[str, object] = {}
    for name, value in items:
        if str(name) in by_name:
            raise PreferenceError(f'Node "{name}" has two preferences. Keep one.')
        by_name[str(name)] = value
    if unknown := sorted(by_name.keys() - set(nodes)):
        raise PreferenceError(
            f"A preference is given for {_some(unknown)}, which the network does not have. "
            "Key the preferences by the names in network.nodes."
        )
    return [by_name.get(node) for node in nodes]


def _some(names: Sequence[str]) -> str:
    return f"node {quoted(names)}" if len(names) == 1 else f"{len(names):,} nodes ({quoted(names)})"
