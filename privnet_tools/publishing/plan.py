"""A release before it is drawn: everything that will be published, except the flipped edges."""

import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from privnet_core.mechanism import FlippedNetwork, checked_network
from privnet_core.network import Network
from privnet_core.support.by_name import PerPerson
from privnet_core.support.checks import number
from privnet_core.support.errors import PreferenceError, ReleaseError
from privnet_core.support.lazy import cached_property
from privnet_tools.formats.common.report import quoted
from privnet_tools.publishing.archive import manifest_bytes
from privnet_tools.publishing.given_preferences import preferences_for
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.layer_names import LayerNames, people_in_layer_names, replaced_names
from privnet_tools.support.rounding import preference_for_all
from privnet_tools.support.terminal import printable

NEVER_TWICE = (
    "A release is never flipped again: its preferences would no longer describe its noise. "
    "Pass it on as it is, or draw from the original network."
)
NOTHING_ELSE = (
    "The only other text is PrivNet's own statement of the budgets. No groups or other "
    "attributes go into the release."
)


@dataclass(frozen=True, eq=False, repr=False)
class ReleasePlan:
    """What `release` would publish. Print it to see every piece of text that would leave."""

    network: Network  # the true edges, merged if they are to be, under the layers' new names
    preferences: np.ndarray  # in the order of network.nodes
    pseudonyms: bool
    layer_names: Mapping[str, str]  # each layer's old name, with the name that is published

    @property
    def nodes(self) -> tuple[str, ...]:
        """The names or pseudonyms that are published, in the file's order."""
        nodes = self.network.nodes
        return pseudonyms_for(len(nodes)) if self.pseudonyms else tuple(sorted(nodes))

    @property
    def layers(self) -> tuple[str, ...]:
        """The layer names that are published, in the file's order."""
        return tuple(sorted(self.network.layers))

    @cached_property
    def guarantee(self) -> Guarantee:
        """The budgets that the release will promise."""
        return Guarantee.of_network(self.network, self.preferences)

    @cached_property
    def named_layers(self) -> dict[str, str]:
        """With pseudonyms, each published layer name that gives someone away, and who."""
        return people_in_layer_names(self.network) if self.pseudonyms else {}

    def named_layers_notice(self) -> str:
        """A sentence about `named_layers`; empty if there are none."""
        if not self.named_layers:
            return ""
        layer, person = next(iter(self.named_layers.items()))
        others = list(self.named_layers)[1:]
        more = f" So do the names of {quoted(others)}, for others." * bool(others)
        return (
            f"The layer name {quoted([layer])} would be published, and it points to "
            f"{quoted([person])} in spite of the pseudonyms.{more}"
        )

    def listing(self, most_names: int | None = None) -> str:
        """Every piece of text that will be published, as plain text."""
        old_names = {new: old for old, new in self.layer_names.items() if new != old}
        lines = ["What will be published", f"- The names of {len(self.layers):,} layer(s):"]
        for layer in self.layers:
            was = f' (in place of "{old_names[layer]}")' if layer in old_names else ""
            lines.append(printable(f'    "{layer}"{was}'))
        nodes, f = self.nodes, self.preferences
        if self.pseudonyms:
            lines.append(f"- {len(nodes):,} pseudonyms, {nodes[0]} to {nodes[-1]}.")
        else:
            lines.append(f"- The names of {len(nodes):,} people:")
            lines += _wrapped(f'"{printable(node)}"' for node in nodes[:most_names])
            if n_hidden := len(nodes) - len(nodes[:most_names]):
                lines.append(f"    and {n_hidden:,} more")
        spread = f"all {f[0]:.4g}" if f.min() == f.max() else f"{f.min():.4g} to {f.max():.4g}"
        lines += [f"- Each person's preference ({spread}), and the flipped edges."]
        return "\n".join([*lines, *textwrap.wrap(NOTHING_ELSE, 78)])

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.listing(), self.named_layers_notice()]))


def _wrapped(names: Iterable[str]) -> list[str]:
    """Indented lines of names. No name is split, so that a search for one finds it."""
    lines: list[str] = []
    for name in names:
        if lines and len(lines[-1]) + len(name) < 78:
            lines[-1] += f" {name}"
        else:
            lines.append(f"    {name}")
    return lines


def preview_release(
    network: Network,
    preferences: PerPerson | None = None,
    *,
    epsilon: float | None = None,
    pair_epsilon: float | None = None,
    default: float | None = None,
    pseudonyms: bool = False,
    layer_names: LayerNames | None = None,
) -> ReleasePlan:
    """What `release` would publish with these arguments. It draws nothing and spends no budget.

    Print the result to see every piece of text that would leave. It also has `.nodes`, `.layers`,
    `.guarantee`, and `.named_layers`: the layer names that would undo the pseudonyms.
    """
    # A release keeps its flipped network in the attribute `flipped`.
    is_release = isinstance(getattr(network, "flipped", network), FlippedNetwork)
    if is_release or checked_network(network).is_flipped:
        raise ReleaseError(f"This network is already flipped. {NEVER_TWICE}")
    if network.has_noise_layers:
        raise ReleaseError(
            "This network has noise layers, which only make sense in a simulation: their edges "
            "are made up, from a seed and from the true density. Release the original network."
        )
    f = _chosen_preferences(network, preferences, epsilon, pair_epsilon, default)
    names = replaced_names(network.layers, layer_names)
    plan = ReleasePlan(replace(network, layers=tuple(names.values())), f, bool(pseudonyms), names)
    manifest_bytes(plan.nodes, plan.layers, f)  # refuses names that could not be saved
    return plan


def pseudonyms_for(n_nodes: int) -> tuple[str, ...]:
    """p01, p02 and so on. They have one width, so that they sort in the order of their numbers."""
    return tuple(f"p{serial:0{len(str(n_nodes))}}" for serial in range(1, n_nodes + 1))


def _chosen_preferences(
    network: Network,
    preferences: PerPerson | None,
    epsilon: float | None,
    pair_epsilon: float | None,
    default: float | None,
) -> np.ndarray:
    ways = {"preferences": preferences, "epsilon": epsilon, "pair_epsilon": pair_epsilon}
    if len(given := [name for name, value in ways.items() if value is not None]) != 1:
        raise PreferenceError(
            f"{' and '.join(given)} contradict each other. "
            * bool(given)
            + "Give either preferences, one a node, or one epsilon for every edge, or one "
            "pair_epsilon for every pair."
        )
    if preferences is not None:
        return preferences_for(network.nodes, preferences, default)
    if pair_epsilon is not None:
        if default is not None:
            raise PreferenceError("pair_epsilon gives everyone a preference. Leave out default.")
        epsilon = number("pair_epsilon", pair_epsilon, 0) / network.n_layers
    return np.full(network.n_nodes, preference_for_all(number("epsilon", epsilon, 0)))
