from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.publishing.recommendation import (
    APART,
    Comparison,
    Option,
    Trial,
    options_for,
    reference,
)
from privnet_tools.whatif import Truth

PEOPLE = np.arange(120)
HALVES, SIDES = PEOPLE // 60, PEOPLE % 2


def layered(*layers, groups):
    """Each layer is (who belongs together, the chance of an edge among them, and across)."""
    chances = np.dstack([np.where(c[:, None] == c, among, across) for c, among, across in layers])
    above = np.random.default_rng(0).random(chances.shape) < chances
    above &= (PEOPLE[:, None] < PEOPLE)[:, :, None]
    return pn.Network.from_tensor(above | above.swapaxes(0, 1), groups=groups)


def compared(network, pair_budget, truth=None):
    preferences = {
        count: np.full(120, np.tanh(pair_budget / count / 2) ** 0.5)
        for count in (1, network.n_layers)
    }
    return Comparison(network, preferences, truth or reference(network), most_trials=1).finished()


AGREEING = layered(*[(HALVES, 0.1, 0.005)] * 6, groups=HALVES)


@pytest.mark.parametrize("groups", [HALVES, None])
def test_sparse_layers_that_agree_are_merged_even_without_known_groups(groups):
    comparison = compared(replace(AGREEING, groups=groups), 2)
    assert comparison.truth.is_known == (groups is not None)
    assert comparison.best == Option(1)
    assert comparison.leaves_structure
    assert comparison.outlooks[Option(1)].error < 0.05 < 0.3 < comparison.outlooks[APART].error


def test_layers_that_cancel_stay_apart():
    comparison = compared(layered((HALVES, 0.5, 0.1), (HALVES, 0.1, 0.5), groups=HALVES), 4)
    assert comparison.best == APART
    assert comparison.outlooks[APART].error < 0.05 < 0.4 < comparison.outlooks[Option(1)].error


def test_dense_layers_need_a_higher_threshold():
    assert compared(layered(*[(HALVES, 0.8, 0.5)] * 4, groups=HALVES), 1.5).best == Option(3)


def test_the_layers_are_not_given_up_for_nothing():
    assert compared(AGREEING, 30).best == APART


def test_noise_leaves_no_structure():
    assert not compared(AGREEING, 0.05).leaves_structure


def test_without_known_groups_noise_never_beats_real_communities():
    lopsided = Truth(PEOPLE < 10, 2, is_known=False)  # one community would misplace only 8%
    comparison = compared(AGREEING, 2, lopsided)
    assert comparison.outlooks[APART].error < comparison.outlooks[comparison.best].error
    assert comparison.leaves_structure


def test_a_close_race_is_run_again_and_a_lost_one_is_not():
    comparison = Comparison(AGREEING, {}, reference(AGREEING))
    for outlook, error in zip(
        comparison.outlooks.values(), (0.6, 0.2, 0.21, 0.6, 0.6), strict=True
    ):
        outlook.trials += [Trial(error, error, 2)] * 3
    tried = []
    while option := comparison.next_option():
        tried.append(option)
        comparison.outlooks[option].trials.append(comparison.outlooks[option].trials[0])
    assert set(tried) == {Option(1), Option(2)}


def test_the_recipient_is_not_told_k():
    quarters = layered((2 * HALVES + SIDES, 0.7, 0.02), groups=HALVES)
    outlook = compared(quarters, 6).outlooks[APART]
    assert (outlook.n_found, outlook.error) == (4, 0.5)


def test_options_stay_few_however_many_layers():
    assert options_for(1) == [APART]
    assert [option.at_least for option in options_for(2)] == [None, 1, 2]
    assert [option.at_least for option in options_for(400)] == [None, 1, 2, 3, 100, 200, 300]
