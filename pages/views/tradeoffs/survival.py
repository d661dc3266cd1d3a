"""Which of a recipient's analyses survive the sidebar's preferences."""

from dataclasses import dataclass

import streamlit as st

from pages.shell.background import Job
from pages.shell.widgets import widget
from pages.state.choices import Control
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_tools import Scenario
from privnet_tools.analysis import mixing_attributes
from privnet_tools.figures import Finding, survival_figure, survival_sentence, survival_words
from privnet_tools.studies import (
    Cell,
    Runner,
    Study,
    Survival,
    study_script,
    survival_study,
    survival_table,
)

DRAWS = draws_control("survival", 20)
ATTRIBUTE: Control[str | None] = Control("survival_attribute", None, private=True)


@dataclass(frozen=True)
class WhatSurvives(Request):
    name = "privnet what survives"
    methods = ("likelihood",)

    scenario: Scenario
    replications: int
    attribute: str | None

    def cost(self) -> list[Study]:
        return [Study([Cell({}, self.scenario)], Survival(), self.replications)]

    def work(self, run: Runner) -> object:
        return run(survival_study(self.scenario, self.replications, self.attribute))

    def script(self) -> str:
        return study_script(
            "what_survives", self.scenario, replications=self.replications, attribute=self.attribute
        )


def survival_view(scenario: Scenario) -> None:
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replications, attribute = draws_input(DRAWS), attribute_input(scenario)
    with answer:
        run_and_show(WhatSurvives(scenario, replications, attribute), _finding)


def attribute_input(scenario: Scenario) -> str | None:
    """The column that mixing is measured by; None for the network's groups."""
    if not scenario.network or not (columns := mixing_attributes(scenario.network.attributes)):
        return None
    return widget(
        st.selectbox,
        ATTRIBUTE,
        "Mixing by",
        options=columns,
        unchosen=None,
        placeholder="The network's groups",
        width=200,
    )


def _finding(request: WhatSurvives, job: Job) -> Finding | None:
    if not job.results or not job.results.n_done:
        return None
    table = survival_table(job.results.trials())
    how_to_read = "The mark is a typical draw, and 8 draws in 10 fall on its bar."
    if table.covered.min() < 1:
        how_to_read += (
            " For density, mixing and clustering the recipient leaves out the most private people, "
            f"up to {1 - table.covered.min():.0%} of everyone. The truth is that of the whole "
            "network, so any bias shows."
        )
    return Finding(
        title="What survives",
        summary=[survival_sentence(table)],
        chart=survival_figure(table),
        how_to_read=how_to_read,
        readable=survival_words(table),
        table=table,
        notes=[f"{words.network_words(request.scenario)}. Every draw flips this same network."],
    )
