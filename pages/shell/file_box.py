"""The one way for a file to reach the server."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from pages.state import session, visits
from privnet_tools.formats import Source


def file_box(
    label: str,
    *,
    key: str,
    on_change: Callable[[tuple[Source, ...]], None],
    multiple: bool = True,
) -> bool:
    """A box that passes on all it holds at each change. Returns whether it holds anything.

    Forget and a reload empty it, and a server that takes no uploads says so in its place.
    """
    if not session.uploads_allowed():
        st.caption("This server takes no files. To use your own, run PrivNet on your computer.")
        return False
    key = f"{key} {visits.current().name}"

    def pass_on() -> None:
        held = st.session_state[key]
        files = [file for file in (held if multiple else [held]) if isinstance(file, UploadedFile)]
        on_change(tuple(Source(file.name, file.getvalue()) for file in files))

    box: Any = st.file_uploader
    return bool(box(label, accept_multiple_files=multiple, key=key, on_change=pass_on))
