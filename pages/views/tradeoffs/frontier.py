"""Privacy against accuracy on one chart, and the most private choice that is accurate enough."""

import math
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from pages.shell import background
from pages.shell.background import Job
from pages.shell.figures import show_chart
from pages.shell.widgets import widget
from pages.state import controls
from pages.state.choices import Number, Option, Switch
from pages.state.current_scenario import loaded_scenario
from pages.state.decision import decide
from pages.views.tradeoffs import study_panel, words
from pages.views.tradeoffs.private_share import private_share_view
from pages.views.tradeoffs.target_line import target_line
from privnet_core.support import is_live
from privnet_tools import Scenario
from privnet_tools.figures import (
    READINGS,
    Finding,
    frontier_figure,
    mark_point,
    percent,
    readable_frontier,
)
from privnet_tools.publishing import way_name
from privnet_tools.studies import (
    Choice,
    Frontier,
    Runner,
    Study,
    draws_for,
    frontier_sentence,
    frontier_table,
    most_private_choice,
    near_miss,
    study_script,
)

_LABELS = {name: reading.label for name, reading in READINGS.items()}
_QUESTIONS = {
    "pair_epsilon": "How small can a pair's budget be?",
    "private_share": "What share can be fully private?",
}
QUESTION = Option("tradeoffs_question", _QUESTIONS, page="tradeoffs")
TARGET = Number("tradeoffs_target", 10.0, 0.0, 100.0, 1.0, page="tradeoffs")
DRAWS = study_panel.draws_control("planner", None)
READING = Option("tradeoffs_reading", _LABELS, page="tradeoffs")
TOLD_K = Switch("tradeoffs_told_k", True, page="tradeoffs")

_SEARCH = "privnet choice"
_METHOD = (
    "Everyone has the same preference, and the recipient uses the likelihood method. Apart, a "
    "pair's budget is shared between its layers. Merged, one entry spends all of it, and which "
    "layer a link was in is given up. A lead is a gap beyond both 95% intervals, combined."
)
_CLOSE = " A more private point that only may meet it goes straight to a larger check."


@dataclass(frozen=True)
class FrontierRequest(study_panel.Request):
    name = "privnet frontier"
    action = "Draw the frontier"

    frontier: Frontier

    def cost(self) -> list[Study]:
        return self.frontier.largest_studies()

    def is_small(self) -> bool:
        return self.frontier.replications <= 20 and is_live(*self.frontier.scenario.apart().size)

    def work(self, run: Runner) -> pd.DataFrame:
        return self.frontier.measured(run)

    def script(self) -> str:
        asked = self.frontier
        return study_script(
            "privacy_frontier", asked.scenario, told_k=asked.told_k, replications=asked.replications
        )


def frontier_view(present: Scenario) -> None:
    with (row := st.container(horizontal=True, vertical_alignment="bottom")):
        question = widget(st.selectbox, QUESTION, "Question", width=280)
        label = "For an error of at most (%)"
        target = round(widget(st.number_input, TARGET, label, format="%g", width=180) / 100, 8)
        draws = study_panel.draws_input(DRAWS, unchosen=draws_for(present.size[0]))
    if question == "private_share":
        private_share_view(present, row, target, draws)
        return
    widget(row.selectbox, READING, "Read “given away” as", width=170)
    picture, side = st.columns([5, 2], gap="medium")
    told_k = widget(side.toggle, TOLD_K, "Recipient is told K", help="The number of communities.")
    scenario = study_panel.with_preferences(loaded_scenario().apart(), distribution="pair_epsilon")
    request = FrontierRequest(Frontier(scenario, told_k, draws))
    with picture:
        if not (job := study_panel.start(request)):
            return
    with side:
        is_settled = job.finished and job.subject == request
        choice = _search(request.frontier, job.value, target) if is_settled else None
        if not is_settled:
            st.caption("The curves fill in by rounds. Then the most private choice is marked.")
        _decision(present)
    asked = (controls.values(), TARGET.value)
    with picture:
        background.follow(request.name, partial(_picture, present, choice, asked))
    if not job.running and (finding := _finding(job, present, choice)):
        study_panel.details(job, finding, is_folded=True)


