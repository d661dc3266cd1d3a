import json
import warnings
from dataclasses import dataclass, fields

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.support.errors import StudyError
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.measures import MethodErrors
from privnet_tools.studies.paper.examples import EXAMPLES
from privnet_tools.studies.sweeps import sweep_study

SMALL = pn.Scenario(n_nodes=40, n_layers=2, n_communities=2, distribution="alike")
OPTIONS = {"vary": {"level": [0.6, 0.9]}, "replications": 2, "workers": 1}


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "saved"
    pn.sweep(SMALL, **OPTIONS, checkpoint=path)
    return path


def test_resuming_repeats_only_the_missing_runs_even_after_half_a_line(saved, monkeypatch):
    whole = pn.sweep(SMALL, **OPTIONS)
    lines = saved.read_bytes().splitlines(keepends=True)
    saved.write_bytes(b"".join(lines[:4]) + lines[4][:20])
    calls, measure = [], MethodErrors.__call__
    monkeypatch.setattr(
        MethodErrors, "__call__", lambda *given: calls.append(given) or measure(*given)
    )
    assert pn.sweep(SMALL, **OPTIONS, checkpoint=saved).equals(whole)
    assert len(calls) == 2
    assert saved.read_bytes() == b"".join(lines)


@pytest.mark.parametrize(
    ("scenario", "options"),
    [
        (SMALL.changed(seed=1), {}),
        (SMALL.changed(sparsity=0.9), {}),
        (SMALL, {"replications": 3}),
        (SMALL, {"methods": "tucker"}),
        (SMALL, {"vary": {"level": [0.9, 0.6]}}),
    ],
)
def test_a_checkpoint_from_other_settings_is_refused_and_kept(saved, scenario, options):
    before = saved.read_bytes()
    with pytest.raises(StudyError, match="other settings"):
        pn.sweep(scenario, **OPTIONS | options, checkpoint=saved)
    assert saved.read_bytes() == before


def test_another_network_of_the_same_size_is_refused(tmp_path):
    first, second = (SMALL.changed(network=pn.simulate_network(40, 2, seed=s)) for s in (0, 1))
    pn.sweep(first, **OPTIONS, checkpoint=tmp_path / "saved")
    with pytest.raises(StudyError, match="other settings"):
        pn.sweep(second, **OPTIONS, checkpoint=tmp_path / "saved")


@pytest.mark.parametrize("line", [b"\0\0\0", b"[9, 0, []]", b"[0, 0, 5]", b"{}"])
def test_a_damaged_line_is_named(saved, line):
    saved.write_bytes(saved.read_bytes() + line + b"\n")
    with pytest.raises(StudyError, match="line 7"):
        pn.sweep(SMALL, **OPTIONS, checkpoint=saved)


def test_some_other_file_is_left_alone(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(StudyError, match="not a PrivNet checkpoint"):
        pn.sweep(SMALL, **OPTIONS, checkpoint=notes)
    assert notes.read_text() == "mine"


def as_the_first_version_left_it(path, scenario, **options):
    """A checkpoint with one run, in which every error is 0.875."""
    study = sweep_study(scenario, OPTIONS["vary"], replications=2, **options)
    rows = [{"method": method, "error": 0.875} for method in study.measure.methods]
    path.write_text(f"privnet checkpoint {study.fingerprints[1]}\n{json.dumps([0, 0, rows])}\n")
    return path


def test_the_first_versions_fingerprints_are_still_known():
    """As commit 6f12663 printed them."""
    karate = pn.Scenario(network=pn.sample_network("karate"), distribution="group", high=1)
    karate = karate.changed(group_levels=(("Officer", 0.3),), n_sought=2, seed=3)
    studies = [example.study() for example in EXAMPLES.values()]
    studies.append(sweep_study(karate, {"level": [0.5]}, methods="tucker"))
    known = [study.fingerprints[1][:12] for study in studies]
    assert known == ["bfd8d4418a7c", "d1238e6b9a76", "67d561b9b637", "aa2a2d1007d3"]


def test_the_fingerprint_outlives_new_fields_new_names_and_other_number_types():
    @dataclass(frozen=True, repr=False)
    class Setup(pn.Scenario):
        new_field: int = 3

    @dataclass(frozen=True)
    class Renamed(MethodErrors):
        new_field: bool = False

    def fingerprint(scenario, measure):
        return Study([Cell({}, scenario)], measure(("tucker",)), 2).fingerprint

    same = {field.name: getattr(SMALL, field.name) for field in fields(SMALL)}
    later = Setup(**same | {"sparsity": 1, "level": np.float64(SMALL.level)})
    assert fingerprint(later, Renamed) == fingerprint(SMALL, MethodErrors)
    assert fingerprint(later.changed(new_field=4), Renamed) != fingerprint(SMALL, MethodErrors)
    assert fingerprint(SMALL, MethodErrors)[:12] == "b9e61fc23a65"  # what saved checkpoints hold


def test_a_new_checkpoint_records_the_version_and_resumes_in_silence(saved):
    assert json.loads(saved.read_text().splitlines()[1])["version"] == pn.__version__
    with warnings.catch_warnings(action="error", category=pn.PrivNetWarning):
        pn.sweep(SMALL, **OPTIONS, checkpoint=saved)


def test_runs_from_before_a_method_changed_are_run_again_once(tmp_path):
    old = as_the_first_version_left_it(tmp_path / "old", SMALL)
    with pytest.warns(pn.PrivNetWarning, match='"likelihood" changed after 1 of the runs'):
        table = pn.sweep(SMALL, **OPTIONS, checkpoint=old)
    assert table.equals(pn.sweep(SMALL, **OPTIONS))
    with warnings.catch_warnings(action="error", category=pn.PrivNetWarning):
        assert pn.sweep(SMALL, **OPTIONS, checkpoint=old).equals(table)


def test_algorithm_1_has_not_changed_unless_its_k_was_suggested_or_over_four(tmp_path):
    old = as_the_first_version_left_it(tmp_path / "old", SMALL, methods="tucker")
    with warnings.catch_warnings(action="error", category=pn.PrivNetWarning):
        pn.sweep(SMALL, **OPTIONS, methods="tucker", checkpoint=old)
    untold = SMALL.changed(network=pn.Network.from_tensor(SMALL.build_network().to_tensor()))
    for scenario in untold, SMALL.changed(n_communities=5):
        as_the_first_version_left_it(old, scenario, methods="tucker")
        with pytest.warns(pn.PrivNetWarning, match="run again"):
            pn.sweep(scenario, **OPTIONS, methods="tucker", checkpoint=old)
