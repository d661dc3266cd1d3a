import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import t

import privnet_core as pn
from privnet_tools.publishing import ways_to_compare
from privnet_tools.studies import (
    Frontier,
    Recipient,
    Results,
    most_private_choice,
    near_miss,
    run_study,
)
from privnet_tools.studies.frontier import BUDGETS, frontier_sentence, frontier_table, with_verdicts

PEOPLE = np.arange(80)
HALVES, SIDES = PEOPLE // 40, PEOPLE % 2


def layered(*layers, groups):
    """Each layer is (who belongs together, the chance of an edge among them, and across)."""
    chances = np.dstack([np.where(c[:, None] == c, among, across) for c, among, across in layers])
    above = np.random.default_rng(0).random(chances.shape) < chances
    above &= (PEOPLE[:, None] < PEOPLE)[:, :, None]
    return pn.Network.from_tensor(above | above.swapaxes(0, 1), groups=groups)


def runner(error_at, log=None):
    """Runs studies on the known curves `error_at(budget, way, is_check)`, with a little noise."""

    def run(study):
        results = Results(study)
        for one in study.runs():
            scenario = study.cells[one.cell].scenario
            error = error_at(scenario.pair_epsilon, scenario.merge_at_least, not study.paired)
            error += np.random.default_rng(study.seed_of(one)).uniform(-1e-4, 1e-4)
            results.add(one, [{"method": "likelihood", "error": error, "guess_error": 0.7}])
        if log is not None:
            log.append(study)
        return results

    return run


def chosen(error_at, target, log=None):
    frontier, run = Frontier(pn.Scenario(n_layers=2), replications=4), runner(error_at, log)
    return most_private_choice(frontier, frontier.measured(run), target, run)


def test_ways_stay_few_however_many_layers():
    assert ways_to_compare(1) == (0,)
    assert ways_to_compare(5) == (0, 1, 2, 3, 4, 5)
    assert ways_to_compare(400) == (0, 1, 2, 3, 16, 32, 48)
    assert max(len(ways_to_compare(count)) for count in range(1, 513)) == 7


def test_the_first_21_detections_give_every_way_a_low_a_middle_and_a_high_budget():
    first = Frontier(pn.Scenario(n_layers=24)).survey()[0]
    points = {tuple(first.cells[run.cell].settings.values()) for run in first.runs()[:21]}
    assert points == {(budget, way) for budget in (1, 3, 8) for way in (0, 1, 2, 3, 6, 12, 18)}
    assert not first.measure.with_observer


def test_only_points_that_could_be_best_get_more_draws_and_no_draw_comes_twice():
    log = []
    run = runner(lambda budget, way, _: 0.7 if budget < 2 else (0.5, 0.1, 0.4)[way], log)
    table = Frontier(pn.Scenario(n_layers=2), replications=8).measured(run)
    expected = (table.merge_at_least == 1) & (table.pair_epsilon >= 2)
    assert table.is_best.equals(expected)
    assert table.replications.tolist() == np.where(expected, 8, 3).tolist()
    assert len({study.seed_of(one) for study in log for one in study.runs()}) == 8


def test_a_stopped_frontier_has_a_row_for_each_point_measured():
    study = Frontier(pn.Scenario(n_nodes=30, n_layers=2, n_communities=2)).survey()[0]
    results = Results(study)
    assert frontier_table([results]).empty
    for one in study.runs()[:2]:
        results.add(one, study.perform(one))
    table = frontier_table([results])
    assert table[["pair_epsilon", "merge_at_least"]].to_numpy().tolist() == [[3, 0], [3, 1]]


def claims_of(sentence, tried):
    """What the sentence says of each budget, read back from its words."""
    phrases = {"merging": "merged", "apart": "apart", "neither": "neither", "guess": "guess"}
    if sentence.startswith("No pair budget"):
        return dict.fromkeys(tried, "guess")
    claims = {}
    for part in sentence.split(";"):
        (claim,) = (claim for phrase, claim in phrases.items() if phrase in part)
        for low, high in re.findall(r"(\d+(?:\.\d)?)(?: to (\d+))?", part):
            for budget in tried:
                if float(low) <= budget <= float(high or low):
                    assert claims.setdefault(budget, claim) == claim
    return claims


