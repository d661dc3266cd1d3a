from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.support.errors import SettingError
from privnet_tools.studies.engine.results import Results
from privnet_tools.studies.planner import Planner

SMALL = {"n_nodes": 80, "n_layers": 4, "n_communities": 2}


def planned(error_at, question="level", target=0.1):
    """The search on a known curve `error_at(value, seed, is_check)`, and the studies it ran."""
    studies = []

    def run(study):
        def measure(scenario):
            error = error_at(getattr(scenario, question), scenario.seed, not study.paired)
            return [{"method": "tucker", "error": error}]

        studies.append(study)
        known = replace(study, measure=measure)
        return Results(known, {run: known.perform(run) for run in known.runs()})

    planner = Planner(pn.Scenario(), question, target, ("tucker",), 8)
    *_, plan = planner.steps(run)
    assert sum(study.n_runs for study in studies) <= planner.largest_study().n_runs
    return plan.answers[0], studies


def noise(seed):
    return np.random.default_rng(seed).uniform(-1, 1)


@pytest.mark.parametrize("crossing", [0.005, 0.195, 0.333, 0.605, 0.995])
def test_the_answer_is_the_last_step_before_a_known_crossing(crossing):
    level, _ = planned(lambda value, *_: 0.1 + (crossing - value) / 10)
    share, _ = planned(lambda value, *_: 0.1 + (value - crossing) / 10, "private_share")
    assert level.value == np.ceil(crossing * 100) / 100
    assert share.value == np.floor(crossing * 100) / 100
    for answer in level, share:
        assert (answer.outcome, answer.checks, answer.fresh_draws_met) == ("holds", 1, 16)
        assert answer.estimate == pytest.approx(crossing)


def test_noise_widens_the_interval_and_the_answer_stays_on_its_safe_side():
    answer, studies = planned(lambda value, seed, _: 0.35 - value / 2 + 0.05 * noise(seed))
    offsets = [0.05 * noise(studies[0].seed_of(run)) for run in studies[0].runs() if not run.cell]
    centre = 0.5 + 2 * np.mean(offsets)
    half = 2 * 2.3646 * np.std(offsets, ddof=1) / np.sqrt(8)  # Student's t, 7 degrees of freedom
    assert [answer.estimate_low, answer.estimate, answer.estimate_high] == pytest.approx(
        [centre - half, centre, centre + half], abs=1e-4
    )
    assert answer.value >= answer.estimate_high


def test_a_curve_that_rises_again_at_the_open_end_still_has_an_answer():
    answer, _ = planned(lambda value, *_: abs(value - 0.805))
    assert answer.value == 0.71


def test_a_target_that_guessing_meets_is_answered_with_full_privacy():
    assert planned(lambda *_: 0.5, target=0.6)[0].value == 0
    assert planned(lambda *_: 0.5, "private_share", target=0.6)[0].value == 1


def test_an_unreachable_target_gives_no_value_but_the_least_error():
    answer, _ = planned(lambda value, *_: 0.7 - value / 2)
    assert (answer.outcome, answer.checks, answer.least_error_at) == ("unreachable", 0, 1)
    assert answer.least_error == pytest.approx(0.2)
    assert np.isnan(answer.value)


def test_a_mean_within_the_target_whose_interval_is_not_is_too_close_to_call():
    errors = iter([0.0] * 28 + [0.18] * 28)  # four replications of the scan's 7 settings each
    answer, _ = planned(lambda *_: next(errors))
    assert answer.outcome == "unsure"
    assert np.isnan(answer.value)


@pytest.mark.parametrize(
    ("luck", "outcome", "value", "checks"),
    [(0.015, "holds", 0.53, 2), (0.2, "failed_check", 0.56, 3)],
)
def test_a_lucky_search_is_caught_on_seeds_it_never_saw(luck, outcome, value, checks):
    answer, studies = planned(lambda value, _, is_check: 0.605 - value + luck * is_check)
    assert (answer.outcome, answer.value, answer.checks) == (outcome, value, checks)
    searched = {study.seed_of(run) for study in studies if study.paired for run in study.runs()}
    fresh = [study.seed_of(run) for study in studies if not study.paired for run in study.runs()]
    assert len(set(fresh) - searched) == len(fresh) == 16 * checks


def fresh_errors(question, value, method, n_draws):
    """From the public steps alone, on seeds that no study derives."""
    errors = []
    for seed in range(1000, 1000 + n_draws):
        network = pn.simulate_network(**SMALL, seed=seed)
        preferences = np.full(80, value)
        if question == "private_share":
            preferences = np.where(np.arange(80) < int(value * 80), 0.0, 0.98)
            preferences = np.random.default_rng(seed).permutation(preferences)
        found = pn.detect(pn.flip(network, preferences, seed), 2, method, seed)
        errors.append(pn.hamming_error(found.labels, network.groups))
    return np.mean(errors), np.std(errors, ddof=1) / np.sqrt(len(errors))


@pytest.mark.parametrize(
    ("question", "method", "bolder"),
    [("level", "tucker", -0.2), ("private_share", "likelihood", 0.15)],
)
def test_the_answer_holds_on_fresh_seeds_and_a_bolder_setting_does_not(question, method, bolder):
    table = pn.plan_privacy(pn.Scenario(**SMALL), question, 0.1, methods=method, replications=6)
    assert list(table.method) == [method]
    for answer in table.itertuples():
        assert answer.outcome == "holds"
        mean, std_error = fresh_errors(question, answer.value, answer.method, 30)
        assert mean <= 0.1 + 2.5 * std_error  # an answer exactly on target fails once in 100
        assert fresh_errors(question, answer.value + bolder, answer.method, 8)[0] > 0.1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"target": 10}, "target is 10. Give a number from 0 to 1"),
        ({"question": "share"}, "Choose from: level, private_share"),
        ({"replications": 2}, "at least 3"),
        ({"methods": "louvain"}, "Choose from: tucker, likelihood"),
        ({"scenario": None}, "Expected a Scenario"),
    ],
)
def test_a_bad_question_is_refused_with_the_remedy(changes, message):
    with pytest.raises(SettingError, match=message):
        pn.plan_privacy(**{"scenario": pn.Scenario(), "question": "level", "target": 0.1} | changes)
