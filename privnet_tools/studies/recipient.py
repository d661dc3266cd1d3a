"""What a recipient gets from one simulated release, and what that release gives away."""

import math
from dataclasses import dataclass

import numpy as np

from privnet_core.support.errors import SettingError
from privnet_tools.risk import expected_giveaway, least_protected, score_observers
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.study import Rows
from privnet_tools.studies.survival import Draw, checked_analysis


@dataclass(frozen=True)
class Recipient:
    """A study's measure. Its one row has `error`, `guess_error` and `real_share`."""

    analysis: str = "communities"
    attribute: str | None = None
    method: str = "likelihood"
    told_k: bool = True
    # Adds `observer_score`, and `exposed_score` on the pairs of the least protected people.
    with_observer: bool = False

    def __post_init__(self) -> None:
        checked_analysis(self.analysis)
        if self.attribute is not None and self.analysis != "mixing":
            raise SettingError('Only mixing reads an attribute. Add analysis="mixing".')
        if not self.told_k and self.analysis != "communities":
            raise SettingError(f"told_k is about communities, not {self.analysis}. Leave it out.")

    def __call__(self, scenario: Scenario) -> Rows:
        draw = Draw(scenario, self.method, self.told_k, self.attribute)
        f = draw.flipped.preferences
        row = draw.score(self.analysis)
        if math.isnan(float(row["error"])):
            raise SettingError(
                f"The true network has no {self.analysis} to measure. Choose another analysis."
            )
        row["real_share"] = expected_giveaway(draw.network, f).real_share
        if self.with_observer:
            row["observer_score"] = row["exposed_score"] = _observer_score(draw)
            if np.ptp(f):
                row["exposed_score"] = _observer_score(draw, least_protected(f))
        return [row]


def _observer_score(draw: Draw, people: np.ndarray | None = None) -> float:
    memberships = draw.found.probabilities
    if memberships is None:
        memberships = np.eye(draw.found.n_communities)[draw.found.labels]
    seed = draw.scenario.seed
    result = score_observers(draw.network, draw.flipped, memberships, seed, people=people)
    return result.all_clues.area if result else math.nan
