"""Error as one or two settings of a scenario change."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import cast

import pandas as pd

from privnet_core.detection import DEFAULT_METHODS
from privnet_core.merging import check_threshold
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import MAX_COMMUNITIES, check_size
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios.numbers import check_active, group_names, number_of, with_numbers
from privnet_tools.scenarios.prediction import why_unpredictable
from privnet_tools.scenarios.scenario import Scenario, Unstated
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.engine.study import Cell, Study, check_runs
from privnet_tools.studies.measures import MethodErrors, has_genie
from privnet_tools.studies.mechanisms import MECHANISM, PRODUCT, check_rival
from privnet_tools.studies.own_functions import Entrant, Sources, entrants, source_of
from privnet_tools.studies.own_methods import GENIE, PREDICTED, SWEEP_METHOD
from privnet_tools.support.files import PathLike

DEFAULT_REPLICATIONS = 20

Axes = Mapping[str, Iterable[float]]


def sweep(
    scenario: Scenario,
    vary: Axes,
    *,
    methods: Sources | None = None,
    mechanisms: Sources | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    paired: bool = False,
    per_draw: bool = False,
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
            {"merge_at_least": [0, 1]} compares layers apart with layers merged. Any number
            of the scenario will do: also a community's preference ("group_0", or "group:NAME"),
            a person's ("own:NAME") and a bar of the histogram ("bar_0").
        methods: ours by name, and your own as function(flipped, n_communities, seed), which
            gives a label for each node. All meet the same flips. A mapping names them:
            {"mine": function, "ours": "likelihood"}. If a function fails, the error's `table`
            has the runs that had finished. On a simulated network, "genie" adds the lowest
            error that any method can expect, and "predicted" the error that `predict` gives.
            By default "tucker" and "likelihood"; beside a rival mechanism, "tucker" alone.
        mechanisms: the paper's "product", "stricter", "laplace", or your own as
            function(network, caps, seed), which gives an n x n x L array whose mean is a positive
            multiple of each true entry. `caps` has each person's largest budget for an entry.
            They are named as methods are, meet the same networks, and add the column mechanism.
        per_draw: give a row for each draw, with draw and error in place of the means.
        paired: give every cell the same draws, which steadies the differences between them.
        workers: local processes; by default one a core. 1 runs in this process.
        scheduler: the address of a Dask scheduler, to use instead of local processes.
        checkpoint: a file that keeps finished runs, and from which the same call resumes.

    Returns:
        n_nodes, n_layers, the varied settings, method, mean_error, std_error (the standard error
        of that mean) and replications; then the mean and standard error among private people
        (those below the middle of the range of preferences) and among open people. With
        `own_levels`, also among those people (own_error) and among the rest (others_error).
        mean_chance is the error of guessing.

    >>> small = pn.Scenario(n_nodes=80, n_communities=2)
    >>> table = pn.sweep(small, {"high": [0.3, 1]}, methods="likelihood", replications=3, workers=1)
    >>> bool(table.mean_error[0] > table.mean_error[1])
    True
    """
    study = sweep_study(
        scenario,
        vary,
        methods=methods,
        mechanisms=mechanisms,
        replications=replications,
        paired=paired,
    )
    results = run_study(
        study, workers=workers, scheduler=scheduler, checkpoint=checkpoint, progress=progress
    )
    return results.per_draw() if per_draw else results.table()


def sweep_study(
    scenario: Scenario,
    vary: Axes,
    *,
    methods: Sources | None = None,
    mechanisms: Sources | None = None,
    replications: int = DEFAULT_REPLICATIONS,
    paired: bool = False,
) -> Study:
    """The study that `sweep` runs."""
    compared = () if mechanisms is None else entrants(MECHANISM, mechanisms)
    rivals = [mechanism for mechanism in compared if source_of(mechanism) != PRODUCT]
    if methods is None:
        methods = "tucker" if rivals else DEFAULT_METHODS
    measure = MethodErrors(entrants(SWEEP_METHOD, methods), mechanisms=compared)
    cells = grid(scenario, vary)
    for cell in cells:
        _check_methods(measure.methods, cell.scenario)
        for rival in rivals:
            check_rival(rival, measure.methods, cell.scenario)
    return Study(cells, measure, replications, seed=scenario.seed, paired=bool(paired))


