"""The usual measurement of a study: flip once, then score each method on those same flips."""

from collections.abc import Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from privnet_core.detection import genie_labels
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.metrics import Matching, match
from privnet_core.network import Network
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.whatif import Truth, analysts_view, flip_scenario, truth_of
from privnet_tools.studies.engine.study import Rows
from privnet_tools.studies.own_methods import (
    GENIE,
    Method,
    labels_by,
    name_of,
    sources_of,
)

# The keys are weak, so a network's entry goes when its study does.
_truths: WeakKeyDictionary[Network, dict[int | None, Truth]] = WeakKeyDictionary()


@dataclass(frozen=True)
class MethodErrors:
    """One row a method, with `error`, `private_error` and `open_error`.

    If some people have their own level, also `own_error` and `others_error`.
    """

    kind = "method errors"

    methods: tuple[Method, ...]
    with_unflipped: bool = False  # also `unflipped_error`, the method's error without privacy

    @property
    def sources(self) -> Mapping[str, object]:
        return sources_of(self.methods)

    def __call__(self, scenario: Scenario) -> Rows:
        network, truth = network_and_truth(scenario)
        flipped = flip_scenario(scenario, network)
        seen = analysts_view(scenario, flipped)
        has_own_level = np.isin(np.arange(network.n_nodes), scenario.own_positions(network))

        def scored(method: Method, given: FlippedNetwork) -> Matching:
            if self.sources[name_of(method)] == GENIE and (model := scenario.planted_model()):
                return match(genie_labels(flipped, model), truth.groups)  # on the true preferences
            return match(labels_by(method, given, truth.n_sought, scenario.seed), truth.groups)

        rows: Rows = []
        for method in self.methods:
            matching = scored(method, seen)
            errors = errors_apart(matching, flipped.preferences)
            if scenario.own_levels:
                errors["own_error"] = _error_among(matching, has_own_level)
                errors["others_error"] = _error_among(matching, ~has_own_level)
            if self.with_unflipped:
                errors["unflipped_error"] = scored(method, unflipped(network)).error
            rows.append({"method": name_of(method), **errors})
        return rows


def has_genie(scenario: Scenario) -> bool:
    """Whether the genie bounds every method here.

    It does not where the preferences tell of the communities or edges, since it ignores that clue.
    """
    is_planted = scenario.network is None and not scenario.merge_at_least
    return (
        is_planted and scenario.n_sought is None and scenario.distribution not in ("group", "hubs")
    )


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
    return {
        "error": matching.error,
        "private_error": _error_among(matching, private),
        "open_error": _error_among(matching, ~private) if private.any() else np.nan,
    }


def _error_among(matching: Matching, people: np.ndarray) -> float:
    scored = people & matching.known
    return float(matching.misplaced[scored].mean()) if scored.any() else np.nan
