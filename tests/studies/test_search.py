"""The search, on curves whose true means are known."""

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.studies import Recipient, Results, Search


def searched(error_at, target=0.1, question="level", replications=8, seed=0, **options):
    """The table, the answer and the studies, for draws of `error_at(scenario, is_check)`."""
    studies = []

    def run(study):
        studies.append(study)
        rows = {}
        for one in study.runs():
            scenario = study.cells[one.cell].scenario.changed(seed=study.seed_of(one))
            rows[one] = [{"error": error_at(scenario, not study.paired), "guess_error": 0.7}]
        return Results(study, rows)

    scenario, is_budget = pn.Scenario(n_layers=2, seed=seed), question == "pair_epsilon"
    search = Search(scenario, Recipient(), replications, question, target, is_budget, **options)
    return *search.perform(run), studies


def noise(scenario):
    return np.random.default_rng(scenario.seed).uniform(-1, 1)


@pytest.mark.parametrize("crossing", [0.005, 0.333, 0.995])
def test_the_answer_is_the_last_step_before_a_known_crossing(crossing):
    level = searched(lambda one, _: 0.1 + (crossing - one.level) / 10)[1]
    share = searched(
        lambda one, _: 0.1 + (one.private_share - crossing) / 10, 0.1, "private_share"
    )[1]
    assert level.value == np.ceil(crossing * 100) / 100
    assert share.value == np.floor(crossing * 100) / 100
    for answer in level, share:
        assert (answer.outcome, answer.checks, answer.fresh_draws_met) == ("holds", 1, 16)
        assert answer.estimate == pytest.approx(crossing)


def test_a_curve_that_rises_again_at_the_open_end_still_has_an_answer():
    assert searched(lambda one, _: abs(one.level - 0.805))[1].value == 0.71


def test_a_target_that_guessing_meets_is_answered_with_full_privacy():
    assert searched(lambda *_: 0.5, 0.6)[1].value == 0
    assert searched(lambda *_: 0.5, 0.6, "private_share")[1].value == 1


def test_an_unreachable_target_gives_no_value_but_the_least_error():
    table, answer, _ = searched(lambda one, _: 0.7 - one.level / 2)
    assert (answer.outcome, answer.checks, answer.least_error_at) == ("unreachable", 0, 1)
    assert answer.least_error == pytest.approx(0.2)
    assert np.isnan(answer.value) and not table.is_choice.any()


@pytest.mark.parametrize(("is_noisy", "outcome"), [(False, "unsure"), (True, "failed_check")])
def test_a_mean_within_the_target_is_not_enough_in_the_search_or_in_the_check(is_noisy, outcome):
    signs = iter([1, -1] * 1000)

    def error_at(scenario, is_check):
        if scenario.level < 1:
            return 0.5
        return 0.08 + (0.07 * next(signs) if is_check == is_noisy else 0)

    table, answer, _ = searched(error_at)
    assert table.mean_error.iloc[-1] < 0.1
    assert answer.outcome == outcome and np.isnan(answer.value)


def test_a_lucky_search_is_caught_on_seeds_that_it_never_saw():
    table, answer, studies = searched(lambda one, is_check: 0.605 - one.level + 0.03 * is_check)
    assert (answer.outcome, answer.value) == ("holds", 0.54)
    assert table[table.is_choice].mean_error.item() == pytest.approx(0.095)
    seen = {study.seed_of(run) for study in studies if study.paired for run in study.runs()}
    fresh = [study.seed_of(run) for study in studies if not study.paired for run in study.runs()]
    assert len(set(fresh) - seen) == len(fresh) == 16 * answer.checks


def test_a_noisy_plateau_just_over_the_target_is_not_offered():
    def true_mean(budget, way):
        return max(0.105, 0.4 / (budget + 0.01)) if way else 1.25 / (budget + 1)

    for seed in range(3):
        table, answer, _ = searched(
            lambda one, _: true_mean(one.pair_epsilon, one.merge_at_least) + 0.05 * noise(one),
            question="pair_epsilon",
            seed=seed,
        )
        assert true_mean(answer.value, answer.merge_at_least) <= 0.1
        assert table[table.is_choice].eval("mean_error + margin").item() <= 0.1


@pytest.mark.parametrize(("target", "way", "budget"), [(0.3, 1, 2.6), (0.05, 0, 16), (0.8, 0, 0)])
def test_the_choice_is_on_whichever_way_meets_the_target_first(target, way, budget):
    def error_at(scenario, _):
        budget, way = scenario.pair_epsilon, scenario.merge_at_least
        if budget < (10, 2.5, 4)[way]:
            return 0.7
        return (0.755 / budget, 0.2 + 0.25 / budget, 0.4)[way]

    answer = searched(error_at, target, "pair_epsilon")[1]
    assert (answer.outcome, answer.merge_at_least, answer.value) == ("holds", way, budget)


@pytest.mark.parametrize(("every_merge", "sizes"), [(False, [9, 3, 9]), (True, [9, 9, 9])])
def test_only_the_best_merge_gets_a_curve_and_only_the_best_points_more_draws(every_merge, sizes):
    table, _, studies = searched(
        lambda one, _: 0.7 if one.pair_epsilon < 2 else (0.5, 0.4, 0.1)[one.merge_at_least],
        None,
        "pair_epsilon",
        every_merge=every_merge,
    )
    assert table.groupby("merge_at_least").size().tolist() == sizes
    assert table.is_best.equals((table.merge_at_least == 2) & (table.pair_epsilon >= 2))
    assert table.is_best.equals(table.replications == 8)
    draws = [(one.cells[run.cell].name, one.seed_of(run)) for one in studies for run in one.runs()]
    assert len(set(draws)) == len(draws), "no draw is counted twice"


def test_noise_layers_share_the_budget_and_own_levels_are_left_out():
    scenario = pn.Scenario(n_nodes=30, n_layers=2, noise_layers=2, own_levels={"3": 1.0})
    search = Search(scenario, Recipient(), 3)
    assert search.ways == (0, 1, 2, 3, 4)
    point = scenario.changed(**search.settings(2, 0))
    f = point.build_preferences(point.build_network())
    assert pn.pair_epsilon(f, f, 4) == pytest.approx(np.full(30, 2))
