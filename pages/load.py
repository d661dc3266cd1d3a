import streamlit as st

from pages.shell.page import page
from pages.state.loaded_files import current
from pages.views.load import outcome
from pages.views.load.files import files_held, replace_or_add
from pages.views.load.network_options import network_options
from pages.views.load.tables import tables
from pages.views.load.welcome import welcome

with page("Load", "Was my file read as I meant it?"):
    loaded = current()
    files_held(loaded)
    if loaded is None:
        welcome()
    elif loaded.waiting:
        replace_or_add(loaded)
    else:
        # What comes and goes has one container, so that the controls below it are not redrawn.
        with st.container():
            outcome.verdict(loaded)
        tables(loaded)
        left, right = st.columns(2, gap="large")
        with left:
            outcome.summary(loaded)
        if not loaded.is_release:
            with right:
                network_options(loaded)
            outcome.repetition(loaded)
