import hashlib
import io
import json
import re
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.formats import Source
from privnet_tools.publishing import holds_release

VERSION_1 = Path(__file__).parent / "data" / "version1.zip"
GOOD = VERSION_1.read_bytes()


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def with_manifest(**changes):
    files = members(GOOD)
    manifest = json.loads(files["manifest.json"]) | changes
    return zipped(files | {"manifest.json": json.dumps(manifest)})


def read(content):
    return pn.read_release(io.BytesIO(content))


def test_version_1_opens_for_ever():
    """Never write this file again: releases like it are out in the world."""
    assert hashlib.sha256(GOOD).hexdigest().startswith("cdca2ec56dd24e38")
    flipped = pn.read_release(VERSION_1)
    assert flipped.network.nodes == ("10", "9", "Ada", "Bo", "Zoë", "李")
    assert flipped.network.layers == ("lunch", "work")
    assert flipped.preferences.tolist() == [0.0, 0.25, 1.0, 0.9999999, 0.5, 0.75]
    assert [flipped.network.edges(layer).tolist() for layer in (0, 1)] == [
        [[0, 2], [0, 4], [0, 5], [1, 3], [1, 4], [2, 4]],
        [[0, 2], [0, 3], [1, 3], [2, 3], [3, 4], [4, 5]],
    ]


@pytest.mark.parametrize("n_nodes", [1, 2, 7, 128, 131, 300])
def test_round_trip_at_a_size_known_beforehand(n_nodes):
    network = pn.simulate_network(n_nodes, 3, 1)
    preferences = np.random.default_rng(0).random(n_nodes)
    drawn = pn.release(network, preferences)
    content = drawn.to_bytes()
    assert read(content).network == drawn.flipped.network
    assert np.array_equal(read(content).preferences, drawn.flipped.preferences)


def test_the_documented_reader_agrees(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "release-format.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert set(re.findall(r"import (\w+)", code)) == {"json", "numpy"}
    drawn = pn.release(pn.simulate_network(139, 3), np.linspace(0, 1, 139))
    monkeypatch.chdir(tmp_path)
    drawn.save("release.zip")
    names = {}
    exec(code, names)
    assert np.array_equal(names["flipped"], drawn.flipped.network.to_tensor())
    assert np.allclose(names["debiased"][:, :, 2], drawn.flipped.debiased_rows(2))


def test_every_truncation_is_refused():
    for length in range(len(GOOD)):
        cause = "damaged" if length >= 128 else "damaged|not a PrivNet release"
        with pytest.raises(pn.PrivNetError, match=cause):
            read(GOOD[:length])


def test_no_changed_byte_is_misread():
    good, refused = read(GOOD), 0
    for position in range(len(GOOD)):
        changed = bytearray(GOOD)
        changed[position] ^= 1 << position % 8
        try:
            opened = read(changed)
        except pn.PrivNetError:
            refused += 1
        else:  # a zip header's date or the like
            assert opened.network == good.network
            assert np.array_equal(opened.preferences, good.preferences)
    assert refused >= sum(map(len, members(GOOD).values()))


REFUSED = {
    "newer": (with_manifest(version=2), "version 2.*Upgrade"),
    "no version": (with_manifest(version="1"), "no valid version"),
    "mechanism": (with_manifest(mechanism="laplace"), "unknown mechanism"),
    "edited preferences": (with_manifest(preferences=[0.5] * 6), "checksums"),
    "edited bits": (zipped(members(GOOD) | {"layers.bin": bytes(4)}), "checksums"),
    "edited statement": (zipped(members(GOOD) | {"README.txt": "All safe."}), "checksums"),
    "few preferences": (with_manifest(preferences=[0.5]), "one preference a node"),
    "not a number": (with_manifest(preferences=[float("nan")] * 6), '"preferences"'),
    "half a character": (with_manifest(layers=["\ud800", "b"]), '"layers"'),
    "short layers": (zipped(members(GOOD) | {"layers.bin": b"1"}), "too short"),
    "extra file": (zipped(members(GOOD) | {"original.csv": ""}), "exactly"),
    "deep JSON": (zipped(members(GOOD) | {"manifest.json": "[" * 10**5}), "not valid JSON"),
    "other zip": (zipped({"edges.csv": "a,b"}), "not a PrivNet release"),
    "text": (b"source,target\n", "not a PrivNet release"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_give_the_cause(case):
    content, cause = REFUSED[case]
    with pytest.raises(pn.PrivNetError, match=cause):
        read(content)


def many_nodes(count):
    return with_manifest(nodes=list(map(str, range(count))), preferences=[0] * count)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: many_nodes(70_000), "the limit is"),
        (lambda: many_nodes(50_000), "too short"),
        (lambda: zipped(members(GOOD) | {"layers.bin": bytes(2**25)}), "too large"),
        (lambda: zipped(members(GOOD) | {"manifest.json": bytes(2**25)}), "too large"),
    ],
)
def test_sizes_are_checked_before_anything_is_allocated(make, cause):
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(pn.PrivNetError, match=cause):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_an_oversized_file_is_refused_unread():
    class Huge(io.BytesIO):
        def seek(self, *_):
            return 2**31

    with pytest.raises(pn.PrivNetError, match="larger than any release"):
        pn.read_release(Huge(GOOD))


def test_what_is_not_a_file_gets_a_remedy(tmp_path):
    with pytest.raises(pn.PrivNetError, match=r"absent\.zip cannot be read"):
        pn.read_release(tmp_path / "absent.zip")
    with pytest.raises(pn.PrivNetError, match="BytesIO"):
        pn.read_release(GOOD)


def test_releases_are_recognised_even_when_damaged_or_zipped_again():
    assert read(zipped(members(GOOD))).network == read(GOOD).network

    def is_release(content):
        return holds_release([Source("given.zip", content)])

    assert all(map(is_release, [GOOD, GOOD[:200], zipped(members(GOOD)), REFUSED["newer"][0]]))
    assert not any(map(is_release, [b"", b"a,b\n", zipped({"manifest.json": "{}", "a.csv": ""})]))


def test_a_huge_index_is_not_parsed(monkeypatch):
    padding = dict.fromkeys(map(str, range(25_000)), "")
    content = zipped(members(GOOD) | padding, zipfile.ZIP_STORED)
    monkeypatch.delattr(zipfile, "ZipFile")
    with pytest.raises(pn.PrivNetError, match="damaged"):
        read(content)
