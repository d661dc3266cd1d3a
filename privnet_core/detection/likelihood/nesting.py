"""How a ladder's levels hang on the suggested one."""

from dataclasses import replace

import numpy as np

from privnet_core.detection.likelihood.ladder import Level
from privnet_core.detection.likelihood.vote import aligned
from privnet_core.detection.result import Detection
from privnet_core.detection.weighting import TINY


def with_levels(
    found: Detection, ladder: dict[int, Level], finest: int, vectors: np.ndarray
) -> Detection:
    """`found`, which is a better version of one level, with the others up to `finest`."""
    assert found.probabilities is not None
    if not np.ptp(found.labels):
        embedding, alone = found.embedding[:, :1], np.ones((len(found.labels), 1))
        return replace(
            found, labels=found.labels * 0, embedding=embedding, probabilities=alone, suggested=1
        )
    # A row a level, with the community that each of the finest level's is in.
    tree = np.zeros((finest, finest), dtype=int)
    tree[:, ladder[finest].parents] = [ladder[count + 1].parents for count in range(finest)]
    above, parts = tree[found.n_communities - 1], ladder[finest].memberships.T.astype(float) + TINY
    anchor = aligned(found.probabilities.T, ladder[found.n_communities].memberships).T
    labels = np.where(above == anchor.argmax(axis=1)[:, None], parts, 0).argmax(axis=1)

    # Communities that nobody is placed in are dropped, and with them some levels.
    kept, labels, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    tree, parts, above = tree[:, kept], parts[:, kept], above[kept]
    probabilities = anchor[:, above] * parts / (parts @ (above == above[:, None]))
    probabilities /= probabilities.sum(axis=1, keepdims=True)
    last = Detection("likelihood", labels, vectors, probabilities, True)
    found = replace(found, suggested=len(set(above)), _parents=_numbered(tree, sizes), _finest=last)
    return replace(found, embedding=vectors[:, :0]).at_level(len(set(above)))


def _numbered(tree: np.ndarray, sizes: np.ndarray) -> dict[int, np.ndarray]:
    """The levels, numbered so that at each split the larger part keeps its number."""
    parents, numbers = {}, np.zeros(len(sizes), dtype=int)
    for row in tree:
        count = numbers.max() + 1
        for number in range(count):
            inside = numbers == number
            larger = np.bincount(row[inside], sizes[inside]).argmax()
            if (leaving := inside & (row != larger)).any():
                numbers = parents[int(count) + 1] = np.where(leaving, count, numbers)
    return parents
