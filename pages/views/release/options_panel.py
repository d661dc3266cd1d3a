"""Layers apart or merged: what a recipient would get from each, and the publisher's choice."""

import pandas as pd
import streamlit as st

from pages.charts.text import percent, stated_text
from pages.shell.notices import warn_if_nothing_to_find
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Control
from pages.state.session import remember
from pages.state.streamlit_internals import Container
from pages.views.release.plan import Plan, Protection
from privnet_core.support import is_live
from privnet_tools import Truth
from privnet_tools.publishing import (
    APART,
    Comparison,
    options_for,
    reference,
)

_NOT_FREE = (
    "Simulations publish nothing, but they use the true edges: keep these figures to yourself. "
    "A budget or an option tuned on them is outside the budget."
)

OPTION = Control("release_option", APART, page="release", reset_by=("source", "n_layers"))


def choose_plan(protection: Protection) -> Plan:
    """The layers stay apart until the publisher says otherwise: merging gives something up."""
    option = APART
    if len(options := options_for(protection.network.n_layers)) > 1:
        option = widget(st.selectbox, OPTION, "How to publish", options=options, width=260)
    return Plan(protection, option)


def compare_options(
    plan: Plan, n_sought: int | None, beside_choice: Container, details: Container
) -> None:
    """The table fills in as trials finish. A rerun carries on from the trials already made."""
    protection, network = plan.protection, plan.network
    if not is_live(network.n_nodes, network.n_layers) and not _asked_to_simulate(protection):
        return
    verdict, table = st.empty(), st.empty()
    verdict.info("Simulating the options…", icon=":material/hourglass_top:")
    truth = results.step(
        "release reference",
        (network, n_sought),
        lambda progress: reference(network, n_sought, progress),
    )
    if truth.n_sought == 1 and not truth.is_known:
        with verdict:
            warn_if_nothing_to_find(truth)
        return
    comparison = remember(
        "release options",
        (protection.key, n_sought),
        lambda: Comparison(network, protection.preferences, truth),
        keep=8,
    )
    table.table(_table(plan, comparison), border="horizontal")
    while option := comparison.next_option():
        with results.progress_display.get()() as progress:
            comparison.try_out(option, progress)
        table.table(_table(plan, comparison), border="horizontal")
    with details:
        _expectation(plan, comparison)
    if comparison.leaves_structure:
        verdict.success(_recommendation(comparison))
        if comparison.best != plan.option:
            beside_choice.button(
                "Use the recommendation",
                type="primary",
                on_click=OPTION.set,
                args=(comparison.best,),
            )
    else:
        verdict.warning(
            "**No option leaves useful structure:** a recipient would do no better than to put "
            f"everyone in one community. {_remedy(protection, truth)}"
        )


def _asked_to_simulate(protection: Protection) -> bool:
    if st.session_state.get("release_previewed") == protection.key:
        return True
    st.caption("This network is too large to simulate on every change.")
    st.button(
        "Simulate the options",
        on_click=lambda: st.session_state.update(release_previewed=protection.key),
    )
    return False


def _table(plan: Plan, comparison: Comparison) -> pd.DataFrame:
    rows = {}
    for option, outlook in comparison.outlooks.items():
        guarantee = Plan(plan.protection, option).guarantee
        figures = ["…"] * 3
        if outlook.trials:
            figures = [percent(outlook.error), percent(outlook.error_told), str(outlook.n_found)]
        budgets = f"{stated_text(guarantee.worst)} / {stated_text(guarantee.worst_pair)}"
        rows[f"**{option}**" if option == plan.option else str(option)] = [*figures, budgets]
    columns = ["Misplaced", "If told K", "K found", "ε: edge / pair"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns)


def _recommendation(comparison: Comparison) -> str:
    best, outlooks = comparison.best, comparison.outlooks
    result = f"A recipient would misplace about {outlooks[best].error:.0%} of people"
    if len(outlooks) == 1:
        return f"{result}. With one layer there is nothing to merge."
    if best == APART:
        return f"**Recommended: layers apart.** {result}, and merging would gain little or nothing."
    apart = outlooks[APART]
    instead = f"{apart.error:.0%}" if apart.n_found > 1 else "they would find no communities"
    advice = str(best).lower().replace(":", ",")
    return f"**Recommended: {advice}.** {result}; with the layers apart, {instead}."


def _expectation(plan: Plan, comparison: Comparison) -> None:
    outlook, truth = comparison.outlooks[plan.option], comparison.truth
    with st.container(horizontal=True, gap="medium"):
        st.metric(
            "Expected error",
            percent(outlook.error),
            help="The share of people misplaced by a recipient who has only the release, and is "
            f"not told K. The mean of {len(outlook.trials)} "
            "simulated release(s).",
            width="content",
        )
        st.metric(f"If told K = {truth.n_sought}", percent(outlook.error_told), width="content")
    against = (
        "the known groups"
        if truth.is_known
        else "the communities found without any flipping, since there are no known groups"
    )
    gives_up = "Merging gives up which layer an edge was in. " * (len(comparison.outlooks) > 1)
    st.caption(f"K is the number of communities. Scored against {against}. {gives_up}{_NOT_FREE}")


def _remedy(protection: Protection, truth: Truth) -> str:
    network = protection.network
    if protection.budget is None:
        return "More open preferences would help, if people agree to them, as would more people."
    for factor in 2, 4, 8:
        larger = Protection.for_everyone(
            network, factor * max(protection.budget, 0.5), protection.of_pair
        )
        if _leaves_structure(larger, truth):
            return f"A larger budget would help: at {larger.budget:g}, one simulation finds some."
    return f"Nor does a budget of {larger.budget:g}. More people or denser layers would help."


def _leaves_structure(protection: Protection, truth: Truth) -> bool:
    first_look = Comparison(protection.network, protection.preferences, truth, most_trials=1)
    return results.step(
        "release remedy",
        (protection.key, truth.n_sought),
        lambda progress: first_look.finished(progress).leaves_structure,
    )
