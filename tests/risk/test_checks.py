import math
import sys

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.risk.audit import Audit, audit_release
from privnet_tools.risk.exposure import weakest_budgets
from privnet_tools.risk.leak import preferences_from_degrees

NEARLY_SURE = 1 - 1e-9  # the secure draw has no seed


def test_each_persons_budgets_match_a_list_of_their_pairs():
    rng = np.random.default_rng(0)
    for _ in range(100):
        f = rng.choice([0, 1, *rng.random(5)], rng.integers(2, 9))
        own = [sorted(pn.edge_epsilon(f[node], np.delete(f, node))) for node in range(len(f))]
        assert weakest_budgets(f).tolist() == [budgets[-1] for budgets in own]


def test_flipped_degrees_give_away_preferences():
    network, f = pn.simulate_network(400, 8, sparsity=0.02), np.linspace(0, 1, 400)
    assert np.abs(preferences_from_degrees(pn.flip(network, f, seed=0).network) - f).mean() < 0.04
    assert not preferences_from_degrees(pn.flip(network, 0 * f, seed=0).network).any()


@pytest.mark.parametrize(("f_i", "f_j"), [(0, 0.7), (0.3, 0.9), (1, 0.95)])
def test_the_release_spends_the_stated_budget(f_i, f_j):
    low, high = audit_release(f_i, f_j).interval(NEARLY_SURE)
    assert low <= math.log((1 + f_i * f_j) / (1 - f_i * f_j)) <= high < low + 0.2


def test_an_unflipped_pair_has_no_upper_end():
    final = audit_release(1, 1)
    low, high = final.interval()
    assert final.epsilon == high == math.inf
    assert 10 < low < math.log(final.trials)


def test_a_release_that_flips_too_seldom_is_caught(monkeypatch):
    flips = sys.modules["privnet_tools.publishing.secure_flips"]
    honest = flips.flip_thresholds
    monkeypatch.setattr(flips, "flip_thresholds", lambda *f: honest(*f) // 10 * 9)
    assert audit_release(0.6, 0.6).interval()[0] > pn.edge_epsilon(0.6, 0.6)


@pytest.mark.parametrize(("removal", "addition"), [(0.5, 0.5), (0.3, 0.3), (0.02, 0.4), (0.8, 0.7)])
def test_intervals_cover_the_budget_of_any_flip_rates(removal, addition):
    ratios = (1 - removal) / addition, removal / (1 - addition)
    epsilon = max(abs(math.log(ratio)) for ratio in ratios)
    draws = np.random.default_rng(0).binomial(200, [removal, addition], (40, 2)).tolist()
    intervals = [Audit(200, *flips).interval(0.9) for flips in draws]
    assert np.mean([low <= epsilon <= high for low, high in intervals]) >= 0.9
