import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from pathlib import Path

import pytest

import privnet_core as pn
from privnet_core.support.errors import SettingError, StudyError
from privnet_tools.studies.engine.pool import Pool
from tests.helpers.probes import (
    Crash,
    Farewell,
    Probe,
    Refuse,
    is_gone,
    signed,
    study_of,
    wait_until,
)


@pytest.fixture(scope="module")
def pool():
    return Pool(1, linger=10)


def perform(pool, study, **options):
    return dict(pool.perform(study, study.runs(), **options))


def test_two_workers_give_exactly_the_table_of_one():
    scenario = pn.Scenario(n_nodes=60, n_layers=2)
    methods = ["tucker", "likelihood", lambda flipped, k, seed: flipped.preferences > 0.3]
    one, two = (
        pn.sweep(scenario, {"high": [0.6, 1]}, methods=methods, replications=2, workers=n)
        for n in (1, 2)
    )
    assert one.equals(two)


def test_a_caller_stands_in_only_until_a_worker_is_ready():
    study = study_of(Probe(seconds=0.02), 5000)
    with closing(Pool(1).perform(study, study.runs(), stand_in=True)) as finished:
        rows = ((run, row) for run, (row,) in finished)
        run, first = next(rows)
        assert (first["pid"], first["draw"]) == (os.getpid(), study.seed_of(run) % 1000)
        next(row for _, row in rows if row["pid"] != os.getpid())
        later = [row["pid"] for _, row in islice(rows, 10)]
        assert later.count(os.getpid()) <= 1  # the one it was in the middle of


def test_a_run_whose_worker_dies_is_repeated(pool, tmp_path):
    study = study_of(Crash(tmp_path / "crashed"), 3)
    assert perform(pool, study) == {run: study.perform(run) for run in study.runs()}


def test_a_run_that_always_kills_its_worker_ends_the_study(pool):
    with pytest.raises(StudyError, match=r"ended twice at high=0\.5"):
        perform(pool, study_of(Crash(), 1))


def test_an_error_comes_back_with_its_cell(pool):
    with pytest.raises(SettingError, match=r"At high=0\.5, n_layers=8, n_nodes=400: No good"):
        perform(pool, study_of(Refuse(), 1))


def test_a_short_study_overtakes_another_owners_long_ones(pool):
    stop = threading.Event()
    long_studies = [study_of(Probe(seconds=0.01), 5000, seed=seed) for seed in range(3)]
    streams = [pool.perform(study, study.runs(), stop, owner="first") for study in long_studies]
    for stream in streams:
        next(stream)
    short = perform(pool, study_of(Probe(), 10), owner="second")
    stop.set()
    kept = [rows for stream in streams for _, rows in stream]
    assert len(short) == 10
    assert 9 <= len(kept) < 5000
    assert len({rows[0]["pid"] for rows in [*kept, *short.values()]}) == 1


def test_an_idle_worker_holds_no_study(pool, tmp_path):
    ([row],) = perform(pool, study_of(Farewell(tmp_path), 1)).values()
    wait_until((tmp_path / f"{row['pid']}.gone").exists, seconds=10)  # ending it would run no code


def test_stopping_ends_a_run_in_the_middle(pool, tmp_path):
    (tmp_path / "hold").touch()
    stop = threading.Event()
    with ThreadPoolExecutor() as threads:
        finished = threads.submit(perform, pool, study_of(Probe(tmp_path), 2), stop=stop)
        wait_until(lambda: signed(tmp_path))
        stop.set()
        assert finished.result() == {}
    wait_until(lambda: all(map(is_gone, signed(tmp_path))))


def test_a_plain_script_needs_no_guard_and_leaves_no_workers_when_killed(tmp_path):
    (tmp_path / "hold").touch()
    (script := tmp_path / "script.py").write_text(
        f"import sys; sys.path.insert(0, {str(Path(__file__).parents[3])!r})\n"
        "from pathlib import Path\n"
        "from privnet_tools.studies.engine.runner import run_study\n"
        "from tests.helpers.probes import Probe, study_of\n"
        "print('started', flush=True)\n"
        "run_study(study_of(Probe(Path.cwd()), 4), workers=2)\n"
    )
    with subprocess.Popen([sys.executable, script], cwd=tmp_path, stdout=subprocess.PIPE) as parent:
        try:
            wait_until(lambda: len(signed(tmp_path)) == 2)
        finally:
            parent.kill()
        assert parent.stdout.read().split() == [b"started"]
    wait_until(lambda: all(map(is_gone, signed(tmp_path))))


def test_workers_use_one_thread_and_end_with_their_work(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    ([row],) = perform(Pool(1), study_of(Probe(), 1)).values()
    assert row["threads"] == 1
    wait_until(lambda: is_gone(row["pid"]))
