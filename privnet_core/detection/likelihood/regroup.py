"""Ways out of EM's traps: join communities that are spare, and split those that hide two."""

import numpy as np
from scipy.special import entr

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.weighting import TINY


def joining_losses(fit: Fit) -> np.ndarray:
    """About how much evidence is lost by joining each pair of communities, K x K."""
    memberships = fit.memberships
    sizes = memberships.sum(axis=1) + TINY
    together, elsewhere = sizes + sizes[:, None], memberships.astype(float) @ fit.scores.T
    # Once joined, each side's edges are judged by a profile that has moved toward the other's.
    moved = (elsewhere.diagonal()[:, None] - elsewhere) * (sizes / together) ** 2
    # In return no label has to say which side a node is on, and B loses a row.
    own = entr(memberships).sum(axis=1) - entr(sizes)
    both = [entr(row + memberships).sum(axis=1) for row in memberships] - entr(together)
    row_costs = fit.affinity.cost.sum(axis=(0, 1))
    losses = moved + moved.T - (both - own - own[:, None]) - np.minimum.outer(row_costs, row_costs)
    is_empty = np.minimum.outer(sizes, sizes) < constants.LEAST_MEMBERS
    losses[is_empty] = -1 / (1 + losses[is_empty].clip(0))  # spare, and joined where it costs least
    np.fill_diagonal(losses, np.inf)
    return losses


def joined(fit: Fit, *, least: int = 1, most: int | None = None) -> np.ndarray:
    """Memberships with pairs joined while that gains evidence, leaving `least` to `most` rows."""
    losses, memberships = joining_losses(fit), fit.memberships.copy()
    kept = np.ones(len(losses), dtype=bool)
    while kept.sum() > least and (losses.min() < 0 or kept.sum() > (most or np.inf)):
        pair = np.unravel_index(losses.argmin(), losses.shape)
        smaller, larger = sorted(pair, key=lambda community: memberships[community].sum())
        memberships[larger] += memberships[smaller]
        kept[smaller], losses[smaller], losses[:, smaller] = False, np.inf, np.inf
    return memberships[kept]


def split(fit: Fit, memberships: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """`count` rows of memberships, from cutting in two those whose residuals scatter most."""
    residuals, sizes = fit.residuals, memberships.sum(axis=1, keepdims=True) + TINY
    places = rng.standard_normal(memberships.shape, dtype=np.float32)
    # Power iteration finds each member's place on its community's main axis, for all at once.
    for _ in range(12):
        places -= (places * memberships).sum(axis=1, keepdims=True) / sizes
        axes = (places * memberships) @ residuals.T
        scatter = np.linalg.norm(axes, axis=1) + TINY
        places = (axes / scatter[:, None]) @ residuals
    # Noise alone would scatter them as far as the Marchenko-Pastur edge.
    edge = (sizes[:, 0] ** -0.5 + len(residuals) ** -0.5) ** 2
    beyond_noise = scatter - edge * (memberships @ np.square(residuals).sum(axis=0))
    chosen, leaving = np.argsort(-beyond_noise)[: count - len(memberships)], 0 * memberships
    for community in chosen:
        members, place = memberships[community], places[community]
        means = [members @ place / sizes[community]]
        for _ in range(10):  # 2-means, so that a small part can leave a large one
            upper = place > np.mean(means)
            means = [members * side @ place / (members @ side + TINY) for side in (upper, ~upper)]
        leaving[community] = members * upper
    return np.vstack([memberships - leaving, leaving[chosen]])
