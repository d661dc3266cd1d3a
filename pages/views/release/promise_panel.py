"""What a release promises, before the draw."""

import streamlit as st

from pages.charts.text import budget_words, stated_text
from pages.shell.promise import promise
from pages.views.release.plan import Plan
from privnet_core import typical_epsilon
from privnet_core.support import MAX_FILE_BYTES
from privnet_tools.publishing import archive_size, pseudonyms_for


def promise_panel(plan: Plan) -> None:
    guarantee = plan.guarantee
    nodes = pseudonyms_for(plan.network.n_nodes) if plan.pseudonyms else plan.network.nodes
    size = archive_size(nodes, plan.layers, plan.preferences, plan.is_merged)
    with st.container(horizontal=True, gap="medium"):
        st.metric("Largest edge budget (ε)", stated_text(guarantee.worst), width="content")
        st.metric("Largest pair budget (ε)", stated_text(guarantee.worst_pair), width="content")
        size_text = f"{size / 1e3:,.1f} kB" if size < 1e6 else f"{size / 1e6:,.1f} MB"
        st.metric("File size", size_text, width="content")
    promise(guarantee)
    if size > MAX_FILE_BYTES:
        st.caption("The file is too large for the Load page. Recipients can use `privnet detect`.")
    if guarantee.smallest != guarantee.worst:
        typical = budget_words(typical_epsilon(plan.preferences), guarantee.n_layers)
        st.caption(f"Budgets differ between pairs. The median pair: {typical}.")
