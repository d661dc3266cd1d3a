"""Sweeps, the planner and the alternatives, on merged layers and a pair's budget."""

import pytest

import privnet_core as pn
from privnet_tools.studies.measures import network_and_truth

CROWD = pn.Scenario(n_nodes=80, n_layers=8, n_communities=2, distribution="pair_epsilon")
OPTIONS = {"methods": "tucker", "replications": 3, "workers": 1}


def test_merging_rescues_a_small_pair_budget():
    table = pn.sweep(CROWD.changed(pair_epsilon=1.5), {"merge_at_least": [0, 3]}, **OPTIONS)
    assert table.n_layers.tolist() == [8, 8]
    assert table.mean_error[0] > 0.3 and table.mean_error[1] < 0.05


def test_the_planner_finds_a_smaller_pair_budget_after_merging():
    apart, merged = (
        pn.plan_privacy(CROWD.changed(merge_at_least=at_least), "pair_epsilon", 0.1, **OPTIONS)
        for at_least in (0, 3)
    )
    assert [*apart.outcome, *merged.outcome] == ["holds"] * 2
    assert 0 < 2 * merged.value[0] < apart.value[0]


@pytest.mark.parametrize(("at_least", "entry"), [(0, 3 / 8), (1, 3)])
def test_the_alternatives_give_both_budgets(at_least, entry):
    table = pn.compare_alternatives(
        CROWD.changed(merge_at_least=at_least), alternatives=[], **OPTIONS
    )
    budgets = table.mean_typical_epsilon[0], table.mean_typical_pair_epsilon[0]
    assert budgets == pytest.approx((entry, 3))


def test_without_known_groups_apart_and_merged_share_one_truth():
    unknown = CROWD.changed(network=pn.Network.from_tensor(CROWD.build_network().to_tensor()))
    merged, truth = network_and_truth(unknown.changed(merge_at_least=8, n_sought=2))
    assert sum(merged.edge_counts) < 10  # nothing left to find a truth in
    assert pn.hamming_error(truth.groups, CROWD.build_network().groups) == 0


def test_a_checkpoint_of_layers_apart_is_not_resumed_merged(tmp_path):
    options = OPTIONS | {"vary": {"pair_epsilon": [1]}, "checkpoint": tmp_path / "saved"}
    pn.sweep(CROWD, **options)
    with pytest.raises(pn.PrivNetError, match="other settings"):
        pn.sweep(CROWD.changed(merge_at_least=1), **options)


def test_paired_cells_meet_the_same_draws():
    one_layer, vary = CROWD.changed(n_layers=1, pair_epsilon=1), {"merge_at_least": [0, 1]}
    paired, apart = (pn.sweep(one_layer, vary, paired=p, **OPTIONS) for p in (True, False))
    assert (paired.mean_error.nunique(), apart.mean_error.nunique()) == (1, 2)
