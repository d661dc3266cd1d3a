"""What one person or pair is promised, beside everyone else. It needs only the preferences."""

import numpy as np
import streamlit as st

from pages.charts.text import SCALE, stated_text
from pages.shell.frame import show_chart
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Option
from pages.state.current_scenario import Received
from pages.views.risk import charts
from pages.views.risk.pair import Pair, choose_pair
from privnet_core import flip_probability
from privnet_tools import Scenario, stated_epsilon
from privnet_tools.publishing import CONDITION
from privnet_tools.risk import belief_sentence, typical_budgets, weakest_budgets

_PERCENTS = (0.1, 1, 2, 5, 10, 20, 30, 50, 70, 90)
PRIOR = Option("risk_prior", {prior: f"{prior}%" for prior in _PERCENTS}, 5, page="risk")


def guarantee_view(chosen: Scenario | Received) -> None:
    flipped = results.flipped(chosen)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        pair = choose_pair(flipped)
        prior = widget(
            st.select_slider,
            PRIOR,
            "Observer's belief beforehand",
            help="How likely the edge seems from everything but the pair's own flipped entries.",
            width=260,
        )
    with st.container(border=True):
        _promise(pair, prior / 100, flipped.network.n_layers, flipped.network.is_merged)
    with st.container():
        if isinstance(chosen, Scenario) and chosen.distribution in ("hubs", "group"):
            st.warning(
                "These preferences follow people's edges or communities. A release publishes "
                "preferences, and no budget covers what they give away."
            )
    everyone, others = st.columns(2, gap="medium")
    with everyone:
        _spread(flipped.preferences, flipped.network.n_layers)
    with others:
        _dependence(pair, flipped.preferences, flipped.network.n_layers)


def _promise(pair: Pair, prior: float, n_layers: int, merged: bool) -> None:
    single, total = pair.epsilon(), pair.epsilon(n_layers)
    with st.container(horizontal=True, gap="medium"):
        st.metric(
            "Chance of a flip",
            f"{100 * flip_probability(*pair.preferences):.4g}%",
            help="In each published layer, on its own. 50% is a coin toss and reveals nothing.",
            width="content",
        )
        for label, budget, about in (
            ("Edge budget (ε)", single, "For one layer. Lower is safer; 0 reveals nothing."),
            ("Pair budget (ε)", total, "For everything between the two, in all layers."),
        ):
            st.metric(label, stated_text(budget), help=about, width="content")
    if pair.is_weakest:
        who = f"For {pair.person}, no pair is less protected than the one with {pair.other}."
    else:
        who = f"The pair of {pair.person} and {pair.other}."
    if merged:
        points = [
            f"**All layers, merged.** {belief_sentence(prior, total, is_merged=True)} Any other "
            "claim about the two, in any number of layers, has the same bound.",
            "**One layer.** A single edge has that same budget, not a share of it: it alone can "
            "decide the merged entry. Which layer an edge was in is not published.",
        ]
    else:
        points = [f"**One layer.** {belief_sentence(prior, single)}"]
        if n_layers > 1 and total.is_finite():
            all_layers = belief_sentence(prior, total, n_layers=n_layers)
            points.append(f"**All {n_layers:,} layers,** whose budgets add up. {all_layers}")
    st.markdown("\n- ".join([who, *points]))
    st.caption(
        f"A preference of {SCALE}. The bounds are rounded outward, and cover the pair's own "
        "entries. The rest of the network can shape the belief beforehand: see Observer. "
        + CONDITION
    )


def _spread(preferences: np.ndarray, n_layers: int) -> None:
    weakest = weakest_budgets(preferences)
    how_to_read = "Each person counts once in each colour; further left is better protected."
    if n_layers > 1:
        how_to_read += f" A pair's budget is {n_layers:,} times an edge's."
    if exposed := int(np.isinf(weakest).sum()):
        how_to_read += (
            f" **{exposed:,} people are fully open: the edges among them are not protected.**"
        )
    chart = charts.budget_spread(typical_budgets(preferences), weakest)
    show_chart(chart, how_to_read, key="spread", title="Everyone's guarantees")


def _dependence(pair: Pair, preferences: np.ndarray, n_layers: int) -> None:
    cap, pair_cap = (stated_epsilon(pair.person.preference, 1, count) for count in (1, n_layers))
    if cap.is_finite():
        limit = (
            f"Whatever others choose, this person's ε is at most {stated_text(cap)} an edge and "
            f"{stated_text(pair_cap)} a pair."
        )
    else:
        limit = "This person is fully open, so an edge with someone fully open is not protected."
    show_chart(
        charts.dependence(*pair.preferences, np.quantile(preferences, [0.05, 0.95])),
        f"The more open the other person, the weaker the guarantee. {limit}",
        key="dependence",
        title="How it depends on the other person",
    )
