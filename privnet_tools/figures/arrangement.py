"""The order in which people are drawn, and how many of them a picture can hold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from privnet_core.network import Network
from privnet_tools.figures import palette
from privnet_tools.figures.words import PREFERENCE_AXIS
from privnet_tools.scenarios.grouping import Grouping

MAX_DOTS = 1_000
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
    bands = [(a, b, palette.group(codes[a]).colour) for a, b in runs[:100]]
    return _arrangement(nodes, order, "People, by community", ticks, bands)


def by_preference(nodes: Sequence[str], preferences: np.ndarray) -> Arrangement:
    order = np.argsort(preferences, kind="stable")
    places = np.unique(np.linspace(0, len(order) - 1, 5).astype(int))
    ticks = [(place + 0.5, f"{preferences[order[place]]:.2f}") for place in places]
    return _arrangement(nodes, order, PREFERENCE_AXIS, ticks, [])


def drawn_people(n_people: int) -> np.ndarray:
    """Everyone or, past `MAX_DOTS`, evenly spaced positions."""
    return np.linspace(0, n_people - 1, min(n_people, MAX_DOTS)).round().astype(int)


def thinning_note(n_people: int) -> str:
    return f" {MAX_DOTS:,} of the {n_people:,} people are drawn." * (n_people > MAX_DOTS)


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
