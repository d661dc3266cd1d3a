"""The quantities of the paper's Section 5, for one simulated network.

The theory is asymptotic and leaves its constants open, so none of these is a bound or a test.
"""

import math
from dataclasses import dataclass

import numpy as np

from privnet_core.simulate import BlockModel


@dataclass(frozen=True)
class Theory:
    """A ratio with nothing to divide by, as when someone has f = 0, is infinite."""

    rate: float  # Theorem 1
    size_ratio: float  # Assumption 1: n_max / n_min
    effective_size_ratio: float  # Assumption 2: gamma_max / gamma_min
    largest_weight: float  # Assumption 2: the least C_1 that fits
    density_margin: float  # Assumption 3: s over what it must far exceed
    layer_signal: float  # Assumption 4: sigma_min(M_3(B)) / (sqrt(L) s)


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
    )


def _ratio(top: np.ndarray | float, bottom: np.ndarray | float) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom == 0, np.inf, np.divide(top, bottom))
