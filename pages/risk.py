import streamlit as st

from pages.shell.frame import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.shell.widgets import choose_view
from pages.state.choices import Option
from pages.views.risk.checks import leak_view, mechanism_view
from pages.views.risk.guarantee import guarantee_view
from pages.views.risk.observer import observer_view

VIEWS = {
    "Guarantee": guarantee_view,
    "Observer": observer_view,
    "Preferences": leak_view,
    "Check": mechanism_view,
}
VIEW = Option("risk_view", list(VIEWS), page="risk")

with page("Risk", "What can someone still learn?"):
    chosen = sidebar()
    if chosen.size[0] < 2:
        st.info("This network has one person, so it has no edge to protect. Choose another.")
        st.stop()
    await_go_ahead(chosen.size, chosen)
    view = choose_view(VIEW)
    VIEWS[view](chosen)
