"""`privnet sweep`: error as one or two settings change."""

import argparse
import sys
from contextlib import redirect_stdout

from privnet_core.support.errors import SettingError
from privnet_tools.cli.reading_flags import add_reading_arguments
from privnet_tools.cli.scenario_flags import add_scenario_arguments, scenario_from_arguments
from privnet_tools.cli.study_flags import add_study_arguments, run_and_write
from privnet_tools.studies.engine.results import Results
from privnet_tools.studies.mechanisms import MECHANISM
from privnet_tools.studies.own_functions import Source, imported_function
from privnet_tools.studies.own_methods import SWEEP_METHOD
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, sweep_study


def add_parser(commands: "argparse._SubParsersAction") -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "sweep",
        help="measure error as one or two settings change",
        description="Measure error as one or two settings change, on the network in FILE or, "
        "without one, on simulated networks. A preference of 0 is fully private, 1 is fully open.",
        epilog="example: privnet sweep --vary high=0.5:0.95:0.05 --vary n_layers=4,8 -o table.csv",
    )
    add_scenario_arguments(parser)
    add = parser.add_argument_group("comparing").add_argument
    for role, default in (SWEEP_METHOD, "tucker and likelihood"), (MECHANISM, "product"):
        add(
            f"--{role.noun}",
            action="append",
            metavar=f"{{{','.join(role.built_in)},MODULE:FUNCTION}}",
            help=f"one of ours, or your function{role.arguments}. Repeat it to compare several "
            f"on the same draws; NAME=... names one in the table (default: {default})",
        )
    add("--paired", action="store_true", help="give every cell the same draws")
    add("--per-draw", action="store_true", help="write a row for each draw, in place of the means")
    add_study_arguments(parser, replications=DEFAULT_REPLICATIONS)
    add_reading_arguments(parser, required=False)
    return parser


def run(arguments: argparse.Namespace) -> None:
    study = sweep_study(
        *scenario_from_arguments(arguments),
        methods=_sources("--method", arguments.method),
        mechanisms=_sources("--mechanism", arguments.mechanism),
        replications=arguments.replications,
        paired=arguments.paired,
    )
    run_and_write(study, arguments, Results.per_draw if arguments.per_draw else Results.table)


def _sources(flag: str, texts: list[str] | None) -> dict[str, Source] | None:
    """What a repeated flag names, with any functions imported."""
    sources: dict[str, Source] = {}
    for text in dict.fromkeys(texts or ()):
        name, _, source = text.rpartition("=")
        if (name := name or source) in sources:
            raise SettingError(f'{flag} names two "{name}". Give each its own name.')
        with redirect_stdout(sys.stderr):  # A module may print as it loads.
            sources[name] = imported_function(source) if ":" in source else source
    return sources or None
