"""The quantities of the paper's Section 5, for one simulated network.

The theory is asymptotic and leaves its constants open, so none of these is a bound or a test.
"""

import math
from dataclasses import dataclass

import numpy as np

from privnet_core.simulate import BlockModel
from privnet_core.support.errors import SettingError
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import DISTRIBUTIONS, SETTINGS
from privnet_tools.scenarios.whatif import analysts_view, flip_scenario, score
from privnet_tools.studies.engine.study import Cell, Rows, Study
from privnet_tools.studies.measures import network_and_truth

_SIZE_FACTORS = (0.25, 0.5, 1, 2)
_PLACES_IN_RANGE = (0.2, 0.4, 0.6, 0.8, 1.0)


@dataclass(frozen=True)
class Theory:
    """A ratio with nothing to divide by, as when someone has f = 0, is infinite."""

    rate: float  # Theorem 1
    size_ratio: float  # Assumption 1: n_max / n_min
    effective_size_ratio: float  # Assumption 2: gamma_max / gamma_min
    largest_weight: float  # Assumption 2: the least C_1 that fits
    density_margin: float  # Assumption 3: s over what it must far exceed
    layer_signal: float  # Assumption 4: sigma_min(M_3(B)) / (sqrt(L) s)
    information: float  # n L s^2 / log n, the scale of both regimes of Corollary 1


def theory_of(model: BlockModel, preferences: np.ndarray, sparsity: float) -> Theory:
    communities = model.communities
    n_nodes, (n_communities, _, n_layers) = len(communities), model.affinity.shape
    weights = (preferences * model.activity) ** 2  # (f_i d_i)^2
    sizes = np.bincount(communities, minlength=n_communities)  # n_k
    effective = np.bincount(communities, weights, n_communities)  # gamma_k
    typical = effective[communities] / sizes[communities]
    noise = 1 - preferences.min() + 4 * sparsity  # phi_n
    needed = _ratio(math.sqrt(noise * math.log(n_nodes) / (n_nodes * n_layers)), weights.mean())
    unevenness = (_ratio(typical, weights) / sizes[communities]).sum()  # the sum of the v_k
    unfolding = model.affinity.reshape(-1, n_layers)
    weakest = np.linalg.svdvals(unfolding)[np.linalg.matrix_rank(unfolding) - 1]
    return Theory(
        rate=float(math.sqrt(unevenness) * _ratio(needed, sparsity)),
        size_ratio=float(_ratio(sizes.max(), sizes.min())),
        effective_size_ratio=float(_ratio(effective.max(), effective.min())),
        largest_weight=float(_ratio(weights, typical).max()),
        density_margin=float(_ratio(sparsity, needed)),
        layer_signal=float(_ratio(weakest, math.sqrt(n_layers) * sparsity)),
        information=information(n_nodes, n_layers, sparsity),
    )


def information(n_nodes: int, n_layers: int, sparsity: float) -> float:
    return n_nodes * n_layers * sparsity**2 / math.log(n_nodes)


def alike_threshold(information: float) -> float:
    """Corollary 1 (1): the preference that a shared one must far exceed."""
    return information**-0.25


def share_threshold(information: float, private_level: float) -> float:
    """Corollary 1 (2): the share beta at which beta / (alpha^2 (1 - beta)) meets `information`."""
    odds = information * private_level**2
    return odds / (1 + odds)


def private_camp(preferences: np.ndarray) -> tuple[float, float] | None:
    """The private people's share and preference, if there are exactly two camps."""
    levels, counts = np.unique(preferences, return_counts=True)
    return (counts[0] / len(preferences), levels[0]) if len(levels) == 2 else None


def planted_model(scenario: Scenario) -> BlockModel:
    if model := scenario.planted_model():
        return model
    raise SettingError("The theory needs a planted model. Choose a simulated network.")


@dataclass(frozen=True)
class RateAndError:
    """Algorithm 1's error, and the rate's logarithm: near f = 0 the rate itself has no mean."""

    def __call__(self, scenario: Scenario) -> Rows:
        network, truth = network_and_truth(scenario)
        flipped = flip_scenario(scenario, network)
        rate = theory_of(planted_model(scenario), flipped.preferences, scenario.sparsity).rate
        error = score(analysts_view(scenario, flipped), truth, "tucker", scenario.seed)[1].error
        return [{"error": error, "log_rate": math.log(rate) if 0 < rate < math.inf else math.nan}]


def rate_axes(scenario: Scenario) -> dict[str, list[float]]:
    """Values around the scenario's own for n, for L and for its chief preference setting."""
    axes = {
        name: [getattr(scenario, name) * factor for factor in _SIZE_FACTORS]
        for name in ("n_nodes", "n_layers")
    }
    if not scenario.group_levels:
        for name in DISTRIBUTIONS[scenario.distribution].settings[:1]:
            own = getattr(scenario, name)
            top = min(SETTINGS[name].high, max(2 * own, 1.0))
            axes[name] = [own, *(round(place * top, 2) for place in _PLACES_IN_RANGE)]
    return {name: sorted(set(map(SETTINGS[name].bounded, values))) for name, values in axes.items()}


def rate_study(scenario: Scenario, replications: int = 6) -> Study:
    """The rate and the measured error as each of `rate_axes` moves alone."""
    cells = [
        Cell({"varied": name, "value": value}, scenario.changed(**{name: value}))
        for name, values in rate_axes(scenario).items()
        for value in values
    ]
    return Study(cells, RateAndError(), replications, seed=scenario.seed, paired=True)


def _ratio(top: np.ndarray | float, bottom: np.ndarray | float) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom == 0, np.inf, np.divide(top, bottom))
