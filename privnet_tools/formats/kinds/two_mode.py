"""Two-mode networks, which link people to events or groups and not to each other."""

from privnet_core.support.errors import FormatError

REMEDY = (
    "Export a network of people by people, such as who shares an event (in Pajek: Network, 2-Mode "
    "Network; in UCINET: Data, Affiliations; in networkx: projected_graph)."
)


def two_mode_error(name: str) -> FormatError:
    return FormatError(
        f"{name} is two-mode: it links people to something else, such as events. {REMEDY}"
    )
