import errno
import os
import stat
import subprocess
import sys

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.support.locations import DASHBOARD

NETWORK = pn.simulate_network(30, 2)


@pytest.fixture
def drawn():
    return pn.release(NETWORK, epsilon=1, pseudonyms=True)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_key_is_saved_apart_for_its_owner_alone(drawn, tmp_path):
    drawn.save(tmp_path / "out.zip")
    assert sorted(contents(tmp_path)) == ["out.key.csv", "out.zip"]
    assert (tmp_path / "out.zip").read_bytes() == drawn.to_bytes()
    key = pd.read_csv(tmp_path / "out.key.csv", dtype=str)
    assert dict(zip(key["pseudonym"], key["node"], strict=True)) == drawn.key
    if os.name == "posix":
        assert stat.S_IMODE((tmp_path / "out.key.csv").stat().st_mode) == 0o600


@pytest.mark.parametrize("taken", ["out.zip", "out.key.csv"])
def test_nothing_is_overwritten_without_force(drawn, tmp_path, taken):
    (tmp_path / taken).write_bytes(b"earlier")
    with pytest.raises(pn.PrivNetError, match=f"{taken} already exists"):
        drawn.save(tmp_path / "out.zip")
    assert contents(tmp_path) == {taken: b"earlier"}
    drawn.save(tmp_path / "out.zip", force=True)
    assert contents(tmp_path) == {"out.zip": drawn.to_bytes(), "out.key.csv": drawn.key_bytes()}


def test_the_key_cannot_take_the_place_of_the_release(drawn, tmp_path):
    with pytest.raises(pn.PrivNetError, match="two of the files"):
        drawn.save(tmp_path / "out.zip", key_path=tmp_path / "OUT.zip", force=True)
    assert not contents(tmp_path)


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("failing_sync", range(4))  # two while writing, two while placing
@pytest.mark.parametrize(
    ("fault", "seen"),
    [
        (OSError(errno.ENOSPC, "No space"), pn.PrivNetError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_leaves_the_folder_as_it_was(
    drawn, tmp_path, monkeypatch, force, failing_sync, fault, seen
):
    if force:
        pn.release(NETWORK, epsilon=1, pseudonyms=True).save(tmp_path / "out.zip")
    before, calls = contents(tmp_path), iter(range(99))

    def sync(_):
        if next(calls) == failing_sync:
            raise fault

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(seen):
        drawn.save(tmp_path / "out.zip", force=force)
    assert contents(tmp_path) == before


def test_an_interrupt_in_mid_write_leaves_nothing(drawn, tmp_path):
    def interrupt(share, step):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        drawn.save(tmp_path / "out.zip", progress=interrupt)
    assert not contents(tmp_path)


SAVING = """
import os, signal, sys
import privnet_core as pn
drawn = pn.release(pn.simulate_network(30, 2), epsilon=1, pseudonyms=True)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
syncs = iter(range(99))
# The zip, the key and both exports are whole, and none is in place yet.
os.fsync = lambda _: next(syncs) == 3 and os.kill(os.getpid(), getattr(signal, sys.argv[1]))
drawn.save("out.zip", exports=["flipped.csv"], force=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files without a name")
@pytest.mark.parametrize("ending", ["SIGHUP", "SIGKILL"])
def test_a_killed_process_leaves_the_folder_as_it_was(drawn, tmp_path, ending):
    drawn.save(tmp_path / "out.zip")
    before, environment = contents(tmp_path), os.environ | {"PYTHONPATH": str(DASHBOARD)}
    command = [sys.executable, "-c", SAVING, ending]
    assert subprocess.run(command, cwd=tmp_path, env=environment).returncode < 0
    assert contents(tmp_path) == before


def test_force_removes_the_earlier_draws_files_and_no_others(drawn, tmp_path):
    exports = [tmp_path / "old.CSV", tmp_path / "old.graphml"]
    drawn.save(tmp_path / "out.zip", key_path=tmp_path / "who.txt", exports=exports)
    another = pn.release(NETWORK, epsilon=1, pseudonyms=True)
    another.save(tmp_path / "other.zip", exports=[tmp_path / "other.csv"])
    pn.release(NETWORK, epsilon=1).save(tmp_path / "out.zip", force=True)
    others = ["other.csv", "other.key.csv", "other.preferences.csv", "other.zip"]
    assert sorted(contents(tmp_path)) == [*others, "out.zip"]


def test_force_spares_a_copy_of_the_key(drawn, tmp_path):
    drawn.save(tmp_path / "out.zip")
    (tmp_path / "kept.csv").write_bytes(drawn.key_bytes())
    pn.release(NETWORK, epsilon=1).save(tmp_path / "out.zip", force=True)
    assert sorted(contents(tmp_path)) == ["kept.csv", "out.zip"]


def test_a_key_fits_only_its_own_draw(drawn):
    assert drawn.key.keys().isdisjoint(pn.release(NETWORK, epsilon=1, pseudonyms=True).key)
