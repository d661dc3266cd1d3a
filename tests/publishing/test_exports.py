"""A release's exports, in the tools that they are for."""

from dataclasses import replace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.publishing import as_flipped


def test_networkx_and_igraph_read_the_releases_people_and_edges(tmp_path):
    drawn = pn.release(pn.sample_network("aucs"), epsilon=3)
    drawn.save(tmp_path / "release.zip", exports=[tmp_path / "flipped.csv"])
    network, edges = drawn.flipped.network, pd.read_csv(tmp_path / "flipped.csv")
    expected = dict(zip(network.nodes, network.degrees.sum(axis=1).tolist(), strict=True))
    assert dict(nx.from_pandas_edgelist(edges, create_using=nx.MultiGraph).degree) == expected
    people = pd.read_csv(tmp_path / "flipped.preferences.csv")
    graph = igraph.Graph.DataFrame(edges, directed=False, vertices=people, use_vids=False)
    assert dict(zip(graph.vs["name"], graph.degree(), strict=True)) == expected


@pytest.mark.filterwarnings("ignore:flipped")
@pytest.mark.parametrize("ending", ["csv", "mpx", "graphml"])
def test_someone_left_without_an_edge_still_reaches_the_recipient(tmp_path, monkeypatch, ending):
    monkeypatch.chdir(tmp_path)
    tensor = np.pad(np.ones((3, 3)), (0, 1))
    network = pn.Network.from_tensor(tensor, nodes=["@ann", "Zoë Li", "Bo, Jr", "alone"])
    drawn = pn.release(network, [1] * 4, allow_exact=True)
    drawn.save("release.zip", exports=[f"flipped.{ending}"])
    command = f"detect flipped.{ending} --preferences flipped.preferences.csv -k 1 -o found.csv"
    assert main(command.split()) == 0
    assert sorted(pd.read_csv("found.csv")["node"]) == ["'@ann", "Bo, Jr", "Zoë Li", "alone"]


@pytest.mark.parametrize(("ending", "name"), [("csv", "@ann"), ("mpx", "Zoë")])
def test_the_publisher_hears_which_names_changed(tmp_path, ending, name):
    drawn = pn.release(pn.Network.from_tensor(np.ones((2, 2)), nodes=[name, "Bo"]), epsilon=20)
    with pytest.warns(pn.PrivNetWarning, match=f"flipped.{ending}.*{name}"):
        drawn.save(tmp_path / "release.zip", exports=[tmp_path / f"flipped.{ending}"])


@pytest.mark.parametrize("ending", ["csv", "mpx", "graphml"])
def test_a_renamed_export_is_recognised(tmp_path, monkeypatch, capsys, ending):
    monkeypatch.chdir(tmp_path)
    drawn = pn.release(pn.sample_network("aucs"), epsilon=3)
    drawn.save("out.zip", exports=[f"ties.{ending}"])
    table = " ties.preferences.csv" if ending == "csv" else ""
    status = main(f"release ties.{ending}{table} --epsilon 1 --dry-run".split())
    assert status == 2
    assert "already flipped" in capsys.readouterr().err
    opened = as_flipped(pn.read_network(*f"ties.{ending}{table}".split()))
    assert opened.network == drawn.flipped.network
    assert opened.preferences.tolist() == drawn.flipped.preferences.tolist()
    if not table:
        assert main(["detect", f"ties.{ending}", "-k", "2"]) == 0
        assert main(["inspect", f"ties.{ending}"]) == 0
        assert "links already flipped" in capsys.readouterr().out


def test_true_edges_do_not_pass_for_an_export(tmp_path):
    network = pn.sample_network("aucs")
    network = replace(network, groups=None, preferences=np.full(61, 0.8))
    with pytest.raises(pn.PrivNetError, match="They may be true links"):
        as_flipped(network)
    pn.write_network(network, tmp_path / "true.csv", node_table=tmp_path / "people.csv")
    again = pn.read_network(tmp_path / "true.csv", tmp_path / "people.csv")
    assert not again.is_flipped and not again.doubts


def test_even_the_flips_of_an_empty_network_pass():
    empty = pn.Network.from_tensor(np.zeros((12, 12, 50)))
    for seed in range(20):
        flipped = pn.flip(empty, pn.preferences.uniform(12, 0, 1, seed=seed), seed)
        opened = as_flipped(replace(flipped.network, preferences=flipped.preferences))
        assert opened.network == flipped.network
