"""The draw itself: its conditions, and keeping its result."""

from functools import partial

import streamlit as st

from pages.shell.page import link_to
from pages.shell.tab_note import uncounted_draws_warning
from pages.shell.text import markdown_text
from pages.shell.widgets import value_widget
from pages.state import controls, results, visits
from pages.state.choices import Control
from pages.state.loaded_files import current
from pages.state.remedies import for_page
from pages.state.workspace import workspace
from pages.views.release.decision_panel import OF_THIS_NETWORK
from pages.views.release.download_panel import downloads, earlier_release
from privnet_tools import Scenario, budget_text
from privnet_tools.figures import counted
from privnet_tools.publishing import (
    ACCEPTANCES,
    Guarantee,
    ReleasePlan,
    Subject,
    draw_release,
    total_pair_budget,
)

TICKS: Control[frozenset[int]] = Control("release_ticks", frozenset(), **OF_THIS_NETWORK)


def draw_panel(plan: ReleasePlan, scenario: Scenario, is_asked: bool) -> list[Guarantee]:
    """Returns the session's draws about these people, but for the one that this plan has given."""
    st.subheader("Draw", anchor=False)
    # Reading the session state can end a run, which after the draw would lose it. So read it now.
    draws, source = workspace().draws, controls.SOURCE.value
    subject = Subject.of(results.original(scenario.apart()))
    key = (
        results.original(scenario).digest,
        plan.preferences.tobytes(),
        plan.pseudonyms,
        *plan.network.layers,
    )
    if source != "upload":
        link_to("load", "This network is for practice. Load your own")
    elif (latest := current()) and latest.error:
        st.warning("Your latest files or choices did not load, so this is the network from before.")
    accepted = _accepted(plan, subject)
    is_ready = accepted == {condition.name for condition in plan.unmet}
    if is_asked and is_ready:
        bar = st.empty()  # The page's own bar has scrolled out of sight.

        def progress(share: float, step: str) -> None:
            bar.progress(share, step)

        drawn = draw_release(plan, accepted, progress)
        draws.ledger.append((source, subject, plan.guarantee))
        draws.latest, draws.plan_key = drawn, key
        bar.empty()
        controls.DISTRIBUTION.set(scenario.distribution)
        visits.note_draw(plan.guarantee.in_brief())  # This comes last, since it reruns the page.
    spent = draws.spent_on(source, subject)
    if draws.latest is None or draws.plan_key != key:
        _draw_button(plan, spent, is_ready)
        earlier_release()
        return spent
    st.success(
        "Drawn. Save the release now: it lasts through a reload, but not once the tab is closed."
    )
    downloads(draws.latest)
    with st.expander("Draw another"):
        _draw_button(plan, spent, is_ready)
    return spent[:-1]


def _accepted(plan: ReleasePlan, subject: Subject) -> set[str]:
    """Show each unmet condition with its tick. Returns the names of those that are ticked."""
    ticked = set()
    for name, label in ACCEPTANCES.items():
        if unmet := tuple(for_page(one) for one in plan.unmet if one.name == name):
            st.warning("\n\n".join(map(markdown_text, unmet)), icon=":material/block:")
            tick = hash((unmet, subject))  # It holds for these very words about these people.
            is_ticked = tick in TICKS.value
            value_widget(
                st.checkbox, label, partial(_keep, tick), name=f"accept {name}", value=is_ticked
            )
            if is_ticked:
                ticked.add(name)
    return ticked


def _keep(tick: int, is_ticked: bool) -> None:
    TICKS.set(TICKS.value | {tick} if is_ticked else TICKS.value - {tick})


def _draw_button(plan: ReleasePlan, spent: list[Guarantee], is_ready: bool) -> None:
    draws = workspace().draws
    uncounted_draws_warning()
    if spent:
        st.warning(
            f"Budgets add up. You have drawn {counted(len(spent), 'release')} with these people's "
            f"names or links, for a pair budget of {_total(spent)}. For anyone who sees them all, "
            f"another takes that to {_total([*spent, plan.guarantee])}."
        )
    if draws.latest is not None:
        st.markdown("**A new draw replaces the earlier release and any key.** Save those first.")
    st.button(
        "Draw another release" if spent else "Draw the release",
        type="secondary" if spent else "primary",
        disabled=not is_ready,
        key=f"draw {len(draws.ledger)}",
        on_click=draws.request,
        args=(len(draws.ledger),),
    )


def _total(guarantees: list[Guarantee]) -> str:
    total = f"**{budget_text(total_pair_budget(guarantees))}**"
    if any(guarantee.exact_pairs for guarantee in guarantees):
        total += ", apart from pairs published exactly"
    return total
