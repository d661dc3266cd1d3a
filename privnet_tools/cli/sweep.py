"""`privnet sweep`: error as one or two settings change."""

import argparse
import math
from collections.abc import Iterable

from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.cli.reading_flags import add_reading_arguments, read_from_arguments
from privnet_tools.cli.study_flags import add_study_arguments, run_and_write
from privnet_tools.scenario import Scenario
from privnet_tools.settings import DISTRIBUTIONS, SETTINGS
from privnet_tools.studies.engine.study import check_runs
from privnet_tools.studies.script import setting_flag
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, check_active, sweep_study

_DEFAULTS = Scenario()


def add_parser(commands: "argparse._SubParsersAction") -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "sweep",
        help="measure error as one or two settings change",
        description="Measure error as one or two settings change, on the network in FILE or, "
        "without one, on simulated networks. A preference of 0 is fully private, 1 is fully open.",
        epilog="example: privnet sweep --vary high=0.5:0.95:0.05 --vary n_layers=4,8 -o table.csv",
    )
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="SETTING=VALUES",
        help="a scenario setting with a list (4,8,16) or FIRST:LAST:STEP; once or twice",
    )
    parser.add_argument("--paired", action="store_true", help="give every cell the same draws")
    scenario = parser.add_argument_group("scenario")
    scenario.add_argument(
        "--distribution",
        choices=list(DISTRIBUTIONS),
        help="how people choose preferences (default: the first that has the settings you name)",
    )
    for name, setting in SETTINGS.items():
        scenario.add_argument(
            setting_flag(name),
            type=int if setting.is_whole else float,
            metavar="N" if setting.is_whole else "X",
            help=f"{setting.label} (default: {getattr(_DEFAULTS, name):g})".replace("ε", "epsilon"),
        )
    scenario.add_argument("--merge-layers", action="store_true", help="as --merge-at-least 1")
    scenario.add_argument(
        "--group-level",
        action="append",
        default=[],
        metavar="GROUP=X",
        help="the preference of one known group; other groups get --level",
    )
    scenario.add_argument(
        "-k",
        type=int,
        dest="n_sought",
        metavar="K",
        help="communities to look for (default: as many as there are groups, or an estimate)",
    )
    add_study_arguments(parser, replications=DEFAULT_REPLICATIONS)
    add_reading_arguments(parser, required=False)
    return parser


def run(arguments: argparse.Namespace) -> None:
    vary = dict(map(_parse_axis, arguments.vary))
    if len(vary) != len(arguments.vary) or len(vary) > 2:
        raise SettingError("Give --vary once or twice, for different settings.")
    study = sweep_study(
        _scenario(arguments, vary),
        vary,
        methods=arguments.methods,
        replications=arguments.replications,
        paired=arguments.paired,
    )
    run_and_write(study, arguments)


def _scenario(arguments: argparse.Namespace, varied: Iterable[str]) -> Scenario:
    given = {name: value for name in SETTINGS if (value := getattr(arguments, name)) is not None}
    if both := [name for name in varied if name in given]:
        raise SettingError(
            f"{both[0]} is both varied and fixed. Leave out {setting_flag(both[0])}."
        )
    if arguments.merge_layers:
        if "merge_at_least" in varied or given.get("merge_at_least") == 0:
            raise SettingError(
                "--merge-layers always merges, but merge_at_least is varied or 0. Leave one out."
            )
        given.setdefault("merge_at_least", 1)
    group_levels = tuple(map(_parse_group_level, arguments.group_level))
    distribution = arguments.distribution or (
        "group" if group_levels else _distribution_of(*varied, *given)
    )
    if group_levels and distribution != "group":
        raise SettingError("--group-level needs --distribution group. Leave one of them out.")
    scenario = Scenario(
        network=_network(arguments),
        distribution=distribution,
        group_levels=group_levels,
        n_sought=arguments.n_sought,
        seed=arguments.seed,
        **given,
    )
    for name in given:
        check_active(scenario, name)
    return scenario


def _network(arguments: argparse.Namespace) -> Network | None:
    if arguments.files:
        return read_from_arguments(arguments)
    reading = argparse.ArgumentParser()
    add_reading_arguments(reading, required=False)
    for name, default in vars(reading.parse_args([])).items():
        if getattr(arguments, name) != default:
            raise SettingError(
                f"{setting_flag(name)} is for reading a network, but no FILE is given. "
                "Give one, or shape the simulated network with --n-nodes and --n-layers."
            )
    return None


def _distribution_of(*names: str) -> str:
    """The distribution that reads the first of these to be about preferences."""
    readers = (
        key for name in names for key, kind in DISTRIBUTIONS.items() if name in kind.settings
    )
    return next(readers, _DEFAULTS.distribution)


def _parse_axis(text: str) -> tuple[str, list[float]]:
    name, _, values = text.partition("=")
    try:
        if ":" not in values:
            return name.replace("-", "_"), [float(value) for value in values.split(",")]
        first, last, step = map(float, values.split(":"))
        n_steps = math.floor((last - first) / step + 1e-9)
    except (ValueError, ArithmeticError) as error:
        raise SettingError(
            f'--vary "{text}" cannot be read. Write it as n_layers=4,8,16 or high=0.5:0.95:0.05.'
        ) from error
    if n_steps < 0:
        raise SettingError(f'--vary "{text}" steps away from its end. Write FIRST:LAST:STEP.')
    check_runs(n_steps + 1)
    return name.replace("-", "_"), [round(first + i * step, 12) for i in range(n_steps + 1)]


def _parse_group_level(text: str) -> tuple[str, float]:
    group, _, level = text.rpartition("=")
    try:
        return group, float(level)
    except ValueError as error:
        raise SettingError(
            f'--group-level "{text}" cannot be read. Write it as GROUP=0.3.'
        ) from error
