"""Values that are given for each person: matched by name wherever they have names.

A pandas Series is recognised by what it can do, so that the core never imports pandas.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.support.errors import PrivNetError, SettingError
from privnet_core.support.phrases import quoted

# A dict or a Series with names, or a plain sequence in the order of the network's nodes.
PerPerson: TypeAlias = ArrayLike | Mapping[Any, Any]


def _keeping_names(method: Any) -> Any:
    """An array's method whose result keeps the names, if it still has a row for each person."""

    def call(array: "NamedArray", *args: Any, **options: Any) -> Any:
        result = method(np.asarray(array), *args, **options)
        return named(result, array.nodes) if result.shape[:1] == (len(array.nodes),) else result

    return call


class NamedArray(np.ndarray):
    """An array with a value for each person, which remembers whose they are.

    A release sorts its people, so its labels and the original's groups come in different orders.
    Arithmetic and copies keep the names. Indexing drops them, since it may reorder the values.
    """

    nodes: tuple[str, ...] = ()
    argmax = _keeping_names(np.ndarray.argmax)
    astype = _keeping_names(np.ndarray.astype)
    copy = __copy__ = _keeping_names(np.ndarray.copy)
    __deepcopy__ = _keeping_names(np.ndarray.__deepcopy__)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if return_scalar:
            return array[()]
        return named(array, self.nodes) if array.shape == self.shape else np.asarray(array)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return named, (np.asarray(self), self.nodes)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def named(values: np.ndarray, nodes: tuple[str, ...]) -> np.ndarray:
    """A view of `values` that remembers these names, one for each value."""
    array = values.view(NamedArray)
    array.nodes = nodes
    return array


def with_remembered_names(given: Any) -> Any:
    """An array that remembers its people as a dict by name; anything else as it is."""
    if isinstance(given, NamedArray) and given.nodes:
        return dict(zip(given.nodes, given.tolist(), strict=True))
    return given


def names_of(given: Any) -> list[str] | None:
    """The names in a dict or a labelled Series, as text. None for anything without names."""
    if isinstance(given, Mapping) or (_is_series(given) and not _has_default_index(given)):
        return as_names(given.keys())
    return None


def as_names(keys: Iterable[object]) -> list[str]:
    """Keys as the names of nodes. pandas turns the id 7 into 7.0 beside a blank cell."""
    return [str(int(k) if isinstance(k, float) and k.is_integer() else k) for k in keys]


def in_node_order(
    given: Any,
    nodes: Sequence[str],
    what: str,
    error: type[PrivNetError] = SettingError,
    *,
    allow_missing: bool = False,
) -> Any:
    """A list with the value for each of `nodes`. Values without names come back as they are.

    `what` is one value in words, such as "preference". A repeated or unknown name raises `error`.
    So does a missing one, unless `allow_missing` gives it None.
    """
    names = names_of(given)
    if names is None:
        if _is_series(given) and set(as_names(given.index)) == set(nodes):
            _check_one_reading(given, nodes, what, error)
        return given
    values = [value for _, value in given.items()]
    if names == list(nodes):
        return values
    known = set(nodes)
    # A node may really be called "7.0", and then the key 7.0 means that node.
    names = [str(k) if str(k) in known else n for k, n in zip(given.keys(), names, strict=True)]
    by_name = dict(zip(names, values, strict=True))
    if len(by_name) < len(names):
        raise error(f'"{Counter(names).most_common(1)[0][0]}" has two {what}s. Keep one.')
    if unknown := [name for name in names if name not in known]:
        raise error(
            f"A {what} is given for {quoted(unknown)}, which the network does not have. "
            f'Use the names of its people, such as "{nodes[0]}".'
        )
    if (missing := [node for node in nodes if node not in by_name]) and not allow_missing:
        raise error(f"No {what} is given for {quoted(missing)}. Give everyone one.")
    return [by_name.get(node) for node in nodes]


def has_only_row_numbers(given: Any) -> bool:
    """Whether this is a table's column under pandas' own numbering, even if sorted since."""
    if not _is_series(given) or given.index.name is not None:
        return False
    return set(given.index) == set(range(len(given)))


def with_names_of(given: Any, values: np.ndarray) -> Any:
    """`values` as a dict or Series if `given` is one, so that a conversion loses no names."""
    if isinstance(given, Mapping):
        return dict(zip(given, values.tolist(), strict=True))
    return type(given)(values, index=given.index) if _is_series(given) else values


def aligned_columns(matrix: Any, error: type[PrivNetError]) -> Any:
    """A labelled DataFrame with its columns in the order of its rows; anything else as it is."""
    if not hasattr(matrix, "iloc") or matrix.ndim != 2 or not matrix.size:
        return matrix
    rows, columns = names_of(matrix.iloc[:, 0]), names_of(matrix.iloc[0])
    if rows is None or columns is None or set(rows).isdisjoint(columns):
        return matrix
    positions = {name: position for position, name in enumerate(columns)}
    return matrix.iloc[:, in_node_order(positions, rows, "column", error)]


def _check_one_reading(
    series: Any, nodes: Sequence[str], what: str, error: type[PrivNetError]
) -> None:
    """Refuse a Series whose row numbers, taken as names, would give people other values."""
    by_name = series.iloc[[int(node) for node in nodes]]
    if not series.equals(by_name.reset_index(drop=True)):
        raise error(
            f"The Series of {what}s has the default index, and the people are named by those "
            "numbers in another order, so it can be read in two ways. To match by name, pass "
            "series.to_dict(). To match by position, pass series.to_numpy()."
        )


def _is_series(given: Any) -> bool:
    return hasattr(given, "iloc") and given.ndim == 1


def _has_default_index(series: Any) -> bool:
    """pandas numbers rows with an unnamed RangeIndex. A column made into the index has a name."""
    index = series.index
    return index.name is None and (getattr(index, "start", 1), getattr(index, "step", 0)) == (0, 1)
