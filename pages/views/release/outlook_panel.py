"""What a recipient could still find, and the brief that explains it all to an ethics board."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.shell import background
from pages.shell.downloads import download
from pages.shell.frame import link_to
from pages.state import controls, results
from pages.views.release.draw_panel import earlier_draws
from pages.views.release.plan import Plan
from pages.views.release.preference_panel import note_change
from privnet_core.support import Progress, is_live
from privnet_tools.publishing import way_name, ways_to_compare
from privnet_tools.reports import Proposal, brief_html, outlook_sentence, stated_text
from privnet_tools.risk import expected_giveaway, share_text
from privnet_tools.studies import Outlook, Recipient, better_way, run_study

_BRIEF = "privnet brief"


def outlook_panel(plan: Plan, n_sought: int | None) -> None:
    """Call it last, since it simulates."""
    network, earlier = plan.network, earlier_draws(plan)
    proposal = Proposal(network, plan.way, plan.preferences, plan.pseudonyms, earlier, n_sought)
    sentence, advice = st.empty(), st.container()
    st.caption(
        "These simulations publish nothing, but use the true edges: keep their figures private. "
        "A budget or a merge tuned on them is outside the budget."
    )
    link_to("tradeoffs", "Weigh other budgets, and merging, on the frontier")
    _brief(proposal, (plan.key, n_sought, len(earlier)))

    def simulate(progress: Progress) -> list[Outlook]:
        run = partial(run_study, workers=1, progress=progress)
        return [proposal.outlook(Recipient(told_k=told), run) for told in (True, False)]

    if not is_live(network.n_nodes, network.n_layers):
        sentence.markdown("This network is too large to simulate on every change. See the brief.")
        return
    sentence.markdown("Simulating…")
    key = network, plan.way, n_sought, *(f.tobytes() for f in plan.protection.preferences.values())
    told, untold = results.step("outlook", key, simulate)
    sentence.markdown(outlook_sentence(proposal, told, untold))
    way, words = results.step("better way", key, partial(_advice, plan, told, n_sought))
    if words:
        advice.info(words)
        advice.button("Publish it that way", on_click=_take, args=(way,))


def _advice(plan: Plan, told: Outlook, n_sought: int | None, progress: Progress) -> tuple[int, str]:
    """A way to publish that is clearly more accurate, and its price in words; or no words."""
    network, budget = plan.network, plan.guarantee.across_layers
    plans = {way: replace(plan, way=way) for way in ways_to_compare(network.n_layers)}
    # Splitting merged layers under the same preferences would only buy accuracy with privacy.
    rivals = {
        way: one.preferences
        for way, one in plans.items()
        if way != plan.way and (way or one.guarantee.across_layers <= budget)
    }
    run = partial(run_study, workers=1, progress=progress)
    if not (found := better_way(network, rivals, told, run, n_sought)):
        return plan.way, ""
    way, outlook = found
    new, old = (stated_text(one.guarantee.worst_pair) for one in (plans[way], plan))
    terms = "the same pair budget" if new == old else f"a pair budget of up to {new}, not {old}"
    real = expected_giveaway(plans[way].published(), rivals[way]).real_share
    return way, (
        f"**{way_name(way)}** would bring {told.error:.0%} to **{outlook.error:.0%}**, at {terms}; "
        f"{share_text(real)} of published links would then be real."
    )


def _take(way: int) -> None:
    controls.apply(merge_at_least=way)
    note_change()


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
        download("Download the brief", job.value, "brief.html", type="primary")
    else:
        background.follow(_BRIEF, lambda _: st.caption("Measuring the frontier for the brief."))
