"""The flags that say what a release will hold, and the step from them to a plan."""

import argparse

import numpy as np

from privnet_core.merging import check_threshold, merge_layers
from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.cli.messages import warn
from privnet_tools.cli.reading_flags import add_reading_arguments
from privnet_tools.publishing.plan import ReleasePlan, preview_release
from privnet_tools.publishing.preference_table import (
    has_own_preferences,
    own_preferences,
    read_preferences,
)
from privnet_tools.support.rounding import parse_number


def add_release_arguments(parser: argparse.ArgumentParser, *, template: bool = False) -> None:
    """FILE..., the reading flags, and those for preferences, merging and names."""
    about = "0 is fully private, 1 is fully open. Without these flags, the node table's are used."
    group = parser.add_argument_group("preferences", about)
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--preferences",
        metavar="CSV",
        help='a column of ids or names, and "preference"; or "epsilon" or "pair_epsilon": a cap on '
        "each of one's edges or pairs, whatever others choose",
    )
    add("--epsilon", type=number, metavar="E", help="give every edge this budget")
    add(
        "--pair-epsilon",
        type=number,
        metavar="E",
        help="give every pair of people this budget, over all the layers published",
    )
    if template:
        add("--template", metavar="CSV", help="write a table of preferences to fill in, and stop")
    add = group.add_argument
    add("--default", type=number, metavar="F", help="the preference of nodes that have none")
    add("--allow-exact", action="store_true", help="publish pairs who are both at 1, unflipped")

    about = "One layer gets a pair's whole budget, but which layer an edge was in is given up."
    add = parser.add_argument_group("merging", about).add_argument
    add("--merge-layers", action="store_true", help="publish one layer: linked in any layer")
    add("--merge-at-least", type=int, metavar="N", help="merge, linking pairs with N or more edges")

    group = parser.add_argument_group("names", "Those of people and of layers are published.")
    add = group.add_argument
    add("--pseudonyms", action="store_true", help="replace names at random; this is not anonymity")
    add(
        "--keep-layer-names",
        action="store_true",
        help="with pseudonyms, publish layer names even if they seem to hold a person's name",
    )
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--rename-layer",
        nargs=2,
        action="append",
        default=[],
        metavar=("OLD", "NEW"),
        help="publish a layer under another name; may be repeated",
    )
    add("--number-layers", action="store_true", help='publish them as "layer 1" and so on')
    add_reading_arguments(parser)


def number(text: str) -> float:
    """The number in a flag. argparse quotes this function's name: "invalid number value"."""
    return parse_number(text)


def plan_from_arguments(original: Network, arguments: argparse.Namespace) -> ReleasePlan:
    """What these flags would publish of the network as it was read. Nothing is drawn."""
    if arguments.default is not None and (flag := _budget_flag(arguments)):
        raise SettingError(f"{flag} leaves nobody without a preference. Leave out --default.")
    network = original
    if arguments.merge_at_least is not None:
        check_threshold("--merge-at-least", arguments.merge_at_least, network.n_layers)
        network = merge_layers(network, arguments.merge_at_least)
    elif arguments.merge_layers:
        network = merge_layers(network)
    return preview_release(
        network,
        _preferences(network, arguments),
        epsilon=arguments.epsilon,
        pair_epsilon=arguments.pair_epsilon,
        default=arguments.default,
        pseudonyms=arguments.pseudonyms,
        layer_names="numbers" if arguments.number_layers else dict(arguments.rename_layer),
    )


def _preferences(network: Network, arguments: argparse.Namespace) -> np.ndarray | None:
    """Each person's preference, or None where one budget holds for everyone."""
    flag, given = _budget_flag(arguments), None
    if arguments.preferences is not None:
        flag = "--preferences"
        given = read_preferences(
            arguments.preferences, network, arguments.default, n_layers=network.n_layers
        )
    if flag is None and not has_own_preferences(network):
        raise SettingError(
            "Every node needs a preference. Give --pair-epsilon E, --epsilon E, or --preferences "
            "CSV (`privnet release --template CSV` writes one to fill in)."
        )
    if flag is None:
        return own_preferences(network, network.n_layers)
    if has_own_preferences(network) and (
        given is None or not np.array_equal(own_preferences(network, network.n_layers), given)
    ):
        warn(f"The preferences in the node table were overridden. To use them, leave out {flag}.")
    return given


def _budget_flag(arguments: argparse.Namespace) -> str | None:
    flags = {"--epsilon": arguments.epsilon, "--pair-epsilon": arguments.pair_epsilon}
    return next((flag for flag, budget in flags.items() if budget is not None), None)
