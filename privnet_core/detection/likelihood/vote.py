"""Where the block model misleads, a vote of partitions that err in different ways."""

import numpy as np

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.ladder import build_ladder
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.likelihood.search import Search
from privnet_core.detection.weighting import TINY


def take_vote(
    search: Search, best: Fit, fine: Fit | None, *, is_poor: bool
) -> tuple[np.ndarray, float]:
    """The mean memberships, and the weight of `best` among them, from 0 to 1.

    Its rivals start from two ladders and from the eigenvectors. They are refined as communities
    that differ only in how much they keep to themselves, so they cannot split a group by activity.
    """
    count = best.n_communities
    fines = fine or search.with_surplus(count), search.with_surplus(count, is_slight=True)
    starts = [*(build_ladder(fit)[count].memberships for fit in fines), search.start(count)]
    fits = [best, *(search.refine(s, max_steps=constants.FEW_STEPS, inward=True) for s in starts)]
    scores = np.array([score(fit, is_poor) for fit in fits])
    weights = (scores / scores.max()) ** constants.VOTE_POWER
    first, *others = np.argsort(-weights, kind="stable")
    total = fits[first].memberships.astype(float)
    for other in others:
        total += weights[other] * aligned(fits[other].memberships, total)
    return total, weights[0]


def score(fit: Fit, is_poor: bool) -> float:
    """High for a partition that explains the edges well, and whose groups keep to themselves."""
    level = build_ladder(fit)[fit.n_communities]
    # A poor fit overrates the split of a large group, and so does modularity. There it is taken
    # as a share of the most that groups of these sizes could have.
    most = 1 - level.inside + level.modularity + TINY if is_poor else 1
    apart = max(abs(level.modularity) / most, constants.LEAST_MODULARITY)
    return max(fit.gain, TINY) * apart**constants.MODULARITY_POWER


def aligned(memberships: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """Renumbered to agree most with `reference`. Both are K x n."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and often not needed

    return memberships[linear_sum_assignment(reference @ memberships.T, maximize=True)[1]]
