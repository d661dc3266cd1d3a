"""`privnet release`: draw a release for publication."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from privnet_core.network import Network
from privnet_core.support.errors import FormatError, SettingError
from privnet_core.support.progress import part_of
from privnet_tools.cli.messages import warn
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import load_from_arguments
from privnet_tools.cli.release_flags import add_release_arguments, plan_from_arguments
from privnet_tools.formats.writing import WRITERS
from privnet_tools.publishing.draw import check_consent, default_key_path, draw_release
from privnet_tools.publishing.export import export_paths
from privnet_tools.publishing.export_signs import HEAD_BYTES, looks_exported
from privnet_tools.publishing.node_list import likely_leak
from privnet_tools.publishing.plan import NEVER_TWICE, ReleasePlan
from privnet_tools.publishing.preference_table import template_csv
from privnet_tools.support.files import atomic_write, check_outputs

_MOST_NAMES = 1000  # --dry-run lists them all


def add_parser(commands: argparse._SubParsersAction) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "release",
        help="flip a network securely, for publication",
        description="Flip a network with the operating system's secure generator, and write one "
        "zip to publish. There is no seed: each run is a new draw, and budgets add up. "
        "They hold only if the list of nodes was fixed without looking at the edges.",
    )
    add = parser.add_argument
    add("-o", "--output", metavar="ZIP", help="the release to write")
    add("--dry-run", action="store_true", help="list all that would be published, and draw nothing")
    add("--key", metavar="CSV", help="where the pseudonyms' key goes (default: NAME.key.csv)")
    add(
        "--export",
        action="append",
        default=[],
        metavar="FILE",
        help="also write the same draw as .csv, .mpx or .graphml, with a table of preferences",
    )
    add("--force", action="store_true", help="overwrite existing files")
    add_release_arguments(parser, template=True)
    return parser


def run(arguments: argparse.Namespace) -> None:
    paths = _paths_to_write(arguments)
    loaded = load_from_arguments(arguments)
    for doubt in loaded.report.doubts:
        warn(doubt)
    plan = None if arguments.template else plan_from_arguments(loaded.network, arguments)
    check_outputs([path for path, _ in paths], force=arguments.force)
    if leak := likely_leak(loaded.network):
        warn(leak)
    if plan is not None:
        _show_plan(plan, loaded.network, arguments)
    if loaded.report.doubts:  # asked last, so that the answer can rest on all of the above
        _confirm_reading(arguments)
    if plan is None:
        with atomic_write(arguments.template, force=arguments.force) as file:
            file.write(template_csv(loaded.network.nodes))
    else:
        if not arguments.dry_run:
            _draw_and_save(plan, arguments)
            print(f"Released {len(plan.nodes):,} node(s) in {len(plan.layers):,} layer(s).\n")
        print(plan.guarantee.summary(pseudonyms=arguments.pseudonyms))
    for path, about in paths:
        print(f"Wrote {path}: {about}.")
    if arguments.dry_run:
        print("Nothing was drawn or written.")


def _show_plan(plan: ReleasePlan, original: Network, arguments: argparse.Namespace) -> None:
    """List what will be published, and stop if some of it needs a consent that was not given."""
    is_per_person = arguments.epsilon is None and arguments.pair_epsilon is None
    f = plan.preferences if is_per_person else original.preferences
    if looks_exported(_heads(arguments.files), original, f):
        warn(f"These files look like a release's export, already flipped. {NEVER_TWICE}")
    print(plan.listing(None if arguments.dry_run else _MOST_NAMES), end="\n\n", flush=True)
    check_consent(
        plan, allow_exact=arguments.allow_exact, keep_layer_names=arguments.keep_layer_names
    )


def _heads(files: list[str]) -> Iterator[bytes]:
    for path in filter(Path.is_file, map(Path, files)):
        with path.open("rb") as file:
            yield file.read(HEAD_BYTES)


def _confirm_reading(arguments: argparse.Namespace) -> None:
    """Stop or ask, since a release of a misread network spends real privacy on nonsense."""
    remedy = "`privnet inspect` shows how the files are read, and takes the same reading flags."
    if arguments.strict:
        raise FormatError(f"The reading is in doubt (see above), and --strict refuses. {remedy}")
    will_draw = not arguments.template and not arguments.dry_run
    if will_draw and sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        question = "The reading is in doubt (see above). Draw the release anyway? [y/N] "
        print(question, end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise FormatError(f"Nothing was drawn. {remedy}")


def _paths_to_write(arguments: argparse.Namespace) -> list[tuple[Path, str]]:
    """Each file that the command will write, with what it is for."""
    if arguments.dry_run:
        if arguments.template:
            raise SettingError("--dry-run writes no file. Leave out --template, or --dry-run.")
        return []
    if arguments.template:
        if arguments.output:
            raise SettingError("--template draws no release. Leave out -o, or --template.")
        about = "fill in each preference, from 0 (fully private) to 1 (fully open)"
        about += ', or rename the column "epsilon" or "pair_epsilon" and give budgets'
        return [(arguments.template, about)]
    if not arguments.output:
        raise SettingError("Say where the release goes, as in -o release.zip.")
    if Path(arguments.output).suffix.lower().lstrip(".") in WRITERS:
        warn(f"{arguments.output} will be a zip file. For edges in that format, add --export.")
    if arguments.key and not arguments.pseudonyms:
        raise SettingError("--key names the key to the pseudonyms. Add --pseudonyms.")
    edges, tables = export_paths(arguments.export)
    paths = [(Path(arguments.output), "the release, to publish")]
    paths += [(path, "the same flipped edges") for path in edges]
    paths += [(path, "the preferences, which must go with those edges") for path in tables]
    if arguments.pseudonyms:
        key = arguments.key or default_key_path(arguments.output)
        paths.append((key, "the key to the pseudonyms. Keep it private"))
    return paths


def _draw_and_save(plan: ReleasePlan, arguments: argparse.Namespace) -> None:
    with progress_bar() as progress:
        drawn = draw_release(
            plan,
            allow_exact=arguments.allow_exact,
            keep_layer_names=arguments.keep_layer_names,
            progress=part_of(progress, 0, 0.9),
        )
        drawn.save(
            arguments.output,
            key_path=arguments.key,
            exports=arguments.export,
            force=arguments.force,
            progress=part_of(progress, 0.9, 1),
        )
