"""A release opens however it was unpacked, and never once it was altered."""

import zipfile
from pathlib import Path

import pytest

import privnet_core as pn
from privnet_tools.cli import main
from tests.released.record import DATA

ZIP = DATA / "2ff5ffa" / "merged.zip"
CLUTTER = {".DS_Store": b"\0", "._layers.bin": b"\0", "Thumbs.db": b"\0"}
with zipfile.ZipFile(ZIP) as archive:
    FILES = {name: archive.read(name) for name in archive.namelist()}


def forms(folder, files):
    """The paths of each form that these files of a release may come in."""
    inner = folder / "download" / "outer" / "release"
    inner.mkdir(parents=True)
    with zipfile.ZipFile(folder / "again.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.mkdir("release")
        archive.writestr("__MACOSX/release/._manifest.json", b"\0")
        for name, content in (CLUTTER | files).items():
            (inner / name).write_bytes(content)
            archive.writestr(f"release/{name}", content)
    loose = sorted(inner.iterdir())
    folders = [inner], [inner.parent], [inner.parent.parent]
    return [[folder / "again.zip"], loose, *folders, [inner / "manifest.json"]]


def test_every_form_opens_whole_and_still_says_that_it_was_merged(tmp_path, capsys):
    whole = pn.read_release(ZIP)
    for paths in forms(tmp_path, FILES):
        opened = pn.read_release(paths)
        assert opened.network == whole.network
        assert opened.preferences.tolist() == whole.preferences.tolist()
        given = list(map(str, paths))
        assert main(["inspect", *given]) == main(["detect", *given, "-k", "2"]) == 0
        assert "merged before flipping" in capsys.readouterr().out
    for paths in forms(tmp_path / "twice", FILES)[:3]:
        assert main(["release", *map(str, paths), "--epsilon", "1", "--dry-run"]) == 2
        assert "already flipped" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (FILES | {"layers.bin": bytes(10)}, "checksums"),
        (FILES | {"manifest.json": FILES["manifest.json"].replace(b"Ann", b"Amy")}, "checksums"),
        ({n: c for n, c in FILES.items() if n != "SHA256SUMS"}, "SHA256SUMS"),
    ],
)
def test_an_altered_one_is_refused_in_every_form(tmp_path, files, message):
    for paths in forms(tmp_path, files):
        with pytest.raises(pn.PrivNetError, match=message):
            pn.read_release(paths)


def test_another_file_beside_it_is_not_read(tmp_path):
    zipped, loose, folder, *_ = forms(tmp_path, FILES | {"survey.csv": b"a,b\n"})
    for paths in zipped, loose:
        with pytest.raises(pn.PrivNetError, match=r"survey\.csv"):
            pn.read_release(paths)
    assert pn.read_release(Path(*folder)).network == pn.read_release(ZIP).network
