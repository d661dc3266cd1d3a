import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.support.rounding import (
    budget_text,
    flip_thresholds,
    parse_number,
    preference_for_all,
    preference_for_cap,
    stated_epsilon,
)

AWKWARD = [0, 5e-324, 1e-10, 0.1, 1 / 3, 0.5, 0.9999999, 1 - 2**-31, math.nextafter(1, 0), 1]
LEVELS = np.array([*AWKWARD, *np.random.default_rng(0).random(20)])
BUDGETS = [0, 1e-9, 0.1, 1, math.log(3), 8, 20, 36, 40, 700, 1e308]
BUDGETS += np.random.default_rng(1).uniform(0, 30, 200).tolist()


def true_budget(product):
    with localcontext(prec=200):
        odds = (1 + product) / (1 - product)
        return (Decimal(odds.numerator) / odds.denominator).ln()


def test_flip_probability_is_rounded_up_barely_and_never_past_a_half():
    for (i, j), threshold in np.ndenumerate(flip_thresholds(LEVELS, LEVELS)):
        wanted = (1 - Fraction(LEVELS[i]) * Fraction(LEVELS[j])) / 2
        used = Fraction(int(threshold), 2**32)
        assert wanted <= used <= min(Fraction(1, 2), wanted + Fraction(3, 2**32))
        assert (used == 0) == (LEVELS[i] == LEVELS[j] == 1)


def test_stated_budget_covers_the_probability_used():
    for (i, j), threshold in np.ndenumerate(flip_thresholds(LEVELS, LEVELS)):
        stated = Decimal(budget_text(stated_epsilon(LEVELS[i], LEVELS[j]))) if threshold else None
        if stated is not None:
            assert stated >= true_budget(1 - Fraction(int(threshold), 2**31))
            formula = pn.edge_epsilon(LEVELS[i], LEVELS[j])
            assert float(stated) == pytest.approx(formula, rel=1e-3, abs=1e-15)


def test_a_budget_becomes_a_preference_that_keeps_within_it():
    for epsilon in BUDGETS:
        shared, capped = (
            Fraction(preference_for_all(epsilon)),
            Fraction(preference_for_cap(epsilon)),
        )
        for product in shared * shared, capped:
            assert product < 1
            assert true_budget(product) <= Decimal(epsilon)
            if epsilon <= 20:
                assert float(true_budget(product)) == pytest.approx(epsilon, rel=1e-6)
    assert preference_for_all(math.inf) == preference_for_cap(math.inf) == 1


def test_text_never_rounds_to_no_privacy():
    assert parse_number("0.99999999999999999999") < 1 == parse_number("1.0")
    assert parse_number("1e999") < math.inf == parse_number("Inf")


@pytest.mark.parametrize("n_open", [0, 1, 2, 5])
def test_guarantee_agrees_with_a_look_at_every_pair(n_open):
    f = np.array([1.0] * n_open + [0.2, 0.9, 0.5, 0.7])
    budgets = [pn.edge_epsilon(a, b) for i, a in enumerate(f) for b in f[:i]]
    finite = [budget for budget in budgets if budget < math.inf]
    guarantee = Guarantee.of(f, n_layers=3)
    assert guarantee.exact_pairs == len(budgets) - len(finite)
    assert guarantee.protected_pairs == len(finite)
    assert max(finite) <= guarantee.largest <= max(finite) * 1.001
    assert 3 * max(finite) <= guarantee.across_layers <= 3 * max(finite) * 1.002
    assert ("published exactly" in guarantee.summary()) == (n_open > 1)


def test_a_round_budget_is_stated_as_given():
    guarantee = pn.release(pn.simulate_network(10, 3), epsilon=0.7).guarantee
    assert (guarantee.largest, guarantee.across_layers) == (Decimal("0.7"), Decimal("2.1"))
