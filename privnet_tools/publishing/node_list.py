"""For the publisher alone: what the published list of nodes gives away about the true edges."""

from privnet_core.network import Network
from privnet_tools.publishing.preference_table import has_own_preferences

_HARM = (
    "reveals who had the edges to get on it, and that anyone left out did not. No budget covers "
    "that. To avoid it, list everyone who could have had an edge, from a roster, in a node table, "
    "and cut nobody by degree or component."
)


def known_leak(network: Network) -> str | None:
    """Where reading or preparing saw the list being made from the edges."""
    if not network.node_list_leaks:
        return None
    causes = "; ".join(network.node_list_leaks)
    return (
        f"The list of nodes is public, and this one depends on the true edges: {causes}. It {_HARM}"
    )


def likely_leak(network: Network) -> str | None:
    """Also for a template, filled in or not: a list from the edges, given back as a node table."""
    is_bare = network.groups is None and not network.attributes
    is_blank_template = is_bare and list(network.nodes) == sorted(network.nodes)
    if network.node_list_leaks or not (has_own_preferences(network) or is_blank_template):
        return known_leak(network)
    if not network.degrees.any(axis=1).all():
        return None
    return (
        "The list of nodes is public, and everyone on it has an edge. If it was made "
        "from the edges, as a template is, then it depends on the true edges: it " + _HARM
    )
