import numpy as np
import pandas as pd
import pytest
from scipy import stats

import privnet_core as pn
from privnet_core.metrics import match
from privnet_core.support.errors import SettingError, StudyError
from privnet_tools.studies.engine.results import Results, margin
from privnet_tools.studies.engine.study import Run
from privnet_tools.studies.measures import errors_apart
from privnet_tools.studies.sweeps import sweep_study

SMALL = pn.Scenario(n_nodes=60, n_layers=3, n_communities=2, seed=7)


def test_a_cell_is_the_mean_of_independent_what_ifs():
    table = pn.sweep(SMALL, {"high": [0.9]}, replications=4, workers=1).set_index("method")
    study = sweep_study(SMALL, {"high": [0.9]}, replications=4)
    for method in "tucker", "likelihood":
        errors = []
        for seed in map(study.seed_of, study.runs()):
            network = pn.simulate_network(60, 3, 2, seed=seed)
            flipped = pn.flip(network, pn.preferences.uniform(60, 0, 0.9, seed=seed), seed)
            found = pn.detect(flipped, 2, method, seed)
            errors.append(pn.hamming_error(found.labels, network.groups))
        row = table.loc[method]
        assert row.mean_error == pytest.approx(np.mean(errors))
        assert row.std_error == pytest.approx(stats.sem(errors))
        assert (row.n_nodes, row.n_layers, row.high, row.replications) == (60, 3, 0.9, 4)


def test_a_cell_does_not_depend_on_its_neighbours_or_on_how_it_is_written():
    options = {"replications": 2, "workers": 1, "methods": "tucker"}
    whole = pn.sweep(SMALL, {"high": [0.9, 0.1 * 3], "n_layers": [2.0, 3.0]}, **options)
    alone = pn.sweep(SMALL.changed(n_layers=2), {"high": np.array([0.3, 0.3])}, **options)
    pd.testing.assert_frame_equal(whole.iloc[[2]].reset_index(drop=True), alone)


def test_seeds_differ_between_cells_replications_and_studies():
    studies = [sweep_study(SMALL.changed(seed=seed), {"high": [0.5, 0.6]}) for seed in (0, 1)]
    assert len({study.seed_of(run) for study in studies for run in study.runs()}) == 80


def test_the_order_in_which_runs_finish_changes_nothing():
    study = sweep_study(SMALL, {"high": [0.5, 0.6]}, replications=50)
    rng = np.random.default_rng(0)
    found = [(run, [{"error": rng.random()}]) for run in study.runs()]
    assert Results(study, dict(found)).table().equals(Results(study, dict(found[::-1])).table())


def test_a_partial_table_counts_only_finished_runs():
    results = Results(sweep_study(SMALL, {"high": [0.5, 0.6]}, replications=2))
    assert results.table().empty
    results.add(Run(1, 0), [{"error": 0.25}])
    assert results.table()[["high", "mean_error", "replications"]].values.tolist() == [
        [0.6, 0.25, 1]
    ]
    assert results.share == 0.25


def test_a_network_without_groups_is_scored_against_its_unflipped_detection():
    network = pn.Network.from_tensor(pn.simulate_network(80, 4, 2).to_tensor())
    scenario = pn.Scenario(network=network, distribution="alike", n_sought=2)
    table = pn.sweep(scenario, {"level": [0.01, 1]}, methods="tucker", replications=3, workers=1)
    assert table.mean_error[0] > 0.3
    assert table.mean_error[1] == 0


def test_private_and_open_people_are_scored_apart():
    matching = match([1, 0, 0, 0, 1, 1, 1], [0, 0, None, 0, 1, 1, 1])
    errors = errors_apart(matching, np.array([0.1, 0.1, 0.1, 0.9, 0.9, 0.9, 0.9]))
    assert errors == pytest.approx({"error": 1 / 6, "private_error": 0.5, "open_error": 0})
    alike = errors_apart(matching, np.full(7, 0.4))
    assert np.isnan([alike["private_error"], alike["open_error"]]).all()


def test_the_margin_is_half_of_students_interval():
    assert margin(0.1, 5) == pytest.approx(stats.t.interval(0.95, 4, scale=0.1)[1])


