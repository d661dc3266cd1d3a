"""The draw itself: what must be said before it, and keeping its result."""

from dataclasses import replace
from decimal import Decimal

import streamlit as st

from pages.parts.frame import progress_bar
from pages.parts.release.handing_over import downloads
from pages.parts.release.plan import Plan, draws
from pages.parts.text import counted, markdown_text
from privnet_core.release import release
from privnet_core.release.guarantee import leak_notice
from privnet_core.release.ledger import Spending, Subject, spent_on
from privnet_core.release.rounding import budget_text, stated_sum


def draw_if_asked(plan: Plan | None) -> None:
    """Call it on every run, so that a click never waits for some later plan."""
    kept = draws()  # held from the start: touching session state can end a run, and lose the draw
    asked_after, kept.asked_after = kept.asked_after, None
    if plan is None or asked_after != len(kept.ledger):  # so a double click draws once
        return
    with progress_bar() as progress:
        drawn = release(
            replace(plan.network, node_list_leaks=()),  # the page shows that warning itself
            plan.preferences,
            allow_exact=st.session_state.get(_consent_key(plan), False),
            pseudonyms=plan.pseudonyms,
            progress=progress,
        )
        kept.ledger.append(Spending(Subject.of(plan.network), plan.guarantee.worst))
        kept.latest, kept.plan_key = drawn, plan.key


def draw_panel(plan: Plan) -> None:
    if notice := leak_notice(plan.network):
        st.warning(markdown_text(notice), icon=":material/visibility:")
    count, spent = spent_on(Subject.of(plan.network), draws().ledger)
    if (drawn := draws().of(plan)) is None:
        _draw_controls(plan, count, spent)
        return
    st.success(
        "Drawn. Every download gives the same bytes. The release lives in this session only: "
        "save it before you close or reload the tab."
    )
    downloads(drawn)
    st.caption(
        f"This session has drawn {counted(count, 'release')} about these people: "
        f"a total budget (ε) of at most {budget_text(spent)} for each edge."
    )
    with st.expander("Draw another"):
        _draw_controls(plan, count, spent)


def earlier_release(plan: Plan | None) -> None:
    """Keep a release within reach after the data or choices change: a new draw costs budget."""
    latest = draws().latest
    if latest is None or draws().of(plan) is not None:
        return
    network = latest.flipped.network
    with st.expander("Your earlier release, drawn from other data or choices"):
        st.caption(
            f"{counted(network.n_nodes, 'person', 'people')}, {counted(network.n_layers, 'layer')},"
            f" largest budget (ε) {budget_text(latest.guarantee.worst)}. "
            "Nothing above describes it, and the next draw replaces it."
        )
        downloads(latest, "earlier release")


def _draw_controls(plan: Plan, count: int, spent: Decimal) -> None:
    if count:
        total = stated_sum([spent, plan.guarantee.worst])
        st.warning(
            f"Budgets add up. This session has drawn {counted(count, 'release')} of this data, or "
            f"of data with the same people, at a total budget (ε) of {budget_text(spent)} an edge. "
            f"Another takes that total to **{budget_text(total)}** for anyone who sees them all.",
            icon=":material/warning:",
        )
    consents = True
    if plan.guarantee.exact_pairs:
        st.warning(markdown_text(plan.guarantee.exact_notice()), icon=":material/lock_open:")
        consents = st.checkbox("Publish those pairs exactly", key=_consent_key(plan))
    st.button(
        "Draw another release" if count else "Draw the release",
        type="secondary" if count else "primary",
        disabled=not consents,
        key=f"draw {len(draws().ledger)}",
        on_click=setattr,
        args=(draws(), "asked_after", len(draws().ledger)),
    )
    st.caption("The flips come from the operating system's secure generator. There is no seed.")


def _consent_key(plan: Plan) -> str:
    """A tick holds for one draw of one plan."""
    return f"exact {hash(plan.key)} {len(draws().ledger)}"
