"""Releases and their exports, as the released commits wrote them, open whole."""

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from tests.released.record import DATA, SECOND, THIRD, recorded

RELEASE = recorded("release")


def named_edges(network):
    return sorted(
        [name, *sorted((network.nodes[i], network.nodes[j]))]
        for layer, name in enumerate(network.layers)
        for i, j in network.edges(layer)
    )


@pytest.mark.parametrize(
    ("folder", "name"), [(DATA, "release"), (SECOND, "merged"), (THIRD, "merged")]
)
def test_a_release_opens_whole(folder, name):
    flipped, written = pn.read_release(folder / f"{name}.zip"), recorded(name, folder)
    assert list(flipped.network.nodes) == written["nodes"]
    assert list(flipped.network.layers) == written["layers"]
    assert flipped.preferences.tolist() == written["preferences"]
    assert named_edges(flipped.network) == written["edges"]


@pytest.mark.parametrize("suffix", ["csv", "mpx", "graphml"])
@pytest.mark.parametrize(("folder", "name"), [(DATA, "release"), (THIRD, "merged")])
def test_an_export_keeps_its_edges_and_its_isolated_person(folder, name, suffix):
    network, written = pn.read_network(folder / f"flipped.{suffix}"), recorded(name, folder)
    assert sorted(network.nodes) == written["nodes"]
    assert named_edges(network) == written["edges"]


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
