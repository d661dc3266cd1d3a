"""The frontier: a recipient's error against the pair budget, for each way to publish the layers.

It fills in coarse to fine. One draw at three budgets gives a first picture, and the other budgets
follow. Every point then gets three draws, and only those that could be best get more.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from privnet_core.support.checks import whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.publishing import ways_to_compare
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.results import Results, margin
from privnet_tools.studies.engine.runner import Runner, run_study
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.recipient import Recipient
from privnet_tools.studies.sweeps import check_scenario

# In the order of measuring. Each is a position of the planner's slider, which moves by 0.2.
_BUDGETS_COARSE_FIRST = (3.0, 8.0, 1.0, 20.0, 2.0, 5.0, 0.4, 12.0, 4.0)
BUDGETS = tuple(sorted(_BUDGETS_COARSE_FIRST))
FRONTIER_REPLICATIONS = 10
NEGLIGIBLE = 0.01  # a gain in error that is too small to give up the layers for

_SURVEY_DRAWS = 3  # at every point
_MERGED_RIVALS = 2  # at each budget, so many ways of merging can get more draws
# Labels fitted to pure noise can score a little better than a guess. Finding something means an
# error below this share of a guess's.
_USEFUL = 0.85
_NEAR = 0.025  # so much more error than the target is still worth a mention
_POINT = ["pair_epsilon", "merge_at_least"]


def privacy_frontier(
    scenario: Scenario,
    *,
    told_k: bool = True,
    replications: int = FRONTIER_REPLICATIONS,
    workers: int | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The likelihood method's error at nine pair budgets, with the layers apart and merged.

    Everyone has the same preference: the scenario's own preferences and merging are not read.
    Without known groups, errors are scored against what is found with no flipping.

    Args:
        told_k: whether the recipient is told the number of communities.
        replications: draws at the points that could be best; the others get 3.

    Returns:
        A row for each pair_epsilon and merge_at_least (0 is apart), with mean_error, std_error
        and replications; real_share, of the published links; observer_score, the chance that
        an observer ranks a true edge above a non-edge; guess_error, the error without any data;
        beats_guessing; and is_best, for at most one way at each budget.
    """
    run = partial(run_study, workers=workers, progress=progress)
    return Frontier(scenario, told_k, replications).measured(run)


@dataclass(frozen=True)
class Frontier:
    """What to measure. The fields are those of `privacy_frontier`."""

    scenario: Scenario
    told_k: bool = True
    replications: int = FRONTIER_REPLICATIONS
    method: str = "likelihood"

    def __post_init__(self) -> None:
        check_scenario(self.scenario)
        whole_number("replications", self.replications, _SURVEY_DRAWS)
        check_has_pairs(self.scenario.size[0])

    @property
    def measure(self) -> Recipient:
        return Recipient(self.method, bool(self.told_k))

    @property
    def ways(self) -> tuple[int, ...]:
        return ways_to_compare(self.scenario.apart().size[1])

    def scenario_at(self, budget: float, way: int) -> Scenario:
        """The what-if that one point stands for."""
        return self.scenario.changed(
            distribution="pair_epsilon", pair_epsilon=budget, merge_at_least=way, own_levels=()
        )

    def matches(self, other: "Frontier") -> bool:
        """Whether both measure the same curves, if perhaps on other draws."""
        mine, theirs = (one.scenario_at(0, 0).changed(seed=0) for one in (self, other))
        return mine == theirs and self.measure == other.measure

    def survey(self) -> list[Study]:
        """Every point, a draw a study. The observer waits for the second, as it is slow."""
        points = [(budget, way) for budget in _BUDGETS_COARSE_FIRST for way in self.ways]
        return [
            self._study(points, replace(self.measure, with_observer=stage == 1), 1, stage)
            for stage in range(_SURVEY_DRAWS)
        ]

    def largest_studies(self) -> list[Study]:
        """Studies that add up to the most work that `measured` can do."""
        points = [(budget, way) for budget in BUDGETS for way in self.ways[: 1 + _MERGED_RIVALS]]
        n_more = self.replications - _SURVEY_DRAWS
        return self.survey() + ([self._study(points, self.measure, n_more, 0)] if n_more else [])

    def measured(self, run: Runner) -> pd.DataFrame:
        """The finished table."""
        stages = [run(study) for study in self.survey()]
        n_more = self.replications - _SURVEY_DRAWS
        if n_more and (points := _contenders(frontier_table(stages))):
            stages.append(run(self._study(points, self.measure, n_more, _SURVEY_DRAWS)))
        return frontier_table(stages)

    def _study(
        self, points: Iterable[tuple[float, int]], measure: Recipient, n_draws: int, stage: int
    ) -> Study:
        cells = [
            Cell(dict(zip(_POINT, point, strict=True)), self.scenario_at(*point))
            for point in points
        ]
        seed = self.scenario.seed * (_SURVEY_DRAWS + 1) + stage  # no two stages share a draw
        return Study(cells, measure, n_draws, seed=seed, paired=True)


