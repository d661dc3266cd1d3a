"""For a target error, how many people can be fully private?"""

from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.shell.widgets import widget
from pages.state import controls
from pages.state.choices import Number
from pages.state.streamlit_internals import Container
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, run_and_show, with_preferences
from privnet_core import edge_epsilon
from privnet_tools import Scenario
from privnet_tools.figures import (
    METHOD_NAMES,
    SCALE,
    Finding,
    budget_words,
    palette,
    plots,
    sweep_chart,
)
from privnet_tools.studies import Answer, Planner, Runner, Study, study_script

OPEN_LEVEL = Number("tradeoffs_open_level", Scenario().open_level, 0.0, 1.0, 0.01, page="tradeoffs")


@dataclass(frozen=True)
class Planning(Request):
    name = "privnet plan"
    action = "Find the answer"
    script_prints = "the answers, after the same search"

    planner: Planner
    answers: dict[str, Answer] = field(default_factory=dict, compare=False)  # filled by the job

    def cost(self) -> list[Study]:
        return [self.planner.largest_study()]

    def work(self, run: Runner) -> None:
        for plan in self.planner.steps(run):
            self.answers.update({answer.method: answer for answer in plan.answers})

    def script(self) -> str:
        asked = self.planner
        values = asked.scenario, asked.question, asked.target
        return study_script("plan_privacy", *values, replications=asked.replications)


def private_share_view(present: Scenario, row: Container, target: float, draws: int) -> None:
    """`row` holds the controls so far."""
    others = widget(row.number_input, OPEN_LEVEL, "The others' preference", help=SCALE, width=180)
    scenario = with_preferences(present, distribution="polarised", open_level=others)
    scenario = scenario.changed(own_levels=present.own_levels)
    request = Planning(Planner(scenario, "private_share", target, tuple(METHOD_NAMES), draws))
    run_and_show(request, _finding, partial(_cards, present=request))


def _told(answer: Answer) -> tuple[str, str]:
    return (
        words.headline(answer, f"{answer.value:.0%} fully private"),
        words.explanation(answer, "a share of {:.0%}".format, most_private=1),
    )


def _cards(job: Job, present: Planning) -> None:
    for method, column in zip(METHOD_NAMES, st.columns(2, border=True), strict=True):
        if not (answer := job.subject.answers.get(method)):
            column.metric(METHOD_NAMES[method], "Searching" if job.running else "Not finished")
            continue
        headline, explanation = _told(answer)
        column.metric(METHOD_NAMES[method], headline)
        column.caption(explanation)
        if answer.outcome == "holds" and not job.running and job.subject == present:
            column.button(
                "Apply",
                key=f"tradeoffs_apply_{method}",
                help="Move the sidebar to this answer.",
                on_click=partial(controls.apply, **present.planner.settings(answer.value)),
            )


def _finding(planning: Planning, job: Job) -> Finding | None:
    # The checks are left out: they are the studies that share no draws with the rest.
    tables = [stage.table() for stage in job.stages if stage.study.paired and stage.n_done]
    if not tables:
        return None
    curve = pd.concat(tables, ignore_index=True).drop(columns="position")
    curve, planner = curve.sort_values("private_share", kind="stable"), planning.planner
    chart = sweep_chart(curve, {"private_share": (0, 1)})
    chart.add_hline(planner.target, line=plots.GUIDE, annotation_text="target")
    for method, answer in planning.answers.items():
        if answer.outcome == "holds":
            chart.add_vline(answer.value, line=palette.curve(method).line)
    level = planner.scenario.open_level
    budget = budget_words(edge_epsilon(level, level), planner.scenario.size[1])
    return Finding(
        title=f"What share can be fully private? Target error: {planner.target * 100:g}%",
        summary=[
            f"{METHOD_NAMES[method]}: {'. '.join(_told(answer))}"
            for method, answer in planning.answers.items()
        ],
        chart=chart,
        how_to_read="Dots are the shares tried, with 95% bands; upright lines are the answers. "
        f"The recipient is told K. Two of the others, at {level:g}: {budget}.",
        readable=pd.DataFrame(
            {
                "Share who are private": curve.private_share,
                "Method": curve.method.map(METHOD_NAMES),
                "Mean error": words.error_columns(curve)["Everyone"],
                "Draws": curve.replications,
            }
        ),
        table=curve,
        notes=[words.SEARCH, words.setup(planner.scenario)],
    )
