"""Personalised flipping beside what a data holder could do instead, on the same draws."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from privnet_core.budgets import edge_epsilon
from privnet_core.detection import DEFAULT_METHODS
from privnet_core.mechanism import FlippedNetwork, flip, unflipped
from privnet_core.metrics import encode_groups, match
from privnet_core.network import Network
from privnet_core.support.bits import empty_bits, row_blocks
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_core.support.seeds import stream
from privnet_tools.risk import weakest_budgets
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.whatif import Truth, analysts_view
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.engine.study import Cell, Rows, Study
from privnet_tools.studies.measures import (
    errors_apart,
    network_and_truth,
    private_people,
)
from privnet_tools.studies.mechanisms import PRODUCT, RIVALS, can_read, check_rival, published_by
from privnet_tools.studies.own_functions import Entrant, Sources, entrants, name_of
from privnet_tools.studies.own_methods import METHOD, labels_by
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, check_scenario

ALTERNATIVE_NAMES = {
    "personalised": "The paper's rule",
    "strictest": "All at the lowest preference",
    "strictest_budget": "All at the smallest budget",
    "average": "All at the average",
    "dropped": "Leave private people out",
    "undebiased": "Ignore the flipping",
    "stricter": "The stricter of two decides",
    "laplace": "Laplace noise",
}
POLICIES = tuple(name for name in ALTERNATIVE_NAMES if name not in RIVALS)

# The one preference that each kind of uniform flipping gives everyone. Under sqrt(f) every entry
# has the budget 2 artanh(f), which is all that someone at f is promised whatever others choose.
_SHARED_LEVELS = {
    "strictest": lambda wishes: wishes.min(),
    "strictest_budget": lambda wishes: np.sqrt(wishes.min()),
    "average": lambda wishes: wishes.mean(),
}
_ROUNDING = 1e-9  # in floating point, the mean of equal numbers can come out just above them
_MOST_SAMPLED = 1000  # Past this many people, an even sample of them stands for all in the budgets.


def compare_alternatives(
    scenario: Scenario,
    *,
    alternatives: str | Iterable[str] = POLICIES,
    methods: Sources | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    workers: int | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The mean Hamming error of personalised flipping and its alternatives, for each method.

    Args:
        alternatives: beside "personalised", which is always measured: uniform flipping at the
            "strictest" preference, at the "strictest_budget" or at the "average" preference;
            the private people "dropped"; and "undebiased" detection, which ignores preferences.
            Those are the default. The mechanisms "stricter" and "laplace" can be added.
        methods: as for `sweep`. By default, each of ours that can read the alternative.
        workers: local processes; by default one a core. 1 runs in this process.

    Returns:
        mean_x and std_x (its standard error) for each of these x:
        error, private_error, open_error: of all, of those below the middle of the range of
            preferences, and of the rest. Dropped people are given a random guess.
        strict_error: with every dropped person counted as misplaced.
        extra_error, extra_open_error: beyond personalised flipping's, draw by draw.
        typical_epsilon, typical_pair_epsilon: the median budget of the published entries, and
            of the pairs over all the layers published.
        largest_epsilon, largest_pair_epsilon: the largest such budgets. With two camps, the
            median can be 0 while nearly half of all pairs have these.
        weakest_share: the share of pairs with at least half of the largest budget.
        raised_share: the share of pairs with a larger budget than personalised flipping gives.
        wishes_broken: how many people are given a more open preference than they chose.
        guarantees_broken: how many get a budget above 2 artanh(their preference).
        unlabelled: how many are dropped.

    >>> small = pn.Scenario(n_nodes=80)
    >>> table = pn.compare_alternatives(small, alternatives="stricter", methods="tucker", workers=1)
    >>> table.alternative.tolist(), table.mean_guarantees_broken.tolist()
    (['personalised', 'stricter'], [0.0, 0.0])
    """
    study = comparison_study(scenario, alternatives, methods, replications)
    return run_study(study, workers=workers, progress=progress).table()


def comparison_study(
    scenario: Scenario,
    alternatives: str | Iterable[str] = POLICIES,
    methods: Sources | None = None,
    replications: int = DEFAULT_REPLICATIONS,
) -> Study:
    """The study that `compare_alternatives` runs."""
    check_scenario(scenario)
    asked = {alternatives} if isinstance(alternatives, str) else set(alternatives)
    if not asked <= ALTERNATIVE_NAMES.keys():
        raise SettingError(
            f"alternatives is {alternatives!r}. Choose from: {', '.join(ALTERNATIVE_NAMES)}."
        )
    chosen = tuple(name for name in ALTERNATIVE_NAMES if name in asked | {"personalised"})
    measure = AlternativeErrors(
        chosen, entrants(METHOD, DEFAULT_METHODS if methods is None else methods)
    )
    for rival in asked & RIVALS.keys():
        check_rival(rival, measure.methods if methods else ("tucker",), scenario)
    return Study([Cell({}, scenario)], measure, replications, seed=scenario.seed)


