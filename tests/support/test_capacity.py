import os

import pytest

from privnet_core import PrivNetError
from privnet_tools.support import capacity

GIB = 2**30
CONTAINERS = {
    "version 2": ("0::/", {"memory.max": GIB, "cpu.max": "150000 100000"}),
    "a limit on a group above": (
        "0::/a/b",
        {"a/memory.max": GIB, "a/b/memory.max": "max", "a/cpu.max": "200000 100000"},
    ),
    "version 1, whose group is mounted at the root": (
        "4:memory:/docker/x\n2:cpu,cpuacct:/docker/x",
        {
            "memory/memory.limit_in_bytes": GIB,
            "cpu,cpuacct/cpu.cfs_quota_us": 200000,
            "cpu,cpuacct/cpu.cfs_period_us": 100000,
        },
    ),
}


@pytest.fixture
def contain(tmp_path, monkeypatch):
    monkeypatch.setattr(capacity, "_GROUPS", tmp_path)
    monkeypatch.setattr(capacity, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.delenv("PRIVNET_MEMORY_MIB", raising=False)

    def contain(groups, files):
        for name, text in {"own": groups, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return contain


@pytest.mark.parametrize(("groups", "files"), CONTAINERS.values(), ids=CONTAINERS)
def test_a_containers_limits_are_found(contain, groups, files):
    contain(groups, files)
    assert (capacity.memory_bytes(), capacity.cores()) == (GIB, 2)


def test_without_limits_it_is_the_whole_computer(contain):
    whole = capacity.memory_bytes()
    files = {"memory.max": "max", "cpu.max": "max 100000", "cpu/cpu.cfs_quota_us": -1}
    contain("0::/\n1:cpu:/", files)
    assert (capacity.memory_bytes(), capacity.cores()) == (whole, 64)


def test_a_host_can_state_less_memory(contain, monkeypatch):
    monkeypatch.setenv("PRIVNET_MEMORY_MIB", "512")
    assert capacity.memory_bytes() == GIB / 2
    monkeypatch.setenv("PRIVNET_MEMORY_MIB", "1G")
    with pytest.raises(PrivNetError, match="whole number"):
        capacity.memory_bytes()
