"""The upload box, the files in use, and the ways to change them."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.shell.file_box import file_box
from pages.shell.text import markdown_text
from pages.state.loaded_files import LoadedFiles, take_files, use_files
from pages.state.visits import forget
from pages.state.workspace import workspace
from privnet_tools.figures import shortened
from privnet_tools.formats import Source

_MOST_FILES = 8  # A longer list scrolls.


def files_held(loaded: LoadedFiles | None) -> None:
    """The box, and beside it a button that removes each file."""
    files, held = loaded.files if loaded else (), workspace()
    box, listed = st.columns([2, 3], vertical_alignment="bottom")
    with box:
        label = "Add or replace files" if files else "Drop all the files of one network"
        file_box(label, key=f"load_files {held.n_loads}", on_change=take_files)
    height: Any = 120 if len(files) > _MOST_FILES else "content"
    with listed.container(horizontal=True, vertical_alignment="center", height=height):
        for position, file in enumerate(files):
            st.button(
                _named([file]),
                key=f"remove {held.n_loads} {position}",
                on_click=use_files,
                args=([other for other in files if other != file],),
                icon=":material/close:",
                help="This file is in use. Click to remove it.",
            )
        # Streamlit keeps a copy of every upload, and a drawn release outlasts its files.
        if held.n_loads or held.upload or held.draws.latest:
            st.button(
                "Forget these files" if files else "Forget all that came from my files",
                on_click=forget,
                type="tertiary",
                icon=":material/delete:",
            )
            if held.draws.latest:
                st.caption("That also drops the release drawn here, and its key.", width="content")
        else:
            st.caption("Files stay in this session's memory, and never reach the server's disk.")


def replace_or_add(loaded: LoadedFiles) -> None:
    """The question to ask when ties are dropped while others are held."""
    dropped = loaded.waiting
    new = [file for file in dropped if file not in loaded.files]
    names = {file.name for file in new}
    old = [file for file in loaded.files if file.name in names] or loaded.tie_files
    others = [file for file in loaded.files if file not in old and file not in dropped]
    answers = {"Replace": ([*dropped], f"Read only {_named(dropped)}.")}
    if old and others:
        answers[f"Replace only {_named(old)}"] = ([*others, *dropped], f"Keep {_named(others)}.")
    answers["Add"] = ([*loaded.files, *new], "Read them all as one network of the same people.")
    answers["Cancel"] = ([*loaded.files], f"Leave out {_named(new)}.")

    def answer(files: list[Source]) -> None:
        loaded.waiting = ()
        use_files(files)

    with st.container(border=True):
        st.subheader("Replace or add?", anchor=False)
        st.markdown(f"You dropped **{_named(new)}**, and already have **{_named(loaded.files)}**.")
        for label, (files, meaning) in answers.items():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.button(label, on_click=answer, args=(files,), width=260)
                st.caption(meaning)


def _named(files: Sequence[Source]) -> str:
    more = f" and {len(files) - 1} more" if len(files) > 1 else ""
    return markdown_text(shortened(files[0].name, 40)) + more
