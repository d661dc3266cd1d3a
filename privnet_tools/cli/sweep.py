"""`privnet sweep`: error as one or two settings change."""

import argparse

from privnet_tools.cli.reading_flags import add_reading_arguments
from privnet_tools.cli.scenario_flags import add_scenario_arguments, scenario_from_arguments
from privnet_tools.cli.study_flags import add_study_arguments, methods_from_arguments, run_and_write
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
    parser.add_argument("--paired", action="store_true", help="give every cell the same draws")
    add_study_arguments(parser, replications=DEFAULT_REPLICATIONS, own_methods=True)
    add_reading_arguments(parser, required=False)
    return parser


def run(arguments: argparse.Namespace) -> None:
    study = sweep_study(
        *scenario_from_arguments(arguments),
        methods=methods_from_arguments(arguments),
        replications=arguments.replications,
        paired=arguments.paired,
    )
    run_and_write(study, arguments)
