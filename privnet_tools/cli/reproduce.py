"""`privnet reproduce`: the paper's experiments."""

import argparse
from pathlib import Path

from privnet_core.detection import DEFAULT_METHODS, METHODS
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_tools.cli.messages import tell
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import add_reading_arguments, read_from_arguments
from privnet_tools.cli.study_flags import add_study_arguments, has_checkpoint, run_and_write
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
        _add_arguments(simulated)
    about = "the real-data study, on your copy of FriendFeed or any other network"
    real = experiments.add_parser("friendfeed", help=about, description=about)
    real.add_argument(
        "-k", type=int, metavar="K", help="communities (default: as suggested; the paper has 2)"
    )
    _add_arguments(real)
    add_reading_arguments(real)
    return parser


def _add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        dest="methods",
        choices=METHODS,
        default=DEFAULT_METHODS,
        help="only this one (default: tucker and likelihood)",
    )
    add_study_arguments(parser, replications=PAPER_REPLICATIONS)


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
        protocol = _as_begun(protocol, arguments)
    tell(f"{protocol.suggestion} Using K = {protocol.n_communities}. To choose, pass -k.")
    study = protocol.study(*options)
    run_and_write(study, arguments, lambda results: friendfeed.beside_paper(results.table()))


def _as_begun(protocol: friendfeed.Protocol, arguments: argparse.Namespace) -> friendfeed.Protocol:
    """The protocol with the K of its checkpoint, since another version may suggest another K.

    A checkpoint holds only a hash of its study, so each K is tried, the nearest first.
    """
    options = arguments.replications, arguments.seed, arguments.methods
    if not _may_resume(arguments) or has_checkpoint(protocol.study(*options), arguments):
        return protocol
    counts = range(2, min(protocol.network.n_nodes, MAX_COMMUNITIES) + 1)
    others = sorted(counts, key=lambda count: abs(count - protocol.n_communities))[1:]
    with progress_bar() as progress:
        for done, count in enumerate(others):
            progress(done / len(others), "Looking for the checkpoint's K")
            if has_checkpoint((begun := protocol.with_count(count)).study(*options), arguments):
                break
        else:
            return protocol
    tell(f"The checkpoint was begun with K = {count}, so this run keeps to it.")
    return begun


def _may_resume(arguments: argparse.Namespace) -> bool:
    if arguments.checkpoint or arguments.output:
        return Path(arguments.checkpoint or f"{arguments.output}.checkpoint").is_file()
    return any(Path().glob("privnet-*.checkpoint"))
