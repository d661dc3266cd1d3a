"""The note that a browser tab keeps of its visit, and what is said when the visit is lost."""

import streamlit as st

from pages.shell import scripts
from pages.shell.text import markdown_text
from pages.state import address, visits
from pages.state.streamlit_internals import CONNECTION_ATTRIBUTE
from privnet_tools.figures import counted, listed

_KEY = "tab_note"


def read_tab_note() -> None:
    """Call it before the address is read: a reload's earlier files and choices come back here."""
    visit = visits.begin_run()
    found = (st.session_state.get(_KEY) or {}).get("found")
    if not visit.has_read_note and isinstance(found, dict) and found.get("to") == visit.name:
        visits.resume(found.get("note"))
    is_file_missing = address.needs_a_file() and not visit.workspace.has_files
    if is_file_missing and not visit.has_read_note and st.context.url is not None:
        write_tab_note(is_waiting=True)
        st.caption("Looking for this tab's files…")
        st.stop()


def write_tab_note(*, is_waiting: bool = False) -> None:
    if st.context.url is None:  # There is no browser, as in tests.
        return
    visit = visits.current()
    scripts.tab_note(
        key=_KEY,
        data={
            "visit": visit.name,
            "note": visit.note(),
            "has_read": visit.has_read_note,
            "is_waiting": is_waiting,
            "connection": CONNECTION_ATTRIBUTE,
        },
        on_found_change=lambda: None,
        on_back_change=lambda: None,
    )


def loss_notice() -> None:
    visit = visits.current()
    if not visit.lost:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            f"**The server no longer has {listed(visit.lost)}.** "
            "It was restarted or needed the memory, this tab was away for over "
            f"{visits.AWAY_HOURS} hours, or a copy of it chose Forget. {_still_counts()}",
            icon=":material/history:",
        )
        st.button("Understood", on_click=setattr, args=(visit, "lost", ()))


def uncounted_draws_warning() -> None:
    """For above the Draw button, where the running total would look complete."""
    if visits.current().uncounted_draws:
        st.warning(_still_counts(), icon=":material/history:")


def _still_counts() -> str:
    if not (budgets := visits.current().uncounted_draws):
        return "No release had been drawn, so no budget was spent."
    return (
        f"**A draw that you already downloaded still counts.** This tab made "
        f"{counted(len(budgets), 'draw')} that the running total no longer holds "
        f"({markdown_text('; '.join(budgets))}). If you saved one, publish that file: another "
        "draw about the same people adds its budget to it."
    )
