"""The memory and the cores that this process may use, which a container may limit."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from privnet_core.support.errors import SettingError

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
_ASSUMED_BYTES = 8 * 2**30  # Python has no way to ask Windows.


def memory_bytes() -> int:
    """The least of the computer's memory, its container's limit and PRIVNET_MEMORY_MIB."""
    limits = [limit for (limit,) in _limits("memory.max", "memory.limit_in_bytes")]
    if stated := os.environ.get("PRIVNET_MEMORY_MIB"):
        if not stated.isdecimal():
            raise SettingError(f"PRIVNET_MEMORY_MIB is {stated!r}. Set a whole number, as 1024.")
        limits.append(int(stated) * 2**20)
    if os.name == "nt":
        return min([_ASSUMED_BYTES, *limits])
    return min([os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), *limits])


def cores() -> int:
    """The cores that this process may run on, or its container's share of them, rounded up."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quotas = _limits("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    return min([usable or 1, *(math.ceil(quota / period) for quota, period in quotas)])


def _limits(*names: str) -> Iterator[list[int]]:
    """The numbers in these files, for each of Linux's control groups that sets this limit.

    Versions 1 and 2 name their files differently, and a group is bound by those above it too.
    """
    for line in _words(_OWN_GROUPS):
        controllers, _, group = line.partition(":")[2].partition(":/")
        for above in Path(group), *Path(group).parents:
            folder = _GROUPS / controllers / above
            words = [word for name in names for word in _words(folder / name)]
            if words and words[0].isdecimal():  # No limit is written as "max" or "-1".
                yield list(map(int, words))


def _words(path: Path) -> list[str]:
    with suppress(OSError):
        return path.read_text(encoding="utf-8").split()
    return []
