"""Local worker processes, shared between any number of studies."""

import threading
import time
from collections import deque
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue

from privnet_core.support.errors import StudyError
from privnet_tools.studies.engine.study import Rows, Run, Study
from privnet_tools.studies.engine.worker import Worker, WorkerLostError

_POLL_SECONDS = 0.1


@dataclass(eq=False)
class _Order:
    """One caller's runs."""

    study: Study
    waiting: deque[Run]
    owner: object
    answers: SimpleQueue[tuple[Run, Rows] | Exception] = field(default_factory=SimpleQueue)
    busy: set[Worker] = field(default_factory=set)
    retried: set[Run] = field(default_factory=set)
    last_served: float = 0.0


class Pool:
    """At most `size` processes, started when there is work and ended `linger` seconds after it."""

    def __init__(self, size: int, *, linger: float = 0.0, low_priority: bool = False) -> None:
        self._size, self._linger, self._low_priority = size, linger, low_priority
        self._changed = threading.Condition()
        self._orders: list[_Order] = []
        self._n_feeders = 0
        self._ready: set[Worker] = set()  # those that have started, and answered at least once
        self._standing_in = threading.Lock()

    def perform(
        self,
        study: Study,
        runs: Sequence[Run],
        stop: threading.Event | None = None,
        owner: object = None,
        *,
        stand_in: bool = False,
    ) -> Generator[tuple[Run, Rows]]:
        """Each run as it finishes. Setting `stop`, or closing the generator, ends the rest.

        Workers are shared evenly between owners, however many studies each has. They take seconds
        to start; with `stand_in`, the caller performs runs meanwhile, and cannot be stopped in one.
        """
        order = _Order(study, deque(runs), owner)
        try:
            self._place(order)
            n_left = len(runs)
            while n_left and not (stop and stop.is_set() and order.answers.empty()):
                if stand_in and order.answers.empty():
                    self._stand_in(order)
                try:
                    answer = order.answers.get(timeout=_POLL_SECONDS)
                except Empty:
                    continue
                if isinstance(answer, Exception):
                    raise answer
                n_left -= 1
                yield answer
        finally:
            self._withdraw(order)

    def _place(self, order: _Order) -> None:
        with self._changed:
            self._orders.append(order)
            for _ in range(min(len(order.waiting), self._size - self._n_feeders)):
                self._n_feeders += 1
                threading.Thread(target=self._feed, daemon=True).start()
            self._changed.notify_all()

    def _stand_in(self, order: _Order) -> None:
        """One caller at a time: a crowd of them would starve the workers they wait for."""
        with self._changed:
            if self._ready or not order.waiting or not self._standing_in.acquire(blocking=False):
                return
            run = order.waiting.popleft()
        try:
            order.answers.put((run, order.study.perform(run)))
        finally:
            self._standing_in.release()

    def _withdraw(self, order: _Order) -> None:
        with self._changed:
            self._orders.remove(order)
            self._ready -= order.busy
            for worker in order.busy:
                worker.interrupt()

    def _most_deserving(self) -> _Order | None:
        """The owner with the fewest workers goes first; then whoever has waited longest."""

        def served(order: _Order) -> tuple[int, float, float]:
            owned = [other for other in self._orders if other.owner == order.owner]
            n_workers = sum(len(other.busy) for other in owned)
            return n_workers, max(other.last_served for other in owned), order.last_served

        return min((order for order in self._orders if order.waiting), key=served, default=None)

    def _feed(self) -> None:
        """Keep one worker busy for as long as there are runs."""
        worker = None
        with self._changed:
            while order := self._changed.wait_for(self._most_deserving, self._linger):
                run = order.waiting.popleft()
                try:
                    worker = worker or Worker(low_priority=self._low_priority)
                    order.answers.put((run, self._delegate(worker, order, run)))
                    self._ready.add(worker)
                except WorkerLostError:
                    if worker:
                        self._ready.discard(worker)
                        worker.close()
                    worker = None
                    _retry_once(order, run)
                except Exception as error:
                    order.answers.put(error)
                del order  # an idle thread must not keep someone's network alive
                if worker and not self._most_deserving():
                    worker.drop_studies()
            self._n_feeders -= 1
            self._ready -= {worker}
        if worker:
            worker.close()

    def _delegate(self, worker: Worker, order: _Order, run: Run) -> Rows:
        """Perform a run, letting go of the lock meanwhile."""
        active = {other.study.fingerprint for other in self._orders}
        order.busy.add(worker)
        order.last_served = time.monotonic()
        self._changed.release()
        try:
            return worker.perform(order.study, run, active)
        finally:
            self._changed.acquire()
            order.busy.remove(worker)
            if order not in self._orders:  # withdrawn meanwhile, which ended the process
                raise WorkerLostError


def _retry_once(order: _Order, run: Run) -> None:
    if run not in order.retried:
        order.retried.add(run)
        order.waiting.appendleft(run)
    else:
        order.answers.put(
            StudyError(
                f"A worker ended twice at {order.study.cells[run.cell].name}, "
                "probably for lack of memory. Use fewer workers or a smaller network. "
                "A function of your own that crashes Python has the same effect."
            )
        )
