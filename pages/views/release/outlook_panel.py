"""What a recipient could still find, and the brief that explains it all to an ethics board."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.shell import background
from pages.shell.buttons import clicked
from pages.shell.downloads import download
from pages.shell.page import link_to
from pages.state import controls, results
from privnet_tools import Scenario
from privnet_tools.figures import Proposal, advice, brief_html, outlook_sentence
from privnet_tools.publishing import Guarantee, ReleasePlan
from privnet_tools.studies import Runner, run_study
from privnet_tools.support import is_live

_BRIEF = "privnet brief"


def outlook_panel(plan: ReleasePlan, scenario: Scenario, earlier: list[Guarantee]) -> None:
    """Call it last, since it simulates."""
    st.subheader("What can a recipient find?", anchor=False)
    network = results.original(scenario.apart())
    fixed = scenario.changed(network=network)  # Or each draw would simulate another network.
    sentence, offer = st.empty(), st.container()
    st.caption(
        "These simulations publish nothing, but use the true links: keep their figures private. "
        "A choice that you tune on them can reveal something that no budget covers."
    )
    link_to("tradeoffs", "Weigh other budgets, and other analyses, on Trade-offs")
    proposal = Proposal(network, scenario.merge_at_least, plan, earlier, scenario.n_sought)
    _brief(proposal, (scenario, plan.pseudonyms, plan.layers, len(earlier)))
    if not is_live(*scenario.apart().size):
        sentence.markdown("This network is too large to simulate on every change. See the brief.")
        return

    def simulated(kind: str, work: Callable[[Runner], Any]) -> Any:
        """Under the scenario alone, so that visitors of one public scenario share the work."""
        return results.step(
            kind, scenario, lambda bar: work(partial(run_study, workers=1, progress=bar))
        )

    sentence.markdown("Simulating…")
    words, told = simulated("outlook", partial(outlook_sentence, fixed))
    sentence.markdown(words)
    words, way = simulated("advice", partial(advice, fixed, told))
    if words:
        offer.info(words)
        take = partial(controls.apply, merge_at_least=way, distribution=scenario.distribution)
        offer.button("Choose that way", on_click=take)


def _brief(proposal: Proposal, subject: tuple) -> None:
    if not (job := background.job(_BRIEF)) or job.subject != subject:
        background.discard(_BRIEF)
        if clicked(
            "Make a brief",
            help="One page for an ethics board. It draws no release and spends no budget.",
        ):
            background.start(_BRIEF, subject, partial(brief_html, proposal))
            st.rerun()
    elif job.finished:
        download("Brief (HTML)", job.value, "brief.html")
    else:
        background.follow(_BRIEF, lambda _: None)
