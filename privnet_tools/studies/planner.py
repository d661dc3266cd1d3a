"""The inverse of a sweep: the most privacy that keeps the mean error within a target.

The search moves along a slider's positions, from 0 (the most private) to 100 (the most open).
Every position meets the same draws, so the curve is smooth; the answer then faces new ones.
"""

import math
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenario import Scenario
from privnet_tools.settings import SETTINGS
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.engine.runner import Runner, run_study
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.measures import MethodErrors, checked_methods
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, check_scenario

# Each is named for the setting that it asks about, whose value it gives at each position.
QUESTIONS: dict[str, Callable[[int], float]] = {
    "level": lambda position: position / 100,
    "private_share": lambda position: (100 - position) / 100,
    "pair_epsilon": lambda position: position * SETTINGS["pair_epsilon"].high / 100,
}

_SCAN = (0, 20, 40, 60, 80, 90, 100)
_MOST_HALVINGS = math.ceil(math.log2(max(np.diff(_SCAN))))
_RETREATS = (0, 2, 5)  # positions beyond the search's result, tried in turn on fresh draws
_FRESH_FACTOR = 2  # a check has this many times the search's replications


def plan_privacy(
    scenario: Scenario,
    question: str,
    target: float,
    *,
    methods: str | Iterable[str] = DEFAULT_METHODS,
    replications: int = DEFAULT_REPLICATIONS,
    workers: int | None = 1,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The most private setting, of 101, whose mean error is at most `target`.

    The layers are merged first if the scenario says so.

    Args:
        question: "level" asks for the lowest preference that everyone can share.
            "private_share" asks how many can be at 0, with the rest at `scenario.open_level`.
            "pair_epsilon" asks for the smallest budget that every pair can have, up to 20.
        target: a Hamming error, from 0 to 1.
        replications: draws at each setting tried, at least 3. A check has twice as many.
        workers: the search has many short stages, so more processes pay only on large networks.

    Returns:
        A row for each method, with the fields of `privnet_tools.studies.planner.Answer`.
    """
    planner = Planner(scenario, question, target, checked_methods(methods), replications)
    *_, plan = planner.steps(partial(run_study, workers=workers, progress=progress))
    return plan.table()


@dataclass(frozen=True)
class Answer:
    """One method's answer. Numbers that do not apply to its outcome are NaN."""

    method: str
    # "holds" or "failed_check", on fresh draws. Without a value: "unsure" when a mean met the
    # target but no whole interval did, and "unreachable" when no mean did.
    outcome: str
    value: float = math.nan  # the setting to use
    estimate: float = math.nan  # where the mean error crosses the target
    estimate_low: float = math.nan  # where the two edges of its 95% band cross
    estimate_high: float = math.nan
    fresh_error: float = math.nan  # the mean at `value` in the last check
    fresh_margin: float = math.nan  # half its 95% interval
    fresh_draws: int = 0
    fresh_draws_met: int = 0  # single draws within the target
    checks: int = 0
    least_error: float = math.nan  # the lowest mean at any setting tried
    least_error_at: float = math.nan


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
        plan = Plan(self._measured(run, _SCAN, self.methods))
        yield plan
        for method in self.methods:
            plan = yield from self._narrowed(run, plan, method)
            plan = replace(plan, answers=(*plan.answers, self._answer(run, plan, method)))
            yield plan

    def _narrowed(self, run: Runner, plan: Plan, method: str) -> Generator[Plan, None, Plan]:
        """Halve the gap before the first safe position until there is none."""
        while safe := self._first_safe(curve := _curve_of(plan, method)):
            unsafe = curve.position[curve.position < safe].max()
            if safe - unsafe == 1:
                break
            middle = self._measured(run, [(safe + unsafe) // 2], (method,))
            plan = replace(plan, curve=pd.concat([plan.curve, middle], ignore_index=True))
            yield plan
        return plan

    def _first_safe(self, curve: pd.DataFrame) -> int | None:
        """The most private position whose whole interval is within the target."""
        safe = curve.position[curve.upper <= self.target]
        return int(safe.min()) if len(safe) else None

    def _answer(self, run: Runner, plan: Plan, method: str) -> Answer:
        curve = _curve_of(plan, method)
        least = curve.loc[curve.mean_error.idxmin()]
        answer = Answer(
            method,
            "unsure" if least.mean_error <= self.target else "unreachable",
            least_error=least.mean_error,
            least_error_at=least[self.question],
        )
        if (safe := self._first_safe(curve)) is None:
            return answer
        low, high = sorted(self._crossing(curve, edge) for edge in ("lower", "upper"))
        estimate = self._crossing(curve, "mean_error")
        answer = replace(answer, estimate=estimate, estimate_low=low, estimate_high=high)
        for position in sorted({min(safe + retreat, _SCAN[-1]) for retreat in _RETREATS}):
            answer = self._checked(run, answer, position)
            if answer.outcome == "holds":
                break
        return answer

    def _crossing(self, curve: pd.DataFrame, column: str) -> float:
        """The setting at which a line through the measured points first meets the target."""
        first = int((curve[column] <= self.target).argmax())
        pair = curve.iloc[[first, max(first - 1, 0)]]
        return float(np.interp(self.target, pair[column], pair[self.question]))

    def _checked(self, run: Runner, answer: Answer, position: int) -> Answer:
        # Unpaired, so the seeds come from the cell: neither the search nor another check had them.
        study = self._search([position], (answer.method,))
        fresh = replace(study, paired=False, replications=_FRESH_FACTOR * self.replications)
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

    def _measured(
        self, run: Runner, positions: Iterable[int], methods: tuple[str, ...]
    ) -> pd.DataFrame:
        return run(self._search(positions, methods)).table()

    def _search(self, positions: Iterable[int], methods: tuple[str, ...]) -> Study:
        cells = [
            Cell(
                {"position": int(position), self.question: (value := self._value(position))},
                self.scenario.changed(**self.settings(value)),
            )
            for position in positions
        ]
        seed = self.scenario.seed
        return Study(cells, MethodErrors(methods), self.replications, seed=seed, paired=True)

    def _value(self, position: int) -> float:
        return QUESTIONS[self.question](int(position))


def _curve_of(plan: Plan, method: str) -> pd.DataFrame:
    """One method's points from private to open, with the edges of their 95% intervals."""
    curve = plan.curve[plan.curve.method == method].sort_values("position")
    half = margin(curve.std_error, curve.replications)
    return curve.assign(lower=curve.mean_error - half, upper=curve.mean_error + half)
