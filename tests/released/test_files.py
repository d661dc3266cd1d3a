"""A release, its exports and two checkpoints, as the released commit wrote them, open whole."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_core.cli import main
from tests.released.record import DATA, SECOND, recorded

RELEASE = recorded("release")
SWEEP = "--vary high=0.8,1 --low 0.5 --replications 2 --seed 4 --workers 1"
SOURCES = {
    "simulated": ["--n-nodes", "40", "--n-layers", "2", "--n-communities", "2"],
    "given": [str(DATA / "edges.csv"), str(DATA / "nodes.csv")],
}


def named_edges(network):
    return sorted(
        [name, *sorted((network.nodes[i], network.nodes[j]))]
        for layer, name in enumerate(network.layers)
        for i, j in network.edges(layer)
    )


@pytest.mark.parametrize(("folder", "name"), [(DATA, "release"), (SECOND, "merged")])
def test_a_release_opens_whole(folder, name):
    flipped, written = pn.read_release(folder / f"{name}.zip"), recorded(name, folder)
    assert list(flipped.network.nodes) == written["nodes"]
    assert list(flipped.network.layers) == written["layers"]
    assert flipped.preferences.tolist() == written["preferences"]
    assert named_edges(flipped.network) == written["edges"]


@pytest.mark.parametrize("suffix", ["csv", "mpx", "graphml"])
def test_an_export_keeps_its_edges_and_its_isolated_person(suffix):
    network = pn.read_network(DATA / f"flipped.{suffix}")
    assert sorted(network.nodes) == RELEASE["nodes"]
    assert named_edges(network) == RELEASE["edges"]


def test_the_export_and_its_preferences_give_the_same_communities_as_the_zip(tmp_path):
    export = [DATA / "flipped.csv", "--preferences", DATA / "flipped.preferences.csv"]
    for name, source in ("zip", [DATA / "release.zip"]), ("export", export):
        output = tmp_path / f"{name}.csv"
        assert main(["detect", *map(str, source), "-k", "2", "-o", str(output)]) == 0
        table = pd.read_csv(output).set_index("node")
        assert sorted(table.index) == RELEASE["nodes"]
        assert {"community", "confidence"} <= set(table)
        known = pd.read_csv(DATA / "nodes.csv").set_index("node").group.dropna()
        assert pn.hamming_error(table.community[known.index].to_numpy(), known.to_numpy()) == 0


@pytest.mark.parametrize("source", SOURCES)
def test_a_checkpoint_resumes_with_its_saved_runs(source, tmp_path):
    checkpoint, output = tmp_path / "checkpoint", tmp_path / "table.csv"
    shutil.copy(DATA / f"{source}.checkpoint", checkpoint)
    header, *lines, _ = checkpoint.read_text().splitlines()
    runs = [json.loads(line) for line in lines]
    for *_, rows in runs:
        for row in rows:
            row["error"] = 0.875  # no run of two communities gives this, so none was repeated
    checkpoint.write_text("\n".join([header, *map(json.dumps, runs), ""]))

    files = ["--checkpoint", str(checkpoint), "-o", str(output)]
    assert main(["sweep", *SOURCES[source], *SWEEP.split(), *files]) == 0
    table = pd.read_csv(output)
    assert table.replications.tolist() == [2] * 4
    assert np.all(table.mean_error[table.high == 0.8] == 0.875)
    assert table.mean_error[table.high == 1].between(0.875 / 2, 0.875, inclusive="left").all()
