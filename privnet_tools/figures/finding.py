"""What a study found, as the page draws it and as one HTML file that works offline."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape

import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures.offline_page import offline_page
from privnet_tools.figures.words import SCALE

_STYLE = """
body {font: 16px/1.5 system-ui, sans-serif; color: #222; max-width: 60rem; margin: 2rem auto;
      padding: 0 1rem}
table {border-collapse: collapse; font-size: 14px; display: block; overflow-x: auto}
th, td {border-bottom: 1px solid #ddd; padding: 0.3rem 0.6rem; text-align: left}
td {white-space: nowrap}
pre {background: #f4f5f7; padding: 1rem; overflow-x: auto}
"""


@dataclass(frozen=True, kw_only=True)
class Finding:
    """All its text is plain: whatever shows it must escape it."""

    title: str
    summary: Sequence[str]
    chart: go.Figure
    how_to_read: str
    legend: Mapping[str, str] = field(default_factory=dict)  # a line on each thing in the chart
    readable: pd.DataFrame  # rounded and in words, as the page shows it
    table: pd.DataFrame  # exactly what the script prints
    notes: Sequence[str]  # the settings, and how to understand the numbers


def html_report(finding: Finding, script: str, cautions: Iterable[str]) -> str:
    """A page with the chart, the table and the script that repeats them."""
    # Streamlit's default template holds placeholders for colours, which only it can fill in.
    chart = go.Figure(finding.chart).update_layout(template="plotly_white")
    drawing = chart.to_html(
        full_html=False,
        include_plotlyjs=True,
        default_height=f"{chart.layout.height}px",
        config={"displayModeBar": False},
    )
    body = f"""<h1>{escape(finding.title)}</h1>
{_paragraphs([*cautions, *finding.summary])}
{drawing}
{_paragraphs([finding.how_to_read, *map(". ".join, finding.legend.items())])}
<h2>Numbers</h2>
{finding.readable.to_html(index=False, border=0, escape=True)}
<h2>How they were measured</h2>
{_paragraphs([*finding.notes, f"A preference of {SCALE}."])}
<h2>To repeat the study</h2>
<pre>{escape(script)}</pre>"""
    return offline_page(finding.title, _STYLE, body, has_scripts=True)


def _paragraphs(texts: Iterable[str]) -> str:
    return "\n".join(f"<p>{escape(text)}</p>" for text in texts)
