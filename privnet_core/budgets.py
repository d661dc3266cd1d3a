"""Converting between preferences f (0 fully private, 1 fully open) and privacy budgets epsilon."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.support.by_name import (
    PerPerson,
    aligned_columns,
    in_node_order,
    named,
    with_names_of,
    with_remembered_names,
)
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import PreferenceError


def checked_preferences(
    preferences: PerPerson, nodes: Sequence[str], *, allow_nan: bool = False
) -> np.ndarray:
    """A read-only array with one value from 0 to 1 for each of `nodes`, in their order."""
    # A release sorts its people, so its preferences can be for these people in another order.
    if set(getattr(preferences, "nodes", ())) == set(nodes):
        preferences = with_remembered_names(preferences)
    given = in_node_order(preferences, nodes, "preference", PreferenceError)
    values = _numbers("preferences", given)
    if values.shape != (len(nodes),):
        raise PreferenceError(
            f"preferences has shape {values.shape} for {len(nodes)} nodes. "
            "Give one value a node: by name in a dict, or in the order of network.nodes."
        )
    is_valid = ((values >= 0) & (values <= 1)) | (np.isnan(values) & allow_nan)
    if (outside := np.flatnonzero(~is_valid)).size:
        raise PreferenceError(
            f'The preference of node "{nodes[outside[0]]}" is {values[outside[0]]}. '
            "Give a number from 0 (fully private) to 1 (fully open)."
        )
    values.flags.writeable = False
    return named(values, tuple(nodes))


def flip_probability(f_i: ArrayLike, f_j: ArrayLike) -> Any:
    """The chance that the entry between two nodes is flipped: (1 - f_i f_j) / 2."""
    return (1 - _product(f_i, f_j)) / 2


def edge_epsilon(f_i: ArrayLike, f_j: ArrayLike) -> Any:
    """One entry's budget, log((1 + f_i f_j) / (1 - f_i f_j)); infinite when both are 1.

    Takes numbers or arrays, from 0 to 1.

    >>> print(pn.edge_epsilon(0.5, 1).round(3))
    1.099
    """
    with np.errstate(divide="ignore"):
        return 2 * np.arctanh(_product(f_i, f_j))


def pair_epsilon(f_i: ArrayLike, f_j: ArrayLike, n_layers: int) -> Any:
    """A pair's budget: that of its entries in all `n_layers` published layers together.

    >>> print(pn.pair_epsilon(0.5, 1, n_layers=2).round(3))
    2.197
    """
    return whole_number("n_layers", n_layers, 1) * edge_epsilon(f_i, f_j)


def shared_preference(epsilon: PerPerson, n_layers: int = 1) -> Any:
    """The preference that, held by everyone, gives every entry this budget (Lemma 1).

    With `n_layers`, the budget is a pair's, shared evenly between that many entries.

    >>> print(pn.shared_preference(3).round(3))
    0.951
    """
    return with_names_of(epsilon, np.sqrt(_capped(epsilon, n_layers)))


def capped_preference(epsilon: PerPerson, n_layers: int = 1) -> Any:
    """The preference that keeps a person's entries within this budget whatever others choose.

    With `n_layers`, the budget is a pair's, shared evenly between that many entries. Budgets in a
    dict or a labelled Series give preferences under the same names.

    >>> round(pn.capped_preference({"Ana": 1.0})["Ana"], 3)
    0.462
    """
    return with_names_of(epsilon, _capped(epsilon, n_layers))


def preference_for_all(epsilon: float) -> float:
    """`shared_preference`, rounded down. Only an infinite budget gives 1."""
    return float(_rounded_down(shared_preference(epsilon), epsilon))


def preference_for_cap(epsilon: ArrayLike) -> Any:
    """`capped_preference`, rounded down. Only an infinite budget gives 1."""
    return _rounded_down(capped_preference(epsilon), epsilon)


def too_few_links(counts: ArrayLike, f: np.ndarray) -> np.ndarray:
    """For each layer, whether it has far fewer links than flipping gives even an empty layer.

    Layers that were flipped with these preferences fail this less than once in 10^9.
    """
    counts = np.asarray(counts)
    expected = max((len(f) * (len(f) - 1) - f.sum() ** 2 + (f**2).sum()) / 4, 1e-9)
    # This is Chernoff's bound on the chance of so few, for a sum of independent coin tosses.
    log_chance = counts - expected + counts * np.log(expected / np.maximum(counts, 1))
    return (counts < expected) & (log_chance < np.log(1e-9 / len(counts)))


def preferences_from_budgets(budgets: Any) -> Any:
    """The preferences behind an n x n matrix of budgets (Lemma 2). The diagonal is ignored.

    They come as an array, or as a Series under the names of a labelled DataFrame.

    >>> budgets = pn.edge_epsilon([[0.2], [0.5], [0.9]], [0.2, 0.5, 0.9])
    >>> pn.preferences_from_budgets(budgets).round(3)
    array([0.2, 0.5, 0.9])
    """
    products = _numbers("budgets", aligned_columns(budgets, PreferenceError))
    if products.ndim != 2 or products.shape[0] != products.shape[1] or len(products) < 3:
        raise PreferenceError(f"budgets has shape {products.shape}. Give n x n, with n at least 3.")
    np.fill_diagonal(products, 0)
    products = capped_preference(products)  # each entry is now f_i f_j
    # Three nodes give f_a = sqrt(f_a f_b * f_a f_c / (f_b f_c)), and dividing a's row by f_a gives
    # everyone else. The most open nodes are used, because dividing by large values is most exact.
    a, b = np.unravel_index(products.argmax(), products.shape)
    c = (products[a] * products[b]).argmax()
    if products[a, c] * products[b, c] == 0:
        raise PreferenceError(
            "These budgets do not determine the preferences: "
            "at least three nodes need budgets above 0 with one another."
        )
    f_a = np.sqrt(products[a, b] * products[a, c] / products[b, c])
    preferences = products[a] / f_a
    preferences[a] = f_a
    implied = np.outer(preferences, preferences)
    np.fill_diagonal(implied, 0)
    if preferences.max() > 1 + 1e-6 or not np.allclose(implied, products, atol=1e-6):
        raise PreferenceError(
            "No preferences from 0 to 1 give these budgets. Each must be edge_epsilon(f_i, f_j)."
        )
    labelled = budgets.iloc[:, 0] if hasattr(budgets, "iloc") else None
    return with_names_of(labelled, np.minimum(preferences, 1))


def _rounded_down(preference: np.ndarray, epsilon: ArrayLike) -> np.ndarray:
    # tanh and sqrt are good to a few units in the last place, and this takes off at least 16.
    return preference * np.where(np.isinf(np.asarray(epsilon, dtype=float)), 1, 1 - 2.0**-48)


def _capped(epsilon: PerPerson, n_layers: int) -> np.ndarray:
    given = list(epsilon.values()) if isinstance(epsilon, Mapping) else epsilon
    budget = _within("epsilon", given, np.inf, "Give a budget of 0 or more.")
    return np.tanh(budget / (2 * whole_number("n_layers", n_layers, 1)))


def _product(f_i: ArrayLike, f_j: ArrayLike) -> np.ndarray:
    remedy = "Give a number from 0 (fully private) to 1 (fully open)."
    first, second = _within("f_i", f_i, 1, remedy), _within("f_j", f_j, 1, remedy)
    try:
        return first * second
    except ValueError as error:
        raise PreferenceError(
            f"f_i has shape {first.shape} and f_j {second.shape}. Give shapes that broadcast."
        ) from error


def _within(name: str, given: ArrayLike, high: float, remedy: str) -> np.ndarray:
    values = _numbers(name, given)
    if (outside := values[~((values >= 0) & (values <= high))]).size:
        raise PreferenceError(f"{name} is {outside[0]}. {remedy}")
    return values


def _numbers(name: str, given: ArrayLike) -> np.ndarray:
    try:
        return np.array(given, dtype=float)
    except (TypeError, ValueError) as error:
        raise PreferenceError(f"{name} must be a number or a list of numbers: {error}.") from error
