"""The Overview of an opened release, which has no original and so no error."""

import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.frame import communities_link
from pages.shell.sidebar import needs_original
from privnet_tools import N_BARS, Received, preference_counts
from privnet_tools.figures import SCALE, plots
from privnet_tools.screens import budget_sentence


def release_summary(received: Received) -> None:
    needs_original("Measuring the error")
    communities_link()
    with st.container(horizontal=True, border=True, gap="large"):
        st.metric("People", f"{received.size[0]:,}", width="content")
        st.metric("Layers", received.size[1], width="content")
    st.markdown(budget_sentence(received.flipped))
    chart = plots.figure(plots.PREFERENCE_AXIS, "People", xaxis_range=[0, 1], bargap=0.08)
    chart.add_bar(
        x0=0.5 / N_BARS,
        dx=1 / N_BARS,
        y=preference_counts(received.flipped.preferences),
        marker_color=plots.INK,
        hovertemplate="%{y} people near %{x:.2f}<extra></extra>",
    )
    show_chart(chart, f"How many people chose each preference; {SCALE}.", title="What people chose")
