"""`privnet brief`: one page on a planned release, for an ethics board."""

import argparse
from functools import partial

from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_tools.cli.messages import warn
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import load_from_arguments, refuse_if_strict
from privnet_tools.cli.release_flags import (
    add_release_arguments,
    plan_from_arguments,
    with_table_from_arguments,
)
from privnet_tools.figures import Proposal, brief_html
from privnet_tools.publishing import Guarantee, read_release
from privnet_tools.studies import ANALYSES, run_study
from privnet_tools.support.files import atomic_write, check_outputs


def add_parser(commands: argparse._SubParsersAction) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "brief",
        help="explain a planned release to an ethics board, on one page",
        description="Write one printable page on what `privnet release` would publish with the "
        "same flags: its promise, what it gives away and what a recipient can still find. It "
        "draws no release and spends no budget. The page is for the board, not for publication.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="HTML", default="brief.html", help="the page to write")
    add(
        "--earlier",
        action="append",
        default=[],
        metavar="ZIP",
        help="a release already drawn about these people, whose budget adds; may be repeated",
    )
    add("-k", type=int, metavar="K", help="communities to look for (default: the known groups')")
    add("--analysis", choices=ANALYSES, default="communities", help="whose error the chart shows")
    add(
        "--max-error",
        type=float,
        metavar="ERROR",
        help="also state the most private choice whose error is at most this, such as 0.05",
    )
    add("--workers", type=int, metavar="N", help="processes to simulate on (default: one a core)")
    add("--force", action="store_true", help="overwrite an existing file")
    for flag in "--key", "--export":  # accepted, so that a release's command works as it stands
        add(flag, help=argparse.SUPPRESS)
    add_release_arguments(parser)
    return parser


def run(arguments: argparse.Namespace) -> None:
    if not arguments.output.lower().endswith((".html", ".htm")):
        raise SettingError(
            f"{arguments.output} would hold a web page. Name it as in -o brief.html; a browser "
            "can then print it, or save it as PDF."
        )
    if arguments.max_error is not None:
        number("--max-error", arguments.max_error, 0, 1)
    check_outputs([arguments.output], force=arguments.force)
    loaded = load_from_arguments(arguments)
    network = with_table_from_arguments(loaded.network, arguments)
    plan = plan_from_arguments(loaded.network, arguments)
    for condition in plan.unmet:
        warn(f"{condition.name}: {condition}")
    refuse_if_strict(loaded, arguments)
    if arguments.k is not None:
        whole_number("-k", arguments.k, 1, min(MAX_COMMUNITIES, network.n_nodes))
    earlier = [
        Guarantee.of_network(flipped.network, flipped.preferences)
        for flipped in map(read_release, arguments.earlier)
    ]
    way = arguments.merge_at_least or int(arguments.merge_layers)
    proposal = Proposal(network, way, plan, earlier, arguments.k)
    with progress_bar() as progress:
        runner = partial(run_study, workers=arguments.workers, progress=progress)
        page = brief_html(proposal, runner, arguments.analysis, arguments.max_error)
    with atomic_write(arguments.output, force=arguments.force) as file:
        file.write(page.encode())
    print(f"Wrote {arguments.output}: for the board, not for publication. Nothing was drawn.")