def grid(scenario: Scenario, vary: Axes) -> list[Cell]:
    """A cell for each combination of values."""
    check_scenario(scenario)
    if not isinstance(vary, Mapping) or len(vary) not in (1, 2):
        raise SettingError('Vary one or two settings, such as {"high": [0.5, 0.7, 0.9]}.')
    if isinstance(scenario.distribution, Unstated) and vary.keys() & {"low", "high"}:
        scenario = scenario.changed(distribution="uniform")  # and not the network's own
    axes = {name: _axis(scenario, name, values) for name, values in vary.items()}
    check_runs(math.prod(map(len, axes.values())))
    cells = []
    for values in product(*axes.values()):
        changed = with_numbers(scenario, dict(zip(axes, values, strict=True)))
        cells.append(Cell({name: cast(float, number_of(changed, name)) for name in axes}, changed))
    return cells


def check_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise SettingError(
            f"Expected a Scenario, not {type(scenario).__name__}. "
            "For a network of your own, pass Scenario(network=network)."
        )
    if scenario.network is not None and scenario.network.is_flipped:
        raise SettingError(
            "This network is already flipped, so a study of it would say nothing of the original. "
            "Give the original network."
        )


def _check_one_meaning(scenario: Scenario, name: str) -> None:
    """Refuse group_1 where the second group and the group named "1" are not the same."""
    if not name.startswith("group_"):
        return
    names, digits = group_names(scenario), name.removeprefix("group_")
    if digits in names and (position := int(digits)) < len(names) and names[position] != digits:
        raise SettingError(
            f'{name} could be the group named "{digits}" or, counting from 0, "{names[position]}". '
            f'Vary "group:{digits}" or "group:{names[position]}".'
        )


def _axis(scenario: Scenario, name: str, values: Iterable[float]) -> list[float]:
    check_active(scenario, name)
    _check_one_meaning(scenario, name)
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else []
    if not listed:
        raise SettingError(f"The values of {name} are {values!r}. Give a list of numbers.")
    # Rounding makes 0.1 * 3 the same cell as 0.3.
    rounded = (float(f"{number(name, value, -math.inf):.12g}") for value in listed)
    return list(dict.fromkeys(rounded))


def _check_methods(methods: tuple[Entrant, ...], scenario: Scenario) -> None:
    """Refuse, before anything runs, a cell that one of these methods could not answer."""
    sources = set(map(source_of, methods))
    if PREDICTED in sources and (reason := why_unpredictable(scenario)):
        raise SettingError(f'{reason} Leave "predicted" out of the methods.')
    if GENIE in sources and not has_genie(scenario):
        raise SettingError(
            "The genie needs the planted model: a simulated network, layers apart, no n_sought, "
            'and preferences that are not by "group" or "hubs". Leave "genie" out of the methods.'
        )
    if sources != {PREDICTED}:  # A prediction draws no network, so it has no limit of size.
        _rehearse(scenario)


def _rehearse(scenario: Scenario) -> None:
    """Raise what a run would, without simulating any edges."""
    whole_number("seed", scenario.seed, 0)
    if scenario.n_sought is not None:
        whole_number("n_sought", scenario.n_sought, 1, min(scenario.size[0], MAX_COMMUNITIES))
    if scenario.merge_at_least:
        check_threshold("merge_at_least", scenario.merge_at_least, scenario.apart().size[1])
    check_size(*scenario.apart().size)
    scenario.build_preferences(scenario.without_edges())
