"""The inverse of a sweep: the most privacy that keeps the mean error within a target."""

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
from privnet_tools.studies.search import Search
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS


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
