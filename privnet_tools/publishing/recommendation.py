"""Layers apart or merged: which serves a recipient best? Simulated, so only numbers come out."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean, median_low, pvariance

import numpy as np

from privnet_core.detection import detect
from privnet_core.mechanism import flip, unflipped
from privnet_core.merging import merge_layers
from privnet_core.metrics import hamming_error
from privnet_core.network import Network
from privnet_core.support.progress import Progress, part_of, silent
from privnet_tools.whatif import Truth, truth_of

_MOST_TRIALS = 16
_NEGLIGIBLE = 0.01  # a gain in error too small to give up the layers for, or to simulate further


@dataclass(frozen=True)
class Option:
    """A way to publish the layers."""

    at_least: int | None = None  # None: apart. Else merged, linked where so many layers are

    def applied_to(self, network: Network) -> Network:
        return network if self.at_least is None else merge_layers(network, self.at_least)

    def __str__(self) -> str:
        if self.at_least is None:
            return "Layers apart"
        return (
            f"Merged: linked in {'any layer' if self.at_least == 1 else f'{self.at_least} or more'}"
        )


APART = Option()


def options_for(n_layers: int) -> list[Option]:
    """Apart, and merged at the low thresholds that suit sparse layers and a few for dense ones."""
    if n_layers == 1:
        return [APART]
    thresholds = {1, 2, 3, *(math.ceil(n_layers * quarters / 4) for quarters in (1, 2, 3))}
    return [APART, *(Option(count) for count in sorted(thresholds) if count <= n_layers)]


def reference(network: Network, n_sought: int | None = None, progress: Progress = silent) -> Truth:
    """The known groups or, without any, what the recipient's method finds with no privacy."""
    if network.groups is not None:
        return truth_of(network, n_sought)
    found = detect(unflipped(network), n_sought, "likelihood", progress=progress)
    return Truth(found.labels, found.n_communities, is_known=False)


@dataclass(frozen=True)
class Trial:
    """What a recipient gets from one simulated release."""

    error: float  # not told K
    error_told: float
    n_found: int


@dataclass
class Outlook:
    """One option's trials so far."""

    trials: list[Trial] = field(default_factory=list)

    @property
    def error(self) -> float:
        return fmean(trial.error for trial in self.trials)

    @property
    def error_told(self) -> float:
        return fmean(trial.error_told for trial in self.trials)

    @property
    def n_found(self) -> int:
        return median_low(trial.n_found for trial in self.trials)

    @property
    def standard_error(self) -> float:
        """Two trials can agree by chance, so a usual spread counts as one trial more."""
        errors, usual = [trial.error for trial in self.trials], 0.005 + min(self.error, 0.4) / 4
        return math.sqrt((pvariance(errors) + usual**2 / len(errors)) / len(errors))


class Comparison:
    """Simulates the options a trial at a time, and repeats only those that could still be best."""

    def __init__(
        self,
        network: Network,
        preferences: Mapping[int, np.ndarray],
        truth: Truth,
        most_trials: int | None = None,
    ) -> None:
        """`preferences` goes by the number of layers published, which share a pair's budget."""
        self._network, self._preferences, self.truth = network, preferences, truth
        self.outlooks = {option: Outlook() for option in options_for(network.n_layers)}
        # Small networks vary the most from draw to draw, and cost the least.
        self._most_trials = most_trials or min(max(2400 // network.n_nodes, 1), _MOST_TRIALS)
        self._least_trials = min(max(self._most_trials // 3, 1), 3)

    @property
    def best(self) -> Option:
        """Of the least error not told K. Only a real gain is worth giving up the layers."""
        return min(self.outlooks, key=lambda one: self._loss(one) + _NEGLIGIBLE * (one != APART))

    @property
    def leaves_structure(self) -> bool:
        """Whether a recipient would usually find two or more communities under the best option."""
        return self.outlooks[self.best].n_found > 1

    def next_option(self) -> Option | None:
        """The one to try next; None once the comparison is finished."""

        def n_trials(option: Option) -> int:
            return len(self.outlooks[option].trials)

        if n_trials(least_tried := min(self.outlooks, key=n_trials)) < self._least_trials:
            return least_tried
        rivals = [option for option in self.outlooks if self._could_beat_best(option)]
        if (
            rivals
            and n_trials(option := min([self.best, *rivals], key=n_trials)) < self._most_trials
        ):
            return option
        return None

    def try_out(self, option: Option, progress: Progress = silent) -> None:
        trials, groups = self.outlooks[option].trials, self.truth.groups
        network, seed = option.applied_to(self._network), len(trials)
        preferences = self._preferences[network.n_layers]
        flipped = flip(network, preferences, seed, progress=part_of(progress, 0, 0.1))
        found = detect(flipped, method="likelihood", progress=part_of(progress, 0.1, 0.8))
        told = detect(
            flipped, self.truth.n_sought, "likelihood", progress=part_of(progress, 0.8, 1)
        )
        errors = hamming_error(found.labels, groups), hamming_error(told.labels, groups)
        if len(trials) == seed:  # an outdated run of a page may have got here first
            trials.append(Trial(*errors, found.n_communities))

    def finished(self, progress: Progress = silent) -> Comparison:
        while option := self.next_option():
            self.try_out(option, progress)
        return self

    def _loss(self, option: Option) -> float:
        """Against a stand-in for known groups, pure noise can score best. It is still no use."""
        outlook = self.outlooks[option]
        return outlook.error + (outlook.n_found == 1 and not self.truth.is_known)

    def _could_beat_best(self, option: Option) -> bool:
        best, rival = self.outlooks[self.best], self.outlooks[option]
        margin = 2 * math.hypot(best.standard_error, rival.standard_error)
        return (
            rival is not best and self._loss(option) - margin < self._loss(self.best) - _NEGLIGIBLE
        )