def check_has_pairs(n_nodes: int) -> None:
    if n_nodes < 2:
        raise SettingError("The network has one person, so no pair to protect. Give another.")


def frontier_table(stages: Iterable[Results]) -> pd.DataFrame:
    """The table of `privacy_frontier`, from its studies as far as they have run."""
    trials = [stage.trials() for stage in stages if stage.n_done]
    if not trials:
        return pd.DataFrame()
    columns = [*_POINT, "error", "real_share", "observer_score", "guess_error"]
    points = pd.concat(trials).reindex(columns=columns).groupby(_POINT, as_index=False)
    return with_verdicts(
        points.agg(
            mean_error=("error", "mean"),
            std_error=("error", "sem"),
            replications=("error", "size"),
            real_share=("real_share", "mean"),
            observer_score=("observer_score", "mean"),
            guess_error=("guess_error", "mean"),
        )
    )


def with_verdicts(table: pd.DataFrame) -> pd.DataFrame:
    """The table with beats_guessing and is_best."""
    is_useful = beats_guessing(table)
    loss = table.mean_error + NEGLIGIBLE * (table.merge_at_least > 0)
    # While the table fills, the first way to come in at a budget is not yet the best there.
    is_whole = (
        table.groupby("pair_epsilon").mean_error.transform("size") == table.merge_at_least.nunique()
    )
    best = loss[is_useful & is_whole].groupby(table.pair_epsilon).idxmin()
    return table.assign(beats_guessing=is_useful, is_best=table.index.isin(best))


def beats_guessing(table: pd.DataFrame) -> pd.Series:
    """Which rows' errors are well below their guess_error."""
    return table.mean_error + table.std_error.fillna(0) < _USEFUL * table.guess_error


def leads(table: pd.DataFrame) -> dict[float, str]:
    """What does better at each budget: "merged", "apart", "neither", or "nothing" for anyone.

    A lead is a gap, between layers apart and the best way of merging, that is more than
    negligible and beyond both 95% intervals combined. The leader must also beat guessing.
    """
    verdicts = {}
    for budget, rows in _with_margins(table).groupby("pair_epsilon"):
        by_error = rows.sort_values("mean_error")
        sides = by_error.groupby(by_error.merge_at_least > 0).head(1)
        leader, other = sides.iloc[0], sides.iloc[-1]
        noise = np.maximum(math.hypot(leader.margin, other.margin), NEGLIGIBLE)
        verdicts[budget] = "neither" if rows.beats_guessing.any() else "nothing"
        if leader.beats_guessing and other.mean_error - leader.mean_error > noise:
            verdicts[budget] = "merged" if leader.merge_at_least else "apart"
    return verdicts


def frontier_sentence(table: pd.DataFrame) -> str:
    """What a finished table shows, in words. It speaks only of the budgets that were tried."""
    verdicts = leads(table)
    if set(verdicts.values()) == {"nothing"}:
        return (
            f"No pair budget up to {max(verdicts):g} leaves anything to find: a recipient does "
            "little better than guessing, if at all."
        )
    claims = {
        "merged": "merging does better at {}",
        "apart": "layers apart do better at {}",
        "neither": "neither clearly leads at {}",
        "nothing": "a recipient does little better than guessing at {}",
    }
    if not table.merge_at_least.any():
        claims["neither"] = "the one layer, with nothing to merge, beats guessing at {}"
    spans: dict[str, list[str]] = {verdict: [] for verdict in claims}
    for verdict, budgets in groupby(verdicts, key=verdicts.__getitem__):
        first, *rest = budgets
        spans[verdict].append(f"{first:g} to {rest[-1]:g}" if rest else f"{first:g}")
    found = [claims[one].format(" and ".join(places)) for one, places in spans.items() if places]
    return f"Of the pair budgets tried, {'; '.join(found)}."


def near_miss(table: pd.DataFrame, target: float, budget: float) -> pd.Series | None:
    """The most private row that errs little more than `target` at half of `budget` or less.

    Curves flatten, so a target just under a plateau can cost several times the budget.
    """
    close = table[table.is_best & (table.mean_error <= target + _NEAR)]
    close = close[close.pair_epsilon <= budget / 2]
    return None if close.empty else close.loc[close.pair_epsilon.idxmin()]


def _contenders(table: pd.DataFrame) -> list[tuple[float, int]]:
    """The best point at each budget, and the rivals that might yet turn out as good."""
    points = []
    for budget, rows in _with_margins(table).groupby("pair_epsilon"):
        if not rows.is_best.any():
            continue
        best = rows[rows.is_best].iloc[0]
        merged = rows[rows.merge_at_least > 0].nsmallest(_MERGED_RIVALS, "mean_error")
        for rival in pd.concat([rows[rows.merge_at_least == 0], merged]).itertuples():
            noise = math.hypot(best.margin, rival.margin)
            if rival.is_best or noise > max(rival.mean_error - best.mean_error, NEGLIGIBLE):
                points.append((budget, rival.merge_at_least))
    return points


def _with_margins(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(margin=margin(table.std_error, table.replications))
