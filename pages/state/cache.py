"""Results kept within a budget of bytes, and computed once however many threads ask."""

import gc
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

from pages.state.precedence import standing_aside
from privnet_core.support import Progress

Result = TypeVar("Result")

_SCALARS = {str, int, float, bool, type(None)}
_OPENED_PACKAGES = ("pages.", "privnet_core.", "privnet_tools.", "scipy.sparse.")


@dataclass
class _Work:
    """A computation under way, as those who wait for it see it."""

    status: tuple[float, str] = (0.0, "Computing")
    ended: threading.Event = field(default_factory=threading.Event)


class Cache:
    """The results used longest ago go first. The newest of each kind is beside the budget."""

    def __init__(self, max_bytes: int) -> None:
        self._max_bytes = max_bytes
        self._lock = threading.Lock()
        self._results: OrderedDict[tuple[str, Hashable], tuple[Any, int]] = OrderedDict()
        self._newest: dict[str, tuple[str, Hashable]] = {}
        self._under_way: dict[tuple[str, Hashable], _Work] = {}
        self.n_bytes = 0

    def peek(self, kind: str, key: Hashable) -> Any:
        """The result if it is kept, and otherwise None."""
        with self._lock:
            if (kept := self._results.get((kind, key))) is None:
                return None
            self._results.move_to_end((kind, key))
            return kept[0]

    def get(
        self, kind: str, key: Hashable, work: Callable[[Progress], Result], progress: Progress
    ) -> Result:
        """`work(progress)`, unless its result is kept or another thread is already at it.

        If that thread fails or is interrupted, one of those who wait takes over. They too get
        progress reports, and can leave by raising from one.
        """
        name = (kind, key)
        while True:
            with self._lock:
                if name in self._results:
                    self._results.move_to_end(name)
                    return self._results[name][0]
                if (other := self._under_way.get(name)) is None:
                    own = self._under_way[name] = _Work()
                    self._make_room(kind)  # first, so that two huge results never coexist
                    break
            with standing_aside():
                while not other.ended.wait(0.1):
                    progress(*other.status)

        def report(share: float, step: str) -> None:
            own.status = (share, step)
            progress(share, step)

        try:
            result = work(report)
            size = footprint(result) + 1024  # with its key
            with self._lock:
                self._results[name], self._newest[kind] = (result, size), name
                self.n_bytes += size
                self._make_room()
            return result
        finally:
            with self._lock:
                del self._under_way[name]
            own.ended.set()

    def _make_room(self, replaced_kind: str = "") -> None:
        self._newest.pop(replaced_kind, None)
        if self.n_bytes <= self._max_bytes:
            return
        newest = set(self._newest.values())
        room = self._max_bytes
        for name, (_, size) in reversed(list(self._results.items())):
            if name in newest:
                continue
            if size <= self._max_bytes:  # one that can never fit takes no other with it
                room -= size
            if room < 0 or size > self._max_bytes:
                del self._results[name]
                self.n_bytes -= size


def footprint(value: object) -> int:
    """About how many bytes `value` keeps alive. What is reached twice counts once."""
    seen, total, pending = {}, 0, [value]
    while pending:
        if id(item := pending.pop()) in seen:
            continue
        seen[id(item)] = item
        total += sys.getsizeof(item)  # with an array's own data, and all of a DataFrame's
        parts = list(_parts(item))
        if set(map(type, parts)) <= _SCALARS:
            total += sum(map(sys.getsizeof, parts))
        else:
            pending += parts
    return total


def _parts(item: Any) -> Iterable[object]:
    """Not those of every object: a thread or a module leads to the whole server."""
    if isinstance(item, np.ndarray):
        return [item.base, *(item.flat if item.dtype == object else ())]
    if isinstance(item, dict):
        return [*item, *item.values()]
    if isinstance(item, list | tuple | set | frozenset):
        return item
    if isinstance(item, partial):
        return item.func, item.args, item.keywords
    if isinstance(item, FunctionType):
        return gc.get_referents(*item.__closure__ or ())
    if type(item).__module__.startswith(_OPENED_PACKAGES):
        return getattr(item, "__dict__", {}).values()
    return ()
