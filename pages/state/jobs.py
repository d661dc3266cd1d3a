"""A study that runs beside the pages, so that nobody's page waits for it.

The runs go to one small pool of low-priority processes, shared evenly between sessions. A network
reaches them through a pipe, and results stay in the session that asked for them.
"""

import threading
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from typing import Any

import pandas as pd

from pages.state.resources import N_WORKERS, check_fits, working_bytes
from pages.state.scheduler import waiting
from privnet_core.support import LimitError
from privnet_tools.studies import Pool, Results, Runner, Study, fits_browser
from privnet_tools.support import BROWSER_STUDY_ENTRIES, BROWSER_STUDY_RUNS, is_live

_POOL = Pool(N_WORKERS, linger=30, low_priority=True)
STUDY_CAP = (
    f"A browser may ask for {BROWSER_STUDY_RUNS:,} runs and {BROWSER_STUDY_ENTRIES / 1e9:g} "
    "billion entries (people × people × layers, over all runs) at a time."
)


class _StoppedError(Exception):
    """Unwinds a job's work, whatever stage it is at."""


class Job:
    """`work(run)` on its own thread, where `run(study)` performs a study on the shared pool.

    The work must not call Streamlit. To resume, it is called again, and `run` skips what is done.
    """

    def __init__(
        self,
        subject: Hashable,
        work: Callable[[Runner], Any],
        owner: object,
        earlier: Iterable[Results] = (),
    ) -> None:
        self.subject: Any = subject  # A page compares this with its present controls.
        self.results: Results | None = None  # The latest study's results grow as runs finish.
        self.value: Any = None  # This is what the work returned.
        self.error: Exception | None = None
        self.finished = False
        self.is_clicked_for = False  # If so, a study that needs no click does not replace it.
        self._work, self._owner = work, owner
        self._kept: dict[str, Results] = {}
        # A study that the job before this one had begun is not run again.
        self._earlier = {results.study.fingerprint: results for results in earlier}
        self._stop = threading.Event()
        self._thread = threading.Thread()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def stages(self) -> list[Results]:
        """The results of every study begun so far, in order."""
        return list(self._kept.values())

    def table(self) -> pd.DataFrame:
        """The latest study's table so far; empty until a run has finished."""
        return self.results.table() if self.results else pd.DataFrame()

    def resume(self) -> None:
        if not self.running and not self.finished:
            self.error = None
            self._stop.clear()
            self._thread = threading.Thread(target=self._do_work, daemon=True)
            self._thread.start()

    def stop(self, *, wait: float = 1.0) -> None:
        self._stop.set()
        self.wait(wait)

    def wait(self, seconds: float) -> None:
        if self.running:
            with waiting():
                self._thread.join(seconds)

    def _do_work(self) -> None:
        try:
            with suppress(_StoppedError):
                self.value = self._work(self._run)
                self.finished = True
        except Exception as error:
            self.error = error

    def _run(self, study: Study) -> Results:
        others = [kept.study for key, kept in self._kept.items() if key != study.fingerprint]
        if not fits_browser(study, *others):
            raise LimitError(f"This is too much work. {STUDY_CAP} Ask for less, or use the shell.")
        scenarios = [cell.scenario for cell in study.cells]
        check_fits(max(map(working_bytes, scenarios), default=0))
        begun = self._earlier.get(study.fingerprint)
        self.results = results = self._kept.setdefault(study.fingerprint, begun or Results(study))
        small = all(is_live(*scenario.apart().size) for scenario in scenarios)
        runs = results.missing()
        for run, rows in _POOL.perform(study, runs, self._stop, self._owner, stand_in=small):
            results.add(run, rows)
        if results.n_done < study.n_runs:
            raise _StoppedError
        return results
