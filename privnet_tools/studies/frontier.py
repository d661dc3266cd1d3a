"""The frontier of error against privacy, and its most private point that meets a target."""

from collections.abc import Iterable
from functools import partial

import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.support.checks import number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.own_methods import checked_methods
from privnet_tools.studies.recipient import Recipient
from privnet_tools.studies.search import USUAL_DRAWS, Search
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS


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


def plan_privacy(
    scenario: Scenario,
    question: str,
    target: float,
    *,
    analysis: str = "communities",
    attribute: str | None = None,
    methods: str | Iterable[str] = DEFAULT_METHODS,
    replications: int = DEFAULT_REPLICATIONS,
    try_merging: bool = False,
    told_k: bool = True,
    workers: int | None = 1,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The most private setting whose mean error, with its whole 95% interval, is within `target`.

    The layers are merged first if the scenario says so, unless `try_merging` is to choose.

    Args:
        question: "level" asks for the lowest preference that everyone can share.
            "private_share" asks how many can be at 0, with the rest at `scenario.open_level`.
            "pair_epsilon" asks for the smallest budget that every pair can have, up to 20.
        target: an error from 0 to 1, such as the share of people misplaced.
        analysis: whose error it is; a row of `what_survives`. `attribute` is for "mixing".
        methods: the recipient's ways to find communities.
        replications: draws at each setting that may be the answer, at least 3. The answer is
            then checked on twice as many fresh ones.
        try_merging: for "pair_epsilon", search the layers apart and merged.
        told_k: whether the recipient is told the number of communities.
        workers: the search has many short stages, so more processes pay only on large networks.

    Returns:
        A row for each method, or one row for an analysis that needs none. Where `outcome` is
        "holds", `value` and `merge_at_least` are the setting, and `fresh_error` is its mean error.
        `Answer` in search.py explains the other columns.

    >>> scenario = pn.Scenario(n_nodes=60, n_layers=2, n_communities=2)
    >>> plan = pn.plan_privacy(scenario, "level", 0.05, analysis="density", replications=3)
    >>> plan.outcome.tolist(), bool(plan.fresh_error[0] <= 0.05)
    (['holds'], True)
    """
    number("target", target, 0, 1)
    if analysis != "communities":
        if methods != DEFAULT_METHODS:
            raise SettingError(f"methods find communities, not {analysis}. Leave them out.")
        methods = "likelihood"
    run = partial(run_study, workers=workers, progress=progress)
    rows = []
    for method in checked_methods(methods):
        recipient = Recipient(analysis, attribute, method, told_k)
        search = Search(scenario, recipient, replications, question, target, try_merging)
        _, answer = search.perform(run)
        rows.append({"method": method, **vars(answer)})
    return pd.DataFrame(rows)
