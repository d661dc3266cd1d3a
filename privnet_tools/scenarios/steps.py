"""The steps of a what-if, each computed once for what it depends on."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol, overload

import numpy as np

from privnet_core import detection
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.metrics import Matching, chance_error, match
from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios import whatif
from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.grouping import Grouping
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.support.cache import Cache, Result

_RECENT_BYTES = 32 * 2**20


class Keep(Protocol):
    def __call__(self, kind: str, key: Hashable, work: Callable[[Progress], Result]) -> Result:
        """`work(progress)`, unless its result is kept. `key` holds all that the work depends on."""


@dataclass(frozen=True)
class Steps:
    """Whoever supplies `keep` decides where results stay. Never change one: others get it too."""

    keep: Keep

    @overload
    def original(self, scenario: Scenario) -> Network: ...
    @overload
    def original(self, scenario: Case) -> Network | None: ...
    def original(self, scenario: Case) -> Network | None:
        """The network that is flipped, with any noise layers and merging. A release has none."""
        if not scenario.has_original:
            return None
        key = scenario.without_preferences()
        if scenario.merge_at_least:
            apart = self.original(scenario.apart())
            return self.keep("merged", key, lambda _: scenario.merged(apart))
        if scenario.noise_layers:
            plain = self.original(scenario.plain())
            return self.keep("with noise", key, lambda _: scenario.with_noise(plain))
        return scenario.network or self.keep("original", key, scenario.build_network)

    def flipped(self, chosen: Case) -> FlippedNetwork:
        """The flips with the true preferences, from which budgets are read."""
        if not chosen.has_original:
            return chosen.flipped
        network = self.original(chosen)
        return self.keep(
            "flipped",
            chosen.without_analyst(),
            lambda progress: whatif.flip_scenario(chosen, network, progress),
        )

    def seen(self, chosen: Case) -> FlippedNetwork:
        """The flips with the preferences that the analyst is given. Detection takes this."""
        flipped = self.flipped(chosen)
        return whatif.analysts_view(chosen, flipped) if chosen.has_original else flipped

    @overload
    def truth(self, scenario: Scenario) -> whatif.Truth: ...
    @overload
    def truth(self, scenario: Case) -> whatif.Truth | None: ...
    def truth(self, scenario: Case) -> whatif.Truth | None:
        """What errors are scored against. A release has none.

        It is that of the plain network, so that merging and noise are scored on the same groups.
        """
        if not scenario.has_original:
            return None
        scenario = scenario.plain()
        network = self.original(scenario)
        return self.keep(
            "truth",
            (scenario.without_preferences(), _asked_count(scenario)),
            lambda progress: whatif.truth_of(network, scenario.n_sought, progress),
        )

    def detected(self, chosen: Case, method: str) -> detection.Detection:
        """What the method finds, told the K in use."""
        if not chosen.has_original and chosen.n_sought is None and method == "likelihood":
            return self.suggestion(chosen)
        count = self.n_sought(chosen)
        return self.keep(
            f"detected by {method}",
            chosen,
            lambda progress: detection.detect(
                self.seen(chosen), count, method, chosen.seed, progress=progress
            ),
        )

    def matched(self, scenario: Scenario, method: str) -> Matching:
        """The method's labels, paired with the truth."""
        return self.keep(
            f"matched by {method}",
            scenario,
            lambda _: match(self.detected(scenario, method).labels, self.truth(scenario).groups),
        )

    def error_without_privacy(self, scenario: Scenario) -> float:
        """The likelihood method's error on the unflipped network."""
        network, truth, seed = self.original(scenario), self.truth(scenario), scenario.seed

        def error(progress: Progress) -> float:
            return whatif.score(unflipped(network), truth, "likelihood", seed, progress)[1].error

        key = (scenario.without_preferences(), truth.n_sought, seed)
        return self.keep("error without privacy", key, error)

    def chance(self, scenario: Scenario) -> float:
        """The error of guessing at random."""
        truth = self.truth(scenario)
        return self.keep(
            "chance",
            (scenario.without_preferences(), truth.n_sought),
            lambda _: chance_error(truth.groups, truth.n_sought),
        )

    def elbow(self, chosen: Case) -> detection.Elbow:
        """The suggested K and both curves."""
        return self._without_k("elbow", detection.estimate_communities, chosen)

    def strengths(self, chosen: Case) -> detection.Strengths:
        """The noise-weighted curve alone, which needs no communities fitted."""
        return self._without_k("strengths", detection.weighted_strengths, chosen)

    def suggestion(self, chosen: Case) -> detection.Detection:
        """What is found without being told K: the ladder of levels, at the suggested one."""
        return self.elbow(chosen).found

    def singular_values(self, chosen: Case, count: int = 20) -> np.ndarray:
        """The paper's curve for the flipped network."""
        return self._without_k("singular values", detection.singular_values, chosen, count)

    def original_singular_values(self, scenario: Scenario, count: int = 20) -> np.ndarray:
        """The paper's curve for the unflipped network."""
        plain = unflipped(self.original(scenario))
        return self.keep(
            "original singular values",
            (scenario.without_preferences(), count),
            lambda progress: detection.singular_values(plain, count, progress=progress),
        )

    def n_sought(self, chosen: Case) -> int:
        """The K in use: the one asked for, the number of known groups, or an estimate."""
        if truth := self.truth(chosen):
            return truth.n_sought
        return _asked_count(chosen) or self.elbow(chosen).n_communities

    def grouping(self, chosen: Case) -> Grouping:
        """The truth of a what-if, or the communities detected in a release."""
        truth = self.truth(chosen)
        return truth.grouping if truth else Grouping.detected(self.detected(chosen, "likelihood"))

    def _without_k(self, kind: str, read: Callable[..., Any], chosen: Case, *options: int) -> Any:
        """What `read` finds in the flipped network, which no choice of K changes."""
        return self.keep(
            kind,
            (replace(chosen, n_sought=None), *options),
            lambda progress: read(self.seen(chosen), *options, progress=progress),
        )


def _asked_count(chosen: Case) -> int | None:
    """The core would name its own argument, which is also that of another control."""
    if (chosen.n_sought or 0) > chosen.size[0]:
        raise SettingError(
            f"There are only {chosen.size[0]} people, too few for {chosen.n_sought} communities. "
            "Look for fewer (`n_sought=`)."
        )
    return chosen.n_sought


def recent_steps(progress: Progress = silent) -> Steps:
    """Steps that keep their own recent results, for one pass over many scenarios."""
    return Steps(partial(Cache(_RECENT_BYTES).get, progress=progress))
