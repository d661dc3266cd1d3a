"""The simulated examples of Zhen, Xu and Wang (arXiv 2406.14772), on the paper's grids."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.support.errors import StudyError
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.study import Cell, Study
from privnet_tools.studies.measures import MethodErrors
from privnet_tools.studies.own_methods import checked_methods
from privnet_tools.support.locations import ASSETS

PAPER_REPLICATIONS = 100

# Spelled out, so that a new default for the dashboard never changes an experiment.
_GENERATOR = Scenario(
    n_communities=4, sparsity=1.0, separation=0.5, degree_spread=0.5, imbalance=1.0
)

# Two series that cross at (200, 8).
_EXAMPLE2_SIZES = {(n, 8) for n in range(100, 501, 50)} | {(200, 2**power) for power in range(2, 8)}


@dataclass(frozen=True)
class Example:
    name: str
    about: str
    cells: Sequence[Cell]
    with_unflipped: bool = False

    def study(
        self,
        replications: int = PAPER_REPLICATIONS,
        seed: int = 0,
        methods: Iterable[str] = DEFAULT_METHODS,
    ) -> Study:
        measure = MethodErrors(checked_methods(methods), self.with_unflipped)
        return Study(self.cells, measure, replications, seed=seed)

    def stored(self) -> pd.DataFrame:
        """The table that ships with PrivNet, as `privnet reproduce` wrote it."""
        path = ASSETS / "experiments" / f"{self.name}.csv"
        if not path.is_file():
            raise StudyError(
                f"assets/experiments/{path.name} is missing. "
                f"Write it with: privnet reproduce {self.name} -o assets/experiments/{path.name}"
            )
        return pd.read_csv(path)


def _uniform_cell(n_nodes: int, n_layers: int, low: float, high: float) -> Cell:
    scenario = _GENERATOR.changed(
        n_nodes=n_nodes, n_layers=n_layers, distribution="uniform", low=low, high=high
    )
    return Cell({"low": low, "high": high}, scenario)


def _polarised_cell(n_nodes: int, exponent: float, n_layers: int = 4) -> Cell:
    n_private = math.floor(2 * n_nodes**exponent)
    scenario = _GENERATOR.changed(
        n_nodes=n_nodes,
        n_layers=n_layers,
        distribution="polarised",
        private_share=n_private / n_nodes,
        private_level=math.sqrt(math.log(n_nodes) / (n_nodes * n_layers)),
        open_level=1.0,
    )
    return Cell({"private_exponent": exponent, "n_private": n_private}, scenario)


EXAMPLES = {
    example.name: example
    for example in (
        Example(
            "example1",
            "preferences uniform from 0 to b, for b from 0.5 to 0.95",
            [
                _uniform_cell(n_nodes, n_layers, 0.0, hundredths / 100)
                for n_nodes in (400, 800)
                for n_layers in (4, 8, 16, 32)
                for hundredths in range(50, 96, 5)
            ],
        ),
        Example(
            "example2",
            "nearly open preferences, with more people or more layers",
            [
                _uniform_cell(n_nodes, n_layers, 0.95, 1.0)
                for n_nodes, n_layers in sorted(_EXAMPLE2_SIZES)
            ],
            with_unflipped=True,  # the paper's claim is that flipping changes little here
        ),
        Example(
            "example3",
            "a few very private people among fully open ones",
            [
                _polarised_cell(n_nodes, exponent)
                for n_nodes in range(500, 2501, 500)
                for exponent in (0.1, 0.3, 0.5, 0.7)
            ],
        ),
    )
}
