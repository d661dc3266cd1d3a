"""The usual measurement of a study: flip once, then score each method on those same flips."""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from privnet_core.detection import METHODS
from privnet_core.mechanism import unflipped
from privnet_core.metrics import Matching
from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.scenario import Scenario
from privnet_tools.studies.engine.study import Rows
from privnet_tools.whatif import Truth, analysts_view, flip_scenario, score, truth_of

# Weak, so that nothing of a network outlives its study.
_truths: WeakKeyDictionary[Network, dict[int | None, Truth]] = WeakKeyDictionary()


@dataclass(frozen=True)
class MethodErrors:
    """One row a method, with `error`, `private_error` and `open_error`."""

    kind = "method errors"

    methods: tuple[str, ...]
    with_unflipped: bool = False  # also `unflipped_error`, the method's error without privacy

    def __call__(self, scenario: Scenario) -> Rows:
        network, truth = network_and_truth(scenario)
        flipped = flip_scenario(scenario, network)
        seen = analysts_view(scenario, flipped)
        rows: Rows = []
        for method in self.methods:
            _, matching = score(seen, truth, method, scenario.seed)
            errors = errors_apart(matching, flipped.preferences)
            if self.with_unflipped:
                _, matching = score(unflipped(network), truth, method, scenario.seed)
                errors["unflipped_error"] = matching.error
            rows.append({"method": method, **errors})
        return rows


def checked_methods(methods: str | Iterable[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    if not names or not set(names) <= set(METHODS):
        raise SettingError(f"methods is {methods!r}. Choose from: {', '.join(METHODS)}.")
    return names


def network_and_truth(scenario: Scenario) -> tuple[Network, Truth]:
    """The network to flip, and its truth, which neither noise layers nor merging may move.

    A given network's truth may take a detection, so each process finds it only once.
    """
    network = scenario.plain().build_network()
    known = {} if scenario.network is None else _truths.setdefault(network, {})
    if scenario.n_sought not in known:
        known[scenario.n_sought] = truth_of(network, scenario.n_sought)
    return scenario.merged(scenario.with_noise(network)), known[scenario.n_sought]


def private_people(preferences: np.ndarray) -> np.ndarray:
    """Who is below the middle of the range of preferences. With two camps, the lower one."""
    return preferences < (preferences.min() + preferences.max()) / 2


def errors_apart(matching: Matching, preferences: np.ndarray) -> dict[str, float]:
    """The error of everyone, of private people and of the rest: NaN where all are alike."""
    private = private_people(preferences)

    def among(people: np.ndarray) -> float:
        scored = people & matching.known
        return (
            float(matching.misplaced[scored].mean()) if private.any() and scored.any() else np.nan
        )

    return {"error": matching.error, "private_error": among(private), "open_error": among(~private)}
