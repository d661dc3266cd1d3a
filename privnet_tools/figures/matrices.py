"""A layer as a picture of its matrix. Large ones are averaged down before they are sent."""

import numpy as np
import plotly.graph_objects as go

from privnet_tools.figures import palette, plots
from privnet_tools.figures.arrangement import Arrangement
from privnet_tools.figures.words import plotly_text

_LIGHT = palette.THEMES["light"]


def matrix_chart(
    cells: np.ndarray, arrangement: Arrangement, *, signed: bool = False, height: int = 320
) -> go.Figure:
    """Returns edges in blue, stronger for more. If `signed`, values below 0 are a pale orange."""
    sizes = np.abs(cells[cells != 0])
    typical, top = np.quantile(sizes, [0.5, 0.99]).tolist() if sizes.size else (1.0, 1.0)
    # In a sparse layer most filled cells are far below the top, and must still show.
    knee = min(max(typical / top, 0.1), 0.5)
    stops = _signed_stops(knee) if signed else _edge_stops(knee)
    # Cells are one unit wide, so places in the order are rescaled to them.
    scale = len(cells)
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


def changes_chart(
    added: np.ndarray, removed: np.ndarray, arrangement: Arrangement, *, height: int = 320
) -> go.Figure:
    """Returns added edges above the diagonal, and removed ones below: a half says it all."""
    chart = matrix_chart(
        np.triu(added) - np.tril(removed, -1), arrangement, signed=True, height=height
    )
    top, last = chart.data[0].zmax, len(added) - 0.5
    below, above = palette.curve("removed").colour, palette.curve("added").colour
    fading = [(0, below, 1), (0.5, below, 0), (0.5, above, 0), (1, above, 1)]
    chart.update_traces(
        colorscale=[(place, plots.faded(colour, opacity)) for place, colour, opacity in fading],
        colorbar={"tickvals": [-top, 0, top], "ticktext": [f"−{top:.2g}", "0", f"+{top:.2g}"]},
    )
    chart.add_shape(type="line", x0=-0.5, y0=-0.5, x1=last, y1=last, line=plots.GUIDE)
    for text, x, y in ("Added", 0.97, 0.93), ("Removed", 0.07, 0.03):
        chart.add_annotation(
            text=text,
            x=x,
            y=y,
            xref="x domain",
            yref="y domain",
            showarrow=False,
            xanchor="right" if x > 0.5 else "left",
            yanchor="top" if y > 0.5 else "bottom",
            bgcolor=_LIGHT["background"],
            font_color=_LIGHT["text"],
        )
    return chart


def _edge_stops(knee: float) -> list[tuple[float, str]]:
    """The background shows through the weaker shades, so they read alike in both themes."""
    return [
        (0, plots.faded(plots.BLUE, 0.04)),
        (knee, plots.faded(plots.BLUE, 0.5)),
        (1, plots.BLUE),
    ]


def _signed_stops(knee: float) -> list[tuple[float, str]]:
    # Below 0 stays pale, so that even without colour a strong cell is one above 0.
    return [
        (0, plots.faded(plots.ORANGE, 0.3)),
        (0.5, plots.faded(plots.ORANGE, 0)),
        (0.5, plots.faded(plots.BLUE, 0)),
        (0.5 + max(knee, 0.3) / 2, plots.faded(plots.BLUE, 0.6)),
        (1, plots.BLUE),
    ]
