"""For a target error, how private can people be?"""

from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import streamlit as st

from pages.charts.text import METHOD_NAMES, SCALE, budget_words, counted, percent
from pages.shell import background
from pages.shell.background import Job
from pages.shell.widgets import widget
from pages.state import controls
from pages.state.choices import Number, Option
from pages.views.tradeoffs import charts, words
from pages.views.tradeoffs.report import Finding
from pages.views.tradeoffs.study_panel import (
    Request,
    draws_control,
    draws_input,
    run_and_show,
    with_preferences,
)
from privnet_core import edge_epsilon
from privnet_tools import SETTINGS, Scenario
from privnet_tools.studies import QUESTIONS, Answer, Plan, Planner, Runner, Study, study_script

_QUESTIONS = {
    "level": "How private can everyone be?",
    "private_share": "What share can be fully private?",
    "pair_epsilon": "How small can a pair's budget be?",
}
_VALUES = {
    "level": ("a preference of", "{:.2f}".format),
    "private_share": ("a private share of", "{:.0%}".format),
    "pair_epsilon": ("a pair's budget of", "{:.1f}".format),
}
_METHOD = (
    "The answer is the most private setting tried, of 101 along a slider, whose whole 95% interval "
    "for the mean error is within the target. It is then checked on draws the search never saw; if "
    "their mean misses the target, up to two more open settings are checked in the same way. The "
    "target is for the mean: a single release can do worse."
)

TARGET = Number("tradeoffs_target", 10.0, 0.0, 100.0, 1.0, page="tradeoffs")
QUESTION = Option("tradeoffs_question", _QUESTIONS, page="tradeoffs")
OPEN_LEVEL = Number("tradeoffs_open_level", Scenario().open_level, 0.0, 1.0, 0.01, page="tradeoffs")
DRAWS = draws_control("planner", 10)


@dataclass(frozen=True)
class Planning(Request):
    name = "privnet plan"
    action = "Find the answer"

    planner: Planner
    stages: list[Plan] = field(default_factory=list, compare=False)  # filled by the job

    def cost(self) -> list[Study]:
        return [self.planner.largest_study()]

    def work(self, run: Runner) -> None:
        for plan in self.planner.steps(run):
            self.stages.append(plan)

    def script(self) -> str:
        asked = self.planner
        return study_script(
            "plan_privacy",
            asked.scenario,
            asked.question,
            asked.target,
            replications=asked.replications,
        )


