"""Checkpoints and downloaded scripts, as the released commits wrote them, give what they gave."""

import io
import json
import re
import shutil
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.studies import study_script
from tests.released.record import DATA, SECOND, THIRD

SMALL = "--n-nodes 40 --n-communities 2 --n-layers"
# Each checkpoint's command, and whether its likelihood method is today's.
CHECKPOINTS = {
    DATA / "simulated.checkpoint": (f"{SMALL} 2 --vary high=0.8,1 --low 0.5", False),
    DATA / "given.checkpoint": ("edges.csv nodes.csv --vary high=0.8,1 --low 0.5", False),
    SECOND / "merged.checkpoint": (
        f"{SMALL} 3 --merge-layers --vary pair_epsilon=2,3 --paired",
        False,
    ),
    THIRD / "ours.checkpoint": (f"{SMALL} 2 --vary high=0.8,1", True),
}
FRIENDFEED_HASHES = {
    "6f12663": "2d2a81632a723a6495293722790cead21f314bd75e0226eea572db8a03f01efc",
    "2ff5ffa": "aaa5b22b72116f715daf7afd4c4f556fc082d78f81378640ee3da25aa889ddc1",
}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", CHECKPOINTS, ids=lambda path: path.stem)
def test_a_checkpoint_resumes_with_the_runs_whose_method_is_the_same(path):
    command, is_kept = CHECKPOINTS[path]
    # No run of two communities errs on 87.5%, so this marks the runs that were not repeated.
    Path("saved").write_text(re.sub(r'"error": [\d.]+', '"error": 0.875', path.read_text()))
    for name in "edges.csv", "nodes.csv":
        shutil.copy(DATA / name, name)
    options = "--replications 2 --seed 4 --workers 1 --checkpoint saved -o table.csv"
    assert main(["sweep", *command.split(), *options.split()]) == 0
    table = pd.read_csv("table.csv")
    assert table.replications.tolist() == [2] * 4
    assert (table.mean_error == 0.875).all() if is_kept else (table.mean_error < 0.4).all()


def test_a_checkpoint_with_an_own_method_gives_the_table_that_it_holds():
    shutil.copy(THIRD / "own.checkpoint", "saved")
    runs = [json.loads(line) for line in Path("saved").read_text().splitlines()[2:]]
    stored = [row["error"] for *_, rows in sorted(runs) for row in rows]
    table = pn.sweep(
        pn.Scenario(n_nodes=40, n_layers=2, n_communities=2, seed=4),
        {"high": [0.8, 1]},
        methods={"mine": lambda flipped, k, seed: [0] * 40, "ours": "likelihood"},
        replications=2,
        per_draw=True,
        workers=1,
        checkpoint="saved",
    )
    assert table.error.tolist() == stored


@pytest.mark.parametrize("commit", FRIENDFEED_HASHES)
def test_a_friendfeed_checkpoint_is_found_under_its_hash(commit, capsys):
    # The hash covers Algorithm 1's labels. On these cliques of 6 and 48 every restart of K-medians
    # numbers the two alike, so it does not matter which one a processor's rounding prefers.
    edges = sorted([*combinations(range(6), 2), *combinations(range(6, 54), 2), (0, 6)])
    Path("cliques.csv").write_text("source,target\n" + "".join(f"{i},{j}\n" for i, j in edges))
    name = FRIENDFEED_HASHES[commit]
    saved = Path(f"privnet-{name[:8]}.checkpoint")
    saved.write_text(f'privnet checkpoint {name}\n[0, 0, [{{"method": "tucker", "error": 1}}]]\n')
    options = ["--replications", "1", "--method", "tucker", "--workers", "1"]
    assert main(["reproduce", "friendfeed", "cliques.csv", *options]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).mean_error[0] == 1
    assert not saved.exists()


@pytest.mark.parametrize(
    ("folder", "study"),
    [(SECOND, "sweep"), (SECOND, "planner"), (SECOND, "pins"), (THIRD, "alternatives")],
)
def test_a_downloaded_script_prints_the_same_table(folder, study, capsys):
    exec((folder / f"{study}_script.txt").read_text(), {})
    now, then = (
        pd.read_csv(table).query("method == 'tucker'")
        for table in (io.StringIO(capsys.readouterr().out), folder / f"{study}_script.csv")
    )
    pd.testing.assert_frame_equal(now[list(then)], then)


def test_a_script_prints_no_blank_rows_on_windows(monkeypatch):
    scenario = pn.Scenario(n_nodes=40, n_layers=2, n_communities=2)
    script = study_script("sweep", scenario, {"high": [1]}, replications=1, workers=1)
    monkeypatch.setattr("os.linesep", "\r\n")
    monkeypatch.setattr("sys.stdout", console := io.StringIO(newline="\r\n"))
    exec(script, {"__name__": "__main__"})
    rows = console.getvalue().splitlines()
    assert len(rows) == 3 and all(rows)
