"""What is about to be released, and what this session has drawn."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pages.state import controls
from pages.state.choices import Control, Scope
from pages.state.draws import Draws
from pages.state.loaded_files import upload_identity
from pages.state.workspace import workspace
from privnet_core import MERGED_LAYER, Network, merge_layers
from privnet_core.support import cached_property
from privnet_tools.publishing import (
    Guarantee,
    ReleasePlan,
    preview_release,
)

# The network that the choices were made for. Those that are about its people or layers end with it.
OWNER: Control[Hashable] = Control("release_owner", None, page="release", private=True)
OF_THIS_NETWORK = Scope(page="release", in_link=False, private=True, reset_by=(OWNER.name,))


def follow_network(network: Network) -> None:
    """Drop the choices that were made for another network. Call it before any is read."""
    source = controls.SOURCE.value
    owner = upload_identity() if source == "upload" else (source, network.n_nodes)
    if owner != OWNER.value:
        OWNER.set(owner)


@dataclass(frozen=True, eq=False)
class Protection:
    """The publisher's answer, as the preferences that keep it, merged or not."""

    network: Network  # the original, its layers apart
    preferences: Mapping[int, np.ndarray]  # by the number of layers published: all, or 1
    # The sidebar's values that give other pages these same preferences, if there are any.
    settings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Plan:
    protection: Protection
    way: int  # 0 for layers apart, or the threshold of the merge
    pseudonyms: bool = False
    layer_names: tuple[tuple[str, str], ...] = ()  # old names, each with the one to publish

    @property
    def network(self) -> Network:
        return self.protection.network

    @property
    def is_merged(self) -> bool:
        return self.way > 0

    @property
    def layers(self) -> tuple[str, ...]:
        """The layers' names, as they will be published."""
        new = dict(self.layer_names)
        names = tuple(new.get(layer, layer) for layer in self.network.layers)
        return (MERGED_LAYER,) if self.is_merged else names

    def published(self) -> Network:
        """The true edges that are to be flipped."""
        return merge_layers(self.network, self.way) if self.way else self.network

    def preview(self) -> ReleasePlan:
        """The plan that the library draws from. It merges the layers, which can take a while."""
        return preview_release(
            self.published(),
            self.preferences,
            pseudonyms=self.pseudonyms,
            layer_names=dict(self.layer_names),
        )

    @property
    def preferences(self) -> np.ndarray:
        return self.protection.preferences[len(self.layers)]

    @cached_property
    def guarantee(self) -> Guarantee:
        return Guarantee.of(self.preferences, len(self.layers), is_merged=self.is_merged)

    @cached_property
    def key(self) -> Hashable:
        """Equal for two plans only when a release of one is a release of the other."""
        names = self.pseudonyms, self.layer_names
        return self.network.digest, self.way, self.preferences.tobytes(), names


def draws() -> Draws:
    return workspace().draws
