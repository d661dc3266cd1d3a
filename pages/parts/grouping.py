"""The communities that order and colour the nodes in pictures."""

from dataclasses import dataclass

import numpy as np

from pages.parts import results
from pages.parts.choice import Received
from privnet_core.metrics import encode_groups
from privnet_core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Grouping:
    codes: np.ndarray  # each node's position in `names`; -1 where unknown
    names: tuple[str, ...]
    kind: str  # what one of them is, in words

    def name_of(self, code: int) -> str:
        return self.names[code] if code >= 0 else "unknown"


def grouping(chosen: Scenario | Received) -> Grouping:
    """The truth of a what-if, or the communities detected in a release."""
    if isinstance(chosen, Received):
        groups, kind = results.detected(chosen, "likelihood").labels, "detected community"
    else:
        truth = results.truth(chosen)
        groups, kind = truth.groups, "known group" if truth.is_known else "unflipped community"
    codes, names = encode_groups(groups)
    if groups.dtype.kind in "iu":  # numbered from 1 on screen, as in the table of communities
        names = tuple(str(int(name) + 1) for name in names)
    return Grouping(codes, names, kind)