def planner_view(present: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target = widget(
            st.number_input, TARGET, "For an error of at most (%)", format="%g", width=180
        )
        question = widget(st.selectbox, QUESTION, "Question", width=270)
        scenario = with_preferences(present, distribution="alike")
        if question == "private_share":
            scenario = scenario.changed(distribution="polarised", open_level=_open_level())
        replications = draws_input(DRAWS)
    planner = Planner(scenario, question, round(target / 100, 8), tuple(METHOD_NAMES), replications)
    request = Planning(planner)
    run_and_show(request, _finding, partial(_cards, present=request))
    if not background.job(request.name):
        st.caption(_METHOD)


def _headline(planner: Planner, answer: Answer) -> str:
    if answer.outcome == "unreachable":
        return "No setting reaches it"
    if answer.outcome == "unsure":
        return "Too close to call"
    if answer.outcome == "failed_check":
        return "Not confirmed"
    if planner.question == "private_share":
        return f"{answer.value:.0%} fully private"
    if planner.question == "pair_epsilon":
        return f"ε = {answer.value:g} a pair"
    return f"Preference {answer.value:.2f}"


def _explanation(planner: Planner, answer: Answer) -> str:
    setting, shown = _VALUES[planner.question]
    if not answer.checks:
        remedy = "Allow more error, or use more layers or people."
        if planner.question == "pair_epsilon":  # under which more layers only add noise
            remedy = "Allow more error, use more people, or see whether merging helps."
        if answer.outcome == "unsure":
            remedy = "Its interval reaches past the target; more draws may settle it."
        return (
            f"The lowest mean error at any setting tried is {percent(answer.least_error)}, at "
            f"{setting} {shown(answer.least_error_at)}. {remedy}"
        )
    check = (
        f"on {answer.fresh_draws} fresh draws at {shown(answer.value)} the mean error was "
        f"{words.with_margin(answer.fresh_error, answer.fresh_margin)}, and "
        f"{answer.fresh_draws_met} of them met the target singly."
    )
    if answer.outcome == "failed_check":
        return f"The search's answer did not hold: {check} Ask for more draws or allow more error."
    earlier = ""
    if answer.checks > 1:
        earlier = f" {counted(answer.checks - 1, 'more private setting')} failed this check first."
    crossing = (
        f"The mean error meets the target near {shown(answer.estimate)} (95% interval "
        f"{shown(answer.estimate_low)} to {shown(answer.estimate_high)})."
    )
    if answer.value == QUESTIONS[planner.question](0):
        crossing = "Even guessing meets this target."
    return f"{_budget(planner, answer.value)} {crossing} Checked: {check}{earlier}"


def _budget(planner: Planner, value: float) -> str:
    n_layers = planner.scenario.size[1]
    if planner.question == "pair_epsilon":
        return f"Everyone has {budget_words(value / n_layers, n_layers)}."
    level, who = value, "Everyone has"
    if planner.question == "private_share":
        level, who = planner.scenario.open_level, "Two of the others have"
    budget = budget_words(edge_epsilon(level, level), n_layers)
    return f"{who} {'no protection' if level == 1 else budget}."


def _open_level() -> float:
    return widget(
        st.number_input, OPEN_LEVEL, "The others' preference", help=f"{SCALE}.", width=180
    )


def _cards(job: Job, present: Planning) -> None:
    planning: Planning = job.subject
    planner = planning.planner
    answers = {answer.method: answer for answer in planning.stages[-1].answers}
    for method, column in zip(planner.methods, st.columns(2, border=True), strict=True):
        if not (answer := answers.get(method)):
            column.metric(METHOD_NAMES[method], "Searching" if job.running else "Not finished")
            column.caption("The bar above starts again for each setting that is tried.")
            continue
        top = column.container(horizontal=True, vertical_alignment="bottom")
        top.metric(METHOD_NAMES[method], _headline(planner, answer), width="content")
        column.caption(_explanation(planner, answer))
        if answer.outcome == "holds" and not job.running:
            top.space("stretch")
            top.button(
                "Apply",
                key=f"tradeoffs_apply_{method}",
                help="Move the sidebar to this answer.",
                type="primary",
                disabled=planner.scenario != present.planner.scenario,
                on_click=partial(controls.apply, **planner.settings(answer.value)),
            )


def _finding(planning: Planning, _: Job) -> Finding | None:
    if not planning.stages:
        return None
    planner, plan = planning.planner, planning.stages[-1]
    question, curve = planner.question, plan.curve.sort_values("position", kind="stable")
    held = {answer.method: answer.value for answer in plan.answers if answer.outcome == "holds"}
    others = f"The others' preference is {planner.scenario.open_level:g}. "
    return Finding(
        title=f"{_QUESTIONS[question]} Target error: {planner.target * 100:g}%",
        summary=[
            f"{METHOD_NAMES[answer.method]}: {_headline(planner, answer)}. "
            + _explanation(planner, answer)
            for answer in plan.answers
        ],
        chart=charts.plan_curves(plan.curve, question, planner.target, held),
        how_to_read="Dots are the settings tried, with 95% bands; upright lines are the answers.",
        readable=pd.DataFrame(
            {
                SETTINGS[question].label: curve[question],
                "Method": curve.method.map(METHOD_NAMES),
                "Mean error": words.error_columns(curve)["Everyone"],
                "Draws": curve.replications,
            }
        ),
        table=plan.table(),
        notes=[
            _METHOD,
            (others if question == "private_share" else "") + words.setup(planner.scenario),
        ],
    )
