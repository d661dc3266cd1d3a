import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.formats import prepare as cut
from privnet_tools.studies.paper import friendfeed


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    """Simulated, with FriendFeed's 21,006 people: 500 in three layers, the rest in only one."""
    core = pn.simulate_network(500, 3, 2, sparsity=0.2)
    lines = ["#LAYERS", *(f"{layer},UNDIRECTED" for layer in core.layers), "#EDGES"]
    for layer in range(3):
        lines += [f"u{i},u{j},{layer}" for i, j in core.edges(layer)]
    lines += [f"u{i},u{i % 500},{i % 3}" for i in range(500, 21_006)]
    path = tmp_path_factory.mktemp("simulated") / "stand-in.mpx"
    path.write_text("\n".join(lines))
    return path


def test_the_whole_study_runs_on_a_simulated_file_of_the_same_size(stand_in, capsys, monkeypatch):
    monkeypatch.chdir(stand_in.parent)
    options = ["--replications", "1", "--method", "likelihood", "--workers", "1"]
    assert main(["reproduce", "friendfeed", str(stand_in), *options]) == 0
    printed, told = capsys.readouterr()
    assert "500 of 21,006 people" in told
    assert "suggested K is 2" in told
    assert "not a reproduction" in told
    table = pd.read_csv(io.StringIO(printed))
    assert table.private_share.tolist() == pytest.approx(np.arange(1, 11) * 0.02)
    assert set(zip(table.n_nodes, table.n_layers, strict=True)) == {(500, 3)}
    assert table.paper_error_on_friendfeed.iloc[[0, 4, 9]].tolist() == [0.0723, 0.1235, 0.1665]
    # Between two communities a private person is a coin toss, and the rest are plain to see.
    assert table.mean_error.tolist() == pytest.approx((table.private_share / 2).tolist(), abs=0.03)


def test_the_people_kept_are_those_networkx_finds_and_only_once():
    network = pn.simulate_network(120, 3, 2, sparsity=0.08)
    graphs = (nx.Graph(network.edges(layer).tolist()) for layer in range(3))
    expected = set.intersection(*(max(nx.connected_components(g), key=len) for g in graphs))
    once = cut(network, giant_components=True)
    assert cut(once, giant_components=True).n_nodes < len(expected) < 120
    for given in network, once:
        assert set(map(int, friendfeed.prepare(given).network.nodes)) == expected


def test_the_truth_is_the_unflipped_detection_even_with_known_groups():
    planted = pn.simulate_network(90, 4, 3)
    protocol = friendfeed.prepare(replace(planted, groups=np.arange(90) % 2))
    assert protocol.n_communities == 3
    assert pn.hamming_error(protocol.network.groups, planted.groups) < 0.05
    preferences = protocol.study().cells[-1].scenario.build_preferences(protocol.network)
    assert sorted(preferences) == [0.02] * 18 + [0.98] * 72


def test_k_is_the_suggested_one_unless_a_checkpoint_began_with_another(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    pn.write_network(pn.simulate_network(60, 4, 3), "planted.graphml")
    command = ["reproduce", "friendfeed", "planted.graphml", "--replications", "1"]
    command += ["--method", "tucker", "--workers", "1"]
    assert main([*command, "-k", "5", "--checkpoint", "saved"]) == 0
    begun = capsys.readouterr().out
    assert main(command) == 0
    assert "Using K = 3" in capsys.readouterr().err
    assert main([*command, "--checkpoint", "saved"]) == 0
    printed, told = capsys.readouterr()
    assert "Using K = 5" in told
    assert printed == begun
