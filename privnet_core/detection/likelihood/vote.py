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
    spectral = search.start(count)
    starts = [*(build_ladder(fit)[count].memberships for fit in fines), spectral]
    fits = [best, *(search.refine(s, max_steps=constants.FEW_STEPS, inward=True) for s in starts)]
    ballots = [*(fit.memberships for fit in fits), spectral * search.sure]
    scores = np.array([score(fit, is_poor) for fit in (*fits, fits[-1])])
    weights = (scores / scores.max()) ** constants.VOTE_POWER
    first, *others = np.argsort(-weights, kind="stable")
    total = ballots[first].astype(float)
    for other in others:
        total += weights[other] * aligned(ballots[other], total)
    return total, weights[0]


def score(fit: Fit, is_poor: bool) -> float:
    """High for a partition that explains the edges well, and whose groups keep to themselves."""
    level = build_ladder(fit)[fit.n_communities]
    apart = max(abs(level.modularity), constants.LEAST_MODULARITY)
    # A poor fit overrates the split of a large group, so small groups must not count for less.
    most = 1 - level.inside + max(level.modularity, constants.LEAST_MODULARITY) if is_poor else 1
    return max(fit.gain, TINY) * (apart / most) ** constants.MODULARITY_POWER


def aligned(memberships: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """Renumbered to agree most with `reference`. Both are K x n."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and often not needed

    return memberships[linear_sum_assignment(reference @ memberships.T, maximize=True)[1]]
