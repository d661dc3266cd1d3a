import streamlit as st

from pages.shell.page import page
from pages.shell.sidebar import what_if_sidebar
from pages.shell.widgets import choose_view
from pages.state.choices import Option
from pages.views.experiments.examples import example_view
from pages.views.experiments.friendfeed import friendfeed_view
from pages.views.experiments.theory import theory_view
from privnet_tools.studies.paper import EXAMPLES

PART = Option(
    "part", ["Example 1", "Example 2", "Example 3", "FriendFeed", "Theory"], page="experiments"
)


with page("Experiments", "Do the paper's results hold?"):
    view = choose_view(PART)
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
