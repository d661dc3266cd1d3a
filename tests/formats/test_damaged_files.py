"""Damage raises only our own error: a short run of the fuzzer, and what longer ones found."""

import gzip
import random
import tarfile

import numpy as np
import pytest
import scipy.io

from benchmarks.formats.costly_files import saved
from benchmarks.formats.fuzz import damaged, read
from benchmarks.formats.seed_files import seed_files
from privnet_core import PrivNetError
from tests.helpers.reading import load, ties

SEEDS = seed_files()


@pytest.mark.parametrize("name", SEEDS)
def test_a_seed_file_is_read_and_its_damaged_forms_are_read_or_refused(name):
    assert read(name, SEEDS[name])
    rng = random.Random(0)
    for _ in range(25):
        read(name, damaged(SEEDS[name], rng, most_repeats=5))


def test_a_type_code_that_crashes_scipy_is_only_an_error():
    data = bytearray(saved(scipy.io.savemat, {"A": np.eye(3)}))
    data[data.rindex(bytes([9, 0, 0, 0, 72]))] = 0xF0  # the type of the nine numbers
    with pytest.raises(PrivNetError, match="not a readable MAT-file"):
        load({"a.mat": bytes(data)})


def test_array_text_that_is_no_unicode():
    names = np.array([[1, 2**31]] * 3, dtype="<u4").view("<U1")
    with pytest.raises(PrivNetError, match="text is damaged"):
        load(saved(np.save, names))


def test_json_whose_nodes_are_no_list():
    assert ties(load('{"nodes": true, "links": [["a", "b"]]}').network) == {"net": {"a-b"}}


def test_json_names_that_cannot_be_printed():
    assert load('{"links": [["a\\ud800", "b\\u0000"]]}').network.nodes == ("a?", "b")


def test_a_long_run_of_blanks_is_passed_once():
    """Trying it again from each blank would take hours."""
    assert ties(load("from,to\n" + " " * 1_000_000 + "a,b\n").network) == {"net": {"a-b"}}


def test_json_attributes_that_cannot_be_printed():
    view = load('{"links": [{"source": "a", "target": "b", "\\ud800": 0}]}').report.views[0]
    assert view.columns == ("source", "target", "?")


def test_networkx_attributes_that_cannot_be_printed():
    view = load("a b {'\\ud800': 2}\n").report.views[0]
    assert view.columns == ("source", "target", "?")


def test_a_log_with_classes_and_no_whole_contact():
    text = "date,time,from,tofrom,tofrom,to\n0105/2026,09:00,1.0,2\n13/05/2026,09:10,2>3.0\n"
    assert any("has no ties" in doubt for doubt in load(text).report.doubts)


def test_a_packed_file_whose_name_is_in_another_encoding():
    member = tarfile.TarInfo("café.csv")
    member.size = len(text := b"from,to\na,b\n")
    packed = member.tobuf(tarfile.USTAR_FORMAT, "latin-1") + text.ljust(1536, b"\0")
    assert ties(load(gzip.compress(packed)).network) == {"caf?": {"a-b"}}


def test_a_cell_of_thousands_of_digits_is_not_searched_for_a_separator():
    assert load("1 2\n2" + "4" * 30_000 + " 1 1\n").network.n_nodes > 1


@pytest.mark.parametrize(("text", "kind"), [(",0", None), ("\n} layerLabel\n", "roster")])
def test_a_table_without_rows(text, kind):
    read("layers.txt", text.encode(), kind=kind)
