import math

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.risk import expected_giveaway, least_protected, percent


def test_aucs_merged_at_a_pair_budget_of_3():
    merged = pn.merge_layers(pn.sample_network("aucs"))
    f = pn.release(merged, pair_epsilon=3).flipped.preferences
    values = [figure.value for figure in expected_giveaway(merged, f).figures()]
    assert values == ["4.7%", "83%", "52%"]  # 1 / (1 + e^3); 353 of 1,830 pairs; e^3 to 19


@pytest.mark.parametrize("people", [None, [7], [3, 140]])
def test_the_shares_are_sums_over_every_entry(people):
    network = pn.simulate_network(150, 3, sparsity=0.3)
    f = np.random.default_rng(0).random(150)
    rows = np.arange(150) if people is None else np.array(people)
    others = ~np.eye(150, dtype=bool)[rows]
    linked, products = network.to_tensor()[rows][others], np.outer(f, f)[rows][others]
    flips = (1 - products[:, None]) / 2
    shown = np.where(linked, 1 - flips, flips)
    found = expected_giveaway(network, f, people and rows)
    assert found.flipped_share == pytest.approx(flips.mean())
    assert found.real_share == pytest.approx((shown * linked).sum() / shown.sum())
    assert 0 <= float(found.pair_budget) - pn.pair_epsilon(products.max(), 1, 3) < 0.01


def test_pairs_that_are_never_flipped_have_no_guarantee():
    f = np.array([1, 0.2, 1, 0.5])
    assert least_protected(f).tolist() == [0, 2]
    belief = expected_giveaway(pn.Network.from_tensor(np.ones((4, 4))), f).figures()[2]
    assert belief.value == "100%"
    empty = pn.Network.from_tensor(np.zeros((4, 4)))
    assert math.isnan(expected_giveaway(empty, np.ones(4)).real_share)


def test_only_none_and_all_read_as_0_and_100():
    shares = 0, 1e-9, 0.0474, 0.5, 0.9999, 1
    assert list(map(percent, shares)) == ["0%", "under 0.1%", "4.7%", "50%", "over 99%", "100%"]
