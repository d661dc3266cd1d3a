from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.figures import survival_figure, survival_words

KARATE = pn.sample_network("karate")


def survives(attribute=None, **settings):
    table = pn.what_survives(
        pn.Scenario(**settings), replications=4, attribute=attribute, workers=1
    )
    return table.set_index("analysis", drop=False)


def test_with_no_flips_a_recipient_gets_the_truth_of_networkx():
    table, graph = survives(network=KARATE, distribution="alike", level=1), nx.karate_club_graph()
    expected = [nx.density(graph), 67 / 78, 1, nx.transitivity(graph)]
    assert table.truth[1:].tolist() == table.typical[1:].tolist() == pytest.approx(expected)
    assert set(table.verdict) == {"survives"}


def test_with_coin_tosses_everything_is_lost():
    table = survives(n_nodes=100, n_layers=2, distribution="alike", level=0)
    assert set(table.verdict) == {"lost"}
    assert survival_words(table).iloc[1, 2] == "unknown"
    assert len(survival_figure(table).layout.annotations) == 5


def test_leaving_out_private_hubs_shows_as_bias():
    hubs = KARATE.degrees[:, 0] >= 9
    own = dict.fromkeys(np.array(KARATE.nodes)[hubs], 0.0)
    density = survives(network=KARATE, distribution="alike", level=1, own_levels=own).loc["density"]
    rest = nx.density(nx.from_numpy_array(KARATE.rows(0)[~hubs][:, ~hubs]))
    assert (density.truth, density.typical) == pytest.approx((78 / 561, rest))
    assert (density.covered, density.verdict) == (pytest.approx(29 / 34), "lost")


def test_a_merged_release_is_scored_against_the_pairs_linked_in_any_layer():
    aucs = pn.sample_network("aucs")
    layers = aucs.to_tensor().sum(axis=2)
    table = survives(network=aucs, distribution="alike", level=1, merge_at_least=2)
    assert table.mean_error["density"] == pytest.approx(
        1 - (layers >= 2).sum() / (layers >= 1).sum()
    )


def test_mixing_is_by_a_column_of_the_node_table():
    odd = np.arange(34) % 2
    network = replace(KARATE, attributes={"odd": odd})
    first, second = KARATE.edges(0).T
    truth = survives("odd", network=network).truth["mixing"]
    assert truth == pytest.approx(np.mean(odd[first] == odd[second]))
    with pytest.raises(pn.PrivNetError, match="columns are: odd"):
        survives("even", network=network)


def test_flipping_is_not_blamed_for_groups_that_the_links_do_not_follow():
    groups = np.array(KARATE.groups)
    groups[:4], groups[-4:] = groups[-1], groups[0]
    network = replace(KARATE, groups=groups)
    row = survives(network=network, distribution="alike", level=1).loc["communities"]
    assert row.truth == row.typical == pytest.approx(1 - row.mean_error)
    assert (row.mean_error > 0.2, row.verdict) == (True, "survives")
