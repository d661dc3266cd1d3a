"""The one way to show a chart, and a table that can be downloaded."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell import scripts
from pages.shell.downloads import download
from privnet_tools.figures import plotly_text
from privnet_tools.support import csv_bytes


def show_chart(
    chart: go.Figure,
    how_to_read: str = "",
    *,
    key: str | None = None,
    title: str = "",
    on_pick: Callable[[Any], None] | None = None,
) -> None:
    """Draw a chart that can be saved, with one sentence under it.

    Args:
        key: keeps the chart in place while it changes. `on_pick` needs one.
        on_pick: gets the `customdata` of the scatter point that is clicked or tapped.
    """
    if title:
        st.markdown(f"**{title}**")
    chart.layout.dragmode = False  # Otherwise a swipe would zoom the chart, and not scroll.
    plain_title = re.sub(r"\\(.)|\u2060", r"\1", title)  # This drops Markdown's escapes.
    name = plain_title or chart.layout.title.text or chart.layout.yaxis.title.text or "this page"
    tools = f"chart-tools-{key or hash(chart.to_json())}"

    def pick() -> None:
        if on_pick and (picked := st.session_state[tools].get("picked")):
            on_pick(picked["customdata"])

    with st.container(gap=None):
        st.plotly_chart(chart, key=key, config={"displayModeBar": False, "showTips": False})
        data = {"name": name, "title": plotly_text(plain_title), "takes_picks": bool(on_pick)}
        scripts.chart(key=tools, data=data, on_picked_change=pick)
    if how_to_read:
        st.caption(how_to_read)


def show_table(table: pd.DataFrame, label: str, file_name: str, **appearance: Any) -> None:
    """Draw a table, and a button that downloads those very rows, columns and values."""
    st.dataframe(table, hide_index=True, **appearance)
    download(label, partial(csv_bytes, table), file_name)
