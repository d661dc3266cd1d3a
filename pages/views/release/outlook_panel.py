"""What a recipient could still find, and the brief that explains it all to an ethics board."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.shell import background
from pages.shell.downloads import download
from pages.shell.frame import link_to
from pages.state import controls, results
from privnet_core.support import is_live
from privnet_tools import Scenario
from privnet_tools.figures import Proposal, advice, brief_html, outlook_sentence
from privnet_tools.publishing import Guarantee, ReleasePlan
from privnet_tools.studies import Recipient, Runner, run_study

_BRIEF = "privnet brief"


def outlook_panel(plan: ReleasePlan, scenario: Scenario, earlier: list[Guarantee]) -> None:
    """Call it last, since it simulates."""
    st.subheader("What can a recipient find?", anchor=False)
    network, way = results.original(scenario.apart()), scenario.merge_at_least
    n_sought = scenario.n_sought
    proposal = Proposal(network, way, plan.preferences, plan.pseudonyms, earlier, n_sought)
    sentence, offer = st.empty(), st.container()
    st.caption(
        "These simulations publish nothing, but use the true links: keep their figures private. "
        "A budget or a merge tuned on them is outside the budget."
    )
    link_to("tradeoffs", "Weigh other budgets, and merging, on the frontier")
    _brief(proposal, (scenario, plan.pseudonyms, plan.layers, len(earlier)))

    if not is_live(network.n_nodes, network.n_layers):
        sentence.markdown("This network is too large to simulate on every change. See the brief.")
        return
    sentence.markdown("Simulating…")
    ways = scenario.apart(), scenario.changed(merge_at_least=1)
    preferences = {one.size[1]: one.build_preferences(one.without_edges()) for one in ways}
    key = network, scenario

    def simulated(kind: str, work: Callable[[Runner], Any]) -> Any:
        return results.step(
            kind, key, lambda bar: work(partial(run_study, workers=1, progress=bar))
        )

    told = simulated("told K", partial(proposal.outlook, Recipient()))
    untold = simulated("not told K", partial(proposal.outlook, Recipient(told_k=False)))
    sentence.markdown(outlook_sentence(proposal, told, untold))
    way, words = simulated("advice", partial(advice, proposal, preferences, told))
    if words:
        offer.info(words)
        offer.button(
            "Publish it that way",
            on_click=partial(
                controls.apply, merge_at_least=way, distribution=scenario.distribution
            ),
        )


def _brief(proposal: Proposal, subject: tuple) -> None:
    if not (job := background.job(_BRIEF)) or job.subject != subject:
        background.discard(_BRIEF)
        seen = background.job("privnet frontier")
        is_reusable = seen and seen.finished and seen.subject.frontier.matches(proposal.frontier)
        work = partial(brief_html, proposal, table=seen.value if seen and is_reusable else None)
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Brief"):
                background.start(_BRIEF, subject, work)
                st.rerun()
            st.caption("One page for an ethics board. It draws no release and spends no budget.")
    elif job.finished:
        download("Brief (HTML)", job.value, "brief.html")
    else:
        background.follow(_BRIEF, lambda _: st.caption("Measuring the frontier for the brief."))
