import streamlit as st

from pages.shell.frame import page
from pages.shell.upload_box import uploader
from pages.state.loaded_files import current
from pages.views.load import outcome
from pages.views.load.mapping import file_panels
from pages.views.load.network_options import choices
from pages.views.load.welcome import welcome

with page("Load", "Was my file read as I meant it?"):
    uploader("Drop all the files of one network. They stay in this session's memory.")
    loaded = current()
    if loaded is None:
        welcome()
        st.stop()
    outcome.file_list(loaded)
    outcome.verdict(loaded)

    files_column, choices_column = st.columns([2, 1], gap="large")
    with files_column:
        if loaded.result is not None and not loaded.is_release:
            outcome.changes(loaded.report)
        if loaded.report.views:
            st.subheader("How it was read", anchor=False)
            file_panels(loaded)
        if loaded.result is not None:
            outcome.promise_or_downloads(loaded.result)
    with choices_column:
        if loaded.result is not None:
            outcome.layer_table(loaded.result)
        if not loaded.is_release:
            choices(loaded)
