from dataclasses import replace

import numpy as np

import privnet_core as pn
from privnet_tools.publishing import ways_to_compare
from privnet_tools.studies import Recipient

PEOPLE = np.arange(80)
HALVES, SIDES = PEOPLE // 40, PEOPLE % 2


def layered(*layers, groups):
    """Each layer is (who belongs together, the chance of an edge among them, and across)."""
    chances = np.dstack([np.where(c[:, None] == c, among, across) for c, among, across in layers])
    above = np.random.default_rng(0).random(chances.shape) < chances
    above &= (PEOPLE[:, None] < PEOPLE)[:, :, None]
    return pn.Network.from_tensor(above | above.swapaxes(0, 1), groups=groups)


def test_ways_stay_few_however_many_layers():
    assert ways_to_compare(1) == (0,)
    assert ways_to_compare(5) == (0, 1, 2, 3, 4, 5)
    assert ways_to_compare(400) == (0, 1, 2, 3, 16, 32, 48)
    assert max(len(ways_to_compare(count)) for count in range(1, 513)) == 7


def test_merging_wins_on_sparse_layers_that_agree_with_no_known_groups(few_budgets):
    scenario = pn.Scenario(network=layered(*[(HALVES, 0.15, 0.005)] * 3, groups=None))
    table = pn.privacy_frontier(scenario, replications=3, workers=1)
    assert table[table.is_best].set_index("pair_epsilon").merge_at_least[3] == 1
    assert table[table.is_best].iloc[-1].merge_at_least == 0, "layers are not given up for nothing"
    apart = table[table.merge_at_least == 0]
    assert apart.real_share.is_monotonic_increasing
    assert apart.observer_score.iloc[0] < 0.8 and apart.observer_score.iloc[-1] > 0.95


def test_one_community_leaves_nothing_to_find(few_budgets):
    scenario = pn.Scenario(n_nodes=30, n_layers=1, n_communities=1)
    table = pn.privacy_frontier(scenario, replications=3, workers=1)
    assert not table.is_best.any()


def test_a_recipient_who_is_not_told_k_finds_their_own():
    quarters = layered((2 * HALVES + SIDES, 0.9, 0.01), groups=HALVES)
    scenario = pn.Scenario(network=quarters, distribution="pair_epsilon", pair_epsilon=6)
    assert Recipient(told_k=False)(scenario)[0]["error"] == 0.5
    four = replace(scenario, network=replace(quarters, groups=2 * HALVES + SIDES), n_sought=1)
    assert [Recipient(told_k=told)(four)[0]["error"] for told in (True, False)] == [0.75, 0]


def test_a_budget_is_a_ceiling_on_what_people_chose(few_budgets):
    network = layered((HALVES, 0.6, 0.02), groups=HALVES)
    # Forty people publish pure noise, so about twenty are misplaced at any budget.
    careful = replace(network, preferences=np.where(SIDES, 0.0, np.nan))
    free, capped = (
        pn.privacy_frontier(pn.Scenario(network=one), target=0.1, replications=3, workers=1)
        for one in (network, careful)
    )
    assert free.is_choice.sum() == 1 and free.mean_error.iloc[-1] == 0
    assert not capped.is_choice.any() and capped.mean_error.min() > 0.15


def test_trying_merging_finds_a_smaller_budget_that_holds_on_other_seeds(few_budgets):
    network = layered(*[(HALVES, 0.15, 0.005)] * 3, groups=HALVES)
    asked = pn.Scenario(network=network), "pair_epsilon", 0.1
    options = {"methods": "likelihood", "replications": 3}
    (choice,) = pn.plan_privacy(*asked, **options, try_merging=True).itertuples()
    assert (choice.outcome, choice.merge_at_least) == ("holds", 1)
    apart = asked[0].changed(distribution="pair_epsilon", pair_epsilon=choice.value)
    assert Recipient()(apart)[0]["error"] > 0.1
    f = np.full(80, pn.shared_preference(choice.value))
    flips = (pn.flip(pn.merge_layers(network), f, seed) for seed in range(8))
    errors = [pn.hamming_error(pn.detect(one, 2, "likelihood").labels, HALVES) for one in flips]
    assert np.mean(errors) <= 0.1 + 2.5 * np.std(errors, ddof=1) / np.sqrt(8)
