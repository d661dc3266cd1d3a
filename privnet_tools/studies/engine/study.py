"""What a study is: cells, a measurement, and a seed for each replication of each cell."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

from privnet_core.support.checks import whole_number
from privnet_core.support.errors import PrivNetError, PrivNetWarning, StudyError
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.identity import described, digest, first_description
from privnet_tools.support.limits import BROWSER_STUDY_ENTRIES, BROWSER_STUDY_RUNS

MAX_RUNS = 1_000_000

# What one replication found. Text says what was measured (the method, say); numbers are averaged.
Rows = list[dict[str, Any]]

# A measure takes a cell's scenario, under one replication's seed. Make it a frozen dataclass with
# `__call__`: it is pickled for the workers, and its name and fields identify a checkpoint. Two
# attributes are optional. `kind` replaces the name, so that the class can be renamed. `sources`
# says which method or function stands behind each name in the rows.
Measure = Callable[[Scenario], Rows]


class OwnFunctionError(StudyError):
    """A caller's own function failed. From `run_study`, `table` has the runs that had finished."""

    table: Any = None


@dataclass(frozen=True)
class Cell:
    """One point of a grid. `settings` are the columns that tell it from the other cells."""

    settings: Mapping[str, float | str]
    scenario: Scenario

    @property
    def columns(self) -> dict[str, float | str]:
        n_nodes, n_layers = self.scenario.plain().size
        return {"n_nodes": n_nodes, "n_layers": n_layers, **self.settings}

    @property
    def entries(self) -> int:
        n_nodes, n_layers = self.scenario.apart().size
        return n_nodes * n_nodes * n_layers

    @property
    def name(self) -> str:
        """The same however the settings were ordered or written: 400 or 400.0, 0.3 or 0.1 * 3."""
        return ", ".join(
            f"{name}={value if isinstance(value, str) else format(value, '.12g')}"
            for name, value in sorted(self.columns.items())
        )


class Run(NamedTuple):
    """One replication of one cell, each by position."""

    cell: int
    replication: int


@dataclass(frozen=True, eq=False)
class Study:
    """Every cell, measured `replications` times. The seeds of the cells' scenarios are unused."""

    cells: Sequence[Cell]
    measure: Measure
    replications: int
    _: KW_ONLY
    seed: int = 0
    paired: bool = False  # all cells share each replication's seed, which steadies differences

    def __post_init__(self) -> None:
        for name, low in ("replications", 1), ("seed", 0):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), low))
        check_runs(self.n_runs)

    @property
    def n_runs(self) -> int:
        return len(self.cells) * self.replications

    @property
    def entries(self) -> int:
        """The size of the work: tensor entries, summed over all runs."""
        return sum(cell.entries for cell in self.cells) * self.replications

    @cached_property
    def fingerprint(self) -> str:
        """A hash of everything the results depend on."""
        cells = [(cell.name, described(cell.scenario.changed(seed=0))) for cell in self.cells]
        kind = getattr(self.measure, "kind", type(self.measure).__name__)
        return self._digest(cells, (kind, described(self.measure)))

    @cached_property
    def fingerprints(self) -> list[str]:
        """The fingerprint and, if version 0.1.0 could run this study, the one that it gave."""
        first = first_description(((cell.name, cell.scenario) for cell in self.cells), self.measure)
        return [self.fingerprint, *([self._digest(*first)] if first else [])]

    def _digest(self, cells: object, measure: object) -> str:
        return digest(cells, measure, self.replications, self.seed, self.paired)

    def runs(self) -> list[Run]:
        """One replication of every cell before the next, so that a whole curve shows early."""
        cells = range(len(self.cells))
        return [Run(cell, repeat) for repeat in range(self.replications) for cell in cells]

    def seed_of(self, run: Run) -> int:
        """From the cell's settings, not its position: a cell run alone gives the same numbers."""
        cell = self.cells[run.cell]
        settings = dict(cell.settings)
        seed = settings.pop("seed", self.seed)  # a sweep may vary the seed itself
        name = "" if self.paired else Cell(settings, cell.scenario).name
        return int(digest(seed, name, run.replication)[:15], 16)

    def perform(self, run: Run) -> Rows:
        cell = self.cells[run.cell]
        try:
            with warnings.catch_warnings():
                # Advice on one simulated draw is no use thousands of times over.
                warnings.simplefilter("ignore", PrivNetWarning)
                return self.measure(cell.scenario.changed(seed=self.seed_of(run)))
        except PrivNetError as error:
            raise type(error)(f"At {cell.name}: {error}") from error.__cause__ or error


def fits_browser(*studies: Study) -> bool:
    """Whether these together are within what a page may ask for."""
    return (
        sum(study.n_runs for study in studies) <= BROWSER_STUDY_RUNS
        and sum(study.entries for study in studies) <= BROWSER_STUDY_ENTRIES
    )


def check_runs(n_runs: float) -> None:
    if n_runs > MAX_RUNS:
        raise StudyError(
            f"The study has {n_runs:,.0f} runs; the limit is {MAX_RUNS:,}. "
            "Give fewer values or fewer replications."
        )
