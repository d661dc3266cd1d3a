import numpy as np
import pytest

import privnet_core as pn


def test_edge_epsilon_is_the_formula_of_lemma_2():
    assert pn.edge_epsilon(0.3, 0.8) == pytest.approx(np.log(1.24 / 0.76))
    assert pn.edge_epsilon(0, 1) == 0
    assert pn.edge_epsilon(1, 1) == np.inf


@pytest.mark.parametrize("seed", range(5))
def test_budgets_lead_back_to_the_preferences(seed):
    f = np.random.default_rng(seed).permutation([0, 0, 1, 1, 0.3, 0.02, 0.77])
    budgets = pn.edge_epsilon(f[:, None], f)
    assert pn.preferences_from_budgets(budgets) == pytest.approx(f)


def test_budgets_that_no_preferences_give_are_refused():
    budgets = np.ones((4, 4))
    budgets[0, 1] = budgets[1, 0] = 0.2
    with pytest.raises(pn.PrivNetError, match="No preferences"):
        pn.preferences_from_budgets(budgets)
    with pytest.raises(pn.PrivNetError, match="do not determine"):
        pn.preferences_from_budgets(np.zeros((4, 4)))


def test_a_cap_holds_against_a_fully_open_partner():
    assert pn.edge_epsilon(pn.capped_preference(1.5), 1) == pytest.approx(1.5)


@pytest.mark.parametrize("f", [1.2, -0.1, np.nan])
def test_a_preference_out_of_range_has_no_budget(f):
    with pytest.raises(pn.PrivNetError, match="f_j is"):
        pn.edge_epsilon(0.5, f)
