"""The fields of a scenario that ask a what-if: histogram, own levels, noise, the analyst."""

import numpy as np
import pytest
from scipy import stats

import privnet_core as pn
from privnet_tools import (
    analysts_view,
    flip_scenario,
    histogram_of_counts,
    histogram_of_preferences,
)
from privnet_tools.studies.measures import network_and_truth

SMALL = pn.Scenario(n_nodes=200, n_layers=3)


def flips(scenario):
    return flip_scenario(scenario, scenario.build_network())


def test_preferences_follow_a_histogram_and_keep_their_order():
    heights = [5, 0, 1, 4]
    f = pn.preferences.histogram(3000, heights)
    assert stats.kstest(f, stats.rv_histogram((heights, np.linspace(0, 1, 5))).cdf).pvalue > 1e-4
    assert not ((f > 0.25) & (f < 0.5)).any()
    assert np.array_equal(f.argsort(), pn.preferences.uniform(3000, 0, 1).argsort())
    scenario = SMALL.changed(distribution="histogram", histogram=np.array(heights))
    assert np.array_equal(flips(scenario).preferences, f[:200])


@pytest.mark.parametrize("distribution", ["uniform", "hubs", "group"])
def test_an_own_level_moves_only_that_persons_entries(distribution):
    scenario = SMALL.changed(distribution=distribution)
    before, after = flips(scenario), flips(scenario.changed(own_levels={17.0: 0}))
    assert after.preferences[17] == 0
    others = np.arange(200) != 17
    assert np.array_equal(before.preferences[others], after.preferences[others])
    changed = before.network.to_tensor() != after.network.to_tensor()
    assert changed[17].any()
    assert not changed[others][:, others].any()


@pytest.mark.parametrize("given", [False, True])
def test_noise_layers_are_as_dense_and_know_no_communities(given):
    plain = SMALL.build_network()
    scenario = SMALL.changed(noise_layers=2, network=plain if given else None)
    network = scenario.build_network()
    assert scenario.size == (200, 5) == (network.n_nodes, network.n_layers)
    assert np.array_equal(network.bits[:3], plain.bits)
    assert np.array_equal(network.bits[:4], scenario.changed(noise_layers=1).build_network().bits)
    assert network.edge_counts[3:] == pytest.approx([np.mean(plain.edge_counts)] * 2, rel=0.05)
    together = np.equal.outer(plain.groups, plain.groups) & ~np.eye(200, dtype=bool)
    noise = network.to_tensor()[..., 3:]
    assert noise[together].mean() == pytest.approx(noise[~together].mean(), abs=0.02)
    assert network == scenario.without_preferences().build_network()
    assert network != scenario.changed(seed=1).without_preferences().build_network()


def test_noise_layers_move_neither_a_stand_in_truth_nor_the_hubs():
    unknown = pn.Network.from_tensor(SMALL.build_network().to_tensor())
    scenario = pn.Scenario(network=unknown, distribution="hubs", n_sought=4)
    noisy = scenario.changed(noise_layers=6)
    assert network_and_truth(noisy)[1] is network_and_truth(scenario)[1]
    assert np.array_equal(flips(noisy).preferences, flips(scenario).preferences)


def test_the_analyst_is_told_less_while_the_flips_stay_true():
    scenario = SMALL.changed(low=0.3, high=0.7, sparsity=0.3, n_layers=12)
    true = flips(scenario)

    def told(**what_if):
        flipped = flips(scenario.changed(**what_if))
        assert flipped.network == true.network
        assert np.array_equal(flipped.preferences, true.preferences)
        return analysts_view(scenario.changed(**what_if), flipped).preferences

    assert told(analyst_knows="mean") == pytest.approx(true.preferences.mean())
    assert np.std(told(misreport=0.1) - true.preferences) == pytest.approx(0.1, rel=0.2)
    assert np.abs(told(analyst_knows="estimated") - true.preferences).mean() < 0.06


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"histogram": (0, 0)}, "holds nobody"),
        ({"histogram": (1, -1)}, "Bar 2 of the histogram is -1"),
        ({"histogram": (1, np.nan)}, "Bar 2"),
        ({"histogram": (1, np.inf)}, "infinite"),
        ({"histogram": "1,2"}, "Give heights"),
        ({"own_levels": {"Zoe": 0}}, '"Zoe" .* not among'),
        ({"own_levels": {"1": 2}}, 'preference of "1" is 2'),
        ({"own_levels": (("1", 0), ("1", 1))}, "twice"),
        ({"own_levels": ("17", 0.0)}, "Give people"),
        ({"noise_layers": -1}, "noise_layers is -1"),
        ({"noise_layers": 600}, "the limit is 512"),
        ({"analyst_knows": "all"}, "exact, mean, estimated"),
        ({"misreport": -0.1}, "misreport is -0.1"),
    ],
)
def test_a_bad_what_if_is_explained(values, message):
    with pytest.raises(pn.PrivNetError, match=message):
        flips(SMALL.changed(**values))


@pytest.mark.parametrize("merge_at_least", [0, 1])
def test_a_release_refuses_noise_layers(merge_at_least):
    network = SMALL.changed(noise_layers=1, merge_at_least=merge_at_least).build_network()
    for given in network, pn.prepare(network, min_degree=1):
        with pytest.raises(pn.PrivNetError, match="only make sense in a simulation"):
            pn.release(given, epsilon=1)


@pytest.mark.parametrize(
    "text", ["5,0,1.5", "5 0 1,5", "[5, 0, 1.5]", "5;0;1,5", "\nQ1\n5\n0\n1.5\n\n", "5%\t0 %\t1.5%"]
)
def test_pasted_counts_are_read_as_a_row_or_a_column(text):
    assert histogram_of_counts(text) == (5, 0, 1.5)


def test_a_pasted_column_of_preferences_is_counted():
    heights = histogram_of_preferences("preference\r\n0\r\n0,95\r\n1\r\n.5")
    assert heights == (1, *[0] * 9, 1, *[0] * 8, 2)
    assert histogram_of_preferences("0\n95%\n\n100 %\n50%") == heights


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (histogram_of_counts, " ", "nothing to read"),
        (histogram_of_counts, "0 0", "holds nobody"),
        (histogram_of_counts, "1\n-2", 'Line 2: "-2" is not a number of 0 or more'),
        (histogram_of_counts, "1,200\n3", "thousands or decimals"),
        (histogram_of_counts, "1 " * 51, "at most 50 bars"),
        (histogram_of_preferences, "0.2\nNA", 'Line 2: "NA"'),
        (histogram_of_counts, "n/a\n2\n3", 'Line 1: "n/a"'),
        (histogram_of_counts, "count\n3\n\n4", "Line 3 is empty"),
        (histogram_of_preferences, "30%\n1", "Line 2: 1 stands among percentages"),
        (histogram_of_preferences, "Ana,0.2\nBo,0.4", "no names"),
        (histogram_of_preferences, "0.2, 4", "Value 2: 4 is no preference"),
    ],
)
def test_bad_pasted_text_is_explained(read, text, message):
    with pytest.raises(pn.PrivNetError, match=message):
        read(text)
