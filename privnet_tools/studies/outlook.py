"""What a recipient can expect of one planned release, from simulations that publish nothing."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.engine.runner import Runner
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.recipient import Recipient
from privnet_tools.studies.search import FIRST_DRAWS, NEGLIGIBLE, USUAL_DRAWS

_SCREENING_DRAWS = 2


def draws_for(n_nodes: int) -> int:
    """From 3 to 10. Small networks vary the most from draw to draw, and cost the least."""
    return min(max(2000 // n_nodes, FIRST_DRAWS), USUAL_DRAWS)


def measure_outlook(scenario: Scenario, recipient: Recipient, run: Runner) -> pd.Series:
    """The row of a study's table for this one scenario, with `margin`: half the 95% interval."""
    study = Study([Cell({}, scenario)], recipient, draws_for(scenario.size[0]))
    table = run(study).table()
    return table.assign(margin=margin(table.std_error, table.replications)).iloc[0]


def better_way(
    rivals: Mapping[int, Scenario], present: pd.Series, run: Runner
) -> tuple[int, pd.Series] | None:
    """The best of these ways to publish, with its outlook, if it clearly beats the `present` one.

    The recipient is told K. The winner of a few draws is measured afresh, as it may be lucky.
    """
    if not rivals or present.mean_error <= max(present.margin, NEGLIGIBLE):
        return None
    cells = [Cell({"merge_at_least": way}, scenario) for way, scenario in rivals.items()]
    table = run(Study(cells, Recipient(), _SCREENING_DRAWS, seed=1, paired=True)).table()
    way = int(table.merge_at_least[table.mean_error.idxmin()])
    rival = measure_outlook(rivals[way], Recipient(), run)
    noise = max(np.hypot(present.margin, rival.margin), NEGLIGIBLE)
    to_beat = min(present.mean_error, rival.mean_guess_error)
    return (way, rival) if to_beat - rival.mean_error > noise else None
