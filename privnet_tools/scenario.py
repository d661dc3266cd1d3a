"""Everything a what-if depends on, shared by the pages, the studies and the command line."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from privnet_core import preferences
from privnet_core.budgets import shared_preference
from privnet_core.merging import check_threshold, merge_layers
from privnet_core.network import Network
from privnet_core.simulate import BlockModel, plant_model, simulate_network
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.rounding import preference_for_all
from privnet_tools.settings import DISTRIBUTIONS, NETWORK_SETTINGS, SETTINGS


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A network, a way to hand out preferences, a number of communities to seek, and a seed.

    `privnet_tools.settings` describes each number, and which of them each distribution reads.
    """

    network: Network | None = None  # None: simulate one from the seven settings below
    n_nodes: int = 400
    n_layers: int = 8
    n_communities: int = 4
    sparsity: float = 1.0
    separation: float = 0.5
    degree_spread: float = 0.5
    imbalance: float = 1.0
    merge_at_least: int = 0  # 0 keeps the layers apart; else `merge_layers` runs before the flips

    distribution: str = "uniform"
    low: float = 0.0
    high: float = 0.85
    beta_a: float = 2.0
    beta_b: float = 2.5
    private_share: float = 0.2
    private_level: float = 0.02
    open_level: float = 0.98
    level: float = 0.45
    epsilon: float = 0.4
    pair_epsilon: float = 3.0
    group_levels: tuple[tuple[str, float], ...] = ()  # groups not named here get `level`

    n_sought: int | None = None  # None: as many as there are known groups, else an estimate
    seed: int = 0

    def __post_init__(self) -> None:
        if self.distribution not in DISTRIBUTIONS:
            raise SettingError(
                f'distribution is "{self.distribution}". Choose from: {", ".join(DISTRIBUTIONS)}.'
            )
        whole_number("merge_at_least", self.merge_at_least, 0)

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of nodes and of layers that are flipped, without simulating anything."""
        source = self.network or self
        return source.n_nodes, 1 if self.merge_at_least else source.n_layers

    @property
    def active_settings(self) -> tuple[str, ...]:
        """The numbers that this distribution and this network read, preferences first."""
        simulated = NETWORK_SETTINGS if self.network is None else ()
        return DISTRIBUTIONS[self.distribution].settings + simulated

    def changed(self, **values: Any) -> Scenario:
        """A copy with other values. Whole-number settings accept 400.0, as grids give it."""
        for name, value in values.items():
            if name in SETTINGS and SETTINGS[name].is_whole and float(value).is_integer():
                values[name] = int(value)
        return replace(self, **values)

    def apart(self) -> Scenario:
        """The same, with the layers not merged."""
        return replace(self, merge_at_least=0) if self.merge_at_least else self

    def without_preferences(self) -> Scenario:
        """Only what the original network depends on: a key for caching it."""
        if self.network is not None:
            return Scenario(network=self.network, merge_at_least=self.merge_at_least)
        settings = self._generator_settings()
        return Scenario(seed=self.seed, merge_at_least=self.merge_at_least, **settings)

    def planted_model(self) -> BlockModel | None:
        """The truth behind a simulated network; None for a given or a merged one."""
        if self.network is not None or self.merge_at_least:
            return None
        return plant_model(seed=self.seed, **self._generator_settings())

    def build_network(self, progress: Progress = silent) -> Network:
        """What is flipped: the given network or a simulated one, merged if the scenario asks."""
        return self.merged(
            self.network
            or simulate_network(seed=self.seed, progress=progress, **self._generator_settings())
        )

    def merged(self, network: Network) -> Network:
        """What `build_network` gives, from what `apart().build_network` gave."""
        if not self.merge_at_least:
            return network
        check_threshold("merge_at_least", self.merge_at_least, network.n_layers)
        return merge_layers(network, self.merge_at_least)

    def build_preferences(self, network: Network) -> np.ndarray:
        """One preference for each node of `network`, which `build_network` gave."""
        n_nodes, seed = network.n_nodes, self.seed
        match self.distribution:
            case "uniform":
                return preferences.uniform(n_nodes, self.low, self.high, seed=seed)
            case "beta":
                return preferences.beta(n_nodes, self.beta_a, self.beta_b, seed=seed)
            case "polarised":
                return preferences.polarised(
                    n_nodes, self.private_share, self.private_level, self.open_level, seed=seed
                )
            case "alike":
                return preferences.alike(n_nodes, self.level)
            case "epsilon":
                return preferences.alike(n_nodes, shared_preference(self.epsilon))
            case "pair_epsilon":
                # Rounded down as a release's is, or 3 would be stated as 3.001.
                budget = number("pair_epsilon", self.pair_epsilon, 0)
                return preferences.alike(n_nodes, preference_for_all(budget / network.n_layers))
            case "group":
                return preferences.by_group(network, dict(self.group_levels), others=self.level)
            case "hubs":
                return preferences.private_hubs(network, self.low, self.high)
            case _:
                return preferences.from_node_table(network)

    def _generator_settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in NETWORK_SETTINGS}
