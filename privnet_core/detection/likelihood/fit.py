"""The likelihood method when K is given."""

import numpy as np

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.misfit import is_uneven
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.likelihood.search import Search
from privnet_core.detection.likelihood.vote import aligned, take_vote
from privnet_core.detection.result import Detection, embedding_for
from privnet_core.detection.weighting import TINY
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.progress import Progress, by_passes


def detect_by_likelihood(
    flipped: FlippedNetwork, n_communities: int, rng: np.random.Generator, progress: Progress
) -> Detection:
    """The communities of the block model's best fit or, where that model misleads, of a vote."""
    search = Search(flipped, rng, by_passes(progress, 20))
    return partition(search, search.with_private_apart(search.best(n_communities)))


def partition(search: Search, best: Fit, fine: Fit | None = None) -> Detection:
    """The result from `best`, with probabilities that claim no more than the network supports."""
    count, n_signals = best.n_communities, search.views.n_signals
    fits_badly = n_signals > count or any(search.excesses(best))
    is_unlike_model = fits_badly or is_uneven(best)
    memberships, say = best.memberships.astype(float), 1.0
    if not best.is_convincing:
        # With little to go on EM flattens to the prior, and the largest share would take everyone.
        # So sizes are evened out, and the eigenvectors decide between equals.
        memberships *= 1 + aligned(search.start(count, search.views.strongest), memberships) / 10
        memberships /= memberships.mean(axis=1, keepdims=True) + TINY
    elif count > 1 and is_unlike_model and not _skips_vote(search, count):
        memberships, say = take_vote(search, best, fine, is_poor=fits_badly)

    by_chance = search.layers.n_layers * count * (count + 1) / 4  # 1/2 for each entry of B
    has_structure = (
        best.is_convincing or n_signals > 1 or best.gain > by_chance + 3 * by_chance**0.5
    )
    # EM can grow sure of a pattern in noise. Its guesses are kept, but not its confidence.
    stray = 0 if has_structure else constants.NOISE_SHARE
    probabilities = stray / count + (1 - stray) * (memberships / memberships.sum(axis=0)).T
    labels = probabilities.argmax(axis=1)
    return Detection(
        "likelihood",
        labels,
        embedding_for(labels, count, search.views.spectrum(search.views.strongest, count).vectors),
        probabilities,
        has_structure,
        nodes=search.layers.network.nodes,
        by_preference=bool(best.by_preference and say == 1),
        _flip_noise=search.baseline.flip_noise if has_structure else 1.0,
        _is_unlike_model=is_unlike_model,
    )


def _skips_vote(search: Search, count: int) -> bool:
    """A vote takes seconds on a large network, so there it needs a rival to the Kth eigenvalue."""
    spectrum = search.views.spectrum("summed", count)
    last, following = np.append(spectrum.values, spectrum.next_value)[count - 1 :][:2].tolist()
    is_clear = following < max(last / constants.CLEAR_GAP, spectrum.threshold)
    return search.layers.n_nodes > constants.LARGE_NODES and bool(is_clear)
