"""The sidebar's link to Load, and the wording of the readers' messages on a page."""

import streamlit as st

from pages.shell.text import markdown_text
from pages.state import session
from pages.state.loaded_files import current
from pages.state.remedies import for_page
from privnet_tools.figures import counted


def load_link() -> None:
    """For the sidebar: the way to Load, with anything that waits to be checked there."""
    loaded = current()
    if loaded is None:
        if session.uploads_allowed():
            st.page_link("pages/load.py", label="Load your own", icon=":material/upload:")
        return
    if loaded.error:
        st.error("Your files could not be read.")
    elif loaded.waiting:
        st.warning("Your new files are not in use yet.")
    elif doubts := loaded.report.doubts:
        st.warning(f"Loaded, with {counted(len(doubts), 'doubt')} to check.")
    st.page_link("pages/load.py", label="See how it was read", icon=":material/table_view:")


def on_screen(message: object) -> str:
    """A reader's message as inert Markdown, with its remedies named as controls."""
    return markdown_text(for_page(message))
