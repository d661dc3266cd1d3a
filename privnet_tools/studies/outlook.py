"""What a recipient can expect of one planned release, from simulations that publish nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from privnet_core.network import Network
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.engine.runner import Runner
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.frontier import (
    FRONTIER_REPLICATIONS,
    NEGLIGIBLE,
    beats_guessing,
    check_has_pairs,
)
from privnet_tools.studies.recipient import Recipient

_SCREENING_DRAWS = 2


@dataclass(frozen=True)
class Outlook:
    """Means over the draws. An observer's score is NaN if too few entries could be tested."""

    error: float
    margin: float  # half the error's 95% interval
    beats_guessing: bool
    guess_error: float
    n_draws: int
    observer_score: float
    exposed_score: float  # on the entries of the least protected people


def measure_outlook(
    original: Network,
    preferences: np.ndarray,
    way: int,
    recipient: Recipient,
    run: Runner,
    n_sought: int | None = None,
) -> Outlook:
    """The outlook for `original`, published in this way and under these preferences."""
    check_has_pairs(original.n_nodes)
    cell = _cell(original, preferences, way, n_sought)
    study = Study([cell], recipient, draws_for(original.n_nodes))
    table = run(study).table().rename(columns={"mean_guess_error": "guess_error"})
    row = table.iloc[0]
    return Outlook(
        row.mean_error,
        float(margin(row.std_error, row.replications)),
        bool(beats_guessing(table).iloc[0]),
        row.guess_error,
        study.replications,
        row.get("mean_observer_score", np.nan),
        row.get("mean_exposed_score", np.nan),
    )


def better_way(
    original: Network,
    rivals: Mapping[int, np.ndarray],
    present: Outlook,
    run: Runner,
    n_sought: int | None = None,
) -> tuple[int, Outlook] | None:
    """The best of these ways, each with its preferences, if it clearly beats `present`.

    The recipient is told K. The winner of a few draws is measured afresh, as it may be lucky.
    """
    if not rivals or present.error <= max(present.margin, NEGLIGIBLE):
        return None
    cells = [_cell(original, f, way, n_sought) for way, f in rivals.items()]
    table = run(Study(cells, Recipient(), _SCREENING_DRAWS, seed=1, paired=True)).table()
    way = list(rivals)[int(table.mean_error.argmin())]
    rival = measure_outlook(original, rivals[way], way, Recipient(), run, n_sought)
    noise = max(np.hypot(present.margin, rival.margin), NEGLIGIBLE)
    return (way, rival) if rival.beats_guessing and present.error - rival.error > noise else None


def _cell(original: Network, preferences: np.ndarray, way: int, n_sought: int | None) -> Cell:
    network = replace(original, preferences=preferences, attributes={})
    scenario = Scenario(network=network, distribution="file", merge_at_least=way, n_sought=n_sought)
    return Cell({"merge_at_least": way}, scenario)


def draws_for(n_nodes: int) -> int:
    """From 3 to 10. Small networks vary the most from draw to draw, and cost the least."""
    return min(max(2000 // n_nodes, 3), FRONTIER_REPLICATIONS)
