"""The one search behind the frontier, the planner and the brief.

It measures a recipient's error along one privacy setting, for some ways to publish the layers,
and then looks for the most private point that meets a target. The best of many noisy points is
likely to have been lucky, so a point is only offered once draws that had no part in choosing it
put its whole 95% interval within the target.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_tools.publishing import ways_to_compare
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.results import Results, margin
from privnet_tools.studies.engine.runner import Runner
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.recipient import Recipient
from privnet_tools.studies.sweeps import check_scenario

BUDGETS = (0.4, 1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 12.0, 20.0)
FIRST_DRAWS = 3  # at every point of a curve
USUAL_DRAWS = 10  # at a point that matters
NEGLIGIBLE = 0.01  # a gain in error that is too small to give up the layers for

_SCREENING_BUDGETS = (3.0, 8.0, 1.0)  # one draw of every way at these picks the best merge
_CHECK_FACTOR = 2  # a check has this many times the search's replications
_SEED_STRIDE = 2**64  # keeps a point's later draws apart from those of any scenario's own seed
# Labels fitted to pure noise can score a little better than a guess. Finding something means an
# error below this share of a guess's.
_USEFUL = 0.85

Point = tuple[int, int]  # a position among a question's values, and a way to publish


@dataclass(frozen=True)
class Question:
    """A setting of the scenario that can be searched."""

    values: tuple[float, ...]  # from the most private to the most open
    curve: tuple[float, ...]  # the values that are measured whatever the target
    settings: Mapping[str, Any]  # the others that it needs


_HUNDREDTHS = tuple(count / 100 for count in range(101))
QUESTIONS = {
    "level": Question(_HUNDREDTHS, (0, 0.2, 0.4, 0.6, 0.8, 0.9, 1), {"distribution": "alike"}),
    "private_share": Question(
        _HUNDREDTHS[::-1],
        (1, 0.8, 0.6, 0.4, 0.2, 0.1, 0),
        {"distribution": "polarised", "private_level": 0.0},
    ),
    # The steps grow, since at large budgets a small one hardly moves the error.
    "pair_epsilon": Question(
        (*(count / 5 for count in range(25)), *map(float, (*range(5, 12), *range(12, 21, 2)))),
        BUDGETS,
        {"distribution": "pair_epsilon", "own_levels": ()},
    ),
}


@dataclass(frozen=True)
class Answer:
    """What a search found. Numbers that do not apply to its outcome are NaN."""

    # "holds" comes with a value. Without one: "failed_check" when no point passed on fresh draws,
    # "unsure" when a mean met the target but no whole interval did, and else "unreachable".
    outcome: str
    value: float = math.nan  # the setting to use
    estimate: float = math.nan  # where the mean error crosses the target
    estimate_low: float = math.nan  # where the two edges of its 95% band cross
    estimate_high: float = math.nan
    fresh_error: float = math.nan  # the mean at `value` on the check's draws
    fresh_margin: float = math.nan  # half its 95% interval
    fresh_draws: int = 0
    fresh_draws_met: int = 0  # single draws within the target
    checks: int = 0
    least_error: float = math.nan  # the lowest mean at any setting tried
    least_error_at: float = math.nan
    merge_at_least: int = 0  # the way to publish at `value` or, without one, at `least_error_at`


@dataclass(frozen=True)
class Search:
    """What to search. `privacy_frontier` and `plan_privacy` describe the fields."""

    scenario: Scenario
    recipient: Recipient
    replications: int
    question: str = "pair_epsilon"
    target: float | None = None
    try_merging: bool = True
    every_merge: bool = False

    def __post_init__(self) -> None:
        check_scenario(self.scenario)
        if self.question not in tuple(QUESTIONS):
            raise SettingError(
                f"question is {self.question!r}. Choose from: {', '.join(QUESTIONS)}."
            )
        if self.try_merging and self.question != "pair_epsilon":
            raise SettingError(
                f'question is "{self.question}", but the ways to publish are compared at one pair '
                'budget. Ask "pair_epsilon", or leave out try_merging.'
            )
        if self.target is not None:
            number("target", self.target, 0, 1)
        whole_number("replications", self.replications, FIRST_DRAWS)
        if self.scenario.size[0] < 2:
            raise SettingError("The network has one person, so no pair to protect. Give another.")

    @property
    def ways(self) -> tuple[int, ...]:
        if self.try_merging:
            return ways_to_compare(self.scenario.apart().size[1])
        return (self.scenario.merge_at_least,)

    def settings(self, value: float, way: int) -> dict[str, Any]:
        """What a point changes in the scenario."""
        return {**QUESTIONS[self.question].settings, self.question: value, "merge_at_least": way}

    def usual_work(self) -> Study:
        """A study about as large as the search: its curves, a few more points and two checks."""
        n_curves = len(self.ways) if self.every_merge else 2.5  # Screening costs half a curve.
        n_runs = int(n_curves * FIRST_DRAWS * len(BUDGETS)) + 9 * self.replications
        return self._study([(0, self.ways[0])], n_runs)

    def perform(self, run: Runner) -> tuple[pd.DataFrame, Answer | None]:
        """The table of `privacy_frontier` and, if there is a target, the answer."""
        stages = self.curves(run)
        if self.target is None:
            # A point that was best by luck loses its place, so the next one gets its draws too.
            lacking = f"is_best and replications < {self.replications}"
            while few := _points(self.table(stages).query(lacking)):
                self._draw(run, stages, few, self.replications)
            return self.table(stages).drop(columns="position"), None
        table = self._searched(run, stages)
        return table.drop(columns="position"), self._answer(stages, table)

    def curves(self, run: Runner) -> list[Results]:
        """Measure the curves, a draw at a time so that they show early."""
        stages: list[Results] = []
        ways, curve = self.ways, QUESTIONS[self.question].curve
        if len(ways) > 1:
            self._draw(run, stages, self._grid(_SCREENING_BUDGETS, ways), 1)
            if not self.every_merge:
                errors = self.table(stages).groupby("merge_at_least").mean_error.mean()
                ways = 0, int(errors.drop(0).idxmin())
            self._draw(run, stages, self._grid(curve, ways), 1)
        self._draw(run, stages, self._grid(curve, ways), FIRST_DRAWS)
        return stages

    def table(self, stages: Iterable[Results]) -> pd.DataFrame:
        """A row a point, from private to open. A checked point's error is that of its check."""
        trials = [
            one.trials().assign(is_checked=not one.study.paired) for one in stages if one.n_done
        ]
        if not trials:
            return pd.DataFrame()
        keys = ["position", self.question, "merge_at_least"]
        means = ["real_share", "observer_score", "guess_error"]
        draws = pd.concat(trials, ignore_index=True)
        draws = draws.reindex(columns=[*keys, "error", "is_checked", *means])
        draws["merge_at_least"] = draws.merge_at_least.fillna(0).astype(int)
        has_check = draws.groupby(keys).is_checked.transform("any")
        draws["error"] = draws.error.where(draws.is_checked == has_check)
        points = draws.groupby(keys)
        table = points.error.agg(mean_error="mean", std_error="sem", replications="count")
        if self.target is not None:
            table["draws_met"] = points.error.agg(lambda errors: sum(errors <= self.target))
        # An interval from two draws is 13 standard errors long, and says nothing.
        has_interval = table.replications >= FIRST_DRAWS
        table["margin"] = margin(table.std_error.where(has_interval), table.replications)
        table = table.join([points[means].mean(), points.is_checked.any()]).reset_index()
        table["beats_guessing"] = table.mean_error + table.std_error < _USEFUL * table.guess_error
        on_curve = table[self.question].isin(QUESTIONS[self.question].curve)
        compared = _by_error(table[table.beats_guessing & table.margin.notna() & on_curve])
        return table.assign(is_best=table.index.isin(compared.drop_duplicates("position").index))

    def _searched(self, run: Runner, stages: list[Results]) -> pd.DataFrame:
        """The table with is_choice. The most private point that may pass gets the next draws.

        After two checks, each point is checked before any is tried below it. Otherwise lucky draws
        on a flat curve would lead far down, and every step back would cost a check.
        """
        while True:
            table = self.table(stages)
            # Three draws may be unlucky, so a point within a standard error gets the others too.
            is_rough = table.replications < self.replications
            allowance = table.margin.mask(is_rough, -table.std_error.fillna(0))
            if (hopeful := _by_error(table[table.mean_error + allowance <= self.target])).empty:
                return table.assign(is_choice=False)
            row = next(hopeful.itertuples())
            point = position, way = row.position, row.merge_at_least
            curve = table.position[table.merge_at_least == way]
            below = max(curve[curve < position], default=-1)
            if row.replications < self.replications:
                self._draw(run, stages, [point], self.replications)
            elif position - below > 1 and (row.is_checked or table.is_checked.sum() < 2):
                self._draw(run, stages, [((position + below) // 2, way)], FIRST_DRAWS)
            elif row.is_checked:
                return table.assign(is_choice=table.index == row.Index)
            else:
                # An unpaired study takes its seeds from the point, so they are new at every check.
                study = self._study([point], _CHECK_FACTOR * self.replications, is_first=False)
                stages.append(run(replace(study, paired=False)))

    def _grid(self, values: Iterable[float], ways: tuple[int, ...]) -> list[Point]:
        return [(QUESTIONS[self.question].values.index(one), way) for one in values for way in ways]

    def _draw(self, run: Runner, stages: list[Results], points: list[Point], n_draws: int) -> None:
        """Bring each point up to this many draws. Points share theirs, which smooths a curve."""
        table = self.table(stages)
        drawn = dict(zip(_points(table), table.replications, strict=True)) if stages else {}
        for n_drawn in sorted({drawn.get(point, 0) for point in points}):
            if n_drawn < n_draws:
                alike = [point for point in points if drawn.get(point, 0) == n_drawn]
                study = self._study(alike, n_draws - n_drawn, is_first=not n_drawn)
                stages.append(run(replace(study, seed=study.seed + n_drawn * _SEED_STRIDE)))

    def _study(self, points: list[Point], n_draws: int, is_first: bool = True) -> Study:
        """The observer is slow, so it only scores a point's first draws."""
        cells = []
        for position, way in points:
            value = QUESTIONS[self.question].values[position]
            # The columns name a check's seeds, which downloaded scripts rely on.
            columns = {"position": position, self.question: value}
            if way:
                columns["merge_at_least"] = way
            cells.append(Cell(columns, self.scenario.changed(**self.settings(value, way))))
        measure = self.recipient if is_first else replace(self.recipient, with_observer=False)
        return Study(cells, measure, n_draws, seed=self.scenario.seed, paired=True)

    def _answer(self, stages: list[Results], table: pd.DataFrame) -> Answer:
        searched = self.table(stage for stage in stages if stage.study.paired)
        searched = searched.dropna(subset="margin")
        least = searched.loc[searched.mean_error.idxmin()]
        answer = Answer(
            "unsure" if least.mean_error <= self.target else "unreachable",
            checks=int(table.is_checked.sum()),
            least_error=least.mean_error,
            least_error_at=least[self.question],
            merge_at_least=int(least.merge_at_least),
        )
        if not table.is_choice.any():
            return replace(answer, outcome="failed_check") if answer.checks else answer
        choice = table[table.is_choice].iloc[0]
        curve = searched[searched.merge_at_least == choice.merge_at_least]
        low, middle, high = sorted(self._crossing(curve, side) for side in (-1, 0, 1))
        return replace(
            answer,
            outcome="holds",
            value=choice[self.question],
            estimate=middle,
            estimate_low=low,
            estimate_high=high,
            fresh_error=choice.mean_error,
            fresh_margin=choice.margin,
            fresh_draws=choice.replications,
            fresh_draws_met=choice.draws_met,
            merge_at_least=int(choice.merge_at_least),
        )

    def _crossing(self, curve: pd.DataFrame, side: int) -> float:
        """Where a line through the means, or one side of their intervals, meets the target."""
        errors = curve.mean_error + side * curve.margin
        first = int((errors <= self.target).argmax())
        pair = [first, max(first - 1, 0)]
        return float(
            np.interp(self.target or 0, errors.iloc[pair], curve[self.question].iloc[pair])
        )


def _by_error(table: pd.DataFrame) -> pd.DataFrame:
    """From private to open, with the best way first at each position. Merging must gain."""
    loss = table.mean_error + NEGLIGIBLE * (table.merge_at_least > 0)
    return table.iloc[np.lexsort((loss, table.position))]


def _points(table: pd.DataFrame) -> list[Point]:
    return list(map(tuple, table[["position", "merge_at_least"]].to_numpy().tolist()))
