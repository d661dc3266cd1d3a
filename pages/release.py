import streamlit as st

from pages.shell.page import errors_shown, page
from pages.shell.sidebar import network_sidebar
from pages.shell.what_if_fold import refuses_release
from pages.state import results
from pages.state.workspace import workspace
from pages.views.release.decision_panel import choose_decision, summary_panel
from pages.views.release.download_panel import earlier_release, received_release
from pages.views.release.draw_panel import draw_panel
from pages.views.release.names_panel import choose_names, names_panel
from pages.views.release.outlook_panel import outlook_panel
from privnet_tools.publishing import preview_release

with page("Release", "What do I publish, and what does it promise?"):
    is_asked = workspace().draws.take_request()
    scenario = network_sidebar()
    if not scenario.has_original:
        received_release(scenario.flipped)
    if not scenario.has_original or refuses_release():
        earlier_release()
        st.stop()

    lead = st.container()
    choices, outlook = st.columns(2, gap="large")
    st.subheader("What will be published", anchor=False)
    listing, plan = st.container(), None
    with choices, errors_shown():
        scenario, ceiling = choose_decision(scenario)
        network = results.original(scenario)
        with listing:
            pseudonyms, names = choose_names(network)
        plan = preview_release(network, **ceiling, pseudonyms=pseudonyms, layer_names=names)
    if plan is None:
        lead.markdown("Nothing can be drawn until the error below is mended.")
        earlier_release()
        st.stop()

    with lead:
        summary_panel(plan, scenario)
    with listing:
        names_panel(plan)
    earlier = draw_panel(plan, scenario, is_asked)
    with outlook, errors_shown():
        outlook_panel(plan, scenario, earlier)
