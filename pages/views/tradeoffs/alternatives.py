"""Personalised flipping beside its alternatives."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.state import controls
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_tools import Scenario
from privnet_tools.figures import METHOD_NAMES, Finding, error_bars
from privnet_tools.studies import (
    ALTERNATIVE_NAMES,
    ALTERNATIVES,
    Study,
    comparison_study,
    study_script,
)

_IN_A_SENTENCE = {name: f"the {label.lower()}" for name, label in ALTERNATIVE_NAMES.items()} | {
    "dropped": "dropping the private",
    "undebiased": "not debiasing",
}
_MEANINGS = (
    "Strictest level: everyone flips at the lowest preference anyone chose. Strictest budget: "
    "everyone flips at its square root, the most open shared level that keeps every person's "
    "guarantee. Average level: everyone flips at the mean preference. Drop the private: they are "
    "left out, and the rest keep their own preferences. No debiasing: the personalised flips, "
    "analysed as if nothing had been flipped."
)
_BROKEN = (
    "A wish is broken when someone is given a more open preference than they chose. A guarantee "
    "is broken when their budget passes ε = 2 artanh(f) an edge, or L times that a pair, which "
    "their own f would ensure whatever others chose."
)

DRAWS = draws_control("alternatives", 10)


@dataclass(frozen=True)
class Comparison(Request):
    name = "privnet alternatives"

    scenario: Scenario
    replications: int

    def cost(self) -> list[Study]:
        study = comparison_study(self.scenario, replications=self.replications)
        return [study] * len(ALTERNATIVES)  # one run detects once for each

    def script(self) -> str:
        return study_script(
            "compare_alternatives", self.scenario, replications=self.replications, plot={}
        )


def alternatives_view(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replications = draws_input(DRAWS)
        st.caption(
            "Is it worth letting each person choose? Five other policies meet the same draws."
        )
    if scenario.distribution in ("alike", "epsilon", "pair_epsilon"):
        st.info("Everyone has the same preference here, so there is nothing to personalise.")
        st.button("Try two camps", on_click=lambda: controls.apply(distribution="polarised"))
    run_and_show(Comparison(scenario, replications), _finding)


def verdicts(table: pd.DataFrame) -> list[str]:
    """Where personalising wins and loses: by differences whose 95% interval leaves out zero."""
    others = table[table.alternative != "personalised"]
    sentences = []
    for method, rows in others.groupby("method", sort=False):
        names, extra = rows.alternative.map(_IN_A_SENTENCE), rows.mean_extra_error
        clear = extra.abs() > words.margins(rows, "extra_error")
        gaps = names + extra.map(lambda gap: f" (by {abs(gap) * 100:.1f} points)")
        outcomes = {
            "loses to": gaps[clear & (extra < 0)],
            "cannot be told apart from": names[~clear],
            "beats": names[clear & (extra > 0)],
        }
        clauses = [
            f"{verb} {'all the others' if len(which) == len(rows) else _listed(*which)}"
            for verb, which in outcomes.items()
            if len(which)
        ]
        sentences.append(f"{METHOD_NAMES[method]}: personalising {'; '.join(clauses)}.")
    return sentences


def _listed(*names: str) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _finding(comparison: Comparison, job: Job) -> Finding | None:
    if (table := job.table()).empty:
        return None
    labels = table.alternative.map(ALTERNATIVE_NAMES)
    average = table[table.alternative == "average"].iloc[0]
    return Finding(
        title="Personalised flipping and its alternatives",
        summary=[
            *verdicts(table),
            f"The average level breaks the wishes of {average.mean_wishes_broken:,.0f} of "
            f"{average.n_nodes:,} people, and the guarantee of "
            f"{average.mean_guarantees_broken:,.0f}.",
        ],
        chart=error_bars(table, labels),
        how_to_read="Shorter is better; whiskers are 95% intervals. " + _dropped_note(table),
        readable=pd.DataFrame(
            {
                "Policy": labels,
                "Method": table.method.map(METHOD_NAMES),
                **words.error_columns(table),
                **words.budget_columns(table),
                "Wishes broken": table.mean_wishes_broken.round(1),
                "Guarantees broken": table.mean_guarantees_broken.round(1),
            }
        ),
        table=table,
        notes=[
            _MEANINGS,
            f"{_BROKEN} {words.CAMPS} Counts and errors are means of {average.replications} draws.",
            f"Preferences: {words.preference_words(comparison.scenario)}.",
            words.setup(comparison.scenario),
        ],
    )


def _dropped_note(table: pd.DataFrame) -> str:
    rows = table[table.alternative == "dropped"]
    if not rows.mean_unlabelled.any():
        return "Nobody is more private than the rest, so nobody is dropped."
    strict = " and ".join(
        f"{row.mean_strict_error:.1%} ({METHOD_NAMES[row.method]})" for row in rows.itertuples()
    )
    return (
        f"The {rows.mean_unlabelled.iloc[0]:,.0f} dropped people get no community, so each is "
        f"scored as a random guess; counting them all as wrong gives {strict}."
    )
