import gzip
import io
import tracemalloc
import zlib

import networkx as nx
import numpy as np
import pytest
import scipy.io

import privnet_core as pn
from privnet_core.support import limits
from privnet_core.support.errors import LimitError
from privnet_tools.formats import prepare
from privnet_tools.formats.unpack.limits import MOST
from tests.helpers.reading import by_node, load, sure, ties, workbook, zipped

NETWORK = pn.simulate_network(n_nodes=120, n_layers=3, sparsity=0.08, seed=2)
GRAPHS = [nx.from_numpy_array(NETWORK.to_tensor()[:, :, layer]) for layer in range(3)]
DEGREES = NETWORK.to_tensor().sum(axis=(1, 2))


def assert_keeps(prepared, kept):
    kept = sorted(kept)
    assert 2 < len(kept) < NETWORK.n_nodes
    assert prepared.nodes == tuple(map(str, kept))
    np.testing.assert_array_equal(prepared.to_tensor(), NETWORK.to_tensor()[np.ix_(kept, kept)])
    assert by_node(prepared, prepared.groups) == {str(i): NETWORK.groups[i] for i in kept}
    assert len(prepared.node_list_leaks) == 1


def test_giant_components_match_networkx():
    giants = [max(nx.connected_components(graph), key=len) for graph in GRAPHS]
    assert_keeps(prepare(NETWORK, giant_components=True), set.intersection(*giants))


def test_minimum_degree():
    assert_keeps(prepare(NETWORK, min_degree=9), np.flatnonzero(DEGREES >= 9))


def test_best_connected():
    best = sorted(range(120), key=lambda node: -DEGREES[node])[:30]
    assert_keeps(prepare(NETWORK, best_connected=30), best)


def test_choosing_layers_keeps_every_node():
    prepared = prepare(NETWORK, layers=[NETWORK.layers[2], NETWORK.layers[0]])
    np.testing.assert_array_equal(prepared.to_tensor(), NETWORK.to_tensor()[:, :, [2, 0]])
    assert prepared.node_list_leaks == ()


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"layers": ["x"]}, 'no layer "x"'),
        ({"min_degree": 999}, "leaves 0 of 120"),
        ({"best_connected": 1}, "at least 2"),
    ],
)
def test_impossible_cuts(steps, message):
    with pytest.raises(pn.PrivNetError, match=message):
        prepare(NETWORK, **steps)


def test_cuts_come_before_the_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 50)
    data = "from,to\na,b\nb,c\nc,a\n" + "".join(f"u{i},v{i}\n" for i in range(40))
    with pytest.raises(LimitError, match="83 nodes"):
        load(data)
    assert ties(sure(data, min_degree=2)) == {"net": {"a-b", "b-c", "a-c"}}


def bombs():
    rows = b"a,b\n" * 2_000_000
    scipy.io.savemat(mat := io.BytesIO(), {"A": np.zeros((1000, 1000))}, do_compression=True)
    np.savez_compressed(npz := io.BytesIO(), np.zeros((1000, 1000)))
    return {
        "gzip": gzip.compress(rows, zlib.Z_BEST_SPEED),
        "zip": zipped({"n.csv": rows}),
        "xlsx": zipped({"xl/workbook.xml": rows}),
        "mat": mat.getvalue(),
        "npz": npz.getvalue(),
        "nested": gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a,b"))))),
        "declared nodes": b"*Vertices 2000000000\n",
        "ragged": b"a,b\n" * 9000 + b"," * 9000 + b"x",
    }


def test_small_files_that_unpack_large_are_refused_before_the_allocation(monkeypatch):
    monkeypatch.setitem(MOST, "bytes", 100_000)
    monkeypatch.setitem(MOST, "cells", 100_000)
    load(workbook({"s": [["from", "to"], [1, 2]]}))  # imports are not the reader's memory
    for kind, data in bombs().items():
        tracemalloc.start()
        try:
            with pytest.raises(LimitError):
                load(data)
            assert tracemalloc.get_traced_memory()[1] < 4_000_000, kind
        finally:
            tracemalloc.stop()


def test_file_size_and_count(monkeypatch, tmp_path):
    monkeypatch.setitem(MOST, "files", 2)
    with pytest.raises(LimitError, match="2 files"):
        load(zipped(dict.fromkeys("abc", "1,2")))
    monkeypatch.setattr("privnet_tools.formats.unpack.sources.MAX_FILE_BYTES", 5)
    (tmp_path / "big.csv").write_text("a,b\nb,c\n")
    with pytest.raises(LimitError, match=r"big\.csv is past"):
        pn.read_network(tmp_path / "big.csv")


def test_a_release_is_never_read_as_an_original():
    data = pn.release(NETWORK, epsilon=1).to_bytes()
    for form in (data, gzip.compress(data), zipped({"inner.zip": data})):
        with pytest.raises(pn.PrivNetError, match="read_release"):
            load({"x.zip": form})


def test_wrong_arguments(tmp_path):
    with pytest.raises(pn.PrivNetError, match="cannot be opened"):
        pn.read_network(tmp_path / "missing.csv")
    with pytest.raises(pn.PrivNetError, match="no files"):
        pn.read_network()
    with pytest.raises(pn.PrivNetError, match='no option "colour"'):
        load("a,b", colour=1)
    with pytest.raises(pn.PrivNetError, match="encoding is"):
        load("a,b", encoding="klingon")


def test_an_argument_that_would_be_ignored_is_refused():
    with pytest.raises(pn.PrivNetError, match="None of these files is text"):
        load(workbook({"s": [["from", "to"], [1, 2]]}), encoding="cp1252")
    with pytest.raises(pn.PrivNetError, match="threshold does nothing"):
        load("from,to\na,b\n", threshold=2)
    with pytest.raises(pn.PrivNetError, match='Only files take the option "header"'):
        pn.from_networkx(GRAPHS[0], header=False)
