"""Checks of arguments."""

import math
from numbers import Integral, Real

import numpy as np

from privnet_core.support.errors import SettingError


def whole_number(name: str, value: object, low: int, high: float = math.inf) -> int:
    """`value` as an int from `low` to `high`, or an error that names the argument."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise SettingError(f"{name} is {value!r}. Give a whole number {_span(low, high)}.")
    return int(value)


def number(name: str, value: object, low: float, high: float = math.inf) -> float:
    """`value` as a float from `low` to `high`, or an error that names the argument."""
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        raise SettingError(f"{name} is {value!r}. Give a number {_span(low, high)}.")
    return float(value)


def finite_array(name: str, value: object) -> np.ndarray:
    """`value` as an array of floats with no NaN or infinity, or an error that names the cell."""
    try:
        array = np.asarray(value)
        if array.dtype.kind != "f":
            array = array.astype(float, casting="unsafe" if array.dtype == object else "safe")
    except (TypeError, ValueError) as error:
        raise SettingError(
            f"{name} is a {type(value).__name__} that is not an array of real numbers. Give one."
        ) from error
    if not np.isfinite(array).all():
        cell = np.argwhere(~np.isfinite(array))[0].tolist()
        raise SettingError(
            f"{name}{cell or ''} is {value if not cell else array[tuple(cell)]}. "
            "Give finite numbers; a division by zero is the usual cause."
        )
    return array


def _span(low: float, high: float) -> str:
    return f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"


def is_unknown(value: object) -> bool:
    """Return whether the value is None, or what numpy and pandas put for a missing one."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas' NA refuses to be true or false
        return True
