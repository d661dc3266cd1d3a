"""Theorem 1, its assumptions and its corollary, for the sidebar's simulated scenario."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell import background
from pages.shell.figures import show_chart
from pages.shell.frame import await_go_ahead
from pages.state import results
from pages.views.experiments.charts import alike_chart, camps_chart, rate_chart
from privnet_tools import Scenario
from privnet_tools.figures import percent
from privnet_tools.studies import sweep_command
from privnet_tools.studies.paper import theory


def theory_view(scenario: Scenario) -> None:
    if scenario.network is not None:
        st.info(
            "The theory speaks of a planted model, which a real network does not come with. "
            "Choose the simulated network in the sidebar."
        )
        return
    if scenario.merge_at_least:
        st.info("The theory speaks of layers apart. Keep them apart in the sidebar.")
        return
    await_go_ahead(scenario.size, scenario)
    preferences = results.flipped(scenario).preferences
    found = theory.theory_of(theory.planted_model(scenario), preferences, scenario.sparsity)
    numbers, curves = st.columns([2, 3], gap="medium")
    with numbers:
        _rate(scenario, found)
    with curves:
        _curves(scenario)
    _assumptions(found)
    _regimes(scenario, found, preferences)


def _rate(scenario: Scenario, found: theory.Theory) -> None:
    with st.container(horizontal=True):
        st.metric("Theorem 1's rate, this draw", _number(found.rate))
        st.metric("Algorithm 1 misplaces", percent(results.matched(scenario, "tucker").error))
    st.markdown(
        "The rate says how fast error shrinks as a network grows. Its constant is unknown, so it "
        "is **not a bound**: compare how the two numbers move, not their sizes."
    )
    st.latex(
        r"\Big(\sum_k v_k\Big)^{1/2}\frac{\sqrt{\varphi_n\log n}}{\sqrt{nL}\,s_n\overline\psi}"
    )
    st.caption(
        "Each $v_k$ sums $1/(f_i d_i)^2$ over a community, so one very private person can "
        "inflate the rate, though they add only one mistake. At $f = 0$ it is infinite."
    )


def _curves(scenario: Scenario) -> None:
    study = theory.rate_study(scenario)
    sizes = {"n_nodes": theory.rate_axes(scenario)["n_nodes"]}
    command = sweep_command(scenario, sizes, ["tucker"], study.replications)
    background.run_unasked("rate", study, command, _draw_curves)


def _draw_curves(job: background.Job) -> None:
    if (table := job.table()).empty:
        return
    if table["mean_log_rate"].isna().all():
        st.info("Someone has a preference of 0, so the rate is infinite and has no chart.")
        return
    show_chart(
        rate_chart(table),
        "Each line moves one setting, over fresh draws with 95% intervals; if the rate alone "
        "decided Algorithm 1's error, the lines would coincide.",
        key="rate",
    )


def _assumptions(found: theory.Theory) -> None:
    st.subheader("What the theorem needs (Assumptions 1 to 4)", anchor=False)
    rows = {
        "1 · No community is tiny": (
            "Largest over smallest community",
            found.size_ratio,
            "stay bounded; 1 is even",
        ),
        "2 · No community is far more hidden": (
            "Largest over smallest sum of $(f_i d_i)^2$",
            found.effective_size_ratio,
            "stay bounded; 1 is even",
        ),
        "2 · No one person dominates": (
            "Greatest $(f_i d_i)^2$ over its community's mean",
            found.largest_weight,
            "stay bounded; 1 is even",
        ),
        "3 · Enough edges survive the noise": (
            r"Density $s_n$ over $\sqrt{\varphi_n \log n / nL}\,/\,\overline\psi$",
            found.density_margin,
            "grow far above 1",
        ),
        "4 · The layers' patterns are distinct": (
            r"Their weakest singular value over $\sqrt{L}\,s_n$",
            found.layer_signal,
            "stay away from 0",
        ),
    }
    worded = {name: (what, _number(value), aim) for name, (what, value, aim) in rows.items()}
    st.table(pd.DataFrame(worded, index=["Quantity", "Here", "As n grows it must"]).T)
    st.caption(
        "$f_i$ is a person's preference and $d_i$ their activity. The assumptions describe ever "
        "larger networks, so a single network can neither pass nor fail them."
    )


def _regimes(scenario: Scenario, found: theory.Theory, preferences: np.ndarray) -> None:
    st.subheader("Two ways to be private and still consistent (Corollary 1)", anchor=False)
    alike, camps = st.columns(2, gap="medium")
    level, threshold = float(np.median(preferences)), theory.alike_threshold(found.information)
    with alike:
        show_chart(
            alike_chart(*scenario.size, scenario.sparsity, level),
            r"Error vanishes if similar preferences stay far above $(\log n / nLs_n^2)^{1/4}$, "
            f"here {threshold:.2f}. Yours run from {preferences.min():.2f} to "
            f"{preferences.max():.2f}, and the dot is their median.",
            title="Everyone is fairly private",
            key="alike",
        )
    camp = theory.private_camp(preferences)
    yours = "Choose two camps in the sidebar to see where they stand."
    if camp:
        yours = (
            f"Here {camp[0]:.0%} are private at {camp[1]:.2f}, where "
            f"the line is at {theory.share_threshold(found.information, camp[1]):.0%}."
        )
    with camps:
        show_chart(
            camps_chart(found.information, camp),
            r"Error vanishes if the rest are open and $\beta / \alpha^2 (1 - \beta)$ stays far "
            rf"below $nLs_n^2 / \log n$, which is well under the line. {yours}",
            title="A few are very private",
            key="camps",
        )


def _number(value: float) -> str:
    return "infinite" if math.isinf(value) else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
