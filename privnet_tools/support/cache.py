"""Results kept within a budget of bytes, and computed once however many threads ask."""

import gc
import sys
import threading
from collections.abc import Callable, Hashable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import is_dataclass
from functools import partial
from types import FunctionType
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from cachetools import LRUCache

from privnet_core.support.progress import Progress, silent

Result = TypeVar("Result")

_KEY_BYTES = 2048  # This is about what a scenario takes, with the cache's own entries for it.
_SCALARS = {str, int, float, bool, type(None)}


class _Work:
    """One result's computation, as those who wait for it see it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.status = (0.0, "Computing")


class Cache:
    """The results used longest ago go first.

    The newest result of each kind is kept beside the budget, so that the steps of a network that
    is too large for it are still computed only once.

    Args:
        waiting: is entered while a thread waits for a result that another is computing.
    """

    def __init__(
        self, max_bytes: int, waiting: Callable[[], AbstractContextManager[Any]] = nullcontext
    ) -> None:
        self._results: LRUCache[Hashable, Any] = LRUCache(
            max_bytes, lambda result: footprint(result) + _KEY_BYTES
        )
        self._newest: dict[str, dict[Hashable, Any]] = {}
        self._under_way: WeakValueDictionary[Hashable, _Work] = WeakValueDictionary()
        self._lock, self._waiting = threading.Lock(), waiting

    def peek(self, kind: str, key: Hashable) -> Any:
        """The result if it is kept, and otherwise None."""
        with self._lock:
            return self._results.get((kind, key), self._newest.get(kind, {}).get(key))

    def get(
        self,
        kind: str,
        key: Hashable,
        work: Callable[[Progress], Result],
        progress: Progress = silent,
    ) -> Result:
        """`work(progress)`, unless its result is kept or another thread is already at it.

        If that thread fails or is interrupted, one of those who wait takes over. They too get
        progress reports, and can leave by raising from one.
        """
        with self._lock:
            shared = self._under_way.setdefault((kind, key), _Work())

        def report(share: float, step: str) -> None:
            shared.status = (share, step)
            progress(share, step)

        if not shared.lock.acquire(blocking=False):
            with self._waiting():
                while not shared.lock.acquire(timeout=0.1):
                    progress(*shared.status)
        try:
            if (result := self.peek(kind, key)) is None:
                self._newest.pop(kind, None)  # Two huge results of one kind must never coexist.
                result = work(report)
                # cachetools raises ValueError for a result that is larger than the whole budget.
                with self._lock, suppress(ValueError):
                    self._newest[kind] = {key: result}
                    self._results[kind, key] = result
            return result
        finally:
            shared.lock.release()


def footprint(value: object) -> int:
    """About how many bytes `value` keeps alive. What is reached twice counts once."""
    seen, total, pending = {}, 0, [value]
    while pending:
        if id(item := pending.pop()) in seen:
            continue
        seen[id(item)] = item
        total += sys.getsizeof(item)  # This includes an array's own data, and all of a DataFrame's.
        parts = list(_parts(item))
        if set(map(type, parts)) <= _SCALARS:
            total += sum(map(sys.getsizeof, parts))
        else:
            pending += parts
    return total


def _parts(item: Any) -> Iterable[object]:
    """What a piece of data holds. Other objects are not opened, as they can lead to everything."""
    if isinstance(item, np.ndarray):
        return [item.base, *(item.flat if item.dtype == object else ())]
    if isinstance(item, FunctionType):
        return gc.get_referents(*item.__closure__ or ())
    is_container = isinstance(item, dict | list | tuple | set | frozenset | partial)
    is_ours = type(item).__module__.startswith(("privnet_", "scipy.sparse."))
    return gc.get_referents(item) if is_container or is_ours or is_dataclass(type(item)) else ()