@dataclass(frozen=True)
class AlternativeErrors:
    """One row for each alternative and method. "personalised" comes first."""

    alternatives: tuple[str, ...]
    methods: tuple[Entrant, ...]

    def __call__(self, scenario: Scenario) -> Rows:
        network, truth = network_and_truth(scenario)
        wishes, seed = scenario.build_preferences(network), scenario.seed
        personalised = analysts_view(scenario, flip(network, wishes, seed))
        rows: Rows = []
        baselines: dict[str, dict[str, float]] = {}
        for alternative in self.alternatives:
            seen: FlippedNetwork | np.ndarray = personalised
            given, rule = wishes, alternative if alternative in RIVALS else PRODUCT
            dropped = np.zeros(len(wishes), dtype=bool)
            if alternative in _SHARED_LEVELS:
                given = np.full_like(wishes, _SHARED_LEVELS[alternative](wishes))
                seen = flip(network, given, seed)  # one level for all, which is no secret
            elif alternative == "dropped":
                dropped = private_people(wishes)
                seen = _among(personalised, np.flatnonzero(~dropped))
            elif alternative == "undebiased":
                seen = unflipped(personalised.network)
            elif alternative in RIVALS:
                seen = published_by(alternative, network, wishes, seed)
            privacy = {
                **_budgets(given[~dropped], wishes[~dropped], rule, network.n_layers),
                "wishes_broken": (given > wishes + _ROUNDING).sum(),
                "guarantees_broken": (given * given.max() > wishes + _ROUNDING).sum(),
                "unlabelled": dropped.sum(),
            }
            for method in (method for method in self.methods if can_read(method, rule)):
                matching = match(_labels(seen, dropped, truth, method, seed), truth.groups)
                errors = errors_apart(matching, wishes)
                baseline = baselines.setdefault(name_of(method), errors)
                rows.append(
                    {
                        "alternative": alternative,
                        "method": name_of(method),
                        **errors,
                        "strict_error": (matching.misplaced | dropped)[matching.known].mean(),
                        "extra_error": errors["error"] - baseline["error"],
                        "extra_open_error": errors["open_error"] - baseline["open_error"],
                        **privacy,
                    }
                )
        return rows


def _budgets(given: np.ndarray, wishes: np.ndarray, rule: str, n_layers: int) -> dict[str, float]:
    """The budgets of the pairs, when people who chose `wishes` are protected at `given`."""
    if len(given) < 2:  # One person has no pair, and so gives nothing away.
        given = wishes = np.zeros(2)
    spaced = np.linspace(0, len(given) - 1, min(len(given), _MOST_SAMPLED)).round().astype(int)
    people = np.argsort(wishes)[spaced]
    first, second = people[np.array(np.triu_indices(len(people), 1))]
    caps = weakest_budgets(given)
    if rule == PRODUCT:
        budgets = edge_epsilon(given[first], given[second])
    else:
        budgets = np.minimum(caps[first], caps[second])
    personalised = edge_epsilon(wishes[first], wishes[second])
    # The median is that of tanh(budget / 2), which stays finite where a budget is infinite.
    typical = edge_epsilon(np.median(np.tanh(budgets / 2)), 1)
    return {
        "typical_epsilon": typical,
        "typical_pair_epsilon": typical * n_layers,
        "largest_epsilon": caps.max(),
        "largest_pair_epsilon": caps.max() * n_layers,
        "weakest_share": (budgets >= caps.max() / 2).mean(),
        "raised_share": (budgets > personalised + _ROUNDING).mean(),
    }


def _labels(
    seen: FlippedNetwork | np.ndarray, dropped: np.ndarray, truth: Truth, method: Entrant, seed: int
) -> np.ndarray:
    """Everyone's label: detected for those who are seen, and a random guess for the dropped.

    This keeps the comparison fair. A fully private person who stays gets no better than a guess,
    so the dropped are not counted as wrong. Nor is a community sought if nobody is left in it.
    """
    n_sought = truth.n_sought
    if dropped.any():
        groups, names = encode_groups(truth.groups)
        n_left = len(np.unique(groups[~dropped & (groups >= 0)]))
        n_sought = min(n_sought, n_left if 0 < n_left < len(names) else int((~dropped).sum()))
    labels = stream(seed, "guesses").integers(truth.n_sought, size=len(dropped))
    labels[~dropped] = labels_by(method, seen, n_sought, seed)
    return labels


def _among(flipped: FlippedNetwork, kept: np.ndarray) -> FlippedNetwork:
    network = flipped.network
    bits = empty_bits(len(kept), network.n_layers)
    for layer in range(network.n_layers):
        for rows in row_blocks(len(kept)):
            bits[layer, rows] = np.packbits(network.rows(layer, kept[rows])[:, kept], axis=1)
    nodes = tuple(network.nodes[position] for position in kept)
    return FlippedNetwork(Network(nodes, network.layers, bits), flipped.preferences[kept])
