"""A line to drag over the frontier's chart. Streamlit reports no drag on a Plotly figure."""

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from pages.state.choices import Number

_line = st.components.v2.component(
    "target_line",
    html='<p role="slider" tabindex="0" aria-label="Target error (%)"><b></b></p>',
    css="""
    :host {display: block; position: relative}
    p {position: absolute; z-index: 2; margin: -4px 0 0; height: 8px; cursor: ns-resize;
         background: linear-gradient(var(--st-text-color) 0 0) center / 100% 2px no-repeat}
    p:focus-visible {outline: none}
    p:focus-visible b {outline: 2px solid var(--st-primary-color); outline-offset: 1px}
    b {position: absolute; top: -10px; left: -28px; padding: 4px 8px; border-radius: 14px;
       font: 600 13px/20px var(--st-font); white-space: nowrap;
       touch-action: none; user-select: none;
       background: var(--st-text-color); color: var(--st-background-color)}""",
    js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8"),
)


def target_line(control: Number[float | None], target: float, chart: go.Figure) -> None:
    """Draw it just before the chart, with no gap. The chart's margins and range must be fixed."""
    margin, (bottom, top) = chart.layout.margin, chart.layout.yaxis.range
    place = {"left": margin.l, "right": margin.r, "plotTop": margin.t}
    place["plotHeight"] = chart.layout.height - margin.t - margin.b
    _line(
        key="target_line",
        data={"target": round(100 * target, 6), "bottom": 100 * bottom, "top": 100 * top, **place},
        on_moved_change=lambda: control.set(st.session_state["target_line"].moved),
    )
