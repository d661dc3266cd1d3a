"""The inverse of a sweep: the most privacy that keeps the mean error within a target.

The search moves along a slider's positions, from 0 (the most private) to 100 (the most open).
It tries every position on the same random draws, which keeps the curve smooth. Those draws may
have been lucky, so the answer is then checked on new ones.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import SETTINGS
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.engine.runner import Runner, run_study
from privnet_tools.studies.engine.study import Cell, Measure, Study
from privnet_tools.studies.frontier import NEGLIGIBLE, Frontier
from privnet_tools.studies.measures import MethodErrors
from privnet_tools.studies.own_methods import checked_methods
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, check_scenario

# For each setting that can be asked about, its value at a position of the slider.
QUESTIONS: dict[str, Callable[[int], float]] = {
    "level": lambda position: position / 100,
    "private_share": lambda position: (100 - position) / 100,
    "pair_epsilon": lambda position: position * SETTINGS["pair_epsilon"].high / 100,
}

_SCAN = (0, 20, 40, 60, 80, 90, 100)  # the positions measured before any halving
_MOST_HALVINGS = math.ceil(math.log2(max(np.diff(_SCAN))))
_RETREATS = (0, 2, 5)  # positions beyond the search's result, tried in turn on fresh draws
_FRESH_FACTOR = 2  # a check has this many times the search's replications
_FINALISTS = 2  # ways to publish that are searched finely
_CLOSE_CALLS = 3  # points that may meet the target, though not surely, that are checked
_CLOSE_FACTOR, _CLOSE_DRAWS = 6, 60  # such a check has this many times the draws, up to so many


def plan_privacy(
    scenario: Scenario,
    question: str,
    target: float,
    *,
    methods: str | Iterable[str] = DEFAULT_METHODS,
    replications: int = DEFAULT_REPLICATIONS,
    try_merging: bool = False,
    told_k: bool = True,
    workers: int | None = 1,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The most private setting, of 101, whose mean error is at most `target`.

    The layers are merged first if the scenario says so, unless `try_merging` is to choose.

    Args:
        question: "level" asks for the lowest preference that everyone can share.
            "private_share" asks how many can be at 0, with the rest at `scenario.open_level`.
            "pair_epsilon" asks for the smallest budget that every pair can have, up to 20.
        target: a Hamming error, from 0 to 1.
        replications: draws at each setting tried, at least 3. A check has twice as many.
        try_merging: for "pair_epsilon", search the layers apart and each way of merging them,
            starting from `privacy_frontier`. The column merge_at_least gives the way that won.
        told_k: with `try_merging`, whether the recipient is told the number of communities.
        workers: the search has many short stages, so more processes pay only on large networks.

    Returns:
        A row for each method, with the fields of `privnet_tools.studies.planner.Answer`.
    """
    planner = Planner(scenario, question, target, checked_methods(methods), replications)
    run = partial(run_study, workers=workers, progress=progress)
    if not try_merging:
        if not told_k:
            raise SettingError("told_k=False is an option of try_merging=True. Give both.")
        *_, plan = planner.steps(run)
        return plan.table()
    if question != "pair_epsilon":
        raise SettingError(
            f'question is "{question}", but the ways to publish are compared at one pair budget. '
            'Ask "pair_epsilon", or leave out try_merging.'
        )
    frontiers = (Frontier(scenario, told_k, replications, name) for name in planner.methods)
    choices = (most_private_choice(one, one.measured(run), target, run) for one in frontiers)
    return pd.DataFrame(map(asdict, choices))


@dataclass(frozen=True)
class Answer:
    """One method's answer. Numbers that do not apply to its outcome are NaN."""

    method: str
    # "holds" or "failed_check", on fresh draws. Without a value: "unsure" when a mean met the
    # target but no whole interval did, and "unreachable" when no mean did.
    outcome: str
    value: float = math.nan  # the setting to use
    estimate: float = math.nan  # where the mean error crosses the target; NaN for a close call
    estimate_low: float = math.nan  # where the two edges of its 95% band cross
    estimate_high: float = math.nan
    fresh_error: float = math.nan  # the mean at `value` in the last check
    fresh_margin: float = math.nan  # half its 95% interval
    fresh_draws: int = 0
    fresh_draws_met: int = 0  # single draws within the target
    checks: int = 0
    least_error: float = math.nan  # the lowest mean at any setting tried
    least_error_at: float = math.nan


@dataclass(frozen=True)
class Choice(Answer):
    """An answer that also says how to publish: at `value` or, without one, at `least_error_at`."""

    merge_at_least: int = 0


