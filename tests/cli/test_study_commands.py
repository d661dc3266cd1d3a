import io
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.studies.script import files_needed, scenario_flags, study_script
from tests.helpers.probes import wait_until

SMALL = ["sweep", "--n-nodes", "40", "--n-layers", "2", "--replications", "2", "--workers", "1"]
# A method that waits for ever once the checkpoint has so many lines, so no signal comes too late.
STALLING = """
import os, pathlib, time

def labels(flipped, n_communities, seed):
    saved, stall_at = pathlib.Path("table.csv.checkpoint"), int(os.environ.get("STALL_AT", 0))
    while stall_at and saved.exists() and len(saved.read_bytes().splitlines()) >= stall_at:
        time.sleep(0.02)
    return flipped.preferences > 0.3
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("settings", "vary"),
    [
        ({"n_nodes": 50, "separation": -0.3, "low": 0.2}, {"high": [0.1 * 7], "n_layers": [2, 3]}),
        ({"n_nodes": 50, "distribution": "epsilon", "seed": 4, "n_sought": 3}, {"epsilon": [1]}),
        (
            {"n_nodes": 50, "distribution": "pair_epsilon", "merge_at_least": 2},
            {"pair_epsilon": [0.5]},
        ),
        ({"n_nodes": 50, "distribution": "pair_epsilon"}, {"merge_at_least": [0, 1]}),
        (
            {
                **{"n_nodes": 50, "distribution": "histogram", "histogram": (5, 0, 1.5)},
                **{"own_levels": {"3": 0.1}, "noise_layers": 2},
                **{"analyst_knows": "estimated", "misreport": 0.1},
            },
            {"own:7": [0], "bar_1": [2]},
        ),
        (
            {
                "network": pn.Network.from_tensor(
                    pn.simulate_network(30, 2).to_tensor(), groups=["-a = 'b'", "c"] * 15
                ),
                "distribution": "group",
                "group_levels": (("-a = 'b'", 0.3),),
            },
            {"level": [0.5, 1]},
        ),
    ],
)
def test_the_offered_flags_and_script_give_the_table_of_the_python_call(settings, vary):
    scenario = pn.Scenario(**settings)
    options = {"methods": ["tucker"], "replications": 2, "paired": "merge_at_least" in vary}
    command = f"sweep --method tucker --replications 2 --seed {scenario.seed} --workers 1".split()
    if scenario.network:
        pn.write_network(scenario.network, "my net.graphml")
        command.append("my net.graphml")
    if options["paired"]:
        command.append("--paired")
    assert main([*command, *scenario_flags(scenario, vary), "-o", "sweep.csv"]) == 0
    expected = pn.sweep(scenario, vary, workers=1, **options)
    pd.testing.assert_frame_equal(
        pd.read_csv("sweep.csv"), expected.assign(seed=scenario.seed), check_dtype=False
    )
    script = {}
    code = study_script("sweep", scenario, vary, workers=1, plot={}, **options)
    for name, network in files_needed([scenario]).items():
        pn.write_network(network, name)
    exec(code, script)
    assert script["table"].equals(expected)
    assert "People misplaced" in Path("privnet-figure.html").read_text(encoding="utf-8")


def test_a_range_includes_its_end_and_a_setting_chooses_its_distribution(capsys):
    assert main([*SMALL, "--vary", "private-share=0.1:0.3:0.1", "--method", "tucker"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert table.private_share.tolist() == [0.1, 0.2, 0.3]
    assert not list(Path().iterdir())


def test_runs_whose_table_could_not_be_printed_are_kept(capsys, monkeypatch):
    words = [*SMALL, "--vary", "high=1", "--method", "tucker"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)  # as when the shell closed it
        assert main(words) == 1
    (saved,) = Path().iterdir()
    assert f"{saved} was already saved" in capsys.readouterr().err
    assert main(words) == 0
    assert "Found the checkpoint" in capsys.readouterr().err and not saved.exists()


def test_a_sweep_of_a_releases_export_is_refused(capsys):
    pn.release(pn.sample_network("karate"), epsilon=3).save("r.zip", exports=["r.graphml"])
    words = "sweep r.graphml --vary high=1 -k 2 --method tucker --replications 1 --workers 1"
    assert main(words.split()) == 2
    assert "already flipped" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("varied", "is_their_own"), [("cap=1", True), ("n_sought=2", True), ("high=0.85", False)]
)
def test_a_sweep_starts_from_peoples_own_preferences(varied, is_their_own, capsys):
    cliques = np.kron(np.eye(2), np.ones((30, 30))) - np.eye(60)
    network = pn.Network.from_tensor(cliques)
    network = replace(network, groups=np.repeat(["a", "b"], 30), preferences=np.ones(60))
    pn.write_network(network, "own.graphml")
    assert main(f"sweep own.graphml --vary {varied} --replications 3 --workers 1".split()) == 0
    from_shell = pd.read_csv(io.StringIO(capsys.readouterr().out))
    name, value = varied.split("=")
    table = pn.sweep(
        pn.Scenario(network=network), {name: [float(value)]}, replications=3, workers=1
    )
    assert from_shell.mean_error.tolist() == pytest.approx(table.mean_error.tolist(), abs=1e-5)
    assert (table.mean_error == 0).all() == is_their_own


def test_merge_layers_is_a_threshold_of_one(capsys):
    tables = []
    for flags in ["--merge-layers"], ["--merge-at-least", "1"], []:
        assert main([*SMALL, "--vary", "pair_epsilon=3", "--method", "tucker", *flags]) == 0
        tables.append(capsys.readouterr().out)
    assert tables[0] == tables[1] != tables[2]


def test_reproduce_writes_every_cell_of_an_example():
    assert main(["reproduce", "example2", "--replications", "1", "--workers", "1", "-o", "t"]) == 0
    table = pd.read_csv("t")
    assert len(table) == 28
    assert table.query("n_nodes == 500")[["mean_error", "mean_unflipped_error"]].max().max() < 0.02


def test_after_ctrl_c_and_a_kill_the_same_command_gives_the_same_table(capsys):
    Path("stalling.py").write_text(STALLING)
    words = [*SMALL, "--vary", "high=0.5,0.9", "--replications", "4", "--method", "tucker"]
    words += ["--method", "stalling:labels"]
    assert main([*words, "-o", "whole.csv"]) == 0
    saved = Path("table.csv.checkpoint")

    def n_saved():
        return saved.read_bytes().count(b"\n") if saved.exists() else 0

    def interrupted(stop, **options):
        stall_at = n_saved() + 3
        settings = {"PYTHONPATH": str(Path(__file__).parents[2]), "STALL_AT": str(stall_at)}
        with subprocess.Popen(
            [sys.executable, "-m", "privnet_core", *words, "-o", "table.csv"],
            env=os.environ | settings,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        ) as process:
            wait_until(lambda: n_saved() >= stall_at)
            stop(process)
            return process.communicate()[1], process.returncode

    if sys.platform != "win32":  # where Ctrl-C cannot be sent to one process alone
        told, status = interrupted(
            lambda process: process.send_signal(signal.SIGINT),
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        assert status == 130
        assert "The same command carries on" in told
    assert interrupted(subprocess.Popen.kill)[1] not in (0, 130)
    assert not Path("table.csv").exists()

    assert main([*words, "--seed", "1", "-o", "table.csv"]) == 2
    assert "other settings" in capsys.readouterr().err
    assert main([*words, "-o", "table.csv"]) == 0
    assert Path("table.csv").read_bytes() == Path("whole.csv").read_bytes()
    assert not saved.exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--vary high", "cannot be read"),
        ("--vary high=0:1:0", "cannot be read"),
        ("--vary high=0:nan:1", "cannot be read"),
        ("--vary high=1:0:0.1", "steps away from its end"),
        ("--vary high=0:1:1e-12", "the limit is"),
        ("--vary high=1 --vary high=0.5", "once or twice"),
        ("--vary high=1 --high 0.5", "both varied and fixed"),
        ("--vary merge_at_least=0,1 --merge-layers", "Leave one out"),
        ("--vary high=1 --merge-layers --merge-at-least 0", "Leave one out"),
        ("--vary high=1 --merge-at-least 3", "Give at most 2"),
        ("--vary merge_at_least=0.5", "whole number"),
        ("--vary pair_epsilon=-1", "pair_epsilon is -1"),
        ("--vary high=1 --epsilon 2", '"epsilon" has no effect'),
        ("--vary level=1 --group-level x", "Write it as GROUP=0.3"),
        ("--vary high=1 --own-level 0.2", "Write it as PERSON=0.3"),
        ("--vary analyst-knows=exact,mean", "is a choice, and only numbers"),
        ("--vary high=1 --histogram 1,2 --distribution uniform", "needs --distribution histogram"),
        ("--vary misreport=0 --histogram 0,0", "holds nobody"),
        ("--vary misreport=0 --histogram 1;2", "Write it as 5,0,1,4"),
        ("--vary own:Zoe=0,1", '"Zoe" has a preference of their own, but is not among'),
        ("--vary group_4=0,1", "There is no group_4"),
        ("--vary bar_2=0,1 --histogram 1,2", "bar_0 to bar_1"),
        ("--vary high=1 --method best", "module:function"),
        ("--vary high=1 --method no_such_module:f", "No module named"),
        ("--vary high=1 --method math:pi", "Name a function"),
        ("--vary high=1 --layers 8", "no FILE is given"),
        ("--vary high=1 -k 99", "n_sought is 99"),
        ("--vary high=1 -o taken", "already exists"),
        ("--vary high=1 -o nowhere/table.csv", "does not exist"),
        ("--vary high=1 -o taken --force --checkpoint taken", "named for two of the files"),
    ],
)
def test_bad_input_ends_with_a_message_and_leaves_no_file(words, message, capsys):
    Path("taken").write_text("mine")
    assert main([*SMALL, *words.split()]) == 2
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"taken": "mine"}
