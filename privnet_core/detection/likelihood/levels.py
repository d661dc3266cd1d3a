"""The likelihood method when K is not given: nested levels, and the one to suggest."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from privnet_core.detection.likelihood import constants
from privnet_core.detection.likelihood.fit import partition
from privnet_core.detection.likelihood.ladder import build_ladder
from privnet_core.detection.likelihood.misfit import is_nested, is_uneven
from privnet_core.detection.likelihood.nesting import with_levels
from privnet_core.detection.likelihood.refine import Fit
from privnet_core.detection.likelihood.regroup import joined
from privnet_core.detection.likelihood.search import Search
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import Spectrum
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, by_passes
from privnet_core.support.seeds import stream


def detect_levels(
    flipped: FlippedNetwork, progress: Progress
) -> tuple[Detection, Callable[[int], Spectrum]]:
    """The suggested level, and a way to get at least so many of the strengths that led to it.

    It takes no seed, so that one release has one suggested K.
    """
    search = Search(flipped, stream(0, "levels"), by_passes(progress, 60))
    view, spectrum = search.views.down_to_the_noise()
    count = min(max(spectrum.n_signals, 1), MAX_COMMUNITIES)
    found = _suggested(search, view, count)
    found = replace(found, reached_cap=max([count, *found.levels]) == MAX_COMMUNITIES)
    at_least = partial(search.views.spectrum, view)
    return found, lambda count: spectrum if count <= len(spectrum.values) else at_least(count)


def _suggested(search: Search, view: str, count: int) -> Detection:
    """Where the block model holds, its evidence decides. Elsewhere the ladder's marks do."""
    first = search.trial(search.start(count, view))
    by_evidence = cache(lambda: _by_evidence(search, first, view))
    # People can look uneven only because communities are missing, so a finer fit must agree.
    fine = search.with_surplus(count) if count > 1 and is_uneven(first) else None
    best = None if fine and is_uneven(fine) else by_evidence()
    if best and (best.n_communities == 1 or not is_uneven(best)):
        return _as_finest(search, best, view)

    fine, degree = fine or search.with_surplus(count), float(search.baseline.information.mean())
    ladder, finest = build_ladder(fine), len(joined(fine, least=2, most=MAX_COMMUNITIES))
    by_mark = sorted(range(2, finest + 1), key=lambda level: -ladder[level].mark(degree))
    level = by_mark[0]
    is_between = build_ladder(first)[count].modularity < -constants.LEAST_MODULARITY
    if is_between or ladder[level].modularity < constants.LEAST_MODULARITY:
        # Edges run mostly between groups, as between nurses and patients, so marks mean nothing.
        return _as_finest(search, by_evidence() or search.best(count), view)
    found = partition(search, search.best(level), fine)
    found = with_levels(found, ladder, finest, search.views.found["summed"].vectors)
    # A finer level is well supported if it lasts, or if the evidence stopped there with room left.
    lasting = [k for k in by_mark if ladder[k].lifetime > 2 * constants.LEAST_LIFETIME]
    if finest < fine.n_communities - 2:
        lasting.append(finest)
    finer = (k for k in lasting if k > found.n_communities and k in found.levels)
    return replace(found, finer_level=next(finer, None))


def _by_evidence(search: Search, best: Fit, view: str) -> Fit | None:
    """The fit with all the communities that the evidence supports, if it leaves only noise."""
    count = best.n_communities
    if count == 1 and search.excesses(best) == (False, True):
        return best  # edges repeated across layers are no community, whatever the evidence
    while not is_nested(best):
        # The eigenvalues' noise level takes in the signal, so they can miss many communities.
        is_weak = best.evidence < search.layers.n_nodes
        by_many = is_weak or best.n_communities > count + 1 or any(search.excesses(best))
        if not (more := search.grown(best, view, by_many=by_many)):
            break
        best = more
    if is_nested(best) or (best.n_communities > 1 and any(search.excesses(best))):
        return None
    best = search.with_private_apart(best)
    return best if best.by_preference else search.with_private_apart(best, one_more=True)


def _as_finest(search: Search, best: Fit, view: str) -> Detection:
    """The result in which this fit is suggested, and the other levels are coarser."""
    vectors = search.views.spectrum(view, best.n_communities).vectors
    return with_levels(partition(search, best), build_ladder(best), best.n_communities, vectors)
