"""A release before it is drawn: everything that will be published, except the flipped links."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from privnet_core.budgets import preference_for_all
from privnet_core.mechanism import FlippedNetwork, checked_network
from privnet_core.network import Network
from privnet_core.support.by_name import PerPerson
from privnet_core.support.checks import number
from privnet_core.support.errors import PreferenceError, ReleaseError
from privnet_core.support.lazy import cached_property
from privnet_tools.publishing.archive import manifest_bytes
from privnet_tools.publishing.chosen_preferences import chosen_preferences
from privnet_tools.publishing.conditions import Condition, unmet_conditions
from privnet_tools.publishing.guarantee import DIRECTION_IS_LOST, Guarantee
from privnet_tools.publishing.layer_names import LayerNames, replaced_names
from privnet_tools.support.terminal import printable


@dataclass(frozen=True, eq=False, repr=False)
class ReleasePlan:
    """What `release` would publish. Print it to see every piece of text that would leave."""

    network: Network  # the true links, merged if they are to be, under the layers' new names
    preferences: np.ndarray  # in the order of network.nodes
    pseudonyms: bool
    layer_names: Mapping[str, str]  # each layer's old name, with the name that is published

    @property
    def nodes(self) -> tuple[str, ...]:
        """The names that are published, in the file's order. A draw adds its code to pseudonyms."""
        if not self.pseudonyms:
            return tuple(sorted(self.network.nodes))
        # They have one width, so that they sort in the order of their numbers.
        count = self.network.n_nodes
        return tuple(f"p{serial:0{len(str(count))}}" for serial in range(1, count + 1))

    @property
    def layers(self) -> tuple[str, ...]:
        """The layer names that are published, in the file's order."""
        return tuple(sorted(self.network.layers))

    @cached_property
    def guarantee(self) -> Guarantee:
        """The budgets that the release will promise."""
        return Guarantee.of_network(self.network, self.preferences)

    @cached_property
    def unmet(self) -> list[Condition]:
        """The conditions to mend, or to accept by name, before it can be drawn."""
        return unmet_conditions(self.network, self.preferences, self.pseudonyms)

    def listing(self, most_names: int | None = None) -> str:
        """Every piece of text that will be published, as plain text."""
        nodes, f = self.nodes, self.preferences
        lines = ["What will be published", f"- Layer names ({len(self.layers):,}):"]
        for old, new in sorted(self.layer_names.items(), key=lambda names: names[1]):
            was = "" if new == old else f' (in place of "{old}")'
            lines.append(printable(f'    "{new}"{was}'))
        if self.pseudonyms:
            lines.append(
                f"- Pseudonyms ({len(nodes):,}): {nodes[0]} to {nodes[-1]}, with a draw's code."
            )
        else:
            lines += [f"- People's names ({len(nodes):,}):", "   "]
            for node in nodes[:most_names]:
                if len(lines[-1]) + len(node) > 75:  # No name is split, so a search finds it.
                    lines.append("   ")
                lines[-1] += f' "{printable(node)}"'
            if n_hidden := len(nodes) - len(nodes[:most_names]):
                lines.append(f"    and {n_hidden:,} more")
        spread = f"all {f[0]:.4g}" if f.min() == f.max() else f"{f.min():.4g} to {f.max():.4g}"
        lines.append(f"- Each person's preference ({spread}), and the flipped links.")
        lines.append("- PrivNet's statement of the budgets, and no groups or other attributes.")
        if self.network.was_directed:
            lines.append(DIRECTION_IS_LOST)
        return "\n".join(lines)

    def __repr__(self) -> str:
        return "\n".join([self.listing(), *(f"Unmet, {one.name}: {one}" for one in self.unmet)])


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
    `.guarantee` and `.unmet`: the conditions that would stop the draw, each with a `.name`.

    >>> cut = pn.prepare(pn.sample_network("aucs"), min_degree=10)
    >>> [condition.name for condition in pn.preview_release(cut, pair_epsilon=3).unmet]
    ['node-list']
    """
    _check_is_original(network)
    if pair_epsilon is not None:
        if epsilon is not None:
            raise PreferenceError("epsilon and pair_epsilon contradict each other. Give one.")
        epsilon = number("pair_epsilon", pair_epsilon, 0) / network.n_layers
    ceiling = None if epsilon is None else preference_for_all(number("epsilon", epsilon, 0))
    f = chosen_preferences(network, preferences, ceiling, default)
    names = replaced_names(network.layers, layer_names)
    plan = ReleasePlan(replace(network, layers=tuple(names.values())), f, bool(pseudonyms), names)
    manifest_bytes(plan.nodes, plan.layers, f)  # This refuses names that could not be saved.
    return plan


def _check_is_original(network: Network) -> None:
    # A release keeps its flipped network in the attribute `flipped`.
    is_release = isinstance(getattr(network, "flipped", network), FlippedNetwork)
    if is_release or checked_network(network).is_flipped:
        message = (
            "This network is already flipped, or came with an export's table. Flipped again, its "
            "preferences would no longer describe its noise. Pass it on as it is, or draw from "
            "the original network and its own node table."
        )
        if not is_release and network.has_export_order:
            message += (
                ' True links can pass for an export if their table has just "node" and '
                '"preference": then title the first column "name".'
            )
        raise ReleaseError(message)
    if network.has_noise_layers:
        raise ReleaseError(
            "This network has noise layers, which only make sense in a simulation: their links "
            "are made up, from a seed and from the true density. Release the original network."
        )
