"""A layer as a picture of its matrix. Large ones are averaged down before they are sent."""

import numpy as np
import plotly.graph_objects as go
import plotly.io as pio

from pages.charts import plots
from pages.charts.text import plotly_text
from privnet_tools.reports import (
    Arrangement as Arrangement,
    by_community as by_community,
    by_preference as by_preference,
    opening_layer as opening_layer,
)


def matrix_chart(
    cells: np.ndarray, arrangement: Arrangement, *, signed: bool = False, height: int = 320
) -> go.Figure:
    """Edges in blue or, if `signed`, values above 0 in orange and below 0 in blue."""
    sizes = np.abs(cells[cells != 0])
    typical, top = np.quantile(sizes, [0.5, 0.99]).tolist() if sizes.size else (1.0, 1.0)
    # In a sparse layer most filled cells are far below the top, and must still show.
    knee = min(max(typical / top, 0.1), 0.5)
    stops = _signed_stops(knee) if signed else _edge_stops(knee)
    # Cells are one unit wide, so places in the order are rescaled to them.
    scale = len(cells) / len(arrangement.order)
    names = [plotly_text(name) for name in arrangement.cell_names]
    axis = {
        "type": "category",
        **plots.name_ticks(
            [text for _, text in arrangement.ticks],
            (place * scale - 0.5 for place, _ in arrangement.ticks),
        ),
        "showgrid": False,
        "constrain": "domain",
    }
    low, high = -0.5 - len(cells) / 30 * bool(arrangement.bands), len(cells) - 0.5
    chart = plots.figure(
        arrangement.axis_title,
        arrangement.axis_title,
        height=height,
        xaxis=axis | {"range": [low, high]},
        yaxis=axis | {"range": [high, low], "scaleanchor": "x"},
        shapes=[
            {"type": "rect", "fillcolor": colour, "line_width": 0}
            | {f"{along}0": start * scale - 0.5, f"{along}1": end * scale - 0.5}
            | {f"{across}0": low, f"{across}1": (low - 1.5) / 4}
            for start, end, colour in arrangement.bands
            for along, across in ("xy", "yx")
        ],
    )
    return chart.add_heatmap(
        z=cells.astype(np.float32),
        x=names,
        y=names,
        zmin=-top if signed else 0,
        zmax=top,
        colorscale=stops,
        colorbar={"thickness": 8, "len": 0.7, "outlinewidth": 0},
        showscale=signed or arrangement.is_averaged,
        hovertemplate="%{y}<br>%{x}<br>%{z:.2f}<extra></extra>",
    )


def _edge_stops(knee: float) -> list[tuple[float, str]]:
    """From the dashboard's template, whose shades the browser turns round in the dark theme."""
    shades = [
        shade for _, shade in pio.templates[pio.templates.default].layout.colorscale.sequential
    ]
    return [(0, plots.faded(plots.GREY, 0.06)), (knee, shades[4]), (1, shades[-2])]


def _signed_stops(knee: float) -> list[tuple[float, str]]:
    # Debiasing leaves every empty cell a little below 0, which is not worth showing.
    half = [(0.0, 0.0), (max(knee, 0.3), 0.6), (1.0, 1.0)]
    return [
        (0.5 + side * size / 2, plots.faded(colour, opacity))
        for side, colour in ((-1, plots.REMOVED), (1, plots.ADDED))
        for size, opacity in half[::side]
    ]
