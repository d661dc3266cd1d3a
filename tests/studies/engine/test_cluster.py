import importlib
import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import privnet_core as pn
from privnet_core.support.errors import StudyError
from privnet_tools.studies.engine import cluster
from tests.helpers.probes import wait_until

distributed = pytest.importorskip("distributed")

SCENARIO = pn.Scenario(network=pn.simulate_network(60, 2))
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    """A real scheduler's address, and its two workers."""
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parents[3]),
        "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
    }
    contact = tmp_path / "scheduler.json"
    with ExitStack() as started:

        def start(*words):
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", contact]
            process = started.enter_context(subprocess.Popen(command, env=environment))
            started.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, workers


def test_a_cluster_that_loses_a_worker_midway_gives_the_local_table(dask, tmp_path, monkeypatch):
    address, workers = dask
    (tmp_path / "only_here.py").write_text("def halves(f): return f > f.mean()")
    monkeypatch.syspath_prepend(tmp_path)
    only_here = importlib.import_module("only_here")  # which the workers cannot import
    methods = {"ours": "tucker", "mine": lambda flipped, *_: only_here.halves(flipped.preferences)}
    options = {"vary": {"high": [0.6, 0.9]}, "replications": 15, "methods": methods}

    def kill_midway(share, step):
        if share > 0.3:
            workers[0].kill()

    table = pn.sweep(SCENARIO, **options, scheduler=address, progress=kill_midway)
    assert [worker.poll() is None for worker in workers] == [False, True]
    assert table.equals(pn.sweep(SCENARIO, **options, workers=1))


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(StudyError, match=f'No Dask scheduler answers at "{address}"'):
            pn.sweep(SCENARIO, {"high": [0.5]}, scheduler=address)


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(StudyError, match=r"\.\[cluster\]"):
        pn.sweep(SCENARIO, {"high": [0.5]}, scheduler="tcp://127.0.0.1:1")
