"""What must be true before a release is drawn, for Python, the shell, the page and the brief."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from privnet_core.network import Network
from privnet_core.support.errors import ReleaseError, SettingError
from privnet_tools.formats.common import quoted
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.layer_names import people_in_layer_names

# Each condition's name, with what a publisher states by accepting it.
ACCEPTANCES = {
    "reading": "The files were read as I meant",
    "node-list": "Publish this list of people anyway",
    "layer-list": "Publish these layers anyway",
    "layer-names": "These names give nobody away",
    "exact": "Publish those pairs exactly",
}


class Condition(NamedTuple):
    """A condition of the guarantee that is not met."""

    name: str
    problem: str  # This quotes nothing from the data, so the brief can show it.
    remedy: str  # This can, so it is for the publisher alone.

    def __str__(self) -> str:
        return f"{self.problem} {self.remedy}"


def unmet_conditions(
    network: Network, preferences: np.ndarray, pseudonyms: bool = False
) -> list[Condition]:
    """The conditions that publishing these layers, under these names, would not meet."""
    unmet = [
        Condition("reading", "The files may have been misread.", doubt) for doubt in network.doubts
    ]
    if network.node_list_leaks:
        problem = (
            f"The list of people depends on the true links: {'; '.join(network.node_list_leaks)}. "
            "One link can then decide whether a name is published, and no budget covers that."
        )
        remedy = (
            "Add a node table of everyone who could have had a link, and cut nobody. If the list "
            "is such a roster already, accepting it gives nothing away."
        )
        unmet.append(Condition("node-list", problem, remedy))
    if network.layer_list_leaks:
        problem = "Only a handful of links name a layer, so publishing it shows that they exist."
        remedy = (
            f"See {quoted(network.layer_list_leaks)}. Merge the layers (`merge_layers()`), or name "
            "every layer that you planned to publish (`layers=`)."
        )
        unmet.append(Condition("layer-list", problem, remedy))
    if pseudonyms and (named := people_in_layer_names(network)):
        problem = "A layer's name points to a person, in spite of the pseudonyms."
        remedy = (
            f"See {quoted(named)}, for {quoted(named.values())}. Rename the layers "
            '(`layer_names={old: new}`), number them (`layer_names="numbers"`) or merge them.'
        )
        unmet.append(Condition("layer-names", problem, remedy))
    if (guarantee := Guarantee.of_network(network, preferences)).exact_pairs:
        remedy = "Lower those preferences, or set a budget as a ceiling (`pair_epsilon=`)."
        unmet.append(Condition("exact", guarantee.exact_notice(), remedy))
    return unmet


def check_accepted(unmet: Iterable[Condition], accept: Iterable[str]) -> None:
    """Raise an error that lists every unmet condition whose name is not in `accept`."""
    accepted = set(accept)
    if unknown := accepted - ACCEPTANCES.keys():
        raise SettingError(
            f"There is no condition {quoted(unknown)} to accept. "
            f"Choose from {quoted(ACCEPTANCES, 9)}."
        )
    if left := [condition for condition in unmet if condition.name not in accepted]:
        points = "".join(f"\n- {condition.name}: {condition}" for condition in left)
        names = ", ".join(dict.fromkeys(f'"{condition.name}"' for condition in left))
        raise ReleaseError(
            f"Nothing is drawn while a condition of the guarantee is unmet.{points}\n"
            f"Mend each one, or accept it by name (`accept=[{names}]`)."
        )