def check_sentence(table):
    tried = sorted(set(table.pair_epsilon))
    claims = claims_of(frontier_sentence(table), tried)
    assert sorted(claims) == tried
    for budget, claim in claims.items():
        rows = list(table[table.pair_epsilon == budget].itertuples())
        apart, merged = rows[0], min(rows[1:], key=lambda row: row.mean_error)
        leader, other = sorted((apart, merged), key=lambda row: row.mean_error)
        halves = [row.std_error * t.ppf(0.975, row.replications - 1) for row in (apart, merged)]
        is_clear = other.mean_error - leader.mean_error > max(np.hypot(*halves), 0.01)
        if claim in ("merged", "apart"):
            assert is_clear and leader is {"merged": merged, "apart": apart}[claim]
            assert leader.mean_error < 0.85 * leader.guess_error
        elif claim == "neither":
            assert not (is_clear and leader.beats_guessing)
        else:
            assert leader.mean_error + leader.std_error >= 0.85 * leader.guess_error
    return list(claims.values())


def test_the_sentence_is_true_of_the_table_whatever_the_curves_do():
    rng, seen = np.random.default_rng(0), []
    for _ in range(15):
        table = pd.DataFrame(
            [(budget, way) for budget in BUDGETS for way in range(3)],
            columns=["pair_epsilon", "merge_at_least"],
        ).assign(
            mean_error=rng.choice([0, 0.005, 0.1, 0.3, 0.62, 0.66, 0.7], 27),
            std_error=rng.choice([0, 0.002, 0.02], 27),
            replications=rng.choice([3, 10], 27),
            guess_error=rng.choice([0.2, 0.7]),
        )
        seen += check_sentence(with_verdicts(table))
    assert min(map(seen.count, ("merged", "apart", "neither", "guess"))) > 5


def test_the_sentence_is_true_of_the_table_in_many_scenarios(few_budgets):
    def run(study):  # the observer has no part in the sentence
        return run_study(replace(study, measure=Recipient("tucker")), workers=1)

    rng, seen = np.random.default_rng(0), []
    for seed in range(7):
        simulated = pn.Scenario(
            n_nodes=int(rng.integers(24, 60)),
            n_layers=2 + seed % 2,
            n_communities=int(rng.integers(2, 4)),
            sparsity=rng.choice([0.3, 1]),
            separation=rng.choice([0.1, 0.5, 0.5]),
            seed=seed,
        )
        chances = rng.uniform([0.1, 0], [0.5, 0.05])  # among and across; odd seeds' layers cancel
        layers = (HALVES, *chances), (HALVES, *(chances[::-1] if seed % 2 else chances))
        for scenario in simulated, pn.Scenario(network=layered(*layers, groups=HALVES)):
            seen += check_sentence(Frontier(scenario, replications=3).measured(run))
    assert set(seen) == {"merged", "apart", "neither", "guess"}


def test_curves_that_cross_twice_and_a_gap_at_the_level_of_guessing():
    def error_at(budget, way, _):
        if budget < 1:
            return 0.7 if way else 0.62
        return 0.2 if way else 0.4 if 2 <= budget <= 5 else 0.1

    table = Frontier(pn.Scenario(n_layers=2), replications=3).measured(runner(error_at))
    assert frontier_sentence(table) == (
        "Of the pair budgets tried, merging does better at 2 to 5; layers apart do better at 1 "
        "and 8 to 20; a recipient does little better than guessing at 0.4."
    )


def test_merging_wins_on_sparse_layers_that_agree_with_no_known_groups(few_budgets):
    scenario = pn.Scenario(network=layered(*[(HALVES, 0.15, 0.005)] * 3, groups=None))
    table = pn.privacy_frontier(scenario, replications=3, workers=1)
    assert {"merged", "apart"} & set(check_sentence(table)) == {"merged"}
    assert table[table.is_best].iloc[-1].merge_at_least == 0, "layers are not given up for nothing"
    apart = table[table.merge_at_least == 0]
    assert apart.real_share.is_monotonic_increasing
    assert apart.observer_score.iloc[0] < 0.8 and apart.observer_score.iloc[-1] > 0.95


def test_one_community_leaves_nothing_to_find(few_budgets):
    scenario = pn.Scenario(n_nodes=30, n_layers=1, n_communities=1)
    table = pn.privacy_frontier(scenario, replications=3, workers=1)
    assert not table.is_best.any()
    assert frontier_sentence(table).startswith("No pair budget up to 20 leaves anything to find")


def test_a_recipient_who_is_not_told_k_finds_their_own():
    quarters = layered((2 * HALVES + SIDES, 0.9, 0.01), groups=HALVES)
    scenario = pn.Scenario(network=quarters, distribution="pair_epsilon", pair_epsilon=6)
    assert Recipient(told_k=False)(scenario)[0]["error"] == 0.5
    four = replace(scenario, network=replace(quarters, groups=2 * HALVES + SIDES), n_sought=1)
    assert [Recipient(told_k=told)(four)[0]["error"] for told in (True, False)] == [0.75, 0]


