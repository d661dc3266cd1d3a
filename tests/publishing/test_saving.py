import errno
import os
import stat

import pandas as pd
import pytest

import privnet_core as pn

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
