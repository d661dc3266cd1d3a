"""Other ways to keep the guarantees that the paper's rule gives. They are only ever simulated.

A mechanism is `function(network, caps, seed)`. `caps` has each person's largest budget for an
entry, and the result is an n x n x L array whose mean is a positive multiple of each true entry.
That is what debiasing makes of the paper's flips, so Algorithm 1's later steps read either.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from privnet_core.detection.debiasing import as_layers
from privnet_core.mechanism import unflipped
from privnet_core.network import Network
from privnet_core.support.bits import symmetric_bits, unpack
from privnet_core.support.errors import LimitError, PrivNetError, SettingError
from privnet_core.support.limits import MAX_TENSOR_BYTES
from privnet_core.support.seeds import stream
from privnet_tools.risk import weakest_budgets
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.own_functions import Entrant, Role, call_own, name_of, source_of
from privnet_tools.studies.own_methods import PREDICTED

PRODUCT = "product"  # the paper's rule, which `flip` draws as bits
# Laplace noise is negligible past this budget, and an infinite one would weigh an entry infinitely.
_LARGEST_LAPLACE_BUDGET = 20


def stricter(network: Network, caps: np.ndarray, seed: int) -> np.ndarray:
    """Each entry flipped at the smaller of its two people's caps, less its chance of a flip.

    The mean is tanh(budget / 2) times the true entry. The random numbers are those of `flip`, so
    where the two rules give a pair the same budget, they flip the same entries.
    """
    chance = (1 - np.tanh(_pair_budgets(caps) / 2)) / 2
    rng = stream(seed, "flips")

    def draw(rows: slice, columns: slice) -> Iterator[np.ndarray]:
        block = chance[rows, columns]
        for _ in network.layers:
            yield rng.random(block.shape, dtype=np.float32) < block

    bits = symmetric_bits(network.n_nodes, network.n_layers, draw) ^ network.bits
    np.fill_diagonal(chance, 0)
    return (unpack(bits, network.n_nodes) - chance).transpose(1, 2, 0)


def laplace(network: Network, caps: np.ndarray, seed: int) -> np.ndarray:
    """Each entry plus Laplace noise of scale 1 / budget, times that budget, which is as above.

    The mean is the budget times the true entry, and all entries have the same variance.
    """
    budgets = np.minimum(_pair_budgets(caps), _LARGEST_LAPLACE_BUDGET)
    rng = stream(seed, "laplace noise")
    layers = np.empty((network.n_layers, *budgets.shape), dtype=np.float32)
    for layer in range(network.n_layers):
        noise = np.triu(rng.laplace(size=budgets.shape), 1)
        layers[layer] = budgets * network.rows(layer) + noise + noise.T
    return layers.transpose(1, 2, 0)


RIVALS = {"stricter": stricter, "laplace": laplace}
MECHANISM = Role(
    noun="mechanism",
    built_in=(PRODUCT, *RIVALS),
    arguments="(network, caps, seed)",
    remedy="Return an n x n x L array of finite numbers, with every layer symmetric.",
    seed_purpose="flips",
)


def published_by(
    mechanism: Entrant, network: Network, preferences: np.ndarray, seed: int
) -> np.ndarray:
    """The array that a rival publishes, if each person keeps the guarantee of these preferences."""
    caps = weakest_budgets(preferences)
    if isinstance(source := source_of(mechanism), str):
        return RIVALS[source](network, caps, seed)
    without_groups = unflipped(network).network
    read = partial(_checked_array, network)
    return call_own(MECHANISM, mechanism, (without_groups, caps), seed, read)


def can_read(method: Entrant, mechanism: Entrant) -> bool:
    """Whether this method has an answer for what this mechanism publishes."""
    pair = source_of(method), source_of(mechanism)
    return pair[0] == "tucker" or pair[1] == PRODUCT or pair == (PREDICTED, "stricter")


def check_rival(mechanism: Entrant, methods: tuple[Entrant, ...], scenario: Scenario) -> None:
    """Refuse a comparison with the paper's rule that would be unfair, or too large to hold."""
    name = f'the mechanism "{name_of(mechanism)}"'
    for method in methods:
        if not can_read(method, mechanism):
            raise SettingError(
                f'The method "{name_of(method)}" cannot read {name}: it counts on flips by the '
                'paper\'s rule. Compare mechanisms with "tucker", which reads any array.'
            )
    if scenario.analyst_knows != "exact" or scenario.misreport:
        raise SettingError(
            f"The preferences are hidden or misreported here, but {name} would be read with the "
            "true ones, which is unfair. Tell the recipient the exact preferences."
        )
    n_nodes, n_layers = scenario.size
    n_bytes = 8 * n_nodes**2 * n_layers
    if n_bytes > MAX_TENSOR_BYTES and "tucker" in map(source_of, methods):
        raise LimitError(
            f"For {n_nodes:,} people in {n_layers:,} layers, {name} would give a dense array of "
            f"{n_bytes / 2**30:.1f} GiB; the limit is {MAX_TENSOR_BYTES >> 30} GiB. "
            "Simulate fewer people or layers."
        )


def _pair_budgets(caps: np.ndarray) -> np.ndarray:
    """The stricter of each two people decides."""
    return np.minimum.outer(caps, caps, dtype=np.float32)


def _checked_array(network: Network, answer: Any) -> np.ndarray:
    """The ValueError completes a sentence about the mechanism."""
    shape = (network.n_nodes, network.n_nodes, network.n_layers)
    given = np.shape(answer)
    if given != shape and (*given, 1) != shape:
        what = f"the shape {given}" if given else type(answer).__name__
        raise ValueError(f"returned {what}, not an array of the shape {shape}")
    try:
        as_layers(answer)
    except PrivNetError as error:
        cause = str(error).partition(". ")[0]
        raise ValueError(f"returned an array that cannot be read. {cause}") from None
    return np.asarray(answer)
