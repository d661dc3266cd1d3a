"""A release's guarantee, in the same words for its publisher and its recipient."""

import streamlit as st

from pages.charts.text import markdown_text
from privnet_tools import budget_text
from privnet_tools.publishing import Guarantee
from privnet_tools.risk import belief_sentence


def promise(guarantee: Guarantee) -> None:
    lists = {"Protected": guarantee.protected(), "Not protected": guarantee.exposed()}
    for column, (title, points) in zip(st.columns(2, border=True), lists.items(), strict=True):
        column.markdown("\n- ".join([f"**{title}**", *map(markdown_text, points)]))
    if guarantee.protected_pairs:
        budget = guarantee.across_layers
        belief = belief_sentence(
            0.05, budget, n_layers=guarantee.n_layers, is_merged=guarantee.is_merged
        )
        st.caption(f"What a pair budget of {budget_text(budget)} means. {belief}")