def _picture(present: Scenario, choice: Choice | None, asked: object, job: Job) -> None:
    if asked != (controls.values(), TARGET.value):
        st.rerun()  # a click or a drag reruns only this fragment, but concerns the whole page
    if not (finding := _finding(job, present, choice)):
        return
    with st.container(gap=None):
        target_line(TARGET, finding.chart)
        show_chart(finding.chart, key="frontier", on_pick=lambda point: decide(*point[:2]))
    st.markdown(" ".join(finding.summary))
    st.caption(
        "Drag the line to the error that can be borne, or click a point to make it the decision. "
        + finding.how_to_read
    )


def _finding(job: Job, present: Scenario, choice: Choice | None) -> Finding | None:
    if (table := frontier_table(job.stages)).empty:
        return None
    frontier: Frontier = job.subject.frontier
    chart = frontier_figure(table, reading := READING.value)
    labels, errors = {}, {}
    if choice and choice.outcome == "holds":
        point = choice.value, choice.merge_at_least
        labels[point] = "Most private" if reading == "pair_epsilon" else "Smallest budget"
        errors[point] = choice.fresh_error
    if present.distribution == "pair_epsilon":
        labels[present.pair_epsilon, present.merge_at_least] = "Chosen"
    for point, label in labels.items():
        mark_point(chart, table, reading, point, label, errors.get(point))
    told = f"The recipient is {'' if frontier.told_k else 'not '}told the number of communities."
    waiting = "The observer is measured in the second round of draws."
    return Finding(
        title="Privacy against accuracy",
        summary=[frontier_sentence(table)] if job.finished else [waiting] * table[reading].hasnans,
        chart=chart,
        how_to_read=(
            "Lower left is better; rings mark the best at each budget, and bars are 95% intervals, "
            f"from three draws on. {READINGS[reading].meaning} {told} "
            + words.scoring(frontier.scenario, "likelihood")
        ),
        readable=readable_frontier(table),
        table=table,
        notes=[_METHOD, words.SEARCH + _CLOSE, words.setup(frontier.scenario, method="likelihood")],
    )


def _search(frontier: Frontier, table: pd.DataFrame, target: float) -> Choice | None:
    """Show the answer to this very target, or the search for it."""
    if not table.is_best.any():
        st.warning("No budget leaves anything to find, so there is nothing to choose.")
        return None
    if not (job := background.job(_SEARCH)) or job.subject != (frontier, target):
        work = partial(most_private_choice, frontier, table, target)
        job = background.start(_SEARCH, (frontier, target), work)
    if not job.finished:
        background.follow(_SEARCH, lambda _: st.caption("Searching, then checking on fresh draws."))
        return None
    choice: Choice = job.value
    holds, way = choice.outcome == "holds", way_name(choice.merge_at_least)
    with st.container(border=True, gap="xsmall"):
        st.metric("Most private choice", words.headline(choice, f"ε = {choice.value:g} a pair"))
        st.markdown(f"**{way}**" if holds else f"The nearest is {way.lower()}.")
        explanation = words.explanation(choice, "ε = {:g}".format, most_private=0)
        st.caption(f"{explanation} The recipient is {'' if frontier.told_k else 'not '}told K.")
        if holds:
            point = choice.value, choice.merge_at_least
            st.button("Choose this", type="primary", on_click=decide, args=point)
    if (close := near_miss(table, target, choice.value if holds else math.inf)) is not None:
        way = way_name(close.merge_at_least).lower()
        st.markdown(
            f"**Nearly as good:** {percent(close.mean_error)} misplaced at only "
            f"ε = {close.pair_epsilon:g} ({way})."
            + " Fresh draws did not confirm that it meets the target."
            * int(close.mean_error <= target)
        )
        st.button("Choose that", on_click=decide, args=(close.pair_epsilon, close.merge_at_least))
    return choice


def _decision(present: Scenario) -> None:
    if present.distribution == "pair_epsilon":
        budget, way = point = present.pair_epsilon, present.merge_at_least
        st.markdown(f"**Chosen: ε = {budget:g} a pair.** {way_name(way)}.")
        if st.button("See it on Release", on_click=decide, args=point):
            st.switch_page("pages/release.py")
