"""Checkpoints and downloaded scripts, as the released commits wrote them, give what they gave."""

import io
import json
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest

from privnet_core.cli import main
from tests.released.record import SECOND

MERGED_SWEEP = (
    "sweep --n-nodes 40 --n-layers 3 --n-communities 2 --merge-layers --vary pair_epsilon=2,3 "
    "--paired --replications 2 --seed 4 --workers 1"
)
FRIENDFEED_HASHES = {
    "6f12663": "2d2a81632a723a6495293722790cead21f314bd75e0226eea572db8a03f01efc",
    "2ff5ffa": "aaa5b22b72116f715daf7afd4c4f556fc082d78f81378640ee3da25aa889ddc1",
}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_stamped_checkpoint_resumes_with_its_saved_runs():
    header, stamp, *lines = (SECOND / "merged.checkpoint").read_text().splitlines()
    runs = [json.loads(line) for line in lines]
    for *_, rows in runs:
        for row in rows:
            row["error"] = 0.875  # no run of two communities gives this, so none was repeated
    Path("saved").write_text("\n".join([header, stamp, *map(json.dumps, runs), ""]))
    assert main([*MERGED_SWEEP.split(), "--checkpoint", "saved", "-o", "table.csv"]) == 0
    assert pd.read_csv("table.csv").mean_error.tolist() == [0.875] * 4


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


@pytest.mark.parametrize("study", ["sweep", "planner", "pins"])
def test_a_downloaded_script_prints_the_same_table(study, capsys):
    exec((SECOND / f"{study}_script.txt").read_text(), {})
    now, then = (
        pd.read_csv(table).query("method == 'tucker'")
        for table in (io.StringIO(capsys.readouterr().out), SECOND / f"{study}_script.csv")
    )
    pd.testing.assert_frame_equal(now[list(then)], then)
