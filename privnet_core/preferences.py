"""Ways to hand out preferences in a what-if. 0 is fully private, 1 is fully open.

Under one seed each node keeps its place in the order from private to open, whatever the
parameters, so results move smoothly with them. Each function gives an array, a value a person.

>>> pn.preferences.alike(3, 0.5)
array([0.5, 0.5, 0.5])
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import betaincinv

from privnet_core.network import Network
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import PreferenceError
from privnet_core.support.seeds import stream


class FromTheData(np.ndarray):
    """Preferences that were made from the true links or groups, so that a release refuses them."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else array.view(FromTheData)


def uniform(n_nodes: int, low: float, high: float, *, seed: int | None = 0) -> np.ndarray:
    """A preference for each node, drawn evenly between two ends, each from 0 to 1."""
    return _between(low, high, _places(n_nodes, seed))


def beta(n_nodes: int, a: float, b: float, *, seed: int | None = 0) -> np.ndarray:
    """A preference for each node, drawn from Beta(a, b).

    Each parameter is from 0.01 to 1000. A larger a makes people more open, a larger b more private.
    """
    a, b = number("a", a, 0.01, 1000), number("b", b, 0.01, 1000)
    return betaincinv(a, b, _places(n_nodes, seed))


def polarised(
    n_nodes: int, share: float, low: float = 0.02, high: float = 0.98, *, seed: int | None = 0
) -> np.ndarray:
    """A preference for each node: `low` for a random floor(share * n), and `high` for the rest.

    All three are from 0 to 1.
    """
    ranks = _places(n_nodes, seed).argsort().argsort()
    # The 1e-9 is there because 0.29 * 100 is just under 29 in floating point.
    n_private = math.floor(number("share", share, 0, 1) * n_nodes + 1e-9)
    return np.where(ranks < n_private, number("low", low, 0, 1), number("high", high, 0, 1))


def histogram(n_nodes: int, heights: Sequence[float], *, seed: int | None = 0) -> np.ndarray:
    """Drawn from equal bins from 0 to 1. Only the ratios of the heights matter."""
    shares = np.array(checked_heights(heights))
    shares /= shares.max()  # so that huge counts cannot overflow their sum
    tops = np.cumsum(shares)
    places = _places(n_nodes, seed) * tops[-1]
    bins = np.searchsorted(tops, places, side="right")
    return np.clip((bins + 1 - (tops[bins] - places) / shares[bins]) / len(shares), 0, 1)


def checked_heights(heights: Sequence[float]) -> tuple[float, ...]:
    """A histogram's heights as floats, once it is known that someone can be drawn from it."""
    if isinstance(heights, str | Mapping) or not hasattr(heights, "__len__"):
        raise PreferenceError(f"histogram is {heights!r}. Give heights, such as (5, 0, 1, 4).")
    checked = tuple(
        number(f"Bar {bar} of the histogram", height, 0) for bar, height in enumerate(heights, 1)
    )
    if math.inf in checked:
        raise PreferenceError("A bar of the histogram is infinite. Give counts or shares.")
    if not any(checked):
        raise PreferenceError("The histogram holds nobody. Give at least one bar a height above 0.")
    return checked


def alike(n_nodes: int, level: float) -> np.ndarray:
    """The same preference, from 0 to 1, for each node. `shared_preference` gives a budget's."""
    return np.full(whole_number("n_nodes", n_nodes, 1), number("level", level, 0, 1))


def by_group(network: Network, levels: Mapping[str, float], *, others: float) -> np.ndarray:
    """A preference for each node: its group's in `levels`, or else `others`; all from 0 to 1."""
    if network.groups is None:
        raise PreferenceError(
            "This network has no known groups to set preferences by. "
            "Add a node table with a group column, or choose another distribution."
        )
    groups = [None if group is None else str(group) for group in network.groups]
    level_of: dict[str | None, float] = {
        str(name): number(f'The level of "{name}"', level, 0, 1) for name, level in levels.items()
    }
    if unknown := sorted(map(str, level_of.keys() - set(groups))):
        raise PreferenceError(f'No node is in the group "{unknown[0]}". Check its spelling.')
    others = number("others", others, 0, 1)
    return np.array([level_of.get(group, others) for group in groups]).view(FromTheData)


def private_hubs(network: Network, low: float, high: float) -> np.ndarray:
    """A preference for each node, rising evenly from `low` for the best-connected to `high`."""
    ranks = np.argsort(-network.degrees.sum(axis=1), kind="stable").argsort()
    return _between(low, high, ranks / max(network.n_nodes - 1, 1)).view(FromTheData)


def from_node_table(network: Network) -> np.ndarray:
    """The preferences that came with the network, or an error if any node lacks one."""
    own = network.own_preferences
    if (missing := np.flatnonzero(np.isnan(own))).size:
        raise PreferenceError(
            f"This network came without preferences for {missing.size:,} of its people, first "
            f'"{network.nodes[missing[0]]}". Give everyone a "preference", an "epsilon" or a '
            '"pair_epsilon" in the node table.'
        )
    return own


def _places(n_nodes: int, seed: int | None) -> np.ndarray:
    """Each node's place between the most private (0) and the most open (1)."""
    return stream(seed, "preferences").random(whole_number("n_nodes", n_nodes, 1))


def _between(low: float, high: float, places: np.ndarray) -> np.ndarray:
    low, high = number("low", low, 0, 1), number("high", high, 0, 1)
    return low + (high - low) * places
