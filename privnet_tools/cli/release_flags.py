"""The flags that say what a release will hold, and the step from them to a plan."""

import argparse

from privnet_core.merging import check_threshold, merge_layers
from privnet_core.network import Network
from privnet_tools.cli.reading_flags import add_reading_arguments
from privnet_tools.publishing.conditions import ACCEPTANCES
from privnet_tools.publishing.plan import ReleasePlan, preview_release
from privnet_tools.publishing.preference_table import with_preference_table
from privnet_tools.support.rounding import parse_number


def add_release_arguments(parser: argparse.ArgumentParser) -> None:
    """FILE..., the reading flags, and those for preferences, conditions, merging and names."""
    about = (
        "0 is fully private, 1 is fully open. Each person gets the lowest of their choice in the "
        "node table, their choice in --preferences, and the shared budget."
    )
    group = parser.add_argument_group("preferences", about)
    add = group.add_argument
    add(
        "--preferences",
        metavar="CSV",
        help='a column of ids or names, and "preference"; or "epsilon" or "pair_epsilon": a cap on '
        "each of one's links or pairs, whatever others choose",
    )
    add("--default", type=number, metavar="F", help="the preference of anyone who has none")
    add = group.add_mutually_exclusive_group().add_argument
    add("--epsilon", type=number, metavar="E", help="the largest budget of any link")
    add(
        "--pair-epsilon",
        type=number,
        metavar="E",
        help="the largest budget of any pair of people, over all the layers published",
    )

    add = parser.add_argument_group("conditions of the guarantee").add_argument
    add(
        "--accept",
        action="append",
        default=[],
        choices=list(ACCEPTANCES),
        metavar="NAME",
        help=f"draw although this is unmet: {', '.join(ACCEPTANCES)}; may be repeated",
    )
    for flag, name in ("--allow-exact", "exact"), ("--keep-layer-names", "layer-names"):
        add(flag, dest="accept", action="append_const", const=name, help=f"as --accept {name}")

    about = "One layer gets a pair's whole budget, but which layer a link was in is given up."
    add = parser.add_argument_group("merging", about).add_argument
    add("--merge-layers", action="store_true", help="publish one layer: linked in any layer")
    add("--merge-at-least", type=int, metavar="N", help="merge, linking pairs linked in N or more")

    group = parser.add_argument_group("names", "Those of people and of layers are published.")
    add = group.add_argument
    add("--pseudonyms", action="store_true", help="replace names at random; this is not anonymity")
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


def with_table_from_arguments(network: Network, arguments: argparse.Namespace) -> Network:
    """The network with the choices in --preferences."""
    if arguments.preferences is None:
        return network
    return with_preference_table(network, arguments.preferences)


def plan_from_arguments(original: Network, arguments: argparse.Namespace) -> ReleasePlan:
    """What these flags would publish of the network as it was read. Nothing is drawn."""
    network = with_table_from_arguments(original, arguments)
    if arguments.merge_at_least is not None:
        check_threshold("--merge-at-least", arguments.merge_at_least, network.n_layers)
    if arguments.merge_at_least or arguments.merge_layers:
        network = merge_layers(network, arguments.merge_at_least or 1)
    return preview_release(
        network,
        epsilon=arguments.epsilon,
        pair_epsilon=arguments.pair_epsilon,
        default=arguments.default,
        pseudonyms=arguments.pseudonyms,
        layer_names="numbers" if arguments.number_layers else dict(arguments.rename_layer),
    )
