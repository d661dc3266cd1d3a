"""The arithmetic of a release. Every step rounds toward privacy."""

import math
import sys
from collections.abc import Iterable
from decimal import ROUND_CEILING, Context, Decimal, localcontext
from functools import reduce

import numpy as np

from privnet_core.budgets import (
    preference_for_all as preference_for_all,
    preference_for_cap as preference_for_cap,
)

_STATED = Context(prec=4, rounding=ROUND_CEILING)


def flip_thresholds(f_rows: np.ndarray, f_columns: np.ndarray) -> np.ndarray:
    """For each pair, how many of the 2^32 values of a random word flip it.

    Whole numbers throughout, so threshold / 2^32 is never below (1 - f_i f_j) / 2, never above
    1/2, and 0 only when both preferences are exactly 1.
    """
    rows, columns = (np.floor(f * 2.0**31).astype(np.int64) for f in (f_rows, f_columns))
    return (2**31 - (np.outer(rows, columns) >> 31)).astype(np.uint32)


def parse_number(text: str) -> float:
    """`float(text)`, except that nothing rounds up to 1 or infinity, which mean no privacy."""
    value = float(text)
    if value == math.inf and "inf" not in text.lower():
        return sys.float_info.max
    return math.nextafter(1, 0) if value == 1 and Decimal(text) < 1 else value


def precise_epsilon(f_i: float, f_j: float) -> Decimal:
    """One entry's budget, to 120 digits."""
    with localcontext(Context(prec=120)):
        product = Decimal(f_i) * Decimal(f_j)
        return Decimal("Infinity") if product == 1 else ((1 + product) / (1 - product)).ln()


def stated_epsilon(f_i: float, f_j: float, n_layers: int = 1) -> Decimal:
    """A pair's budget over so many layers, rounded up to four significant digits."""
    return stated_sum([precise_epsilon(f_i, f_j)] * n_layers)


def stated_sum(budgets: Iterable[Decimal]) -> Decimal:
    """Budgets added up, then rounded up to four significant digits."""
    return _STATED.plus(reduce(Context(prec=120, rounding=ROUND_CEILING).add, budgets, Decimal()))


def budget_text(budget: Decimal) -> str:
    """A stated budget in full, so that printing rounds nothing down."""
    return f"{float(budget):g}" if budget.is_finite() else "unlimited"
