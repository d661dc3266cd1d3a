"""The one way to show a chart, and a table that can be downloaded."""

import re
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell import scripts
from pages.shell.downloads import download
from privnet_tools.figures import plotly_text
from privnet_tools.support import csv_bytes

# The buttons hang in the gap under a chart's corner, and take none of the page's height.
SAVE_STYLE = """
.pn-chart-save {position: relative; height: 0; font-size: 0.75rem}
.pn-chart-save button {position: absolute; top: -0.9rem; right: 0; width: 2.3rem; height: 1.6rem;
  z-index: 1; padding: 0; border: 0; background: none; color: inherit; opacity: 0.75;
  text-decoration: underline; cursor: pointer}
.pn-chart-save button:first-child {right: 2.3rem}
.pn-chart-save button:is(:hover, :focus-visible) {opacity: 1}
"""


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
    chart.layout.dragmode = False  # or a swipe on a phone would zoom the chart, and not scroll
    with st.container(gap=None):
        st.plotly_chart(chart, key=key, config={"displayModeBar": False, "showTips": False})
        st.html(_save_buttons(chart, title))
        if on_pick:
            pick = f"pick in {key}"
            scripts.pick_point(key=pick, height=0, on_picked_change=partial(_pick, pick, on_pick))
    if how_to_read:
        st.caption(how_to_read)


def show_table(table: pd.DataFrame, label: str, file_name: str, **appearance: Any) -> None:
    """Draw a table, and a button that downloads those very rows, columns and values."""
    st.dataframe(table, hide_index=True, **appearance)
    download(label, partial(csv_bytes, table), file_name)


def _pick(key: str, on_pick: Callable[[Any], None]) -> None:
    if picked := st.session_state[key].get("picked"):
        on_pick(picked["customdata"])


def _save_buttons(chart: go.Figure, title: str) -> str:
    title = re.sub(r"\\(.)|\u2060", r"\1", title)  # without Markdown's escapes
    name = title or chart.layout.title.text or chart.layout.yaxis.title.text or "chart"
    file_name = "-".join(re.findall(r"\w+", name.lower())[:8])
    buttons = "".join(
        f'<button value="{kind.lower()}" title="Save as {kind}" '
        f'aria-label="Save as {kind}: {escape(name)}">{kind}</button>'
        for kind in ("SVG", "PNG")
    )
    about = f'data-title="{escape(plotly_text(title))}" data-name="privnet-{file_name}"'
    return f'<div class="pn-chart-save" {about}>{buttons}</div>'
