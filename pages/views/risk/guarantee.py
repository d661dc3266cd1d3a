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
from privnet_tools.figures import SCALE, stated_text, weakest_pairs_sentence
from privnet_tools.publishing import CONDITION, way_name
from privnet_tools.risk import (
    GROUP_CHOICE,
    belief_sentence,
    expected_giveaway,
    share_text,
    weakest_budgets,
)

_PERCENTS = (0.1, 1, 2, 5, 10, 20, 30, 50, 70, 90)
PRIOR = Option("risk_prior", {prior: f"{prior}%" for prior in _PERCENTS}, 5, page="risk")


def guarantee_view(chosen: Case, pair: Pair) -> None:
    flipped, person, prior = results.flipped(chosen), pair.person, PRIOR.value / 100
    f, n_layers = flipped.preferences, flipped.network.n_layers
    way, network = chosen.merge_at_least, results.original(chosen) or flipped.network
    published = "Layers merged" if network.is_merged and not way else way_name(way)
    other = "no pair is less protected than" if pair.is_weakest else "the pair shown is"
    st.markdown(
        f"**{published}.** For {person}, {other} the one with {pair.other}. Each entry between "
        f"them is flipped with a chance of {share_text(flip_probability(*pair.preferences))}. "
        "Over all of this person's entries:"
    )
    own = expected_giveaway(network, f, np.array([person.position]))
    if not chosen.has_original:  # its edges are not the true ones
        own = replace(own, real_share=math.nan)
    three_figures(own.figures(way, prior))
    if chosen.has_original and chosen.distribution in ("hubs", "group"):
        st.warning(
            "These preferences follow people's edges or communities, and no budget covers what "
            f"they give away. {GROUP_CHOICE}"
        )
    if np.ptp(f):
        how_to_read = f"Further left is better protected. {weakest_pairs_sentence(f, n_layers)}"
        chart = charts.budget_spread(weakest_budgets(f), person.position)
        show_chart(chart, how_to_read, key="spread", title="Everyone's guarantees")
    with st.expander("The exact guarantee"):
        about = "How likely the edge seems from everything but the pair's own flipped entries."
        widget(st.select_slider, PRIOR, "Observer's belief beforehand", help=about, width=260)
        st.markdown(_exact(pair, prior, n_layers, network.is_merged))
        st.caption(f"A preference of {SCALE}. The bounds are rounded outward. {CONDITION}")


def _exact(pair: Pair, prior: float, n_layers: int, is_merged: bool) -> str:
    single, total = pair.epsilon(), pair.epsilon(n_layers)
    points = [belief_sentence(prior, single, is_merged=is_merged)]
    if is_merged:
        points.append(
            "A single edge of one layer has that same budget, not a share of it: it alone can "
            "decide the merged entry."
        )
    elif n_layers > 1 and total.is_finite():
        points.append(f"Budgets add up. {belief_sentence(prior, total, n_layers=n_layers)}")
    if (cap := stated_epsilon(pair.person.preference, 1, n_layers)).is_finite():
        points.append(
            f"Whatever others choose, this person's pair budget is at most {stated_text(cap)}."
        )
    return "\n".join(f"- {point}" for point in points)
