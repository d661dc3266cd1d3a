"""A child process that performs runs, and the parent's handle on it.

`multiprocessing` will not do: it imports the caller's script again (under Streamlit, the page).
Nor will loky 3.7, and so joblib: its workers outlive a killed parent, a run under way cannot be
cancelled, and ending one worker fails the runs of every other visitor.
"""

import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Collection
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, cast

from privnet_tools.studies.engine.study import Rows, Run, Study

# Sums split over threads round differently, and the other cores have runs of their own.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class WorkerLostError(Exception):
    """The process ended before it answered."""


class Worker:
    """A started process. At `low_priority` it gives way to everything else on the computer."""

    def __init__(self, *, low_priority: bool) -> None:
        # Its own process group keeps Ctrl-C for the parent, which then ends the workers.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
            flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS if low_priority else 0
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            process_group=0,
            creationflags=flags,
        )
        if low_priority and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, 10)
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)
        self._held: set[str] = set()

    def perform(self, study: Study, run: Run, active: Collection[str]) -> Rows:
        """The run's rows. A study is sent once, and dropped once it is no longer `active`."""
        key = study.fingerprint
        # Pickled apart, so that a study the worker cannot load comes back as an error.
        unseen = None if key in self._held else pickle.dumps(study)
        self._held.intersection_update(active)
        try:
            _send(self._requests, (key, unseen, run, self._held))
            answer = pickle.load(self._answers)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            raise WorkerLostError from error
        if isinstance(answer, Exception):
            raise answer
        self._held.add(key)
        return answer

    def drop_studies(self) -> None:
        """So that an idle process holds nobody's network."""
        self._held.clear()
        with suppress(OSError):
            _send(self._requests, (None, None, None, self._held))

    def interrupt(self) -> None:
        """From any thread: end the process, so that `perform` raises WorkerLostError."""
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


def serve() -> None:
    """The child's side: answer requests until the parent goes."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # What a caller's function prints goes to standard error, and not into the pipe.
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    studies: dict[str, Study] = {}
    while True:
        key, unseen, run, held = inbox.get()
        studies = {name: studies[name] for name in held}
        answer: Rows | Exception = []  # an earlier error's traceback would hold its study
        if run is None:
            continue
        try:
            if unseen is not None:
                studies[key] = pickle.loads(unseen)
            answer = studies[key].perform(run)
        except Exception as error:
            error.add_note(traceback.format_exc())
            answer = error
        with suppress(BrokenPipeError):
            _send(answers, answer)


def _listen(requests: IO[bytes], inbox: SimpleQueue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)  # the pipe closes however the parent ends, even in the middle of a run


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()
