"""What detection returns."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from privnet_core.detection.kmedians import unit_rows


@dataclass(frozen=True, eq=False)
class Detection:
    """Communities found in a flipped network. Check `has_structure` before relying on them."""

    method: str
    labels: np.ndarray  # each node's community, from 0 to K - 1
    embedding: np.ndarray  # n x K, before normalising
    probabilities: np.ndarray | None  # n x K, for "likelihood" only
    _structure: bool | Callable[[], bool] = field(repr=False)

    @property
    def has_structure(self) -> bool:
        """Whether the release shows two or more communities above its noise.

        If not, the labels are guesses. Algorithm 1 has no such test, so after "tucker" it runs
        on first use, and the flipped network is held until then.
        """
        structure = self._structure
        if callable(structure):
            structure = structure()
            object.__setattr__(self, "_structure", structure)
        return structure

    @property
    def directions(self) -> np.ndarray:
        """The embedding's rows at unit length; zero where a row has no direction."""
        return unit_rows(self.embedding)

    @property
    def confidence(self) -> np.ndarray | None:
        """The probability of each node's own label, if the model holds."""
        return None if self.probabilities is None else self.probabilities.max(axis=1)

    @property
    def implied_error(self) -> float | None:
        """The share of nodes expected to be misplaced, if the model holds."""
        confidence = self.confidence
        return None if confidence is None else float(1 - confidence.mean())