@pytest.mark.parametrize(
    ("vary", "options", "message"),
    [
        ({}, {}, "one or two settings"),
        ({"hihg": [0.5]}, {}, '"hihg" is not a setting. Choose from: high'),
        ({"epsilon": [1]}, {}, 'Choose the distribution "epsilon"'),
        ({"high": 0.5}, {}, "Give a list"),
        ({"high": [0.5, 1.2]}, {}, "high is 1.2"),
        ({"high": [float("nan")]}, {}, "high is nan"),
        ({"n_nodes": [40.5]}, {}, "n_nodes is 40.5"),
        ({"high": [0.5]}, {"methods": ["best"]}, "Choose from: tucker, likelihood"),
        ({"high": [0.5]}, {"replications": 0}, "replications is 0"),
        ({"high": [0.5]}, {"replications": 10**7}, "the limit is 1,000,000"),
        ({"high": [0.5]}, {"workers": 0}, "workers is 0"),
        ({"high": [0.5]}, {"workers": 2, "scheduler": "127.0.0.1:1"}, "one or the other"),
    ],
)
def test_bad_input_is_refused_before_anything_is_saved(vary, options, message, tmp_path):
    with pytest.raises((SettingError, StudyError), match=message):
        pn.sweep(SMALL, vary, checkpoint=tmp_path / "saved", **options)
    assert not list(tmp_path.iterdir())


def test_a_given_network_cannot_be_resized():
    with pytest.raises(SettingError, match="fixed by the given network"):
        pn.sweep(pn.Scenario(network=SMALL.build_network()), {"n_nodes": [30]})


@pytest.mark.parametrize(
    ("name", "value", "base", "same"),
    [
        ("group_1", 0.1, {"distribution": "group"}, {"group_levels": (("1", 0.1),)}),
        ("group:1", 0.1, {"distribution": "group"}, {"group_levels": (("1", 0.1),)}),
        ("own:17", 0, {"own_levels": {"2": 1}}, {"own_levels": {"2": 1, "17": 0}}),
        ("bar_1", 3, {"distribution": "histogram", "histogram": (1, 0)}, {"histogram": (1, 3)}),
        ("noise_layers", 2.0, {}, {"noise_layers": 2}),
        ("misreport", 0.2, {}, {"misreport": 0.2}),
        ("n_sought", 3.0, {}, {"n_sought": 3}),
        ("seed", 3.0, {}, {"seed": 3}),
    ],
)
def test_sweeping_any_number_is_setting_it(name, value, base, same):
    scenario = SMALL.changed(**base)
    options = {"methods": "tucker", "replications": 2, "paired": True, "workers": 1}
    swept = pn.sweep(scenario, {name: [value]}, **options)
    fixed = pn.sweep(scenario.changed(**same), {"n_nodes": [60]}, **options)
    assert swept.pop(name).item() == value
    assert swept.equals(fixed)


def test_going_private_alone_costs_that_person_and_hardly_anyone_else():
    scenario = SMALL.changed(low=0.9, high=1, n_layers=6)
    table = pn.sweep(scenario, {"own:5": [0, 1]}, methods="tucker", replications=16, workers=1)
    assert table.mean_own_error[0] > 0.15
    assert max(table.mean_own_error[1], *table.mean_others_error) < 0.05


def test_a_groups_position_that_reads_as_another_groups_name_is_refused():
    network = pn.Network.from_tensor(SMALL.build_network().to_tensor(), groups=[1, 2] * 30)
    with pytest.raises(SettingError, match='Vary "group:1" or "group:2"'):
        sweep_study(pn.Scenario(network=network, distribution="group"), {"group_1": [0]})


def test_the_genie_is_below_the_methods_whatever_the_analyst_is_told():
    options = {"vary": {"noise_layers": [2]}, "replications": 4, "workers": 1}
    told = pn.sweep(SMALL, methods=["genie", "tucker"], **options).mean_error
    hidden = pn.sweep(SMALL.changed(analyst_knows="mean"), methods="genie", **options).mean_error
    assert hidden[0] == told[0] < told[1]
    with pytest.raises(SettingError, match="needs the planted model"):
        pn.sweep(SMALL, {"merge_at_least": [0, 1]}, methods="genie")
