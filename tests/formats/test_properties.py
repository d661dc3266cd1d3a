"""Seeded properties: what is written reads back equal, and damage raises only our own error."""

import csv
import gzip
import io
import warnings
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import privnet_core as pn
from privnet_core.formats import Source, csv_bytes, read_table, write_stream
from tests.helpers.reading import load, workbook, zipped

NAMES = [
    *(
        "007",
        "7",
        "NA",
        "nan",
        "1.0",
        "-1",
        "123456789012345678",
        "a b",
        "a,b",
        "a;b",
        "a\tb",
        "a|b",
    ),
    *('say "hi"', '"', "'", "=1+1", "'=1+1", "+x", "-", "@x", "<b>x</b>", "![a](b)", "&amp;", "\\"),
    *(
        "#EDGES",
        "# note",
        "% note",
        "-- note",
        "----",
        "```",
        "// x",
        "x\n#EDGES\ny",
        "x\n# y",
        "Total",
    ),
    *(
        "source",
        "target",
        "layer",
        "*Vertices 2",
        "graph [",
        "Zoë",
        "名前",
        "👩‍🔧",
        "A",
        "a",
        "DIRECTED",
    ),
    *("multilayer", "weighted", "x\n*Vertices 2\ngraph [", "sep=;", "{}", "a.csv"),
]


def random_network(seed):
    rng = np.random.default_rng(seed)
    n_nodes, n_layers = rng.integers(1, 9), rng.integers(1, 4)
    upper = rng.random((n_nodes, n_nodes, n_layers)) < rng.choice([0, 0.2, 0.9], n_layers)
    nodes = rng.choice(NAMES, n_nodes, replace=False)
    network = pn.Network.from_tensor(
        upper | upper.swapaxes(0, 1),
        nodes=sorted(nodes) if seed % 2 else nodes,
        layers=rng.choice(NAMES, n_layers, replace=False),
        groups=[NAMES[0], *rng.choice([*NAMES, None], n_nodes - 1)] if seed % 3 == 0 else None,
    )
    preferences = np.append(rng.choice([0, 1, 1 / 3, np.nan], n_nodes - 1), rng.random())
    return replace(network, preferences=preferences if seed % 5 == 0 else None)


def written(network, format):
    write_stream(network, stream := io.BytesIO(), format)
    return stream.getvalue()


@pytest.mark.parametrize("format", ["csv", "mpx", "graphml"])
def test_any_network_reads_back_equal(format):
    for seed in range(150):
        network = random_network(seed)
        data = written(network, format)
        assert load({f"net.{format}": data}).network == network, (seed, data)


@pytest.mark.parametrize("format", ["csv", "mpx", "graphml"])
def test_a_simulated_network_reads_back_equal_from_disk(format, tmp_path):
    network, path = (
        pn.simulate_network(n_nodes=140, n_layers=2, sparsity=0.2),
        tmp_path / f"n.{format}",
    )
    pn.write_network(network, path)
    with warnings.catch_warnings(action="error"):
        assert pn.read_network(path) == network
    with pytest.raises(pn.PrivNetError, match="already exists"):
        pn.write_network(network, path)


def test_other_tools_read_what_is_written():
    network = replace(pn.simulate_network(n_nodes=20, n_layers=2), groups=None)
    graph = nx.read_graphml(io.BytesIO(written(network, "graphml")))
    frame = pd.read_csv(io.BytesIO(written(network, "csv")))
    assert graph.number_of_edges() == len(frame) == network.to_tensor().sum() // 2


def test_a_name_that_cannot_read_back_leaves_no_file(tmp_path):
    network = pn.Network.from_tensor(np.zeros((2, 2)), nodes=["b", " b "])
    with pytest.raises(pn.PrivNetError, match="would not read back"):
        pn.write_network(network, tmp_path / "net.csv")
    assert not list(tmp_path.iterdir())


def test_exported_tables_run_no_formula_and_read_back():
    data = csv_bytes(pd.DataFrame({"node": NAMES, "group": "x", "=value": -0.5}))
    cells = [cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row]
    assert {cell for cell in cells if cell[0] in "=+-@"} == {"-1", "-0.5"}
    assert read_table(Source("t", data)).cells[:, 0].tolist() == NAMES


def samples():
    network = pn.simulate_network(n_nodes=6, n_layers=2, n_communities=2)
    tensor, graph = network.to_tensor(), pn.to_networkx(network)
    graph.graph.clear()
    files = {f"n.{format}": written(network, format) for format in ("csv", "mpx", "graphml")}
    variables = {"A": tensor, "S": sparse.csc_array(tensor[:, :, 0] * 1.0), "names": list("abcdef")}
    for name, write in {
        "n.gml": lambda s: nx.write_gml(graph, s),
        "n.gexf": lambda s: nx.write_gexf(graph, s),
        "n.npy": lambda s: np.save(s, tensor),
        "n.npz": lambda s: sparse.save_npz(s, variables["S"]),
        "n.mat": lambda s: scipy.io.savemat(s, variables),
    }.items():
        write(stream := io.BytesIO())
        files[name] = stream.getvalue()
    return files | {
        "n.edges": b"1 1 2 1\n1 2 3 0.5\n2 3 1 1\n2 4 1 2\n",
        "matrix.csv": pd.DataFrame(tensor[:, :, 0]).to_csv().encode(),
        "n.net": b'*Vertices 3\n1 "a"\n*Arcs :1 "x"\n1 2\n*Matrix\n0 1 0\n*Partition p\n1\n2\n2\n',
        "n.xlsx": workbook({"s": [["from", "to"], [1, 2]]}),
        "n.csv.gz": gzip.compress(files["n.csv"]),
        "n.zip": zipped({"n.csv": files["n.csv"]}),
        "nodes.csv": b"id,label,group,epsilon\n1,a,x,0.5\n2,b,y,2\n3,c,y,\n",
    }


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.integers(1, 4)):
        at = rng.integers(len(data) + 1)
        junk = bytes([rng.choice([rng.integers(256), *b'\n",; #*09-'])])
        end = at + rng.choice([0, 1, 1, 1, 7, 40, len(data)])
        data[at:end] = junk * rng.integers(2)
    return bytes(data)


@pytest.mark.parametrize(("name", "data"), samples().items(), ids=list(samples()))
def test_damaged_bytes_raise_only_our_own_error(name, data, n_trials=60):
    beside = {"e.csv": "from,to\n1,2\n"} if name == "nodes.csv" else {}
    assert any(load(beside | {name: data}).network.edge_counts)
    rng, n_refused = np.random.default_rng(0), 0
    for _ in range(n_trials):
        try:
            load(beside | {name: damaged(data, rng)})
        except pn.PrivNetError:
            n_refused += 1
    assert n_refused
