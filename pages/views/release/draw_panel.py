"""The draw itself: what must be said before it, and keeping its result."""

from dataclasses import replace

import streamlit as st

from pages.charts.text import counted, markdown_text
from pages.shell.frame import errors_shown, link_to
from pages.shell.tab_note import uncounted_draws_warning
from pages.state import controls, visits
from pages.state.loaded_files import reading_doubts
from pages.state.session import upload
from pages.views.release.download_panel import downloads
from pages.views.release.plan import Plan, draws
from privnet_tools import budget_text
from privnet_tools.publishing import (
    Guarantee,
    Spending,
    Subject,
    likely_leak,
    release,
    spent_on,
    total_budget,
    total_pair_budget,
)


def draw_panel(plan: Plan, is_asked: bool) -> None:
    if notice := likely_leak(plan.network):
        st.warning(markdown_text(notice), icon=":material/visibility:")
    with st.container(), errors_shown():
        if is_asked and _is_confirmed():
            _draw(plan)
    spent = spent_on(Subject.of(plan.network), draws().ledger)
    if (drawn := draws().of(plan)) is None:
        _draw_controls(plan, spent)
        return
    st.success(
        "Drawn. Every download gives the same bytes. Save the release now: it outlasts a reload "
        "or a break, but not Forget, closing the tab or a restart of the server."
    )
    downloads(drawn)
    st.caption(
        f"This session has drawn {counted(len(spent), 'release')} about these people: "
        f"a total budget (ε) of {_total(spent)}."
    )
    with st.expander("Draw another"):
        _draw_controls(plan, spent)


def earlier_release(plan: Plan | None) -> None:
    """Keep a release within reach after the data or choices change: a new draw costs budget."""
    latest = draws().latest
    if latest is None or draws().of(plan) is not None:
        return
    network = latest.flipped.network
    with st.expander("Your earlier release, drawn from other data or choices"):
        st.caption(
            f"{counted(network.n_nodes, 'person', 'people')}, {counted(network.n_layers, 'layer')},"
            f" at most {latest.guarantee.in_brief()}. "
            "Nothing above describes it."
        )
        downloads(latest, "earlier release")


def _draw_controls(plan: Plan, spent: list[Guarantee]) -> None:
    uncounted_draws_warning()
    if spent:
        st.warning(
            f"Budgets add up. This session has drawn {counted(len(spent), 'release')} of this "
            f"data, or of data with the same people, at a total budget (ε) of {_total(spent)}. For "
            f"anyone who sees them all, another takes that to {_total([*spent, plan.guarantee])}.",
            icon=":material/warning:",
        )
    if (latest := draws().latest) is not None:
        lost = "release and its key" if latest.key else "release"
        st.markdown(f"**A new draw replaces the earlier {lost}.** Download what you need first.")
    if doubts := _doubts():
        heading = (
            "**The files may have been misread,** and a draw would then spend privacy on nonsense."
        )
        st.warning("\n- ".join([heading, *map(markdown_text, doubts)]), icon=":material/help:")
        link_to("load", "See or change how they were read")
        st.checkbox(
            "I have checked: the files were read as I meant",
            key=_confirmation_key(),
            persist_state="session",
        )
    consents = True
    if plan.guarantee.exact_pairs:
        st.warning(markdown_text(plan.guarantee.exact_notice()), icon=":material/lock_open:")
        consents = st.checkbox("Publish those pairs exactly", key=_consent_key(plan))
    st.button(
        "Draw another release" if spent else "Draw the release",
        type="secondary" if spent else "primary",
        disabled=not (consents and _is_confirmed()),
        key=f"draw {len(draws().ledger)}",
        on_click=draws().request,
        args=(len(draws().ledger),),
    )
    st.caption("The flips come from the operating system's secure generator. There is no seed.")


def _draw(plan: Plan) -> None:
    kept = draws()  # held from the start: touching session state can end a run, and lose the draw
    bar = st.empty()  # here by the button: the page's own bar is by now out of sight

    def progress(share: float, step: str) -> None:
        bar.progress(share, step)

    drawn = release(
        replace(plan.option.applied_to(plan.network), node_list_leaks=()),  # warned of above
        plan.preferences,
        allow_exact=st.session_state.get(_consent_key(plan), False),
        pseudonyms=plan.pseudonyms,
        progress=progress,
    )
    kept.ledger.append(Spending(Subject.of(plan.network), plan.guarantee))
    kept.latest, kept.plan_key = drawn, plan.key
    visits.note_draw(plan.guarantee.in_brief())  # last, since it reruns the page


def _doubts() -> tuple[str, ...]:
    return reading_doubts() if controls.SOURCE.value == "upload" else ()


def _confirmation_key() -> str:
    """A tick holds for one reading: other doubts, or other files, ask again."""
    kept = upload()
    return f"reading confirmed {hash((_doubts(), kept and kept.data))}"


def _is_confirmed() -> bool:
    return not _doubts() or st.session_state.get(_confirmation_key(), False)


def _consent_key(plan: Plan) -> str:
    """A tick holds for one draw of one plan."""
    return f"exact {hash(plan.key)} {len(draws().ledger)}"


def _total(guarantees: list[Guarantee]) -> str:
    apart = ", apart from pairs published exactly" * any(g.exact_pairs for g in guarantees)
    edge, pair = budget_text(total_budget(guarantees)), budget_text(total_pair_budget(guarantees))
    return f"at most **{edge}** an edge and **{pair}** a pair{apart}"
