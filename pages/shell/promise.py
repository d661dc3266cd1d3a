"""What a release promises and gives away, in the same words on every page."""

from collections.abc import Sequence

import streamlit as st

from pages.shell.text import markdown_text
from privnet_tools.publishing import Guarantee
from privnet_tools.risk import Figure


def promise(guarantee: Guarantee) -> None:
    lists = {"Protected": guarantee.protected(), "Not protected": guarantee.exposed()}
    for column, (title, points) in zip(st.columns(2, border=True), lists.items(), strict=True):
        column.markdown("\n- ".join([f"**{title}**", *map(markdown_text, points)]))


def three_figures(figures: Sequence[Figure]) -> None:
    """Side by side, because the bound on an observer's belief alone would reassure too much."""
    for column, figure in zip(st.columns(3, border=True), figures, strict=True):
        column.metric(figure.label, figure.value)
        column.caption(figure.meaning)
