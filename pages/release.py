import streamlit as st

from pages.parts import results
from pages.parts.frame import errors_shown, page
from pages.parts.release.choosing import choose_plan
from pages.parts.release.drawing import draw_if_asked, draw_panel, earlier_release
from pages.parts.release.expecting import expectations, promise
from pages.parts.release.handing_over import received_release
from pages.parts.sidebar import Received, sidebar

with page("Release", "What do I publish, and what does it promise?"):
    scenario = sidebar()
    plan = None
    if isinstance(scenario, Received):
        received_release(scenario.flipped)
        earlier_release(plan)
        st.stop()

    if st.session_state["source"] != "upload":
        st.page_link("pages/load.py", label="This is a practice network. Load your own to publish")
    choices, outlook = st.columns([2, 3], gap="large")
    with choices, errors_shown():
        st.subheader("1. Choose the privacy", anchor=False)
        st.caption("The sidebar's privacy settings are for what-ifs. A release never uses them.")
        plan = choose_plan(results.original(scenario))
    with errors_shown():
        draw_if_asked(plan)
    outlook.subheader("2. What to expect", anchor=False)
    if plan is None:
        outlook.caption("The preview and the draw follow once everyone has a preference.")
    else:
        st.subheader("3. What it promises", anchor=False)
        promise(plan.guarantee)
        st.subheader("4. Draw and download", anchor=False)
        draw_panel(plan)
    earlier_release(plan)
    if plan is not None:
        with outlook, errors_shown():  # last, since it simulates
            expectations(plan, scenario)
