import math

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.risk.belief import belief_bounds


def test_bounds_enclose_bayes_rule_and_are_tight():
    for prior, f_i, f_j in np.random.default_rng(0).random((300, 3)):
        flip = (1 - f_i * f_j) / 2
        shown = prior * (1 - flip) / (prior * (1 - flip) + (1 - prior) * flip)
        hidden = prior * flip / (prior * flip + (1 - prior) * (1 - flip))
        least, most = (
            float(text[:-1]) / 100 for text in belief_bounds(prior, pn.edge_epsilon(f_i, f_j))
        )
        assert hidden - 0.01 < least <= hidden
        assert shown <= most < shown + 0.01


@pytest.mark.parametrize(
    ("prior", "epsilon", "bounds"),
    [
        (0.05, 0.9, ("2%", "12%")),
        (0.05, 0, ("5%", "5%")),
        (0.05, 1e-90, ("4.9%", "5.1%")),
        (0.5, 6, ("0.24%", "99.76%")),
        (0.5, 1e9, ("0%", "100%")),
        (0.5, math.inf, ("0%", "100%")),
    ],
)
def test_bounds_round_outward(prior, epsilon, bounds):
    assert belief_bounds(prior, epsilon) == bounds


@pytest.mark.parametrize(("prior", "epsilon"), [(5, 1), (0.5, -1), (0.5, math.nan)])
def test_out_of_range_is_refused(prior, epsilon):
    with pytest.raises(pn.PrivNetError, match="Give a number"):
        belief_bounds(prior, epsilon)
