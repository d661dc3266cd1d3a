import streamlit as st

from pages.shell.frame import errors_shown, page
from pages.shell.sidebar import network_sidebar
from pages.shell.what_if_fold import refuses_release
from pages.state import controls, results
from pages.views.release.decision_panel import choose_plan, decision_panel
from pages.views.release.download_panel import received_release
from pages.views.release.draw_panel import draw_panel, earlier_release
from pages.views.release.names_panel import names_panel, with_names
from pages.views.release.outlook_panel import outlook_panel
from pages.views.release.plan import draws
from pages.views.release.preference_panel import choose_protection, note_change

with page("Release", "What do I publish, and what does it promise?"):
    if is_asked := draws().take_request():
        note_change()
    scenario = network_sidebar()
    if not scenario.has_original:
        received_release(scenario.flipped)
        earlier_release(None)
        st.stop()
    if refuses_release():
        earlier_release(None)
        st.stop()

    lead = st.container()
    question, outlook = st.columns(2, gap="large")
    protection = None
    with question, errors_shown():
        st.subheader("What must be protected?", anchor=False)
        protection = choose_protection(results.original(scenario))
    if protection is None:
        lead.caption("The figures and the draw follow once everyone has a preference.")
        earlier_release(None)
        st.stop()

    with question:
        plan = with_names(choose_plan(protection))
    with lead:
        decision_panel(plan)
    st.subheader("What will be published", anchor=False)
    names_panel(plan)
    st.subheader("Draw and download", anchor=False)
    if controls.SOURCE.value != "upload":
        practice = "This network is for practice. Load your own"
        st.page_link("pages/load.py", label=practice, icon=":material/upload:")
    draw_panel(plan, is_asked)
    earlier_release(plan)
    with outlook, errors_shown():
        st.subheader("What can a recipient still find?", anchor=False)
        outlook_panel(plan, scenario.n_sought)
