"""The communities that order and colour the nodes in pictures."""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection import Detection


@dataclass(frozen=True, eq=False)
class Grouping:
    codes: np.ndarray  # each node's position in `names`; -1 where unknown
    names: tuple[str, ...]
    kind: str  # what one of them is, in words

    @classmethod
    def detected(cls, found: Detection) -> "Grouping":
        names = tuple(str(label + 1) for label in range(found.n_communities))
        return cls(found.labels, names, "detected community")

    def name_of(self, code: int) -> str:
        return self.names[code] if code >= 0 else "no group"
