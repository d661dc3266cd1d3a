"""The order in which people are drawn, and how many of them a picture can hold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from privnet_core.network import Network
from privnet_tools.figures import palette
from privnet_tools.figures.words import PREFERENCE_AXIS, shortened
from privnet_tools.scenarios.grouping import Grouping

MAX_DOTS = 1_000
_MAX_CELLS = 100  # a side: finer cells would show more noise than structure


@dataclass(frozen=True, eq=False)
class Arrangement:
    """People in display order, and how they fall into cells."""

    order: np.ndarray
    bounds: np.ndarray  # cell c holds order[bounds[c] : bounds[c + 1]]
    cell_names: list[str]
    axis_title: str
    # Places along a side run from 0 to 1.
    ticks: list[tuple[float, str]]  # (place, text)
    bands: list[tuple[float, float, str]]  # (start, end, colour) of each group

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
    """Group by group, and from private to open within each."""
    order = np.lexsort((preferences, groups.codes, groups.codes < 0))
    codes = groups.codes[order]
    starts = np.flatnonzero(np.diff(codes, prepend=-2))
    places = (np.r_[starts, len(order)] / len(order)).round(4).tolist()
    runs = list(zip(places, places[1:], codes[starts], strict=False))
    # A name is cut to the room that its group has, and a very small group has none.
    ticks = [
        ((a + b) / 2, shortened(groups.name_of(code), max(int(45 * (b - a)), 8)))
        for a, b, code in runs
        if b - a > 0.06
    ]
    bands = [(a, b, palette.group(code).colour) for a, b, code in runs[:100]]
    return _arrangement(nodes, order, "People, by group", ticks, bands)


def by_preference(nodes: Sequence[str], preferences: np.ndarray) -> Arrangement:
    order = np.argsort(preferences, kind="stable")
    ticks = [
        ((place + 0.5) / len(order), f"{preferences[order[place]]:.2f}")
        for place in evenly_spaced(len(order), 5).tolist()
    ]
    return _arrangement(nodes, order, PREFERENCE_AXIS, ticks, [])


def evenly_spaced(count: int, most: int) -> np.ndarray:
    """All the positions below `count` or, past `most`, that many of them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def drawn_people(n_people: int) -> np.ndarray:
    """The positions of the people who get a dot."""
    return evenly_spaced(n_people, MAX_DOTS)


def thinning_note(n_people: int) -> str:
    return f" {MAX_DOTS:,} of the {n_people:,} people are drawn." if n_people > MAX_DOTS else ""


def _arrangement(
    nodes: Sequence[str],
    order: np.ndarray,
    axis_title: str,
    ticks: list[tuple[float, str]],
    bands: list[tuple[float, float, str]],
) -> Arrangement:
    bounds = np.linspace(0, len(order), min(len(order), _MAX_CELLS) + 1).astype(int)
    names = [
        f"Person {shortened(nodes[order[start]], 30)}"
        + (f" and {end - start - 1} more" if end > start + 1 else "")
        for start, end in pairwise(bounds)
    ]
    return Arrangement(order, bounds, names, axis_title, ticks, bands)
