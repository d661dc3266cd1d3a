"""Error as one or two settings of a scenario change."""

import math
from collections.abc import Iterable, Mapping
from itertools import product

import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.merging import check_threshold
from privnet_core.network import Network
from privnet_core.support.bits import empty_bits
from privnet_core.support.checks import number
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import check_size
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenario import Scenario
from privnet_tools.settings import DISTRIBUTIONS, GENERAL_SETTINGS, NETWORK_SETTINGS
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.engine.study import Cell, Study, check_runs
from privnet_tools.studies.measures import MethodErrors, checked_methods
from privnet_tools.support.files import PathLike

DEFAULT_REPLICATIONS = 20

Axes = Mapping[str, Iterable[float]]


def sweep(
    scenario: Scenario,
    vary: Axes,
    *,
    methods: str | Iterable[str] = DEFAULT_METHODS,
    replications: int = DEFAULT_REPLICATIONS,
    paired: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The mean Hamming error at every combination of values, a row for each method.

    Each replication draws new preferences and flips, and a new network unless the scenario has
    one. The table depends on `scenario.seed`, never on where or in what order the runs are made.

    Args:
        vary: one or two settings with their values, such as {"high": [0.5, 0.7, 0.9]}.
            {"merge_at_least": [0, 1]} compares layers apart with layers merged.
        paired: give every cell the same draws, which steadies the differences between them.
        workers: local processes; by default one a core. 1 runs in this process.
        scheduler: the address of a Dask scheduler, to use instead of local processes.
        checkpoint: a file that keeps finished runs, and from which the same call resumes.

    Returns:
        n_nodes, n_layers, the varied settings, method, mean_error, std_error (the standard error
        of that mean) and replications; then the mean and standard error among private people
        (those below the middle of the range of preferences) and among open people.
    """
    study = sweep_study(scenario, vary, methods=methods, replications=replications, paired=paired)
    return run_study(
        study, workers=workers, scheduler=scheduler, checkpoint=checkpoint, progress=progress
    ).table()


def sweep_study(
    scenario: Scenario,
    vary: Axes,
    *,
    methods: str | Iterable[str] = DEFAULT_METHODS,
    replications: int = DEFAULT_REPLICATIONS,
    paired: bool = False,
) -> Study:
    """The study that `sweep` runs."""
    cells, measure = grid(scenario, vary), MethodErrors(checked_methods(methods))
    return Study(cells, measure, replications, seed=scenario.seed, paired=bool(paired))


def grid(scenario: Scenario, vary: Axes) -> list[Cell]:
    """A cell for each combination of values. A bad value is refused before anything runs."""
    check_scenario(scenario)
    if not isinstance(vary, Mapping) or len(vary) not in (1, 2):
        raise SettingError('Vary one or two settings, such as {"high": [0.5, 0.7, 0.9]}.')
    axes = {name: _axis(scenario, name, values) for name, values in vary.items()}
    check_runs(math.prod(map(len, axes.values())))
    cells = []
    for values in product(*axes.values()):
        changed = scenario.changed(**dict(zip(axes, values, strict=True)))
        _rehearse(changed)
        cells.append(Cell({name: getattr(changed, name) for name in axes}, changed))
    return cells


def check_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise SettingError(
            f"Expected a Scenario, not {type(scenario).__name__}. "
            "For a network of your own, pass Scenario(network=network)."
        )


def check_active(scenario: Scenario, name: str) -> None:
    """Refuse a setting that would change nothing in this scenario."""
    if name in (*scenario.active_settings, *GENERAL_SETTINGS):
        return
    if readers := [key for key, kind in DISTRIBUTIONS.items() if name in kind.settings]:
        cause = f'has no effect on the distribution "{scenario.distribution}"'
        remedy = f'Choose the distribution "{readers[0]}".'
    else:
        cause = "is fixed by the given network" if name in NETWORK_SETTINGS else "is not a setting"
        remedy = f"Choose from: {', '.join(scenario.active_settings)}."
        if not scenario.active_settings:
            remedy = "Choose a distribution that has settings."
    raise SettingError(f'"{name}" {cause}. {remedy}')


def _axis(scenario: Scenario, name: str, values: Iterable[float]) -> list[float]:
    check_active(scenario, name)
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
    if not listed:
        raise SettingError(f"The values of {name} are {values!r}. Give a list of numbers.")
    # Rounding makes 0.1 * 3 the same cell as 0.3.
    rounded = (float(f"{number(name, value, -math.inf):.12g}") for value in listed)
    return list(dict.fromkeys(rounded))


def _rehearse(scenario: Scenario) -> None:
    """Raise what a run would, without simulating any edges."""
    if scenario.merge_at_least:
        check_threshold("merge_at_least", scenario.merge_at_least, scenario.apart().size[1])
    check_size(*scenario.apart().size)
    scenario = scenario.plain()
    if model := scenario.planted_model():
        nodes = tuple(map(str, range(scenario.n_nodes)))
        network = Network(nodes, ("0",), empty_bits(len(nodes), 1), groups=model.communities)
    else:
        network = scenario.build_network()
    scenario.build_preferences(network)
