"""A few people in a ring, with the links that flipping kept, hid and invented between them."""

from collections.abc import Sequence
from typing import Any

import numpy as np


def links_picture(
    names: Sequence[str],
    groups: np.ndarray,
    true: np.ndarray,
    published: np.ndarray,
    *,
    has_hub: bool = False,
) -> dict[str, Any]:
    """What web/links.js draws, from two Boolean matrices of which the upper halves are read.

    With `has_hub`, the first person stands in the middle, and only they are labelled.
    """
    kinds = {"kept": true & published, "hidden": true & ~published, "invented": published & ~true}
    return {
        "names": list(names),
        "group": groups.tolist(),
        "has_hub": has_hub,
        "kinds": {kind: np.argwhere(np.triu(pairs)).tolist() for kind, pairs in kinds.items()},
    }
