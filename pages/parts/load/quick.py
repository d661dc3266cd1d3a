"""The sidebar's upload box: load without leaving the page."""

import streamlit as st

from pages.parts import session
from pages.parts.load.attempt import current, on_screen, uploader
from pages.parts.text import counted


def upload_box() -> None:
    """Call it inside the sidebar, before the choice of network."""
    uploader("Your own network", "sidebar", help="Edge lists, .mpx, GraphML, a release and more.")
    attempt = current()
    if attempt is None:
        return
    if attempt.error:
        kept = " The earlier network is still in use." if session.upload() else ""
        st.error(on_screen(f"{attempt.error}{kept}"))
    elif doubts := attempt.report.doubts:
        st.warning(f"Loaded, with {counted(len(doubts), 'guess', 'guesses')} to check.")
    st.page_link("pages/load.py", label="See how it was read", icon=":material/table_view:")
