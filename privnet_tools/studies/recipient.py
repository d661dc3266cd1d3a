"""What a recipient gets from one simulated release, and what that release gives away."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from privnet_core.detection import detect
from privnet_core.mechanism import unflipped
from privnet_core.metrics import chance_error, hamming_error
from privnet_core.network import Network
from privnet_core.support.progress import Progress, silent
from privnet_tools.risk import expected_giveaway, least_protected, score_observers
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.whatif import Truth, analysts_view, flip_scenario, truth_of
from privnet_tools.studies.engine.study import Rows

# A reference can take a detection, so each process finds it once. The keys are weak, so that
# nothing of a network outlives its study.
_references: WeakKeyDictionary[Network, dict[tuple, Truth]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Recipient:
    """A study's measure. Its one row has `error`, `guess_error` and `real_share`."""

    method: str = "likelihood"
    told_k: bool = True
    # Adds `observer_score`, and `exposed_score` on the entries of the least protected people.
    with_observer: bool = False

    def __call__(self, scenario: Scenario) -> Rows:
        plain = scenario.plain().build_network()
        truth = reference(plain, scenario.n_sought, self.method)
        network = scenario.merged(scenario.with_noise(plain))
        flipped = flip_scenario(scenario, network)
        count = truth.n_sought if self.told_k else None
        found = detect(analysts_view(scenario, flipped), count, self.method, scenario.seed)
        row = {
            "method": self.method,
            "error": hamming_error(found.labels, truth.groups),
            "guess_error": guess_error(truth),
            "real_share": expected_giveaway(network, flipped.preferences).real_share,
        }

        def observer_score(people: np.ndarray | None = None) -> float:
            memberships = found.probabilities
            if memberships is None:
                memberships = np.eye(found.n_communities)[found.labels]
            result = score_observers(network, flipped, memberships, scenario.seed, people=people)
            return result.all_clues.area if result else math.nan

        if self.with_observer:
            row["observer_score"] = row["exposed_score"] = observer_score()
            if np.ptp(flipped.preferences):
                row["exposed_score"] = observer_score(least_protected(flipped.preferences))
        return [row]


def reference(
    network: Network,
    n_sought: int | None = None,
    method: str = "likelihood",
    progress: Progress = silent,
) -> Truth:
    """The known groups or, without any, what the recipient's method finds with no flipping."""
    if network.groups is not None:
        return truth_of(network, n_sought)
    kept = _references.setdefault(network, {})
    if (n_sought, method) not in kept:
        found = detect(unflipped(network), n_sought, method, progress=progress)
        kept[n_sought, method] = Truth(found.labels, found.n_communities, is_known=False)
    return kept[n_sought, method]


def guess_error(truth: Truth) -> float:
    """The error without any data: of random labels, or of one label for all if that is less."""
    all_together = hamming_error(np.zeros(len(truth.groups), dtype=int), truth.groups)
    return min(chance_error(truth.groups, truth.n_sought), all_together)
