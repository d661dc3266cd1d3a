"""What a page or a screen shows: a what-if, or a release that was received.

Both have `size`, `seed`, `n_sought`, `merge_at_least`, `apart()` and `changed()`, and `Steps`
takes either. They differ in `has_original`, on which a type checker narrows a case to its kind.
"""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal

from privnet_core.mechanism import FlippedNetwork
from privnet_tools.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Received:
    """An opened release: there is no original, and nothing is left to choose but K."""

    flipped: FlippedNetwork
    n_sought: int | None

    has_original: ClassVar[Literal[False]] = False
    seed: ClassVar[int] = 0  # This seeds detection alone, since the flips are already drawn.
    merge_at_least: ClassVar[int] = 0

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of people and of layers."""
        return self.flipped.network.n_nodes, self.flipped.network.n_layers

    def apart(self) -> "Received":
        """The same release, since layers that were published merged cannot be parted."""
        return self

    def changed(self, **values: Any) -> "Received":
        """A copy with another `n_sought`."""
        return replace(self, **values)


Case = Scenario | Received
