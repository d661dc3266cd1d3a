"""Privacy against accuracy on one chart, and the most private choice that is accurate enough."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.shell.figures import show_chart
from pages.shell.page import link_to
from pages.shell.sidebar import Part
from pages.shell.widgets import widget
from pages.state import chosen_point, controls
from pages.state.choices import Number, Option, Switch
from pages.views.tradeoffs import study_panel, words
from pages.views.tradeoffs.survival import attribute_input
from pages.views.tradeoffs.target_line import target_line
from privnet_tools import Scenario
from privnet_tools.figures import (
    SCALE,
    Finding,
    answer_words,
    frontier_figure,
    mark_point,
    percent,
    readable_frontier,
)
from privnet_tools.studies import (
    ANALYSES,
    Recipient,
    Runner,
    Search,
    Study,
    draws_for,
    study_script,
)
from privnet_tools.support import is_live

_QUESTIONS = {"pair_epsilon": "The smallest budget", "private_share": "How many can be private"}
_AXES = {"pair_epsilon": "Budget", "real_share": "Real links", "observer_score": "Observer's score"}
_LABELS = {name: analysis.label for name, analysis in ANALYSES.items()}

ANALYSIS = Option("tradeoffs_analysis", _LABELS, page="tradeoffs")
TARGET: Number[float | None] = Number(
    "tradeoffs_target", None, 0.0, 100.0, 1.0, page="tradeoffs", reset_by=(ANALYSIS.name,)
)
QUESTION = Option("tradeoffs_question", _QUESTIONS, page="tradeoffs")
AXIS = Option("tradeoffs_reading", _AXES, page="tradeoffs")
OPEN_LEVEL = Number("tradeoffs_open_level", Scenario().open_level, 0.0, 1.0, 0.01, page="tradeoffs")
TOLD_K = Switch("tradeoffs_told_k", True, page="tradeoffs")
EVERY_MERGE = Switch("tradeoffs_every_merge", False, page="tradeoffs")
DRAWS = study_panel.draws_control("planner", None)

_KEPT = ("n_sought", "seed", "analyst_knows", "misreport")
_HOW_TO_USE = "Drag the line to set the error, or click a point to choose it."
_NOTES = (
    "The answer is the most private point whose whole 95% interval met the target, first in the "
    "search and then on fresh draws. The target is for the mean: a single release can do worse.",
    "Apart, a pair's budget is shared between its layers. Merged, one layer has all of it, and "
    "which layer a link was in is given up: counts are then of the pairs linked in any layer. "
    "Only the budget is a guarantee.",
)


@dataclass(frozen=True)
class FrontierRequest(study_panel.Request):
    name = "privnet frontier"
    action = "Find the most private choice"

    search: Search

    def cost(self) -> list[Study]:
        return [self.search.usual_work()]

    def is_small(self) -> bool:
        return self.search.replications <= 20 and is_live(*self.search.scenario.apart().size)

    def work(self, run: Runner) -> object:
        return self.search.perform(run)

    def script(self) -> str:
        search, recipient = self.search, self.search.recipient
        return study_script(
            "privacy_frontier",
            search.scenario,
            target=search.target,
            analysis=recipient.analysis,
            attribute=recipient.attribute,
            question=search.question,
            told_k=recipient.told_k,
            every_merge=search.every_merge,
            observer=recipient.with_observer,
            replications=search.replications,
        )


def idle_sidebar_parts() -> tuple[Part, ...]:
    """The search sets the preferences itself and, for a budget, the way to merge too."""
    if QUESTION.value == "pair_epsilon":
        return "preferences", "draw", "merging"
    return "preferences", "draw"


def frontier_view(present: Scenario) -> None:
    request = FrontierRequest(_asked_search(present))
    study_panel.run_and_show(request, _finding, partial(_show, present, request))


def _asked_search(present: Scenario) -> Search:
    """Draw the controls, with the rare ones folded away."""
    # The sidebar's preferences are left out, so that choosing a point outdates no result.
    kept = {name: getattr(present, name) for name in _KEPT}
    scenario = present.without_preferences().changed(**kept)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        analysis = widget(st.selectbox, ANALYSIS, "What must survive", width=160)
        attribute = attribute_input(scenario) if analysis == "mixing" else None
        usual = 100 * ANALYSES[analysis].good
        target = widget(
            st.number_input, TARGET, "Error at most (%)", unchosen=usual, format="%g", width=150
        )
        more = st.popover("More")
    with more:
        question = widget(st.radio, QUESTION, "Find")
        is_budget, every_merge, with_observer = question == "pair_epsilon", False, False
        if is_budget:
            with_observer = widget(st.radio, AXIS, "Across the chart") == "observer_score"
            every_merge = widget(st.toggle, EVERY_MERGE, "Show every way to merge")
            scenario = scenario.apart().changed(distribution=question)
        else:
            level = widget(st.number_input, OPEN_LEVEL, "Everyone else's preference", help=SCALE)
            scenario = scenario.changed(distribution="polarised", open_level=level)
        label = "The recipient is told how many communities there are"
        told_k = analysis != "communities" or widget(st.toggle, TOLD_K, label)
        draws = study_panel.draws_input(DRAWS, unchosen=draws_for(scenario.size[0]))
    recipient = Recipient(analysis, attribute, told_k=told_k, with_observer=with_observer)
    share = round((target or 0) / 100, 8)
    return Search(scenario, recipient, draws, question, share, is_budget, every_merge)


def _show(present: Scenario, request: FrontierRequest, job: Job, finding: Finding) -> None:
    search, table, is_current = job.subject.search, finding.table, job.subject == request
    rows = {(row[search.question], row.merge_at_least): row for _, row in table.iterrows()}
    row: Any = rows.get((getattr(present, search.question), present.merge_at_least))
    is_chosen = row is not None and present.changed(**_settings(search, row)) == present
    if is_answer_chosen := is_chosen and row.get("is_choice"):
        finding.chart.update_annotations(text="Chosen")
    elif is_chosen:
        place = row[_across(search)], row.mean_error
        mark_point(finding.chart, *place, "Chosen", above=search.target + 0.08)

    def pick(point: list[float]) -> None:
        """Choose the clicked point, unless the chart was made for earlier settings."""
        if is_current and (key := tuple(point[:2])) in rows:
            _choose(search, rows[key])

    answer, buttons = st.columns([4, 1], vertical_alignment="center")
    with answer:
        study_panel.show_summary(finding)
    with buttons:
        if is_current and "is_choice" in table and table.guess_error.any() and not is_answer_chosen:
            for _, offered in table[table.is_choice].iterrows():
                st.button("Choose this", type="primary", on_click=_choose, args=(search, offered))
        if is_chosen and search.question == "pair_epsilon":
            link_to("release", "See it on Release")
    with st.container(gap=None):
        target_line(TARGET, request.search.target or 0, finding.chart)
        show_chart(
            finding.chart, f"{_HOW_TO_USE} {finding.how_to_read}", key="frontier", on_pick=pick
        )


def _choose(search: Search, row: pd.Series) -> None:
    """Move the sidebar to a point, and keep its mean for the Overview, which shows one draw."""
    controls.apply(**_settings(search, row))
    analysis = search.recipient.analysis
    error = "error" if analysis == "communities" else f"error in {_LABELS[analysis].lower()}"
    chosen_point.remember(
        f"Over {row.replications} draws the mean {error} is {percent(row.mean_error)}, and your "
        f"target was {100 * (search.target or 0):g}%."
    )


def _settings(search: Search, row: pd.Series) -> dict[str, Any]:
    """The sidebar's values at a point. Nobody keeps a level of their own, which no curve had."""
    settings = search.settings(float(row[search.question]), int(row.merge_at_least))
    return settings | {"open_level": search.scenario.open_level, "own_levels": ()}


def _across(search: Search) -> str:
    if search.question != "pair_epsilon":
        return search.question
    return "observer_score" if search.recipient.with_observer else AXIS.value


def _finding(request: FrontierRequest, job: Job) -> Finding | None:
    search = request.search
    table, answer = job.value if job.finished else (search.table(job.stages), None)
    if table.empty:
        return None
    how_to_read = "Lower is better, and bars are 95% intervals."
    network = search.scenario.network
    if search.question == "pair_epsilon" and network and pd.notna(network.own_preferences).any():
        how_to_read += " A budget is a ceiling: whoever chose more privacy keeps it."
    return Finding(
        title="Privacy against accuracy",
        summary=answer_words(search, answer, table),
        chart=frontier_figure(search, table, _across(search)),
        how_to_read=how_to_read,
        readable=readable_frontier(search, table),
        table=table,
        notes=[*_NOTES, words.setup(search.scenario)],
    )