def test_noise_layers_share_the_budget_and_own_levels_are_left_out():
    scenario = pn.Scenario(n_nodes=30, n_layers=2, noise_layers=2, own_levels={"3": 1.0})
    frontier = Frontier(scenario)
    assert frontier.ways == (0, 1, 2, 3, 4)
    point = frontier.scenario_at(2, 0)
    f = point.build_preferences(point.build_network())
    assert pn.pair_epsilon(f, f, 4) == pytest.approx(np.full(30, 2))


@pytest.mark.parametrize(
    ("target", "way", "budget"), [(0.3, 1, 2.6), (0.16, 2, 6.4), (0.05, 0, 15.2), (0.8, 0, 0)]
)
def test_the_choice_is_the_first_step_past_the_earliest_known_crossing(target, way, budget):
    def error_at(budget, way, _):
        return min((0.755 / budget, 0.2 + 0.25 / budget, 1.01 / budget)[way], 0.7)

    def slower_apart(budget, way, is_check):
        return 0.7 if budget < (10, 2.5, 4)[way] else error_at(budget, way, is_check)

    choice = chosen(slower_apart, target)
    assert (choice.outcome, choice.merge_at_least, choice.value) == ("holds", way, budget)
    assert choice.fresh_draws == 8


def test_the_runner_up_takes_over_when_a_lucky_way_fails_its_check():
    log = []

    def error_at(budget, way, is_check):
        return 0.7 if budget < (20, 3.1, 3.5)[way] or (is_check and way == 1) else 0.05

    choice = chosen(error_at, 0.1, log)
    assert (choice.outcome, choice.merge_at_least, choice.value) == ("holds", 2, 3.6)
    seeds = {paired: set() for paired in (True, False)}
    for study in log:
        seeds[study.paired] |= set(map(study.seed_of, study.runs()))
    assert not seeds[True] & seeds[False]


@pytest.mark.parametrize(("on_fresh_draws", "expected"), [(0.09, (1, 4)), (0.11, (0, 15.2))])
def test_a_plateau_just_under_the_target_is_checked_and_not_passed_over(on_fresh_draws, expected):
    def error_at(budget, way, is_check):
        if way == 1 and budget >= 4:
            return on_fresh_draws if is_check else 0.09
        return 0.05 if not way and budget > 15.1 else 0.6

    frontier, run = Frontier(pn.Scenario(n_layers=2), replications=4), runner(error_at)
    table = frontier.measured(run)
    table.loc[table.merge_at_least == 1, "std_error"] = 0.01
    choice = most_private_choice(frontier, table, 0.1, run)
    assert (choice.outcome, choice.merge_at_least, choice.value) == ("holds", *expected)


def test_a_point_that_only_few_draws_left_in_question_does_not_end_the_search():
    run = runner(lambda budget, way, _: 0.02 if way == 1 and budget > 2.3 else 0.6)
    frontier = Frontier(pn.Scenario(n_layers=2), replications=3)
    table = frontier.measured(run)
    table.loc[table.pair_epsilon == 3, "std_error"] = 0.05
    assert most_private_choice(frontier, table, 0.1, run).value == 2.4


def test_no_way_is_best_at_a_budget_until_all_are_in():
    table = pd.DataFrame({"pair_epsilon": [3, 8, 8], "merge_at_least": [1, 0, 1]})
    table = table.assign(mean_error=0.1, std_error=np.nan, guess_error=0.7)
    assert with_verdicts(table).is_best.tolist() == [False, True, False]


def test_an_unreachable_target_names_the_least_error_and_a_near_miss_is_pointed_out():
    def error_at(budget, way, _):
        return 0.11 if way == 2 and budget >= 3 else 0.05 if budget == 20 and not way else 0.6

    choice = chosen(error_at, 0.01)
    assert (choice.outcome, choice.merge_at_least, choice.least_error_at) == ("unreachable", 0, 20)
    table = Frontier(pn.Scenario(n_layers=2), replications=3).measured(runner(error_at))
    assert list(near_miss(table, 0.1, 20)[["pair_epsilon", "merge_at_least"]]) == [3, 2]
    assert near_miss(table, 0.06, 20) is None and near_miss(table, 0.1, 5) is None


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


@pytest.mark.parametrize(
    ("options", "message"),
    [({"try_merging": True}, 'Ask "pair_epsilon"'), ({"told_k": False}, "Give both")],
)
def test_options_that_do_not_fit_the_question_are_refused(options, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.plan_privacy(pn.Scenario(), "level", 0.1, **options)
