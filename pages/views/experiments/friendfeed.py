"""The paper's real-data study, on whatever network is loaded."""

import streamlit as st

from pages.shell import background
from pages.shell.figures import show_chart, show_table
from pages.shell.pictures import show_singular_values
from pages.shell.widgets import widget
from pages.state import results, session
from pages.state.choices import Number, Option
from pages.state.jobs import STUDY_CAP
from pages.views.experiments.charts import friendfeed_chart
from privnet_core import Network
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Scenario
from privnet_tools.figures import counted
from privnet_tools.studies import fits_browser
from privnet_tools.studies.paper import PAPER_REPLICATIONS, friendfeed

_STAND_IN = Scenario(n_nodes=300, n_layers=3, n_communities=2, sparsity=0.5)

NETWORK: Option[str] = Option(
    "friendfeed_network", ("upload", "simulated"), None, page="experiments"
)
N_SOUGHT = Number("friendfeed_k", 0, 0, MAX_COMMUNITIES, 1, page="experiments")
DRAWS = Number("friendfeed_draws", 10, 2, PAPER_REPLICATIONS, 1, page="experiments")


def friendfeed_view() -> None:
    st.markdown(
        "PrivNet cannot ship the paper's FriendFeed data, so it runs that study on your copy, or "
        "on any other network."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        network = _chosen_network()
        n_sought = widget(
            st.selectbox,
            N_SOUGHT,
            "Communities (K)",
            options=range(MAX_COMMUNITIES + 1),
            format_func=lambda count: str(count or "As suggested"),
            help="The paper reads 2 off its elbow by eye.",
            width=170,
        )
        replications = widget(st.number_input, DRAWS, "Draws", help="The paper has 100.", width=140)
        st.page_link("pages/load.py", label="Load your copy", icon=":material/upload:")
    protocol = results.step(
        "friendfeed",
        (network, n_sought),
        lambda progress: friendfeed.prepare(network, n_sought or None, progress),
    )
    if fits_browser(study := protocol.study(replications)):
        background.follow_unasked("friendfeed", study, _draw)
    else:
        background.discard("friendfeed")
        st.info(f"{STUDY_CAP} Ask for fewer draws, or run it in a shell:")
        flags = f"-k {protocol.n_communities} --replications {replications} -o table.csv"
        st.code(f"privnet reproduce friendfeed YOUR_FILE {flags}", "bash", wrap_lines=True)
    st.caption(protocol.caveat)
    with st.expander(f"The elbow, and why K is {protocol.n_communities}"):
        st.markdown(f"{protocol.suggestion} The curve is of the true links, so it is not private.")
        show_singular_values(protocol.elbow.singular_values, height=300)


def _chosen_network() -> Network:
    upload = session.upload()
    own = upload.data if upload and isinstance(upload.data, Network) else None
    names = {"upload": f"Yours: {upload.name}"} if upload and own else {}
    names["simulated"] = "A small simulated one"
    source = widget(
        st.selectbox, NETWORK, "Network", options=names, format_func=names.__getitem__, width=240
    )
    return own if own and source == "upload" else _STAND_IN.build_network()


def _draw(job: background.Job) -> None:
    show_chart(
        friendfeed_chart(job.table()),
        "Private people choose 0.02, and the rest 0.98. As in the paper, the truth is what "
        "Algorithm 1 finds without flipping, which favours Algorithm 1. Bands are 95% intervals.",
        key="friendfeed",
    )
    if job.results and job.results.n_done and not job.running:
        with st.expander(f"Beside Table 1, from {counted(job.results.n_done, 'draw')}"):
            show_table(friendfeed.beside_paper(job.table()), "Table (CSV)", "protocol.csv")
