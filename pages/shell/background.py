"""Starting a study from a page, and showing how far it has come."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from pages.shell.text import on_screen
from pages.state.jobs import Job
from pages.state.workspace import workspace
from privnet_core.support import PrivNetError
from privnet_tools.studies import Runner, Study

_REFRESH_SECONDS = 1.0
_HEAD_START_SECONDS = 0.5  # With this, the page is first drawn with some results.


def job(name: str) -> Job | None:
    """This session's job of that name. It goes on while the user visits other pages."""
    return workspace().jobs.get(name)


def start(name: str, subject: Hashable, work: Callable[[Runner], Any]) -> Job:
    """Replace the job of that name. If it has the same subject, carry on with it instead."""
    jobs = workspace().jobs
    if name not in jobs or jobs[name].subject != subject:
        earlier = jobs[name].stages if name in jobs else ()
        discard(name)
        jobs[name] = Job(subject, work, id(jobs), earlier)
    jobs[name].resume()
    jobs[name].wait(_HEAD_START_SECONDS)
    return jobs[name]


def start_study(name: str, study: Study) -> Job:
    """`start` for a single study. The job's subject is its fingerprint."""
    return start(name, study.fingerprint, lambda run: run(study))


def follow_unasked(name: str, study: Study, draw: Callable[[Job], None]) -> None:
    """Start and follow a study that needs no click. A stopped job stays stopped."""
    if not (present := job(name)) or present.subject != study.fingerprint:
        start_study(name, study)
    follow(name, draw)


def discard(name: str) -> None:
    if old := workspace().jobs.pop(name, None):
        old.stop(wait=0)


def follow(name: str, draw: Callable[[Job], object]) -> None:
    """Progress with Stop or Continue, then `draw(job)`: redrawn alone while the job runs."""
    if not (followed := job(name)):
        return
    was_running = followed.running

    @st.fragment(run_every=_REFRESH_SECONDS if was_running else None)
    def panel() -> None:
        if followed.running != was_running:
            st.rerun()  # Only a run of the whole page sets or clears the timer.
        with st.container():
            _status(name, followed)
        draw(followed)

    panel()


def _status(name: str, shown: Job) -> None:
    if isinstance(shown.error, PrivNetError):
        st.error(on_screen(shown.error), icon=":material/error:")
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
