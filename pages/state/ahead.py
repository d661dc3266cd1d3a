"""Computing a visitor's frames before they are asked for, on a thread beside their page.

The browser says again and again which frames it lacks. Work that it stops asking for is dropped:
the scenario has changed, the slider is moving, or the tab is hidden or closed.
"""

import threading
import time
from collections.abc import Callable, Container, Hashable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass

from pages.state import results
from pages.state.precedence import Queue, Rank, working
from privnet_tools import Steps

_BUDGET_SECONDS = 45  # of processor time, from one change of the page to the next
_GRACE_SECONDS = 1.0  # for the browser's next question to arrive
_GUESSES = Queue()  # over all visitors, so that guessing never takes more than one core
_lock = threading.Lock()
_at_work: set["Ahead"] = set()


@dataclass(frozen=True)
class Task:
    name: tuple[str, Hashable]  # the kind and the key under which `work` leaves its result
    work: Callable[[Steps], object]
    is_on_screen: bool  # False for a guess at where the slider goes next


class _DroppedError(Exception):
    """Unwinds work that is no longer wanted."""


class Ahead:
    """One visitor's list of tasks. Its thread lives only while there are any."""

    def __init__(self) -> None:
        self.failures: dict[Hashable, Exception] = {}  # by task, until someone takes them
        self._tasks: list[Task] = []
        self.present: Task | None = None
        self._expires = self._spent = 0.0

    @property
    def is_spent(self) -> bool:
        """Whether guessing has used up its time."""
        return self._spent > _BUDGET_SECONDS

    def want(self, tasks: Sequence[Task]) -> float:
        """Replace the list. Returns the seconds after which to ask again, or it lapses."""
        is_awaited = any(task.is_on_screen for task in tasks)
        pause = (0.12 if is_awaited else 0.4) + 0.03 * len(_at_work)  # a class asks less often
        steps = results.steps_for_a_thread(self._check)
        with _lock:
            self._tasks = [task for task in tasks if task.is_on_screen or not self.is_spent]
            self._expires = time.monotonic() + pause + _GRACE_SECONDS
            if self._tasks and self not in _at_work:
                _at_work.add(self)
                threading.Thread(target=self._work, args=(steps,), daemon=True).start()
        return pause

    def stop(self, *, afresh: bool = False) -> None:
        """Drop all tasks. `afresh` also renews the time that guessing may take."""
        with _lock:
            self._tasks = []
            if afresh:
                self._spent = 0.0
                self.failures.clear()

    def _work(self, steps: Steps) -> None:
        while task := self._next():
            began = time.thread_time()
            turn = nullcontext() if task.is_on_screen else _GUESSES.turn(self._check)
            try:
                with (
                    suppress(_DroppedError),
                    working(Rank.FILLING_IN if task.is_on_screen else Rank.AHEAD),
                    turn,
                ):
                    task.work(steps)
            except Exception as error:
                self.failures[task.name] = error
            self._spent += time.thread_time() - began

    def _next(self) -> Task | None:
        with _lock:
            done, self.present = self.present and self.present.name, None
            is_wanted = time.monotonic() < self._expires
            self._tasks = [task for task in self._tasks if is_wanted and task.name != done]
            # Visitors to one link divide its frames between them.
            taken = {other.present.name for other in _at_work if other.present}
            self.present = next((task for task in self._tasks if _is_open(task, taken)), None)
            if self.present is None:
                _at_work.discard(self)
            return self.present

    def _check(self, *_: object) -> None:
        present = self.present and self.present.name
        if time.monotonic() > self._expires or all(task.name != present for task in self._tasks):
            raise _DroppedError


def _is_open(task: Task, taken: Container[Hashable]) -> bool:
    if task.is_on_screen or not results.is_shared(task.name[1]):
        return True
    return task.name not in taken and results.kept(*task.name) is None
