"""The draw itself: what must be said before it, and keeping its result."""

import streamlit as st

from pages.shell.frame import errors_shown, link_to
from pages.shell.tab_note import uncounted_draws_warning
from pages.shell.text import markdown_text
from pages.state import controls, visits
from pages.state.loaded_files import current, files_in_use, reading_doubts
from pages.state.remedies import for_page
from pages.state.session import remember, upload
from pages.views.release.download_panel import downloads
from pages.views.release.plan import OWNER, Plan, draws
from privnet_core.support import PrivNetError
from privnet_tools import budget_text
from privnet_tools.figures import counted
from privnet_tools.publishing import (
    Guarantee,
    Spending,
    Subject,
    draw_release,
    likely_leak,
    perhaps_spent_on,
    spent_on,
    total_budget,
    total_pair_budget,
)


def draw_panel(plan: Plan, is_asked: bool) -> None:
    if notice := likely_leak(plan.network):
        st.warning(markdown_text(notice), icon=":material/visibility:")
    _warn_about_files()
    with st.container(), errors_shown():
        if is_asked and _is_confirmed() and _may_publish_names(plan):
            _draw(plan)
    spent = spent_on(_subject(plan), draws().ledger)
    if (drawn := draws().of(plan.key)) is None:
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


def earlier_draws(plan: Plan) -> list[Guarantee]:
    """The session's draws about these people, but for the one that this plan has given."""
    ledger = draws().ledger
    return spent_on(_subject(plan), ledger[:-1] if draws().of(plan.key) else ledger)


def earlier_release(plan: Plan | None) -> None:
    """Keep a release within reach after the data or choices change: a new draw costs budget."""
    latest = draws().latest
    if latest is None or draws().of(plan and plan.key) is not None:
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
    if _is_upload() and (perhaps := perhaps_spent_on(_subject(plan), draws().ledger)):
        st.caption(
            f"Not counted: {counted(len(perhaps), 'earlier release')} with the same ids but other "
            "ties. If those were these same people, another takes the total budget (ε) to "
            f"{_total([*spent, *perhaps, plan.guarantee])}."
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
    notice, error = _faults_in_names(plan)
    if error:
        st.error(markdown_text(error), icon=":material/error:")
    if notice:
        remedy = 'Change that under "Layer names" above, or merge the layers.'
        st.warning(markdown_text(f"{notice} {remedy}"), icon=":material/badge:")
        st.checkbox("These names give nobody away", key=_names_key(plan))
    consents = True
    if plan.guarantee.exact_pairs:
        st.warning(markdown_text(plan.guarantee.exact_notice()), icon=":material/lock_open:")
        consents = st.checkbox("Publish those pairs exactly", key=_consent_key(plan))
    st.button(
        "Draw another release" if spent else "Draw the release",
        type="secondary" if spent else "primary",
        disabled=not (consents and _is_confirmed() and _may_publish_names(plan)),
        key=f"draw {len(draws().ledger)}",
        on_click=draws().request,
        args=(len(draws().ledger),),
    )
    st.caption("The flips come from the operating system's secure generator. There is no seed.")


def _draw(plan: Plan) -> None:
    # Reading the session state can end a run, which after the draw would lose it. So read it now.
    kept = draws()
    bar = st.empty()  # beside the button, since the page's own bar has scrolled out of sight

    def progress(share: float, step: str) -> None:
        bar.progress(share, step)

    subject, is_practice = _subject(plan), not _is_upload()
    drawn = draw_release(
        plan.preview(),
        allow_exact=st.session_state.get(_consent_key(plan), False),
        keep_layer_names=st.session_state.get(_names_key(plan), False),
        progress=progress,
    )
    kept.ledger.append(Spending(subject, plan.guarantee, is_practice))
    kept.latest, kept.plan_key = drawn, plan.key
    visits.note_draw(plan.guarantee.in_brief())  # last, since it reruns the page


def _is_upload() -> bool:
    return controls.SOURCE.value == "upload"


def _subject(plan: Plan) -> Subject:
    return remember("release subject", plan.network.digest, lambda: Subject.of(plan.network))


def _warn_about_files() -> None:
    if not _is_upload() or (files := files_in_use()) is None:
        return
    if (latest := current()) is not None and latest.error:
        st.warning(
            "Your latest files or choices did not load. This would publish "
            f"**{markdown_text(files.name)}** as it was read before.",
            icon=":material/history:",
        )
    if files.looks_exported:
        st.warning(
            "These files look like a release's export. If they are, do not flip them again: on "
            'Load, turn on "These edges are already flipped".',
            icon=":material/help:",
        )


def _faults_in_names(plan: Plan) -> tuple[str, str]:
    """What would give a person away, and what makes the names unusable. Either may be empty."""

    def check() -> tuple[str, str]:
        try:
            return plan.preview().named_layers_notice(), ""
        except PrivNetError as error:
            return "", for_page(error)

    key = OWNER.value, plan.network.digest, plan.layer_names, plan.pseudonyms
    return ("", "") if plan.is_merged else remember("release names", key, check)


def _names_key(plan: Plan) -> str:
    """A tick holds for these very names."""
    return f"names kept {hash((OWNER.value, plan.network.nodes, plan.layers))}"


def _may_publish_names(plan: Plan) -> bool:
    notice, error = _faults_in_names(plan)
    return not error and (not notice or st.session_state.get(_names_key(plan), False))


def _doubts() -> tuple[str, ...]:
    return reading_doubts() if _is_upload() else ()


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
