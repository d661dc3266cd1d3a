"""The box that loads a network's files, and the sidebar's link to it."""

import streamlit as st

from pages.shell.file_box import file_box
from pages.shell.text import markdown_text
from pages.state import session
from pages.state.loaded_files import box_number, current, take_files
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
        kept = " The earlier network is still in use." if session.upload() else ""
        st.error(f"Your files could not be read.{kept}")
    elif doubts := loaded.report.doubts:
        st.warning(f"Loaded, with {counted(len(doubts), 'guess', 'guesses')} to check.")
    st.page_link("pages/load.py", label="See how it was read", icon=":material/table_view:")


def uploader(label: str) -> None:
    """A box that loads whatever is dropped in it."""
    is_holding = file_box(label, key=f"load_files {box_number()}", on_change=take_files)
    if not is_holding and (loaded := current()):
        loaded.in_box = ()  # a page change or a reload emptied the box, and the files stay


def on_screen(message: object) -> str:
    """A reader's message as inert Markdown, with its remedies named as controls."""
    return markdown_text(for_page(message))
