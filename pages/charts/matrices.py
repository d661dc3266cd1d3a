"""A layer as a picture of its matrix. Large ones are averaged down before they are sent."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go
import plotly.io as pio

from pages.charts import plots
from pages.charts.grouping import Grouping
from pages.charts.text import plotly_text
from privnet_core import Network

_MAX_CELLS = 100  # a side: finer cells would show more noise than structure


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Nodes in display order, and how they fall into cells."""

    order: np.ndarray
    bounds: np.ndarray  # cell c holds order[bounds[c] : bounds[c + 1]]
    cell_names: list[str]
    axis_title: str
    ticks: list[tuple[float, str]]  # (place in the order, text)
    bands: list[tuple[int, int, str]]  # (start, end, colour) of each community

    @property
    def is_averaged(self) -> bool:
        return len(self.bounds) <= len(self.order)

    def cells(self, rows_of: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """The mean of each cell, asking for only a few rows of the matrix at a time."""
        sums = [
            rows_of(self.order[start:end]).sum(axis=0, dtype=np.float32)[self.order]
            for start, end in pairwise(self.bounds)
        ]
        sizes = np.diff(self.bounds)
        return np.add.reduceat(sums, self.bounds[:-1], axis=1) / np.outer(sizes, sizes)


def opening_layer(network: Network) -> int:
    """The first that is well filled: a real network's very first can be nearly empty."""
    counts = np.array(network.edge_counts)
    return int(np.argmax(counts >= 2 / 3 * counts.max()))


def by_community(nodes: Sequence[str], groups: Grouping, preferences: np.ndarray) -> Arrangement:
    """Community by community, and from private to open within each."""
    order = np.lexsort((preferences, groups.codes, groups.codes < 0))
    codes = groups.codes[order]
    runs = list(pairwise([0, *(np.flatnonzero(np.diff(codes)) + 1), len(order)]))
    ticks = [((a + b) / 2, groups.name_of(codes[a])) for a, b in runs if b - a > len(order) / 30]
    bands = [(a, b, plots.community_colour(codes[a])) for a, b in runs[:100]]
    return _arrangement(nodes, order, "People, by community", ticks, bands)


def by_preference(nodes: Sequence[str], preferences: np.ndarray) -> Arrangement:
    order = np.argsort(preferences, kind="stable")
    places = np.unique(np.linspace(0, len(order) - 1, 5).astype(int))
    ticks = [(place + 0.5, f"{preferences[order[place]]:.2f}") for place in places]
    return _arrangement(nodes, order, plots.PREFERENCE_AXIS, ticks, [])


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


def _arrangement(
    nodes: Sequence[str],
    order: np.ndarray,
    axis_title: str,
    ticks: list[tuple[float, str]],
    bands: list[tuple[int, int, str]],
) -> Arrangement:
    bounds = np.linspace(0, len(order), min(len(order), _MAX_CELLS) + 1).astype(int)
    names = [
        f"Person {nodes[order[start]]}"
        + (f" and {end - start - 1} more" if end > start + 1 else "")
        for start, end in pairwise(bounds)
    ]
    return Arrangement(order, bounds, names, axis_title, ticks, bands)
