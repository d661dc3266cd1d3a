"""`privnet detect`: find the communities in a release."""

import argparse
import os
import sys
import warnings
from contextlib import suppress

from privnet_core.detection import METHODS, Detection, detect
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import PrivNetError, PrivNetWarning, SettingError
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, part_of
from privnet_tools.cli.messages import tell
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.standard_output import is_output_lost
from privnet_tools.publishing import holds_release, read_release
from privnet_tools.support.files import atomic_write, check_outputs
from privnet_tools.support.spreadsheet import csv_bytes


def add_parser(commands: argparse._SubParsersAction) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "detect",
        help="find the communities in a release",
        description="Write each person's community from a release alone. Nothing is flipped again.",
    )
    add = parser.add_argument
    add(
        "release",
        nargs="+",
        help="its zip, the folder or files that were in it, or its exported links",
    )
    add("--preferences", metavar="CSV", help="the table that came with exported links")
    add("-k", "--communities", type=int, metavar="K", help="how many to find (default: suggested)")
    add(
        "--method",
        choices=METHODS,
        default="likelihood",
        help="likelihood (the default) adds a confidence; tucker is the paper's Algorithm 1",
    )
    add(
        "--levels",
        action="store_true",
        help="add a column for each nested level, from 2 communities to the finest supported",
    )
    add("-o", "--output", metavar="CSV", help="the table to write (default: standard output)")
    add("--force", action="store_true", help="overwrite an existing file")
    return parser


def run(arguments: argparse.Namespace) -> None:
    searches = arguments.communities is None and arguments.method == "likelihood"
    if arguments.levels and not searches:
        raise SettingError(
            "--levels come from the likelihood method's search for K. Leave out -k and --method."
        )
    if arguments.communities is not None:
        whole_number("-k", arguments.communities, 1, MAX_COMMUNITIES)
    with progress_bar() as progress:
        flipped = _flipped(arguments, part_of(progress, 0, 0.05))
        check_outputs([arguments.output], force=arguments.force)
        found = detect(
            flipped, arguments.communities, arguments.method, progress=part_of(progress, 0.05, 1)
        )
    table = csv_bytes(found.columns(levels=arguments.levels))
    if arguments.output:
        with atomic_write(arguments.output, force=arguments.force) as file:
            file.write(table)
    else:
        sys.stdout.buffer.write(table)
        sys.stdout.flush()
    if not is_output_lost():
        _report(found, arguments)


def _flipped(arguments: argparse.Namespace, progress: Progress) -> FlippedNetwork:
    files, table = arguments.release, arguments.preferences
    if holds_release(files) or (table is None and not all(map(os.path.isfile, files))):
        if table is not None:
            raise SettingError("A release holds its own preferences. Leave out --preferences.")
        return read_release(files, progress=progress)
    from privnet_tools.formats import load_network
    from privnet_tools.publishing import as_flipped, with_preference_table

    if table is None:
        with suppress(PrivNetError):
            if (network := load_network(files).network).is_flipped:
                return as_flipped(network)
        return read_release(files, progress=progress)  # which says what to give instead
    # As a node table, it also brings in the people whom flipping left without an edge.
    loaded = load_network(files, node_table=table)
    loaded.report.warn()
    return as_flipped(with_preference_table(loaded.network, table))


def _report(found: Detection, arguments: argparse.Namespace) -> None:
    communities = (
        "1 community" if found.n_communities == 1 else f"{found.n_communities} communities"
    )
    verb = "Found" if arguments.communities is None else "Made"
    summary = [f"{verb} {communities} among {len(found.labels):,} people.", found.moved_sentence]
    if len(levels := found.levels) > 1:
        summary.append(f"Any number from 2 to {max(levels)} has a column under --levels.")
    if arguments.output:
        summary.append(f"Wrote {arguments.output}.")
    tell(" ".join(filter(None, summary)))
    for caution in found.cautions:
        warnings.warn(caution, PrivNetWarning, stacklevel=1)
