import streamlit as st

from pages.shell.page import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.shell.widgets import choose_view
from pages.state.choices import Option
from pages.views.risk.audit import audit_panel
from pages.views.risk.guarantee import guarantee_view
from pages.views.risk.leak import leak_view
from pages.views.risk.observer import observer_view
from pages.views.risk.pair import choose_pair

VIEWS = {"Guarantee": guarantee_view, "Observer": observer_view, "Preferences": leak_view}
VIEW = Option("risk_view", VIEWS.keys(), page="risk")

with page("Risk", "What can someone still learn?"):
    is_guarantee = VIEW.value == "Guarantee"
    chosen = sidebar(hide=("draw", "communities") if is_guarantee else ())
    if chosen.size[0] < 2:
        st.info("This network has one person, so it has no link to protect. Choose another.")
        st.stop()
    await_go_ahead(chosen.size, chosen)
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        view = choose_view(VIEW)
        pair = choose_pair(chosen, with_other=is_guarantee)
    with st.container():
        sentence = VIEWS[view](chosen, pair)
    answer.markdown(sentence)
    if is_guarantee:
        with st.expander("Audit: does the flipping keep its word?"):
            audit_panel(pair)
