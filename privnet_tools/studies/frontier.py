"""The frontier: a recipient's error against privacy, as a table of every point measured."""

from functools import partial

import pandas as pd

from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.recipient import Recipient
from privnet_tools.studies.search import USUAL_DRAWS, Search


def privacy_frontier(
    scenario: Scenario,
    *,
    target: float | None = None,
    analysis: str = "communities",
    attribute: str | None = None,
    question: str = "pair_epsilon",
    told_k: bool = True,
    every_merge: bool = True,
    observer: bool = True,
    replications: int = USUAL_DRAWS,
    workers: int | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """A recipient's error at nine pair budgets, with the layers apart and merged.

    A budget is a ceiling: whoever chose more privacy in the network's node table keeps it. The
    scenario's own distribution and merging are not read.

    Args:
        target: an error from 0 to 1. The search of `plan_privacy` then goes on between the
            budgets, and the column is_choice marks its answer, if there is one.
        analysis: whose error it is; a row of `what_survives`. `attribute` is for "mixing".
        question: another setting of `plan_privacy` to measure along, in the scenario's own way of
            merging.
        told_k: whether the recipient is told the number of communities.
        every_merge: False gives only the best threshold a whole curve, which is much quicker.
        observer: False leaves observer_score empty, which is quicker too.
        replications: draws at the best point of each budget or, with a target, at each point that
            may be the answer. The other points of a curve get 3.

    Returns:
        A row for each pair_epsilon and merge_at_least (0 is apart), with mean_error, std_error,
        replications and margin (half the 95% interval); real_share, of the published links;
        observer_score, the chance that an observer ranks a linked pair above an unlinked one;
        guess_error, the error without any data; beats_guessing; and is_best, for at most one way
        at each of the nine budgets.

    >>> scenario = pn.Scenario(n_nodes=40, n_layers=1, n_communities=2)
    >>> table = pn.privacy_frontier(scenario, analysis="density", replications=3, workers=1)
    >>> table.pair_epsilon.tolist()
    [0.4, 1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 12.0, 20.0]
    """
    recipient = Recipient(analysis, attribute, told_k=told_k, with_observer=observer)
    search = Search(
        scenario, recipient, replications, question, target, question == "pair_epsilon", every_merge
    )
    return search.perform(partial(run_study, workers=workers, progress=progress))[0]
