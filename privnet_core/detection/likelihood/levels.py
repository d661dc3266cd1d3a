"""The likelihood method when K is not given: nested levels, and the one to suggest."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from privnet_core.detection.likelihood.fit import as_detection, partition
from privnet_core.detection.likelihood.ladder import LEAST_MODULARITY, build_ladder
from privnet_core.detection.likelihood.misfit import excesses, fits_badly, has_hubs
from privnet_core.detection.likelihood.nesting import finest_distinct, with_levels
from privnet_core.detection.likelihood.refine import STRONG_EVIDENCE
from privnet_core.detection.likelihood.regroup import with_private_apart
from privnet_core.detection.likelihood.search import VIEWS, Attempt, Search
from privnet_core.detection.likelihood.vote import fine_ladder
from privnet_core.detection.result import Detection
from privnet_core.detection.spectra import Spectrum
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, part_of, silent
from privnet_core.support.seeds import stream

_FIRST_VALUES, _NOISE_VALUES = 20, 5
_TRIAL_STEPS = 15
_MOST_EXTRA = 12
# Merged layers are not quite d_i d_j B, and the evidence would split their communities by activity.
_LEAST_DIFFERENCE = 0.15  # such halves differ by 0.1 at most, and planted communities by 0.2
_ALIKE_VARIANCE = 0.08  # of activities; the paper's have 0.04


def detect_levels(
    flipped: FlippedNetwork, progress: Progress
) -> tuple[Detection, Callable[[int], Spectrum]]:
    """The suggested level, and a way to get at least so many of the strengths that led to it.

    It takes no seed, so that one release has one suggested K.
    """
    search = Search(flipped, stream(0, "levels"))
    view, spectrum = strongest_view(search, part_of(progress, 0, 0.4))
    count = min(max(spectrum.n_signals, 1), MAX_COMMUNITIES)
    found = _choose(search, view, count, part_of(progress, 0.4, 1))
    found = replace(found, reached_cap=max([count, *found.levels]) == MAX_COMMUNITIES)

    def strengths(count: int) -> Spectrum:
        enough = count <= len(spectrum.values)
        return spectrum if enough else search.spectrum(view, count, silent)

    return found, strengths


def strongest_view(search: Search, progress: Progress) -> tuple[str, Spectrum]:
    """The view with most eigenvalues above its noise, followed until that noise is seen."""
    spectra = {}
    for done, view in enumerate(VIEWS):
        part = part_of(progress, done / 2, 1)
        spectrum = search.spectrum(view, _FIRST_VALUES, part_of(progress, done / 2, done / 2 + 0.3))
        if spectrum.n_signals > _FIRST_VALUES - _NOISE_VALUES:
            spectrum = search.spectrum(view, MAX_COMMUNITIES + _NOISE_VALUES, part_of(part, 0.6, 1))
            return view, spectrum.sharpened()
        spectra[view] = spectrum.sharpened()
    return max(spectra.items(), key=lambda item: item[1].n_signals)


def _choose(search: Search, view: str, count: int, progress: Progress) -> Detection:
    """Where the block model holds, its evidence decides. Elsewhere the ladder's shape does."""
    if count == 1 or not has_hubs(search):
        first = search.attempt(view, count, part_of(progress, 0, 0.1))
        is_poor = fits_badly(search, first.fit)
        if is_poor and count == 1 and not excesses(search.layers, first.fit)[0]:
            # Edges repeated across layers are no community, though the evidence would find some.
            return _as_finest(search, first, is_poor=True)
        # The eigenvalues' noise level takes in the signal, so they miss some of many strong
        # communities. Among people as alike as the model's, a poor fit may mean only that.
        if not is_poor or search.baseline.activity.var() < _ALIKE_VARIANCE:
            best = first
            if is_poor or not first.fit.is_distinct:
                best = search.best(count, part_of(progress, 0.1, 0.2))
            most = 2 * count + 2 if is_poor else MAX_COMMUNITIES
            best = _grown(search, best, view, most, part_of(progress, 0.2, 0.3))
            count = count if is_poor else best.fit.n_communities
            if best is not first:
                is_poor = fits_badly(search, best.fit)
            if not is_poor and (count == 1 or not has_hubs(search, best.fit)):
                return _as_finest(search, best, is_poor=False)

    extra = 4 if search.is_large else min(count + 4, _MOST_EXTRA)
    ladder = fine_ladder(search, count, extra, part_of(progress, 0.3, 0.7))
    finest = finest_distinct(search, ladder)
    level = ladder.most_marked(finest, float(search.baseline.information.mean()))
    if ladder.modularity(level) > LEAST_MODULARITY:
        found, is_between = partition(search, level, part_of(progress, 0.7, 0.9), ladder)
        if not is_between:
            leaves = ladder.level(finest)
            if not search.is_large:  # as in the vote, this breaks up a community of hubs
                leaves = search.refine(leaves, silent, max_steps=2, inward=True).tempered()
            return with_levels(found, ladder, leaves, search.spectra["summed"].vectors)
    best = search.best(count, part_of(progress, 0.9, 1))
    return _as_finest(search, best, is_poor=fits_badly(search, best.fit))


def _as_finest(search: Search, best: Attempt, *, is_poor: bool) -> Detection:
    """This fit is suggested, and the other levels are coarser."""
    found = as_detection(search, best, is_poor=is_poor)
    return with_levels(found, build_ladder(best.fit), best.fit.memberships, found.embedding)


def _grown(search: Search, best: Attempt, view: str, most: int, progress: Progress) -> Attempt:
    """Add communities too faint for an eigenvalue of their own, while the evidence rises."""
    # A clear start settles at once, before its activities have, and so understates its evidence.
    settle = partial(search.refine, min_steps=4, max_steps=_TRIAL_STEPS)
    # Fits that are all but settled differ in evidence by more, the more nodes there are.
    margin = STRONG_EVIDENCE + search.layers.n_nodes / 500
    while (count := best.fit.n_communities) < min(most, MAX_COMMUNITIES, search.layers.n_nodes):
        spectrum = search.spectrum(view, count + 1, silent)
        start = search.clustered(spectrum.vectors[:, : count + 1])
        trial = settle(start, part_of(progress, 0, 0.2))
        apart = with_private_apart(best.fit, search.layers.preferences, one_more=True)
        if apart is not None:
            # This start was picked for how it strays, so it must win by more.
            other = settle(apart, silent)
            if other.evidence > max(trial.evidence, best.fit.evidence + 4 * margin):
                start, trial = apart, other
        if not trial.is_convincing or trial.evidence < best.fit.evidence + margin:
            break
        if trial.least_difference < _LEAST_DIFFERENCE:
            break
        settled = settle(best.fit.memberships, part_of(progress, 0.2, 0.3))
        if trial.evidence < settled.evidence + margin:
            break
        best, progress = Attempt(spectrum, start, trial), part_of(progress, 0.3, 1)
    return best
