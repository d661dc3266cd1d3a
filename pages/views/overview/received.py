"""The Overview of an opened release, which has no original and so no error."""

import streamlit as st

from pages.shell.histogram import fixed_histogram
from pages.shell.page import communities_link
from pages.shell.sidebar import needs_original
from privnet_tools import Received
from privnet_tools.figures import budget_sentence, counted


def release_summary(received: Received) -> None:
    n_people, n_layers = received.size
    size = f"{counted(n_people, 'person', 'people')} in {counted(n_layers, 'layer')}"
    st.markdown(f"**This release has {size}.** {budget_sentence(received.flipped)}")
    with st.container(width=480):
        st.caption("How many people chose each preference")
        fixed_histogram(received.flipped.preferences)
    needs_original("Measuring the error")
    communities_link()
