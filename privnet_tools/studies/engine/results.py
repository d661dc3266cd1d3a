"""What a study has found so far, as tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from privnet_tools.studies.engine.study import Rows, Run, Study

# A run's fixed cost, as the number of entries that would take as long.
_OVERHEAD_ENTRIES = 1_000_000


class Results:
    """The finished runs of one study. One thread may add while others read."""

    def __init__(self, study: Study, finished: Mapping[Run, Rows] | None = None) -> None:
        self.study = study
        self._rows: dict[Run, Rows] = {}
        self._costs = [cell.entries + _OVERHEAD_ENTRIES for cell in study.cells]
        self._total_cost = sum(self._costs) * study.replications
        self._spent = 0
        for run, rows in (finished or {}).items():
            self.add(run, rows)

    def add(self, run: Run, rows: Rows) -> None:
        self._rows[run] = rows
        self._spent += self._costs[run.cell]

    def missing(self) -> list[Run]:
        return [run for run in self.study.runs() if run not in self._rows]

    @property
    def n_done(self) -> int:
        return len(self._rows)

    @property
    def share(self) -> float:
        """How much of the work is done, with large networks counting for more."""
        return self._spent / self._total_cost

    @property
    def status(self) -> str:
        return f"{self.n_done:,} of {self.study.n_runs:,} runs"

    def trials(self) -> pd.DataFrame:
        """Every measured row, after its cell's columns and `replication`."""
        columns = [cell.columns for cell in self.study.cells]
        # Sorted, so that sums round alike whichever run finished first.
        return pd.DataFrame(
            {**columns[run.cell], "replication": run.replication, **row}
            for run, rows in sorted(self._rows.copy().items())
            for row in rows
        )

    def per_draw(self) -> pd.DataFrame:
        """`trials`, as a user gets them: the replication's number is the column `draw`."""
        return self.trials().rename(columns={"replication": "draw"})

    def table(self) -> pd.DataFrame:
        """A row for each cell and each thing measured; empty until a run has finished."""
        return means_of(self.per_draw())


def means_of(draws: pd.DataFrame) -> pd.DataFrame:
    """Each number x after the column `draw` becomes mean_x and its standard error, std_x."""
    if draws.empty:
        return draws
    measured = draws.iloc[:, list(draws).index("draw") + 1 :]
    numbers = list(measured.select_dtypes(["number", "bool"]))
    keys = [name for name in draws if name not in ("draw", *numbers)]
    groups = draws.groupby(keys, sort=False, dropna=False)
    summary = [
        column
        for name in numbers
        for column in (
            groups[name].mean().rename(f"mean_{name}"),
            groups[name].sem().rename(f"std_{name}"),
        )
    ]
    summary.insert(2, groups.size().rename("replications"))
    return pd.concat(summary, axis=1).reset_index()


def margin(std_error: ArrayLike, replications: ArrayLike, confidence: float = 0.95) -> np.ndarray:
    """Half the width of a mean's confidence interval, by Student's t; NaN for one replication."""
    return stdtrit(np.asarray(replications) - 1, (1 + confidence) / 2) * np.asarray(std_error)
