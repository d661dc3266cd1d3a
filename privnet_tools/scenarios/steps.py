"""The steps of a what-if, each computed once for what it depends on."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeVar

import numpy as np

from privnet_core import detection
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.metrics import Matching, chance_error, encode_groups, match
from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios import whatif
from privnet_tools.scenarios.grouping import Grouping
from privnet_tools.scenarios.scenario import Scenario

Result = TypeVar("Result")
_N_RECENT = 3


@dataclass(frozen=True)
class Received:
    """An opened release: there is no original, and nothing left to choose but K."""

    flipped: FlippedNetwork
    n_sought: int | None

    @property
    def size(self) -> tuple[int, int]:
        return self.flipped.network.n_nodes, self.flipped.network.n_layers


class Keep(Protocol):
    def __call__(self, kind: str, key: Hashable, work: Callable[[Progress], Result]) -> Result:
        """`work(progress)`, unless its result is kept. `key` holds all that the work depends on."""


@dataclass(frozen=True)
class Steps:
    """Whoever supplies `keep` decides where results stay. Never change one: others get it too."""

    keep: Keep

    def original(self, scenario: Scenario) -> Network:
        """The network that is flipped: with noise layers, and merged, if the scenario says so."""
        key = scenario.without_preferences()
        if scenario.merge_at_least:
            apart = self.original(scenario.apart())
            return self.keep("merged", key, lambda _: scenario.merged(apart))
        if scenario.noise_layers:
            plain = self.original(scenario.plain())
            return self.keep("with noise", key, lambda _: scenario.with_noise(plain))
        return scenario.network or self.keep("original", key, scenario.build_network)

    def flipped(self, chosen: Scenario | Received) -> FlippedNetwork:
        """The flips with the true preferences, from which budgets are read."""
        if not isinstance(chosen, Scenario):
            return chosen.flipped
        network = self.original(chosen)
        return self.keep(
            "flipped",
            chosen.without_analyst(),
            lambda progress: whatif.flip_scenario(chosen, network, progress),
        )

    def seen(self, chosen: Scenario | Received) -> FlippedNetwork:
        """The flips with the preferences that the analyst is given. Detection takes this."""
        flipped = self.flipped(chosen)
        return whatif.analysts_view(chosen, flipped) if isinstance(chosen, Scenario) else flipped

    def truth(self, scenario: Scenario) -> whatif.Truth:
        """That of the plain network, so that merging and noise are scored on the same groups."""
        scenario = scenario.plain()
        network = self.original(scenario)
        return self.keep(
            "truth",
            (scenario.without_preferences(), _asked_count(scenario)),
            lambda progress: whatif.truth_of(network, scenario.n_sought, progress),
        )

    def detected(self, chosen: Scenario | Received, method: str) -> detection.Detection:
        """What the method finds, told the K in use."""
        if not isinstance(chosen, Scenario) and chosen.n_sought is None and method == "likelihood":
            return self.suggestion(chosen)
        count = self.n_sought(chosen)
        seed = chosen.seed if isinstance(chosen, Scenario) else 0
        return self.keep(
            f"detected by {method}",
            chosen,
            lambda progress: detection.detect(
                self.seen(chosen), count, method, seed, progress=progress
            ),
        )

    def matched(self, scenario: Scenario, method: str) -> Matching:
        """The method's labels, paired with the truth."""
        return self.keep(
            f"matched by {method}",
            scenario,
            lambda _: match(self.detected(scenario, method).labels, self.truth(scenario).groups),
        )

    def error_without_privacy(self, scenario: Scenario, method: str = "tucker") -> float:
        """The method's error on the unflipped network."""
        network, truth, seed = self.original(scenario), self.truth(scenario), scenario.seed
        if not truth.is_known and method == "tucker" and scenario == scenario.plain():
            return 0.0  # that very result stands in for the truth

        def error(progress: Progress) -> float:
            return whatif.score(unflipped(network), truth, method, seed, progress)[1].error

        key = (scenario.without_preferences(), truth.n_sought, method, seed)
        return self.keep("error without privacy", key, error)

    def chance(self, scenario: Scenario) -> float:
        """The error of guessing at random."""
        truth = self.truth(scenario)
        return self.keep(
            "chance",
            (scenario.without_preferences(), truth.n_sought),
            lambda _: chance_error(truth.groups, truth.n_sought),
        )

    def elbow(self, chosen: Scenario | Received) -> detection.Elbow:
        """The suggested K and both curves."""
        return self.keep(
            "elbow",
            replace(chosen, n_sought=None),
            lambda progress: detection.estimate_communities(self.seen(chosen), progress=progress),
        )

    def strengths(self, chosen: Scenario | Received) -> detection.Strengths:
        """The noise-weighted curve alone, which needs no communities fitted."""
        return self.keep(
            "strengths",
            replace(chosen, n_sought=None),
            lambda progress: detection.weighted_strengths(self.seen(chosen), progress=progress),
        )

    def suggestion(self, chosen: Scenario | Received) -> detection.Detection:
        """What is found without being told K: the ladder of levels, at the suggested one."""
        return self.elbow(chosen).found

    def singular_values(self, chosen: Scenario | Received, count: int = 20) -> np.ndarray:
        """The paper's curve for the flipped network."""
        return self.keep(
            "singular values",
            (replace(chosen, n_sought=None), count),
            lambda progress: detection.singular_values(self.seen(chosen), count, progress=progress),
        )

    def original_singular_values(self, scenario: Scenario, count: int = 20) -> np.ndarray:
        """The paper's curve for the unflipped network."""
        plain = unflipped(self.original(scenario))
        return self.keep(
            "original singular values",
            (scenario.without_preferences(), count),
            lambda progress: detection.singular_values(plain, count, progress=progress),
        )

    def n_sought(self, chosen: Scenario | Received) -> int:
        """The K in use: the one asked for, the number of known groups, or an estimate."""
        if not isinstance(chosen, Scenario):
            return _asked_count(chosen) or self.elbow(chosen).n_communities
        return self.truth(chosen).n_sought

    def grouping(self, chosen: Scenario | Received) -> Grouping:
        """The truth of a what-if, or the communities detected in a release."""
        if not isinstance(chosen, Scenario):
            return Grouping.detected(self.detected(chosen, "likelihood"))
        truth = self.truth(chosen)
        groups, kind = truth.groups, "known group" if truth.is_known else "unflipped community"
        codes, names = encode_groups(groups)
        if groups.dtype.kind in "iu":  # numbered from 1 on screen, as in the table of communities
            names = tuple(str(int(name) + 1) for name in names)
        return Grouping(codes, names, kind)


def _asked_count(chosen: Scenario | Received) -> int | None:
    """The core would name its own argument, which is also that of another control."""
    if (chosen.n_sought or 0) > chosen.size[0]:
        raise SettingError(
            f"“Communities to look for (K)” is {chosen.n_sought}, but there are only "
            f"{chosen.size[0]} people. Lower it in the sidebar, under “Communities and seed”."
        )
    return chosen.n_sought


def recent_steps(progress: Progress = silent) -> Steps:
    """Steps that keep only the last few results of each kind, for one pass over many scenarios."""
    kept: dict[str, dict[Hashable, Any]] = {}

    def keep(kind: str, key: Hashable, work: Callable[[Progress], Result]) -> Result:
        results = kept.setdefault(kind, {})
        results[key] = result = results.pop(key) if key in results else work(progress)
        if len(results) > _N_RECENT:
            del results[next(iter(results))]
        return result

    return Steps(keep)
