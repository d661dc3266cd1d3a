"""A budget in plain words: how far it lets an observer's belief move.

The bound is on what a pair's own part of a release adds to a belief formed from anything else. It
does not bound what the rest of the release suggests about the pair.
"""

import math
from decimal import Context, Decimal
from fractions import Fraction

from privnet_core.support.checks import number

_PRECISE = Context(prec=40)
_CERTAINTY = 1000  # a budget this large moves any belief that a float can hold to 0% or 100%


def belief_bounds(prior: float, epsilon: float | Decimal) -> tuple[str, str]:
    """The least and most sure an observer can become, as percentages rounded outward.

    `prior` is from 0 to 1: `belief_bounds(0.05, 0.9)` is `("2%", "12%")`.
    """
    before = Fraction(str(number("prior", prior, 0, 1)))
    number("epsilon", float(epsilon), 0)
    factor = Fraction(1)
    if epsilon:
        factor = Fraction(_PRECISE.next_plus(_PRECISE.exp(Decimal(min(epsilon, _CERTAINTY)))))
    least, most = (before * by / (before * by + 1 - before) for by in (1 / factor, factor))
    return _percent(least, up=False), _percent(most, up=True)


def _percent(share: Fraction, *, up: bool) -> str:
    """Whole percentages, and finer ones toward either end."""
    margin = min(share, 1 - share)
    steps = 1 if margin >= Fraction(1, 10) else 10 if margin >= Fraction(1, 100) else 100
    rounded = (math.ceil if up else math.floor)(share * 100 * steps)
    return f"{rounded / steps:g}%"
