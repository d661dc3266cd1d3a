import streamlit as st

from pages.parts.experiments.examples import example_view
from pages.parts.experiments.friendfeed import friendfeed_view
from pages.parts.experiments.theory import theory_view
from pages.parts.frame import choose_view, page
from pages.parts.sidebar import what_if_sidebar
from privnet_core.studies.paper import EXAMPLES

with page("Experiments", "Do the paper's results hold?"):
    view = choose_view(["Example 1", "Example 2", "Example 3", "FriendFeed", "Theory"], key="part")
    if view == "Theory":
        theory_view(what_if_sidebar())
    elif view == "FriendFeed":
        friendfeed_view()
    else:
        example_view(EXAMPLES[view.lower().replace(" ", "")])
    st.caption(
        "The paper is Zhen, Xu and Wang, “Consistent community detection in multi-layer networks "
        "with heterogeneous differential privacy” (arXiv 2406.14772)."
    )
