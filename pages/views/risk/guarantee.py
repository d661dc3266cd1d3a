"""What one person is promised and gives away, beside everyone else."""

import math
from dataclasses import replace

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.promise import three_figures
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Option
from pages.views.risk import charts
from pages.views.risk.pair import Pair
from privnet_core import flip_probability
from privnet_tools import Case, stated_epsilon
from privnet_tools.figures import stated_text
from privnet_tools.publishing import CONDITION
from privnet_tools.risk import belief_bounds, expected_giveaway, percent, weakest_budgets

_PERCENTS = (0.1, 1, 2, 5, 10, 20, 30, 50, 70, 90)
PRIOR = Option("risk_prior", {prior: f"{prior}%" for prior in _PERCENTS}, 5, page="risk")


def guarantee_view(chosen: Case, pair: Pair) -> str:
    """Draw the view, and return its answer."""
    flipped, prior = results.flipped(chosen), PRIOR.value / 100
    f, n_layers = flipped.preferences, flipped.network.n_layers
    link, budget = (stated_epsilon(*pair.preferences, count) for count in (1, n_layers))
    network = results.original(chosen) or flipped.network
    own = replace(expected_giveaway(network, f, np.array([pair.position])), pair_budget=budget)
    if not chosen.has_original:  # Its links are not the true ones.
        own = replace(own, real_share=math.nan)
    elif chosen.distribution in ("hubs", "group"):
        st.warning(
            "These preferences follow people's links or groups, and no budget covers what they "
            "give away. A release refuses them."
        )
    st.caption(f"These figures are for the pairs of {pair.person} alone.")
    three_figures(own.figures(chosen.merge_at_least, prior))
    if np.ptp(f):
        chart = charts.budget_spread(n_layers * weakest_budgets(f), pair.position)
        show_chart(chart, "People further left are better protected.", key="spread")
    with st.expander("The exact guarantee"):
        widget(st.select_slider, PRIOR, "How likely the link seemed beforehand", width=260)
        least, most = belief_bounds(prior, budget)
        cap = stated_text(stated_epsilon(pair.preferences[0], 1, n_layers))
        st.markdown(
            f"- This pair's part of the release moves a belief of {PRIOR.value:g}% to between "
            f"{least} and {most}.\n"
            f"- The budget of a link in one layer: {stated_text(link)}.\n"
            f"- This person's largest pair budget, whatever others choose: {cap}.\n"
            f"- {CONDITION}"
        )
    between = f"between {pair.person} and {pair.other}"
    if not budget.is_finite():
        return f"Links {between} are **not protected** if both are fully open: nothing is flipped."
    chance = percent(flip_probability(*pair.preferences))
    least = "at least " if pair.other == "anyone" else ""
    answer = f"A link {between} is flipped with a chance of {least}**{chance}**."
    if n_layers > 1:
        answer += f" Together, a pair's {n_layers} layers give away more than any one of them."
    return answer
