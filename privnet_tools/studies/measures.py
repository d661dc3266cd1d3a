"""The usual measurement of a study: publish once, then score each method on that same draw."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from privnet_core.detection import genie_labels
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.metrics import Matching, chance_error, match
from privnet_core.network import Network
from privnet_core.support.lazy import cached_property
from privnet_tools.scenarios.prediction import predict
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.whatif import Truth, analysts_view, flip_scenario, truth_of
from privnet_tools.studies.engine.study import Rows
from privnet_tools.studies.mechanisms import PRODUCT, published_by
from privnet_tools.studies.own_functions import Entrant, name_of, source_of
from privnet_tools.studies.own_methods import GENIE, PREDICTED, labels_by

# The keys are weak, so a network's entry goes when its study does.
_truths: WeakKeyDictionary[Network, dict[int | None, Truth]] = WeakKeyDictionary()


@dataclass(frozen=True)
class MethodErrors:
    """One row a mechanism and method, with `error`, `private_error`, `open_error` and `chance`.

    If some people have their own level, also `own_error` and `others_error`.
    """

    kind = "method errors"

    methods: tuple[Entrant, ...]
    with_unflipped: bool = False  # also `unflipped_error`, the method's error without privacy
    mechanisms: tuple[Entrant, ...] = ()  # With none, it is the paper's, and has no column.

    @property
    def sources(self) -> dict[str, object]:
        mechanisms = {f"mechanism {name_of(each)}": source_of(each) for each in self.mechanisms}
        return {**{name_of(method): source_of(method) for method in self.methods}, **mechanisms}

    def __call__(self, scenario: Scenario) -> Rows:
        draw, rows = _Draw(scenario), []
        for mechanism in self.mechanisms or [PRODUCT]:
            for method in self.methods:
                row = {"mechanism": name_of(mechanism)} if self.mechanisms else {}
                rows.append(
                    {**row, "method": name_of(method), **self._errors(draw, mechanism, method)}
                )
        return rows

    def _errors(self, draw: "_Draw", mechanism: Entrant, method: Entrant) -> dict[str, float]:
        scenario = draw.scenario
        if source_of(method) == PREDICTED:
            forecast = predict(scenario, mechanism=str(source_of(mechanism)))
            return {"error": forecast.error, **forecast.splits}
        network, truth = draw.network_and_truth
        if source_of(method) == GENIE and (model := scenario.planted_model()):
            labels = genie_labels(draw.flipped, model)  # The genie knows the true preferences.
        else:
            labels = labels_by(method, draw.seen(mechanism), truth.n_sought, scenario.seed)
        matching = match(labels, truth.groups)
        errors = errors_apart(matching, draw.flipped.preferences)
        if scenario.own_levels:
            has_own_level = np.isin(np.arange(network.n_nodes), scenario.own_positions(network))
            errors["own_error"] = _error_among(matching, has_own_level)
            errors["others_error"] = _error_among(matching, ~has_own_level)
        if self.with_unflipped:
            labels = labels_by(method, unflipped(network), truth.n_sought, scenario.seed)
            errors["unflipped_error"] = match(labels, truth.groups).error
        return errors | {"chance": chance_error(truth.groups, truth.n_sought)}


@dataclass(frozen=True)
class _Draw:
    """One replication's network and flips, made when a method first needs them."""

    scenario: Scenario

    @cached_property
    def network_and_truth(self) -> tuple[Network, Truth]:
        return network_and_truth(self.scenario)

    @cached_property
    def flipped(self) -> FlippedNetwork:
        return flip_scenario(self.scenario, self.network_and_truth[0])

    def seen(self, mechanism: Entrant) -> FlippedNetwork | np.ndarray:
        """What detection is given."""
        if source_of(mechanism) == PRODUCT:
            return analysts_view(self.scenario, self.flipped)
        network, preferences = self.network_and_truth[0], self.flipped.preferences
        return published_by(mechanism, network, preferences, self.scenario.seed)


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
