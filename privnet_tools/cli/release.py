"""`privnet release`: draw a release for publication."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from privnet_core.merging import check_threshold, merge_layers
from privnet_core.network import Network
from privnet_core.support.errors import FormatError, SettingError
from privnet_core.support.progress import part_of
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import add_reading_arguments, load_from_arguments
from privnet_tools.formats.writing import WRITERS
from privnet_tools.publishing.draw import Release, default_key_path, release
from privnet_tools.publishing.export import export_paths
from privnet_tools.publishing.node_list import likely_leak
from privnet_tools.publishing.preference_table import (
    has_own_preferences,
    own_preferences,
    read_preferences,
    template_csv,
)
from privnet_tools.rounding import parse_number
from privnet_tools.support.files import atomic_write, check_outputs
from privnet_tools.support.remedies import for_shell


def add_parser(commands: argparse._SubParsersAction) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "release",
        help="flip a network securely, for publication",
        description="Flip a network with the operating system's secure generator, and write one "
        "zip to publish. There is no seed: each run is a new draw, and budgets add up. "
        "They hold only if the list of nodes was fixed without looking at the edges.",
    )
    parser.add_argument("-o", "--output", metavar="ZIP", help="the release to write")
    about = "0 is fully private, 1 is fully open. Without these flags, the node table's are used."
    group = parser.add_argument_group("preferences", about)
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--preferences",
        metavar="CSV",
        help='columns "node" and "preference"; or "epsilon" or "pair_epsilon": a cap on each of '
        "one's edges or pairs, whatever others choose",
    )
    add("--epsilon", type=number, metavar="E", help="give every edge this budget")
    add(
        "--pair-epsilon",
        type=number,
        metavar="E",
        help="give every pair of people this budget, over all the layers published",
    )
    add("--template", metavar="CSV", help="write a table of preferences to fill in, and stop")
    add = group.add_argument
    add("--default", type=number, metavar="F", help="the preference of nodes that have none")
    add("--allow-exact", action="store_true", help="publish pairs who are both at 1, unflipped")
    about = "One layer gets a pair's whole budget, but which layer an edge was in is given up."
    add = parser.add_argument_group("merging", about).add_argument
    add("--merge-layers", action="store_true", help="publish one layer: linked in any layer")
    add("--merge-at-least", type=int, metavar="N", help="merge, linking pairs with N or more edges")
    add = parser.add_argument
    add("--strict", action="store_true", help="draw nothing if the reading is in doubt")
    add("--pseudonyms", action="store_true", help="replace names at random; this is not anonymity")
    add("--key", metavar="CSV", help="where the pseudonyms' key goes (default: NAME.key.csv)")
    add(
        "--export",
        action="append",
        default=[],
        metavar="FILE",
        help="also write the same draw as .csv, .mpx or .graphml, with a table of preferences",
    )
    add("--force", action="store_true", help="overwrite existing files")
    add_reading_arguments(parser)
    return parser


def number(text: str) -> float:
    """Named for argparse, which says "invalid number value"."""
    return parse_number(text)


def run(arguments: argparse.Namespace) -> None:
    paths = _paths_to_write(arguments)
    loaded = load_from_arguments(arguments)
    for doubt in loaded.report.doubts:
        _warn(doubt)
    network = loaded.network
    if arguments.merge_at_least is not None:
        check_threshold("--merge-at-least", arguments.merge_at_least, network.n_layers)
        network = merge_layers(network, arguments.merge_at_least)
    elif arguments.merge_layers:
        network = merge_layers(network)
    preferences = None if arguments.template else _preferences(network, arguments)
    check_outputs([path for path, _ in paths], force=arguments.force)
    if leak := likely_leak(loaded.network):  # before the question, so that it can be answered no
        _warn(leak)
    if loaded.report.doubts:
        _confirm_reading(arguments)
    if arguments.template:
        with atomic_write(arguments.template, force=arguments.force) as file:
            file.write(template_csv(network.nodes))
    else:
        drawn = _draw_and_save(replace(network, node_list_leaks=()), preferences, arguments)
        print(f"Released {network.n_nodes:,} node(s) in {network.n_layers:,} layer(s).\n")
        print(drawn.guarantee.summary(pseudonyms=arguments.pseudonyms))
    for path, about in paths:
        print(f"Wrote {path}: {about}.")


def _confirm_reading(arguments: argparse.Namespace) -> None:
    """A release of a misread network spends real privacy on nonsense."""
    remedy = "`privnet inspect` shows how the files are read, and takes the same reading flags."
    if arguments.strict:
        raise FormatError(f"The reading is in doubt (see above), and --strict refuses. {remedy}")
    if not arguments.template and sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        question = "The reading is in doubt (see above). Draw the release anyway? [y/N] "
        print(question, end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise FormatError(f"Nothing was drawn. {remedy}")


def _paths_to_write(arguments: argparse.Namespace) -> list[tuple[Path, str]]:
    """Each with what it is for."""
    if arguments.template:
        if arguments.output:
            raise SettingError("--template draws no release. Leave out -o, or --template.")
        about = "fill in each preference, from 0 (fully private) to 1 (fully open)"
        about += ', or rename the column "epsilon" or "pair_epsilon" and give budgets'
        return [(arguments.template, about)]
    if not arguments.output:
        raise SettingError("Say where the release goes, as in -o release.zip.")
    if Path(arguments.output).suffix.lower().lstrip(".") in WRITERS:
        _warn(f"{arguments.output} will be a zip file. For edges in that format, add --export.")
    if arguments.key and not arguments.pseudonyms:
        raise SettingError("--key names the key to the pseudonyms. Add --pseudonyms.")
    if arguments.default is not None and (flag := _budget_flag(arguments)):
        raise SettingError(f"{flag} leaves nobody without a preference. Leave out --default.")
    edges, tables = export_paths(arguments.export)
    paths = [(Path(arguments.output), "the release, to publish")]
    paths += [(path, "the same flipped edges") for path in edges]
    paths += [(path, "the preferences, which must go with those edges") for path in tables]
    if arguments.pseudonyms:
        key = arguments.key or default_key_path(arguments.output)
        paths.append((key, "the key to the pseudonyms. Keep it private"))
    return paths


def _draw_and_save(
    network: Network, preferences: np.ndarray | None, arguments: argparse.Namespace
) -> Release:
    with progress_bar() as progress:
        drawn = release(
            network,
            preferences,
            epsilon=arguments.epsilon,
            pair_epsilon=arguments.pair_epsilon,
            default=arguments.default,
            allow_exact=arguments.allow_exact,
            pseudonyms=arguments.pseudonyms,
            progress=part_of(progress, 0, 0.9),
        )
        drawn.save(
            arguments.output,
            key_path=arguments.key,
            exports=arguments.export,
            force=arguments.force,
            progress=part_of(progress, 0.9, 1),
        )
    return drawn


def _preferences(network: Network, arguments: argparse.Namespace) -> np.ndarray | None:
    """None where one budget holds for everyone."""
    flag, given = _budget_flag(arguments), None
    if arguments.preferences is not None:
        flag = "--preferences"
        given = read_preferences(
            arguments.preferences, network.nodes, arguments.default, n_layers=network.n_layers
        )
    if flag is None:
        return own_preferences(network, network.n_layers)
    if has_own_preferences(network) and (
        given is None or not np.array_equal(own_preferences(network, network.n_layers), given)
    ):
        _warn(f"The preferences in the node table were overridden. To use them, leave out {flag}.")
    return given


def _budget_flag(arguments: argparse.Namespace) -> str | None:
    flags = {"--epsilon": arguments.epsilon, "--pair-epsilon": arguments.pair_epsilon}
    return next((flag for flag, budget in flags.items() if budget is not None), None)


def _warn(message: str) -> None:
    """Not through `warnings`, whose filters could keep it from the publisher."""
    print(f"privnet: warning: {for_shell(message)}", file=sys.stderr)
