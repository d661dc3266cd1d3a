"""`privnet reproduce`: the paper's experiments."""

import argparse

from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import add_reading_arguments, read_from_arguments
from privnet_tools.cli.study_flags import add_study_arguments, has_checkpoint, run_and_write, tell
from privnet_tools.studies.paper import friendfeed
from privnet_tools.studies.paper.examples import EXAMPLES, PAPER_REPLICATIONS


def add_parser(commands: "argparse._SubParsersAction") -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "reproduce",
        help="run one of the paper's experiments",
        description="Run an experiment of Zhen, Xu and Wang (arXiv 2406.14772). "
        "A preference of 0 is fully private, 1 is fully open.",
    )
    experiments = parser.add_subparsers(dest="experiment", required=True, metavar="EXPERIMENT")
    for name, example in EXAMPLES.items():
        simulated = experiments.add_parser(name, help=example.about, description=example.about)
        add_study_arguments(simulated, replications=PAPER_REPLICATIONS)
    about = "the real-data study, on your copy of FriendFeed or any other network"
    real = experiments.add_parser("friendfeed", help=about, description=about)
    real.add_argument(
        "-k", type=int, metavar="K", help="communities (default: as suggested; the paper has 2)"
    )
    add_study_arguments(real, replications=PAPER_REPLICATIONS)
    add_reading_arguments(real)
    return parser


def run(arguments: argparse.Namespace) -> None:
    options = arguments.replications, arguments.seed, arguments.methods
    if example := EXAMPLES.get(arguments.experiment):
        run_and_write(example.study(*options), arguments)
        return
    network = read_from_arguments(arguments)
    with progress_bar() as progress:
        protocol = friendfeed.prepare(network, arguments.k, progress)
    tell(protocol.caveat)
    tell(
        f"Singular values: {', '.join(f'{value:.4g}' for value in protocol.elbow.singular_values)}"
    )
    if arguments.k is None:
        begun = protocol.by_elbow()
        if begun.n_communities != protocol.n_communities and has_checkpoint(
            begun.study(*options), arguments
        ):
            tell("The checkpoint took its K from the elbow, so this run does too.")
            protocol = begun
    tell(f"{protocol.suggestion} Using K = {protocol.n_communities}. To choose, pass -k.")
    run_and_write(protocol.study(*options), arguments, friendfeed.beside_paper)
