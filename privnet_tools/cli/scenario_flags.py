"""The flags that describe a scenario, and the one or two of its numbers that vary."""

import argparse
import math
from collections.abc import Iterable

from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.cli.reading_flags import add_reading_arguments, read_from_arguments
from privnet_tools.formats import SAMPLES, sample_network
from privnet_tools.scenarios.numbers import check_active, check_is_number, distributions_reading
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import ANALYST_KNOWS, DISTRIBUTIONS, SETTINGS
from privnet_tools.studies.engine.study import check_runs
from privnet_tools.studies.script import setting_flag

_DEFAULTS = Scenario()


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    """Add --vary and the scenario's flags. The command adds --seed and the reading flags."""
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="SETTING=VALUES",
        help="a setting with a list (4,8,16) or FIRST:LAST:STEP; once or twice. Also one "
        "community's preference (group_0, group:NAME), one person's (own:NAME), a bar of the "
        "histogram (bar_0) or n_sought",
    )
    add = parser.add_argument_group("scenario").add_argument
    add("--sample", choices=list(SAMPLES), help="a bundled network, in place of FILE")
    add(
        "--distribution",
        choices=list(DISTRIBUTIONS),
        help="how people choose preferences (default: as the settings that you name imply, "
        "or else as the network's node table says)",
    )
    for name, setting in SETTINGS.items():
        add(
            setting_flag(name),
            type=int if setting.is_whole else float,
            metavar="N" if setting.is_whole else "X",
            help=f"{setting.label} (default: {getattr(_DEFAULTS, name):g})".replace("ε", "epsilon"),
        )
    add("--merge-layers", action="store_true", help="as --merge-at-least 1")
    add("--histogram", metavar="H,H,...", help="the heights of equal bins from preference 0 to 1")
    add(
        "--group-level",
        action="append",
        default=[],
        metavar="GROUP=X",
        help="the preference of one known group; other groups get --level",
    )
    add(
        "--own-level",
        action="append",
        default=[],
        metavar="PERSON=X",
        help="the preference of one person, whatever the distribution",
    )
    add(
        "--analyst-knows",
        choices=list(ANALYST_KNOWS),
        default=_DEFAULTS.analyst_knows,
        help="what detection is told of the preferences: each one (the default), only their "
        "mean, or an estimate from the flipped degrees",
    )
    add(
        "-k",
        type=int,
        dest="n_sought",
        metavar="K",
        help="communities to look for (default: as many as there are groups, or an estimate)",
    )


def scenario_from_arguments(
    arguments: argparse.Namespace,
) -> tuple[Scenario, dict[str, list[float]]]:
    """The scenario, and the values of each number that varies."""
    vary = dict(map(_parse_axis, arguments.vary))
    if len(vary) != len(arguments.vary) or len(vary) > 2:
        raise SettingError("Give --vary once or twice, for different settings.")
    given = _given_settings(arguments, vary)
    named = [*vary, *given]
    network = _network(arguments)
    distribution = arguments.distribution or _implied_distribution(arguments, named, network)
    for flag, needed in ("group_level", "group"), ("histogram", "histogram"):
        if getattr(arguments, flag) and distribution != needed:
            raise SettingError(
                f"{setting_flag(flag)} needs --distribution {needed}. Leave one of them out."
            )
    scenario = Scenario(
        network=network,
        distribution=distribution,
        group_levels=_parse_levels("--group-level", "GROUP", arguments.group_level),
        own_levels=_parse_levels("--own-level", "PERSON", arguments.own_level),
        histogram=_parse_histogram(arguments.histogram),
        analyst_knows=arguments.analyst_knows,
        n_sought=arguments.n_sought,
        seed=arguments.seed,
    ).changed(**given)
    for name in named:
        check_active(scenario, name)
    return scenario, vary


def _given_settings(arguments: argparse.Namespace, varied: Iterable[str]) -> dict[str, float]:
    given = {name: value for name in SETTINGS if (value := getattr(arguments, name)) is not None}
    fixed = {name: setting_flag(name) for name in given}
    fixed |= {"n_sought": "-k"} if arguments.n_sought is not None else {}
    if both := [name for name in varied if name in fixed]:
        raise SettingError(f"{both[0]} is both varied and fixed. Leave out {fixed[both[0]]}.")
    if arguments.merge_layers:
        if "merge_at_least" in varied or given.get("merge_at_least") == 0:
            raise SettingError(
                "--merge-layers always merges, but merge_at_least is varied or 0. Leave one out."
            )
        given.setdefault("merge_at_least", 1)
    return given


def _network(arguments: argparse.Namespace) -> Network | None:
    if arguments.files and arguments.sample:
        raise SettingError("Both FILE and --sample give the network. Leave one of them out.")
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
    return sample_network(arguments.sample) if arguments.sample else None


def _implied_distribution(
    arguments: argparse.Namespace, named: Iterable[str], network: Network | None
) -> str:
    """The distribution that reads most of the named settings. The network's own comes first."""
    if arguments.group_level or arguments.histogram:
        return "group" if arguments.group_level else "histogram"
    readers = [reader for name in named for reader in distributions_reading(name)]
    return max([Scenario(network=network).distribution, *readers], key=readers.count)


def _parse_axis(text: str) -> tuple[str, list[float]]:
    name, _, values = text.rpartition("=")
    name = name if ":" in name else name.replace("-", "_")  # a person's name stays as typed
    check_is_number(name)
    try:
        if ":" not in values:
            return name, [float(value) for value in values.split(",")]
        first, last, step = map(float, values.split(":"))
        n_steps = math.floor((last - first) / step + 1e-9)
    except (ValueError, ArithmeticError) as error:
        raise SettingError(
            f'--vary "{text}" cannot be read. Write it as n_layers=4,8,16 or high=0.5:0.95:0.05.'
        ) from error
    if n_steps < 0:
        raise SettingError(f'--vary "{text}" steps away from its end. Write FIRST:LAST:STEP.')
    check_runs(n_steps + 1)
    return name, [round(first + i * step, 12) for i in range(n_steps + 1)]


def _parse_levels(flag: str, whose: str, texts: Iterable[str]) -> tuple[tuple[str, float], ...]:
    levels = []
    for text in texts:
        try:
            name, level = text.rsplit("=", 1)
            levels.append((name, float(level)))
        except ValueError as error:
            raise SettingError(
                f'{flag} "{text}" cannot be read. Write it as {whose}=0.3.'
            ) from error
    return tuple(levels)


def _parse_histogram(text: str | None) -> tuple[float, ...]:
    try:
        return _DEFAULTS.histogram if text is None else tuple(map(float, text.split(",")))
    except ValueError as error:
        raise SettingError(f'--histogram "{text}" cannot be read. Write it as 5,0,1,4.') from error
