"""The ways to publish a network's layers: apart, or merged at some threshold.

A way is a number, as `Scenario.merge_at_least` is: 0 keeps the layers apart, and N publishes one
layer that links the pairs who are linked in N or more.
"""

import math

from privnet_tools.scenarios.settings import SETTINGS

_EVERY_THRESHOLD_UP_TO = 6  # layers
_HIGHEST = int(SETTINGS["merge_at_least"].high)  # so that any way can be set in the sidebar


def ways_to_compare(n_layers: int) -> tuple[int, ...]:
    """At most seven ways, apart first.

    Low thresholds suit sparse layers, and the quarters of their number suit dense ones.
    """
    if n_layers == 1:
        return (0,)
    if n_layers <= _EVERY_THRESHOLD_UP_TO:
        return tuple(range(n_layers + 1))
    quarters = (math.ceil(min(n_layers, _HIGHEST) * count / 4) for count in (1, 2, 3))
    return tuple(sorted({0, 1, 2, 3, *quarters}))


def way_name(at_least: int) -> str:
    """A way in words, as a label."""
    if not at_least:
        return "Layers apart"
    return f"Merged: linked in {'any layer' if at_least == 1 else f'{at_least} or more'}"
