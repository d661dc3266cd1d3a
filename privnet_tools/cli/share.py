"""`privnet share`: the Overview as one HTML file with working sliders."""

import argparse
from pathlib import Path

from privnet_core.support.errors import LimitError, SettingError, StudyError
from privnet_tools.cli.messages import tell
from privnet_tools.cli.progress_bar import progress_bar
from privnet_tools.cli.reading_flags import add_reading_arguments, options_from_arguments
from privnet_tools.cli.scenario_flags import add_scenario_arguments, scenario_from_arguments
from privnet_tools.formats.reading import split_options
from privnet_tools.formats.repeating import reading_words
from privnet_tools.screens.shared_page import WHY_PUBLIC, shared_html
from privnet_tools.support.files import atomic_write
from privnet_tools.support.limits import SHARED_FRAMES

# A sweep's command may be turned into a page, so these flags get a message of their own.
_FOR_SWEEPS = ("replications", "method", "workers", "scheduler", "checkpoint")


def add_parser(commands: "argparse._SubParsersAction") -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "share",
        help="write the Overview as one page that needs no server",
        description="Write the Overview as one HTML file, with a working slider for each --vary. "
        f"It is for simulated and public networks. {WHY_PUBLIC}",
        epilog="example: privnet share --vary high=0.5:1:0.05 -o demo.html",
    )
    add_scenario_arguments(parser)
    add = parser.add_argument_group("page").add_argument
    add("--seed", type=int, default=0, help="default: 0")
    add("--title", default="", help="the page's heading")
    add("--note", default="", help="your own words under it, as plain text")
    add(
        "--this-network-is-public",
        action="store_true",
        help="confirm that anyone may see all that the page holds of FILE",
    )
    add("-o", "--output", type=Path, required=True, metavar="PAGE.html")
    add("--force", action="store_true", help="overwrite the page")
    for name in _FOR_SWEEPS:
        add(f"--{name}", help=argparse.SUPPRESS)
    add("--paired", action="store_true", help=argparse.SUPPRESS)  # a page's frames always are
    add_reading_arguments(parser, required=False)
    parser.allow_abbrev = False  # or "--t" would pass for the confirmation
    return parser


def run(arguments: argparse.Namespace) -> None:
    if unused := [f"--{name}" for name in _FOR_SWEEPS if getattr(arguments, name) is not None]:
        raise SettingError(
            f"A page shows one draw by both built-in methods, so it has no use for "
            f"{', '.join(unused)}. Leave that out, or use privnet sweep."
        )
    if arguments.files and not arguments.this_network_is_public:
        raise SettingError(
            f"{WHY_PUBLIC} If anyone may see all that, add --this-network-is-public. "
            "To publish a private one, use privnet release."
        )
    try:
        scenario, vary = scenario_from_arguments(arguments)
    except StudyError as error:  # too many values even for a sweep
        raise LimitError(
            f"A page holds at most {SHARED_FRAMES} frames. Take wider steps or a narrower range."
        ) from error
    # The file is opened first, so that a place that cannot be written is found before any work.
    with atomic_write(arguments.output, force=arguments.force) as file, progress_bar() as bar:
        page = shared_html(
            scenario,
            vary,
            title=arguments.title,
            note=arguments.note,
            is_public=arguments.this_network_is_public,
            source=_reading_words(arguments),
            progress=bar,
        ).encode(errors="replace")
        file.write(page)
    tell(f"Wrote {arguments.output} ({len(page) / 1e6:.1f} MB). Open it in any browser.")


def _reading_words(arguments: argparse.Namespace) -> list[str]:
    """FILE and its flags, without the folders, which are nobody else's business."""
    options = options_from_arguments(arguments)
    node_table = options.pop("node_table", None)
    words = reading_words([Path(file).name for file in arguments.files], *split_options(options))
    return [*words, f"--node-table={Path(node_table).name}"] if node_table else words
