import streamlit as st

from pages.shell.frame import errors_shown, page
from pages.shell.sidebar import network_sidebar
from pages.shell.what_if_fold import refuses_release
from pages.state import controls, results
from pages.state.current_scenario import Received
from pages.views.release.download_panel import received_release
from pages.views.release.draw_panel import draw_panel, earlier_release
from pages.views.release.names_panel import names_panel, with_names
from pages.views.release.options_panel import choose_plan, compare_options
from pages.views.release.plan import draws
from pages.views.release.preference_panel import choose_protection
from pages.views.release.promise_panel import promise_panel

with page("Release", "What do I publish, and what does it promise?"):
    is_asked = draws().take_request()
    scenario = network_sidebar()
    if isinstance(scenario, Received):
        received_release(scenario.flipped)
        earlier_release(None)
        st.stop()
    if refuses_release():
        earlier_release(None)
        st.stop()

    if controls.SOURCE.value != "upload":
        practice = "This network is for practice. Load your own"
        st.page_link("pages/load.py", label=practice, icon=":material/upload:")
    question, outlook = st.columns([2, 3], gap="large")
    outlook.subheader("2. What would a recipient get?", anchor=False)
    protection = None
    with question, errors_shown():
        st.subheader("1. What must be protected?", anchor=False)
        protection = choose_protection(results.original(scenario.apart()))
    if protection is None:
        outlook.caption("The options and the draw follow once everyone has a preference.")
        earlier_release(None)
        st.stop()

    headline = outlook.container()
    with (choice := outlook.container(horizontal=True, vertical_alignment="bottom")):
        plan = with_names(choose_plan(protection))
    st.subheader("3. What it promises", anchor=False)
    promise_panel(plan)
    st.subheader("4. What will be published", anchor=False)
    names_panel(plan)
    st.subheader("5. Draw and download", anchor=False)
    draw_panel(plan, is_asked)
    earlier_release(plan)
    with headline, errors_shown():  # last, since it simulates
        compare_options(plan, scenario.n_sought, choice, outlook)
