"""The flags of every command that reads a network."""

import argparse
from typing import Any

from privnet_core.network import Network
from privnet_core.support.errors import FormatError
from privnet_tools.formats.common.options import KINDS
from privnet_tools.formats.reading import Loaded, load_network

_OPTIONS = (
    "source target layer target_layer weight header encoding threshold node_table node groups "
    "kind sizes comments nominations roster within time period split missing "
    "keep_ids layers giant_components min_degree best_connected"
)


def add_reading_arguments(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    """FILE... as `arguments.files`, and the flags that say how to read and prepare them."""
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="+" if required else "*",
        help="a network: one file, a file a layer, or a folder; with any node and layer tables",
    )
    about = "Inferred unless given. A COLUMN is a name, or a position counted from 1."
    add = parser.add_argument_group("reading", about).add_argument

    def add_column(name: str, help: str, without: str = "") -> None:
        add(f"--{name}", metavar="COLUMN", help=help)
        if without:
            add(f"--no-{name}", dest=name, action="store_const", const=False, help=without)

    add_column("source", "one end of each edge")
    add_column("target", "the other end")
    add_column("layer", "the edge's layer", without="make each file one layer")
    add_column("target-layer", "the other end's layer; rows between layers are dropped")
    add("--layer-columns", dest="layer", nargs="+", metavar="COLUMN", help="a column a layer")
    add_column("weight", "the edge's weight; zero is no edge", without="make every row an edge")
    add("--threshold", type=float, metavar="W", help="the least weight that is an edge")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add(
        "--comments",
        action=argparse.BooleanOptionalAction,
        help="# or %% starts a comment, in a line that could also be data",
    )
    add("--encoding", help="such as cp1252 or shift_jis")
    add("--node-table", metavar="FILE", help="read this file as a node table")
    add_column("node", "the node table's names, as the edges use them")
    add_column("groups", "the node table's known groups", without="use no known groups")
    add("--strict", action="store_true", help="stop if the reading is in doubt")
    add("--keep-ids", action="store_true", help="name nodes by id, even where they have labels")

    add = parser.add_argument_group("surveys and contact logs", "Inferred too.").add_argument
    several: dict[str, Any] = {"nargs": "+", "metavar": "COLUMN"}
    add("--kind", choices=KINDS, metavar="KIND", help=f"what each table is: {', '.join(KINDS[:4])}")
    add("--nominations", **several, help="a row a respondent: the columns whose cells name people")
    add("--roster", **several, help="a row a respondent: the columns that are named for people")
    for name in "source", "target", "node":
        add(f"--{name}-columns", dest=name, **several, help=f"together they name one {name}")
    add_column("within", "such as a school, if each numbers its own people", without="none does")
    add("--split", metavar="MARK", help="what separates several names or relations in a cell")
    add("--missing", nargs="+", metavar="CODE", help="codes for nobody or no answer, such as -99")
    for name, help in ("split", "a cell is one name"), ("missing", "nothing is a code"):
        add(f"--no-{name}", dest=name, action="store_const", const=False, help=help)
    add("--sizes", action=argparse.BooleanOptionalAction, help="the first line gives the sizes")
    add_column("time", "the time of each contact", without="no column is a time")
    add("--period", help="a layer for each hour, day, week, month or year, or such as 15min")

    add = parser.add_argument_group(
        "preparing", "In this order, before the size limit."
    ).add_argument
    add("--layers", nargs="+", metavar="NAME", help="keep these layers")
    add(
        "--giant-components",
        action="store_true",
        help="keep the nodes that are in every layer's largest component",
    )
    add("--min-degree", type=int, metavar="D", help="keep nodes with at least D edges in all")
    add("--best-connected", type=int, metavar="N", help="keep the N nodes with the most edges")


def load_from_arguments(arguments: argparse.Namespace) -> Loaded:
    """The network with its report."""
    given: dict[str, Any] = {name: getattr(arguments, name) for name in _OPTIONS.split()}
    return load_network(arguments.files, **{k: v for k, v in given.items() if v is not None})


def read_from_arguments(arguments: argparse.Namespace) -> Network:
    """The network, with a warning for each guess that could be wrong."""
    loaded = load_from_arguments(arguments)
    loaded.report.warn()
    refuse_if_strict(loaded, arguments)
    return loaded.network


def refuse_if_strict(loaded: Loaded, arguments: argparse.Namespace) -> None:
    """Call it once the doubts have been shown."""
    if arguments.strict and loaded.report.doubts:
        raise FormatError(
            "The reading is in doubt (see above), and --strict refuses. Settle each doubt with "
            "the flags that it names, or correct the file."
        )
