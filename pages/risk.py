import streamlit as st

from pages.shell.frame import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.shell.widgets import choose_view
from pages.state.choices import Option, Switch
from pages.views.risk.audit import audit_panel
from pages.views.risk.guarantee import guarantee_view
from pages.views.risk.leak import leak_view
from pages.views.risk.observer import observer_view
from pages.views.risk.pair import choose_pair

VIEWS = {"Guarantee": guarantee_view, "Observer": observer_view, "Preferences": leak_view}
VIEW = Option("risk_view", [*VIEWS, "Check"], page="risk")
AUDIT = Switch("risk_audit", False, page="risk")

with page("Risk", "What can someone still learn?"):
    if VIEW.value == "Check":  # released links name the audit so
        AUDIT.set(True)
    chosen = sidebar()
    if chosen.size[0] < 2:
        st.info("This network has one person, so it has no edge to protect. Choose another.")
        st.stop()
    await_go_ahead(chosen.size, chosen)
    view = choose_view(VIEW, options=list(VIEWS))
    pair = choose_pair(chosen)
    with st.container():
        VIEWS[view](chosen, pair)
    with st.expander("Audit: does the flipping keep its word?", expanded=AUDIT.value):
        audit_panel(chosen, pair)
