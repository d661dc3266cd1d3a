import numpy as np
import pytest
from scipy import stats

import privnet_core as pn


def drawn(**settings):
    scenario = pn.Scenario(n_layers=1, **settings)
    network = scenario.build_network()
    return network, scenario.build_preferences(network)


def test_uniform_and_beta_have_their_distributions():
    _, uniform = drawn(n_nodes=2000, low=0.2, high=0.7)
    _, beta = drawn(n_nodes=2000, distribution="beta", beta_a=2, beta_b=5)
    assert stats.kstest(uniform, stats.uniform(0.2, 0.5).cdf).pvalue > 1e-4
    assert stats.kstest(beta, stats.beta(2, 5).cdf).pvalue > 1e-4


def test_polarised_has_the_exact_count_and_grows_by_adding_people():
    _, fewer = drawn(n_nodes=100, distribution="polarised", private_share=0.29)
    _, more = drawn(n_nodes=100, distribution="polarised", private_share=0.5)
    assert sorted(fewer) == [0.02] * 29 + [0.98] * 71
    assert (more <= fewer).all()


def test_everyone_alike_by_budget_gives_that_budget():
    _, f = drawn(distribution="epsilon", epsilon=1.2)
    assert np.log((1 + f * f) / (1 - f * f)) == pytest.approx(1.2)


def test_by_community():
    network, f = drawn(distribution="group", group_levels=(("2", 0.1),), level=0.9)
    assert np.array_equal(f, np.where(network.groups == 2, 0.1, 0.9))
    with pytest.raises(pn.PrivNetError, match='group "G9"'):
        pn.preferences.by_group(pn.sample_network("aucs"), {"G9": 0.1}, others=1)


def test_hubs_are_the_most_private():
    network, f = drawn(distribution="hubs", low=0.1, high=0.9)
    assert (np.diff(network.degrees[f.argsort(), 0]) <= 0).all()
    assert (f.min(), f.max()) == pytest.approx((0.1, 0.9))


def test_preferences_are_unrelated_to_a_network_drawn_under_the_same_seed():
    network, f = drawn(n_nodes=2000)
    for other in network.groups, network.degrees[:, 0]:
        assert abs(np.corrcoef(f, other)[0, 1]) < 5 / np.sqrt(2000)
