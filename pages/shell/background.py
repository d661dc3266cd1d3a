"""Running studies from a page, so that nobody's page waits for them.

The runs go to one small pool of low-priority processes, shared evenly between sessions. A network
reaches them through a pipe, and results stay in the session that asked for them.
"""

import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell.text import markdown_text
from privnet_core.support import (
    BROWSER_STUDY_ENTRIES,
    BROWSER_STUDY_RUNS,
    LimitError,
    PrivNetError,
    is_live,
)
from privnet_tools.studies import Pool, Results, Runner, Study, fits_browser, local_cores

_POOL = Pool(min(local_cores(), 8), linger=30, polite=True)
_REFRESH_SECONDS = 1.0
_HEAD_START_SECONDS = 0.5  # so that the page is first drawn with some results
_CAP = (
    f"A browser may ask for {BROWSER_STUDY_RUNS:,} runs and {BROWSER_STUDY_ENTRIES / 1e9:g} "
    "billion entries (people × people × layers, over all runs) at a time."
)


class _StoppedError(Exception):
    """Unwinds a job's work, whatever stage it is at."""


class Job:
    """`work(run)` on its own thread, where `run(study)` performs a study on the shared pool.

    The work must not call Streamlit. To resume, it is called again, and `run` skips what is done.
    """

    def __init__(self, subject: Hashable, work: Callable[[Runner], Any], owner: object) -> None:
        self.subject: Any = subject  # what was asked, to compare with the present controls
        self.results: Results | None = None  # of the latest study, growing as its runs finish
        self.value: Any = None  # what the work returned
        self.error: Exception | None = None
        self.finished = False
        self._work, self._owner = work, owner
        self._kept: dict[str, Results] = {}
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
            raise LimitError(f"This is too much work. {_CAP} Ask for less, or use the shell.")
        self.results = results = self._kept.setdefault(study.fingerprint, Results(study))
        small = all(is_live(*cell.scenario.apart().size) for cell in study.cells)
        runs = results.missing()
        for run, rows in _POOL.perform(study, runs, self._stop, self._owner, stand_in=small):
            results.add(run, rows)
        if results.n_done < study.n_runs:
            raise _StoppedError
        return results


def job(name: str) -> Job | None:
    """This session's job of that name. It goes on while the user visits other pages."""
    return _jobs().get(name)


def start(name: str, subject: Hashable, work: Callable[[Runner], Any]) -> Job:
    """Replace the job of that name. If it has the same subject, carry on with it instead."""
    jobs = _jobs()
    if name not in jobs or jobs[name].subject != subject:
        discard(name)
        jobs[name] = Job(subject, work, owner=id(jobs))
    jobs[name].resume()
    jobs[name].wait(_HEAD_START_SECONDS)
    return jobs[name]


def start_study(name: str, study: Study) -> Job:
    """`start` for a single study. The job's subject is its fingerprint."""
    return start(name, study.fingerprint, lambda run: run(study))


def run_unasked(name: str, study: Study, command: str, draw: Callable[[Job], None]) -> None:
    """Start and follow a study that needs no click, if it fits. A stopped job stays stopped."""
    if not within_cap(study, command):
        return discard(name)
    if not (present := job(name)) or present.subject != study.fingerprint:
        start_study(name, study)
    follow(name, draw)


def discard(name: str) -> None:
    if old := _jobs().pop(name, None):
        old.stop(wait=0)


def within_cap(study: Study, command: str) -> bool:
    """Whether a browser may ask for this study. If not, says so and offers the command."""
    if not fits_browser(study):
        st.info(
            f"This study has {study.n_runs:,} runs and {study.entries / 1e9:,.1f} billion entries. "
            f"{_CAP} Ask for less, or run it in a shell, where it saves as it goes:"
        )
        st.code(command, language="bash", wrap_lines=True)
    return fits_browser(study)


def follow(name: str, draw: Callable[[Job], object]) -> None:
    """Progress with Stop or Continue, then `draw(job)`: redrawn alone while the job runs."""
    if not (followed := job(name)):
        return
    was_running = followed.running

    @st.fragment(run_every=_REFRESH_SECONDS if was_running else None)
    def panel() -> None:
        if followed.running != was_running:
            st.rerun()  # only a whole run sets or clears the timer
        with st.container():
            _status(name, followed)
        draw(followed)

    panel()


def _status(name: str, shown: Job) -> None:
    if isinstance(shown.error, PrivNetError):
        st.error(markdown_text(shown.error), icon=":material/error:")
    elif shown.error:
        raise shown.error
    elif not shown.finished:
        share, status = (shown.results.share, shown.results.status) if shown.results else (0.0, "")
        row = st.container(horizontal=True, vertical_alignment="center")
        if shown.running:
            row.progress(share, status or "Starting")
            row.button("Stop", key=f"stop {name}", icon=":material/stop:", on_click=shown.stop)
        else:
            row.progress(share, f"Stopped at {status or 'the start'}. Finished runs are kept.")
            row.button(
                "Continue", key=f"resume {name}", icon=":material/resume:", on_click=shown.resume
            )


def _jobs() -> dict[str, Job]:
    jobs = st.session_state.setdefault("jobs", {})
    _stopped_on_disconnect(id(jobs), jobs)
    return jobs


def _stop_all(jobs: dict[str, Job]) -> None:
    for abandoned in list(jobs.values()):
        abandoned.stop(wait=0)


# Streamlit releases this entry when the tab closes. After a mere hiccup, Continue picks up again.
@st.cache_resource(scope="session", on_release=_stop_all, show_spinner=False)
def _stopped_on_disconnect(identity: int, _jobs: dict[str, Job]) -> dict[str, Job]:
    return _jobs