@dataclass(frozen=True, eq=False)
class Plan:
    """What is known so far."""

    curve: pd.DataFrame  # a study's table, with every setting the search has tried
    answers: tuple[Answer, ...] = ()

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(map(asdict, self.answers))


@dataclass(frozen=True)
class Planner:
    """One question. Of the scenario's preferences only `open_level` is read."""

    scenario: Scenario
    question: str
    target: float
    methods: tuple[str, ...]
    replications: int
    measure: Measure | None = None  # in place of `MethodErrors`, if there is one method

    def __post_init__(self) -> None:
        check_scenario(self.scenario)
        if self.question not in list(QUESTIONS):
            raise SettingError(
                f"question is {self.question!r}. Choose from: {', '.join(QUESTIONS)}."
            )
        number("target", self.target, 0, 1)
        whole_number("replications", self.replications, 3)

    def settings(self, value: float) -> dict[str, float | str]:
        """The preferences that an answer stands for."""
        if self.question == "level":
            return {"distribution": "alike", "level": value}
        if self.question == "pair_epsilon":
            return {"distribution": "pair_epsilon", "pair_epsilon": value}
        return {
            "distribution": "polarised",
            "private_share": value,
            "private_level": 0.0,
            "open_level": self.scenario.open_level,
        }

    def largest_study(self) -> Study:
        """As many runs as the search and its checks can take together."""
        each_method = _MOST_HALVINGS + _FRESH_FACTOR * len(_RETREATS)
        return self._search([0] * (len(_SCAN) + each_method * len(self.methods)), self.methods)

    def steps(self, run: Runner) -> Iterator[Plan]:
        """The plan after each stage; the last is complete."""
        plan = Plan(self.measured(run, _SCAN, self.methods))
        yield plan
        for method in self.methods:
            while (finer := self.halved(run, plan, method)) is not None:
                yield (plan := finer)
            plan = replace(plan, answers=(*plan.answers, self.answer(run, plan, method)))
            yield plan

    def halved(self, run: Runner, plan: Plan, method: str) -> Plan | None:
        """The plan with a point halfway into the gap before the first safe position, if any."""
        if not (safe := self.first_safe(plan, method)):
            return None
        positions = _curve_of(plan, method).position
        # A search that starts from a frontier has yet to measure position 0.
        unsafe = max(positions[positions < safe], default=-1)
        if safe - unsafe == 1:
            return None
        middle = self.measured(run, [(safe + unsafe) // 2], (method,))
        return replace(plan, curve=pd.concat([plan.curve, middle], ignore_index=True))

    def first_safe(self, plan: Plan, method: str) -> int | None:
        """The most private position whose whole interval is within the target."""
        curve = _curve_of(plan, method)
        safe = curve.position[curve.upper <= self.target]
        return int(safe.min()) if len(safe) else None

    def answer(self, run: Runner, plan: Plan, method: str) -> Answer:
        """The first safe position, or one a little more open, as checked on fresh draws."""
        curve = _curve_of(plan, method)
        answer = self._unchecked(curve, method)
        if (safe := self.first_safe(plan, method)) is None:
            return answer
        low, high = sorted(self._crossing(curve, edge) for edge in ("lower", "upper"))
        answer = replace(answer, estimate=self._crossing(curve, "mean_error"))
        answer = replace(answer, estimate_low=low, estimate_high=high)
        for position in sorted({min(safe + retreat, _SCAN[-1]) for retreat in _RETREATS}):
            answer = self._checked(run, answer, position)
            if answer.outcome == "holds":
                break
        return answer

    def close_call(self, run: Runner, plan: Plan, method: str, position: int) -> Answer:
        """A position that may meet the target, as checked on more fresh draws than usual.

        If it then proves well within the target, the search goes on below it.
        """
        n_draws = min(_CLOSE_FACTOR * self.replications, _CLOSE_DRAWS)
        unchecked = self._unchecked(_curve_of(plan, method), method)
        answer = self._checked(run, unchecked, position, n_draws)
        if answer.fresh_error + answer.fresh_margin > self.target:
            return answer
        curve = plan.curve.copy()
        curve.loc[curve.position == position, ["mean_error", "std_error"]] = answer.fresh_error, 0
        plan = self.narrowed(run, Plan(curve), method)
        if self.first_safe(plan, method) == position:
            return answer
        finer = self.answer(run, plan, method)
        return finer if finer.outcome == "holds" and finer.value < answer.value else answer

    def narrowed(self, run: Runner, plan: Plan, method: str) -> Plan:
        """The plan once no gap is left before the first safe position."""
        while (finer := self.halved(run, plan, method)) is not None:
            plan = finer
        return plan

    def _unchecked(self, curve: pd.DataFrame, method: str) -> Answer:
        least = curve.loc[curve.mean_error.idxmin()]
        return Answer(
            method,
            "unsure" if least.mean_error <= self.target else "unreachable",
            least_error=least.mean_error,
            least_error_at=least[self.question],
        )

    def _crossing(self, curve: pd.DataFrame, column: str) -> float:
        """The setting at which a line through the measured points first meets the target."""
        first = int((curve[column] <= self.target).argmax())
        pair = curve.iloc[[first, max(first - 1, 0)]]
        return float(np.interp(self.target, pair[column], pair[self.question]))

    def _checked(self, run: Runner, answer: Answer, position: int, least_draws: int = 0) -> Answer:
        # An unpaired study takes its seeds from the position, so they are new at every check.
        study = self._search([position], (answer.method,))
        n_draws = max(_FRESH_FACTOR * self.replications, least_draws)
        fresh = replace(study, paired=False, replications=n_draws)
        errors = run(fresh).trials().error
        return replace(
            answer,
            outcome="holds" if errors.mean() <= self.target else "failed_check",
            value=self._value(position),
            fresh_error=errors.mean(),
            fresh_margin=float(margin(errors.sem(), len(errors))),
            fresh_draws=len(errors),
            fresh_draws_met=int((errors <= self.target).sum()),
            checks=answer.checks + 1,
        )

    def measured(
        self, run: Runner, positions: Iterable[int], methods: tuple[str, ...]
    ) -> pd.DataFrame:
        """A study's table of these positions."""
        return run(self._search(positions, methods)).table()

    def _search(self, positions: Iterable[int], methods: tuple[str, ...]) -> Study:
        cells = [
            Cell(
                {"position": int(position), self.question: (value := self._value(position))},
                self.scenario.changed(**self.settings(value)),
            )
            for position in positions
        ]
        measure = self.measure or MethodErrors(methods)
        return Study(cells, measure, self.replications, seed=self.scenario.seed, paired=True)

    def _value(self, position: int) -> float:
        return QUESTIONS[self.question](int(position))


def most_private_choice(
    frontier: Frontier, table: pd.DataFrame, target: float, run: Runner
) -> Choice:
    """The smallest pair budget that meets the target under any way to publish, once checked.

    `table` is the frontier's, finished. The search carries on between its budgets.
    """
    method, step = frontier.method, QUESTIONS["pair_epsilon"](1)
    table = table.assign(position=(table.pair_epsilon / step).round().astype(int), method=method)
    plans = {int(way): Plan(rows) for way, rows in table.groupby("merge_at_least")}
    planners = {
        way: Planner(
            frontier.scenario_at(0, way),
            "pair_epsilon",
            target,
            (method,),
            frontier.replications,
            frontier.measure,
        )
        for way in plans
    }

    def rank(way: int) -> tuple[float, float]:
        """The smallest safe budget comes first, and then the least error."""
        curve, safe = plans[way].curve, planners[way].first_safe(plans[way], method)
        if safe is None:
            return math.inf, curve.mean_error.min()
        return safe, curve.mean_error[curve.position == safe].iloc[0] + NEGLIGIBLE * (way > 0)

    first, *others = sorted(plans, key=rank)[:_FINALISTS]
    # A curve can level out just under the target. Waiting for its whole interval to get there
    # would pass it over for several times the budget.
    may_meet = table.is_best & (table.mean_error - table.std_error <= target)
    close = table[may_meet & (table.position < rank(first)[0])]
    for position, way in close[["position", "merge_at_least"]].to_numpy()[:_CLOSE_CALLS].tolist():
        answer = planners[way].close_call(run, plans[way], method, position)
        if answer.outcome == "holds":
            return Choice(**asdict(answer), merge_at_least=way)

    finalists = [first, *(way for way in others if rank(way)[0] == rank(first)[0] < math.inf)]
    for way in finalists:
        plans[way] = planners[way].narrowed(run, plans[way], method)

    choices: list[Choice] = []
    for way in sorted(finalists, key=rank):
        # A failed check moves the answer to a larger budget, which the runner-up may beat.
        if not any(one.outcome == "holds" and one.value <= rank(way)[0] * step for one in choices):
            answer = planners[way].answer(run, plans[way], method)
            choices.append(Choice(**asdict(answer), merge_at_least=way))
    return min(choices, key=lambda one: (one.outcome != "holds", one.value))


def _curve_of(plan: Plan, method: str) -> pd.DataFrame:
    """One method's points from private to open, with the edges of their 95% intervals."""
    curve = plan.curve[plan.curve.method == method].sort_values("position")
    half = margin(curve.std_error, curve.replications)
    return curve.assign(lower=curve.mean_error - half, upper=curve.mean_error + half)
