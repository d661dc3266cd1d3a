"""Everything a what-if depends on, shared by the pages, the studies and the command line."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal

import numpy as np

from privnet_core import preferences
from privnet_core.budgets import preference_for_all, shared_preference
from privnet_core.merging import check_threshold, merge_layers
from privnet_core.network import Network
from privnet_core.simulate import BlockModel, plant_model, simulate_network
from privnet_core.support.by_name import as_names
from privnet_core.support.checks import number, whole_number
from privnet_core.support.errors import PreferenceError, SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.scenarios.noise_layers import model_with_noise_layers, with_noise_layers
from privnet_tools.scenarios.settings import (
    ANALYST_KNOWS,
    DISTRIBUTIONS,
    NETWORK_SETTINGS,
    SETTINGS,
)


class Unstated(str):
    """The default distribution, which can be told from the same word given by a caller."""


def own_distribution(network: Network | None) -> str | None:
    """The distribution that keeps the choices of this network's people; None if they made none.

    If only some chose, the others get a shared budget, which is a ceiling for the rest.
    """
    if network is None or (is_missing := np.isnan(network.own_preferences)).all():
        return None
    return "pair_epsilon" if is_missing.any() else "file"


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A network, a way to hand out preferences, a number of communities to seek, and a seed.

    `settings.py` describes each number, and which of them each distribution reads. Unless a
    `distribution`, `low` or `high` is given, people have the preferences that came with the
    network. The shared budgets "epsilon" and "pair_epsilon" are ceilings on those.

    >>> two_camps = pn.Scenario(distribution="polarised", n_nodes=100)
    >>> two_camps.changed(noise_layers=2).size
    (100, 10)
    """

    network: Network | None = None  # None: simulate one from the settings below
    n_nodes: int = 400
    n_layers: int = 8
    n_communities: int = 4
    sparsity: float = 1.0
    separation: float = 0.5
    degree_spread: float = 0.5
    imbalance: float = 1.0
    disagreement: float = 0.0
    hub_ratio: float = 1.0
    noise_layers: int = 0  # added after the network's own layers, also to a given network
    merge_at_least: int = 0  # 0 keeps the layers apart; else `merge_layers` runs before the flips

    distribution: str = Unstated("uniform")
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
    histogram: tuple[float, ...] = (1.0,) * 10  # the heights of equal bins from 0 to 1
    cap: float = 1.0  # preferences from a histogram or a node table are lowered to this
    own_levels: tuple[tuple[str, float], ...] = ()  # these people's, whatever the distribution

    # The flips and every budget use the true preferences above. These two change only what
    # detection is told of them: see `whatif.analysts_view`.
    analyst_knows: str = "exact"
    misreport: float = 0.0

    n_sought: int | None = None  # None: as many as there are known groups, else an estimate
    seed: int = 0

    has_original: ClassVar[Literal[True]] = True  # A received release has none: see case.py.

    def __post_init__(self) -> None:
        if isinstance(self.distribution, Unstated):
            has_range = (self.low, self.high) != (Scenario.low, Scenario.high)
            own = None if has_range else own_distribution(self.network)
            object.__setattr__(self, "distribution", Unstated(own or "uniform"))
        for name, choices in ("distribution", DISTRIBUTIONS), ("analyst_knows", ANALYST_KNOWS):
            if (chosen := getattr(self, name)) not in tuple(choices):
                raise SettingError(f'{name} is "{chosen}". Choose from: {", ".join(choices)}.')
        whole_number("merge_at_least", self.merge_at_least, 0)
        whole_number("noise_layers", self.noise_layers, 0)
        number("misreport", self.misreport, 0, 1)
        number("cap", self.cap, 0, 1)
        # Lists and dicts become tuples, because a scenario is a key of caches.
        if self.histogram is not Scenario.histogram:  # A frame makes dozens of copies of this one.
            object.__setattr__(self, "histogram", preferences.checked_heights(self.histogram))
        object.__setattr__(self, "own_levels", _checked_own_levels(self.own_levels))

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of nodes and of layers that are flipped, without simulating anything."""
        source = self.network or self
        return source.n_nodes, 1 if self.merge_at_least else source.n_layers + self.noise_layers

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

    def plain(self) -> Scenario:
        """The same on the network as it was given or simulated: no noise layers, no merging."""
        return replace(self, noise_layers=0, merge_at_least=0)

    def without_analyst(self) -> Scenario:
        """Only what the flips depend on: a key for caching them."""
        return replace(self, analyst_knows="exact", misreport=0.0, n_sought=None)

    def without_preferences(self) -> Scenario:
        """Only what the original network depends on: a key for caching it."""
        settings: dict[str, Any] = {
            "noise_layers": self.noise_layers,
            "merge_at_least": self.merge_at_least,
        }
        if self.network is None:
            return Scenario(seed=self.seed, **settings, **self._generator_settings())
        return Scenario(
            network=self.network, seed=self.seed if self.noise_layers else 0, **settings
        )

    def planted_model(self) -> BlockModel | None:
        """The truth behind a simulated network; None for a given or a merged one."""
        if self.network is not None or self.merge_at_least:
            return None
        model = plant_model(seed=self.seed, **self._generator_settings())
        return model_with_noise_layers(model, self.noise_layers) if self.noise_layers else model

    def build_network(self, progress: Progress = silent) -> Network:
        """What is flipped: the given network or a simulated one, with any noise and merging."""
        plain = self.network or simulate_network(
            seed=self.seed, progress=progress, **self._generator_settings()
        )
        return self.merged(self.with_noise(plain))

    def without_edges(self) -> Network:
        """A stand-in for `build_network` that costs nothing: its people, groups and layer count."""
        model = None if self.network else plant_model(seed=self.seed, **self._generator_settings())
        n_nodes, n_layers = self.size
        bits = np.broadcast_to(np.uint8(0), (n_layers, n_nodes, -(-n_nodes // 8)))
        layers = tuple(map(str, range(n_layers)))
        if self.network is not None:
            return replace(self.network, layers=layers, bits=bits)
        nodes = tuple(map(str, range(n_nodes)))
        return Network(nodes, layers, bits, groups=model.communities if model else None)

    def with_noise(self, network: Network) -> Network:
        """What `apart().build_network` gives, from what `plain().build_network` gave."""
        if not self.noise_layers:
            return network
        model = self.plain().planted_model()
        return with_noise_layers(network, self.noise_layers, self.seed, model)

    def merged(self, network: Network) -> Network:
        """What `build_network` gives, from what `apart().build_network` gave."""
        if not self.merge_at_least:
            return network
        check_threshold("merge_at_least", self.merge_at_least, network.n_layers)
        return merge_layers(network, self.merge_at_least)

    def build_preferences(self, network: Network) -> np.ndarray:
        """The true preference of each node of `network`, which `build_network` gave."""
        chosen = self._distributed_preferences(network)
        if not self.own_levels:
            return chosen
        chosen = chosen.copy()
        chosen[self.own_positions(network)] = [level for _, level in self.own_levels]
        return chosen

    def own_positions(self, network: Network) -> list[int]:
        """Where in `network.nodes` the people of `own_levels` are."""
        positions = {name: position for position, name in enumerate(network.nodes)}
        for name, _ in self.own_levels:
            if name not in positions:
                raise PreferenceError(
                    f'"{name}" has a preference of their own, but is not among the network\'s '
                    f'{network.n_nodes:,} people, such as "{network.nodes[0]}". '
                    "Check the spelling, or leave them out."
                )
        return [positions[name] for name, _ in self.own_levels]

    def _distributed_preferences(self, network: Network) -> np.ndarray:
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
                return np.fmin(network.own_preferences, shared_preference(self.epsilon))
            case "pair_epsilon":
                # Rounded down as a release's is, or 3 would be stated as 3.001.
                budget = number("pair_epsilon", self.pair_epsilon, 0)
                ceiling = preference_for_all(budget / network.n_layers)
                return np.fmin(network.own_preferences, ceiling)
            case "group":
                return preferences.by_group(network, dict(self.group_levels), others=self.level)
            case "histogram":
                return preferences.histogram(n_nodes, self.histogram, seed=seed).clip(max=self.cap)
            case "hubs":
                if self.noise_layers and not self.merge_at_least:  # noise makes nobody a hub
                    network = network.only_layers(slice(-self.noise_layers))
                return preferences.private_hubs(network, self.low, self.high)
            case _:
                return preferences.from_node_table(network).clip(max=self.cap)

    def _generator_settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in NETWORK_SETTINGS}


def _checked_own_levels(given: Any) -> tuple[tuple[str, float], ...]:
    try:
        pairs = list(given.items() if hasattr(given, "items") else given)
        names = as_names(name for name, _ in pairs)
    except (TypeError, ValueError) as error:
        raise SettingError(
            f'own_levels is {given!r}. Give people with their preferences, such as {{"17": 0.0}}.'
        ) from error
    levels: dict[str, float] = {}
    for name, (_, level) in zip(names, pairs, strict=True):
        if name in levels:
            raise PreferenceError(f'own_levels names "{name}" twice. Give each person one level.')
        levels[name] = number(f'The preference of "{name}"', level, 0, 1)
    return tuple(levels.items())
