"""What if we protected people another way? The paper's rule beside its rivals."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.state import controls
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_core import PrivNetError
from privnet_tools import Scenario
from privnet_tools.figures import (
    METHOD_NAMES,
    Finding,
    alternatives_chart,
    epsilon_text,
    margins,
    percent,
    ranked,
)
from privnet_tools.studies import ALTERNATIVE_NAMES, POLICIES, Study, comparison_study, study_script

# What each one does, and what it gives up.
_LINES = {
    "personalised": "A pair is flipped by the product of its two preferences. That adds more noise "
    "than their guarantees need.",
    "stricter": "A pair gets the budget of its stricter person. Nobody's worst case grows, but "
    "most pairs are protected less.",
    "laplace": "Noise is added to each pair at the stricter person's budget. The result is "
    "numbers, and no longer a network.",
    "strictest": "Everyone is flipped as much as the most private person. Open people gain nothing "
    "from being open.",
    "strictest_budget": "Every pair gets the budget that the most private person is promised. One "
    "person decides for all.",
    "average": "Everyone is flipped at the mean preference. Private people get less privacy than "
    "they chose.",
    "dropped": "Only open people are published. Private people get no community, and are scored as "
    "guesses.",
    "undebiased": "The paper's flips are analysed as if they were true links. Privacy is the same, "
    "but the preferences mislead detection.",
}
_BROKEN = (
    "A guarantee is broken when someone's budget passes 2 artanh(their preference), which that "
    "preference would ensure whatever others chose."
)

DRAWS = draws_control("alternatives", 8)


@dataclass(frozen=True)
class Comparison(Request):
    name = "privnet alternatives"

    scenario: Scenario
    alternatives: tuple[str, ...]
    replications: int

    def cost(self) -> list[Study]:
        study = comparison_study(self.scenario, self.alternatives, replications=self.replications)
        return [study] * len(self.alternatives)  # One run detects once for each.

    def script(self) -> str:
        return study_script(
            "compare_alternatives",
            self.scenario,
            alternatives=self.alternatives,
            replications=self.replications,
            plot={},
        )


def alternatives_view(scenario: Scenario) -> None:
    alternatives = tuple(ALTERNATIVE_NAMES)
    try:
        comparison_study(scenario, alternatives)
    except PrivNetError as error:
        alternatives = POLICIES
        st.caption(f"The stricter rule and Laplace noise are left out. {error}")
    run_and_show(Comparison(scenario, alternatives, DRAWS.value), _finding)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draws_input(DRAWS)
        st.button("Try everyone alike", on_click=lambda: controls.apply(distribution="alike"))
        st.button("Try two camps", on_click=lambda: controls.apply(distribution="polarised"))


def verdicts(table: pd.DataFrame) -> list[str]:
    """The answer in a sentence or two. A gap counts if its 95% interval leaves out zero."""
    rows = ranked(table[table.method == "tucker"]).set_index("alternative")
    gains = rows.mean_extra_error + margins(rows, "extra_error") < 0
    paper = percent(rows.mean_error["personalised"])
    better = rows[gains & (rows.mean_guarantees_broken == 0)]
    if better.empty:
        sentences = [
            "Here, nothing that keeps every guarantee clearly beats the paper's rule, under which "
            f"Algorithm 1 misplaces {paper} of people."
        ]
    else:
        sentences = [
            f"“{ALTERNATIVE_NAMES[better.index[0]]}” is best here among those that keep every "
            f"guarantee: Algorithm 1 misplaces {percent(better.mean_error.iloc[0])} of people, "
            f"against {paper} under the paper's rule."
        ]
    if "stricter" in rows.index:
        raised = rows.mean_raised_share["stricter"]
        sentences.append(
            f"Under the stricter rule nobody's worst case grows, but {percent(raised)} of pairs "
            "get a larger budget."
            if raised
            else "With everyone alike, the stricter rule is the paper's rule, and gains nothing."
        )
    return sentences


def _finding(comparison: Comparison, job: Job) -> Finding | None:
    if (table := job.table()).empty:
        return None
    rows = ranked(table)
    return Finding(
        title="Other ways to protect people",
        summary=verdicts(table),
        chart=alternatives_chart(table),
        how_to_read="Shorter is better on both sides, and whiskers are 95% intervals. The ranking "
        "is Algorithm 1's, since the likelihood method reads only the paper's flips. These are "
        "simulations: a release always uses the paper's rule.",
        legend={ALTERNATIVE_NAMES[name]: _LINES[name] for name in rows.alternative},
        readable=pd.DataFrame(
            {
                "Way": rows.alternative.map(ALTERNATIVE_NAMES),
                "Method": rows.method.map(METHOD_NAMES),
                **words.error_columns(rows),
                "Typical pair's budget": rows.mean_typical_pair_epsilon.map("{:.2g}".format),
                "Largest pair's budget": rows.mean_largest_pair_epsilon.map(epsilon_text),
                "Pairs with a larger budget": rows.mean_raised_share.map(percent),
                "Guarantees broken": rows.mean_guarantees_broken.round(),
            }
        ),
        table=table,
        notes=[
            f"{_BROKEN} {words.CAMPS} Each figure is a mean of {rows.replications.min()} draws.",
            f"Preferences: {words.preference_words(comparison.scenario)}.",
            words.setup(comparison.scenario),
        ],
    )
