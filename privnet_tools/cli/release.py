"""`privnet release`: draw a release for publication."""

import argparse
import os
from pathlib import Path

from privnet_core.support.errors import SettingError
from privnet_core.support.progress import part_of
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import read_from_arguments
from privnet_tools.cli.release_flags import add_release_arguments, plan_from_arguments
from privnet_tools.formats.writing import WRITERS
from privnet_tools.publishing.conditions import check_accepted
from privnet_tools.publishing.draw import default_key_path, draw_release
from privnet_tools.publishing.export import export_paths
from privnet_tools.publishing.preference_table import template_csv
from privnet_tools.support.files import atomic_write, check_outputs

_MOST_NAMES = 1000  # --dry-run lists them all.


def add_parser(commands: argparse._SubParsersAction) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "release",
        help="flip a network securely, for publication",
        description="Flip a network with the operating system's secure generator, and write one "
        "zip to publish. There is no seed: each run is a new draw, and budgets add up. Nothing "
        "is drawn while a condition of the guarantee is unmet.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="ZIP", help="the release to write")
    add("--dry-run", action="store_true", help="list all that would be published, and draw nothing")
    add("--template", metavar="CSV", help="write a table of preferences to fill in, and stop")
    add("--key", metavar="CSV", help="where the pseudonyms' key goes (default: NAME.key.csv)")
    add(
        "--export",
        action="append",
        default=[],
        metavar="FILE",
        help="also write the same draw as .csv, .mpx or .graphml, with a table of preferences",
    )
    add("--force", action="store_true", help="replace an earlier release, with its key and exports")
    add_release_arguments(parser)
    return parser


def run(arguments: argparse.Namespace) -> None:
    if arguments.template:
        _write_template(arguments)
        return
    paths = [] if arguments.dry_run else _paths_to_write(arguments)
    plan = plan_from_arguments(read_from_arguments(arguments), arguments)
    check_outputs([path for path, _ in paths], force=arguments.force)
    if paths and Path(arguments.output).suffix.lower().lstrip(".") in WRITERS:
        raise SettingError(
            f"{arguments.output} would be a zip file. Write -o release.zip, and add "
            f"--export {arguments.output} for the links in that format."
        )
    print(plan.listing(None if arguments.dry_run else _MOST_NAMES), end="\n\n", flush=True)
    check_accepted(plan.unmet, arguments.accept)
    outcome = ["Nothing was drawn or written."]
    if not arguments.dry_run:
        before = sorted(Path(arguments.output).parent.glob("*"))
        with progress_bar() as progress:
            draw_release(plan, arguments.accept, part_of(progress, 0, 0.9)).save(
                arguments.output,
                key_path=arguments.key,
                exports=arguments.export,
                force=arguments.force,
                progress=part_of(progress, 0.9, 1),
            )
        removed = [path for path in before if not os.path.lexists(path)]
        outcome = [f"Removed {path}: it belonged to the earlier draw." for path in removed]
        outcome += [f"Wrote {path}: {about}." for path, about in paths]
    print(plan.guarantee.summary(pseudonyms=arguments.pseudonyms), *outcome, sep="\n")


def _write_template(arguments: argparse.Namespace) -> None:
    budgets = arguments.preferences, arguments.epsilon, arguments.pair_epsilon
    if arguments.output or arguments.dry_run or budgets != (None, None, None):
        raise SettingError(
            "--template only writes a table to fill in. Leave out -o, --dry-run and the "
            "preferences, or leave out --template."
        )
    network = read_from_arguments(arguments)
    with atomic_write(arguments.template, force=arguments.force) as file:
        file.write(template_csv(network))
    print(
        f"Wrote {arguments.template}: fill in each preference, from 0 (fully private) to 1 (fully "
        'open), or rename the column "epsilon" or "pair_epsilon" and give budgets.'
    )


def _paths_to_write(arguments: argparse.Namespace) -> list[tuple[Path, str]]:
    """Each file that the command will write, with what it is for."""
    if not arguments.output:
        raise SettingError("Say where the release goes, as in -o release.zip.")
    if arguments.key and not arguments.pseudonyms:
        raise SettingError("--key names the key to the pseudonyms. Add --pseudonyms.")
    links, tables = export_paths(arguments.export)
    paths = [(Path(arguments.output), "the release, to publish")]
    paths += [(path, "the same flipped links") for path in links]
    paths += [(path, "the preferences, which must go with those links") for path in tables]
    if arguments.pseudonyms:
        key = arguments.key or default_key_path(arguments.output)
        paths.append((key, "the key to the pseudonyms. Keep it private"))
    return paths
