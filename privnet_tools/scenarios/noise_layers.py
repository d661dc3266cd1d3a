"""Layers that know no communities, as dense as a network's own."""

from dataclasses import replace
from itertools import count, islice

import numpy as np

from privnet_core.network import Network
from privnet_core.simulate import BlockModel
from privnet_core.support.limits import check_size
from privnet_core.support.seeds import stream


def with_noise_layers(
    network: Network, n_noise: int, seed: int, model: BlockModel | None = None
) -> Network:
    """The network with `n_noise` random layers after its own. One more leaves the others alone.

    Given the `model` of a simulated network, people keep their activity in the new layers, so
    that the whole is still a block model. Otherwise every pair is as likely to be linked.
    """
    n_nodes = network.n_nodes
    check_size(n_nodes, network.n_layers + n_noise)
    if model is None:
        n_entries = max(n_nodes * (n_nodes - 1), 1) * network.n_layers
        activity, affinity = np.ones(n_nodes), network.degrees.sum() / n_entries
    else:
        activity, affinity = model.activity, _mean_affinity(model)
    noise = BlockModel(np.zeros(n_nodes, dtype=int), activity, np.full((1, 1, 1), affinity))
    seeds = stream(seed, "noise layers").integers(2**62, size=n_noise)
    bits = np.concatenate([network.bits, *(noise.sample(int(own)).bits for own in seeds)])
    names = (f"noise {number}" for number in count(1))
    unused = (name for name in names if name not in network.layers)
    layers = (*network.layers, *islice(unused, n_noise))
    return replace(network, layers=layers, bits=bits, has_noise_layers=True)


def model_with_noise_layers(model: BlockModel, n_noise: int) -> BlockModel:
    """The model of what `with_noise_layers` gives for a network sampled from `model`."""
    noise = np.full((*model.affinity.shape[:2], n_noise), _mean_affinity(model))
    return replace(model, affinity=np.concatenate([model.affinity, noise], axis=2))


def _mean_affinity(model: BlockModel) -> float:
    """The one affinity for all communities that gives as many edges as an average layer."""
    weights = np.bincount(model.communities, model.activity, minlength=len(model.affinity))
    return float(weights @ model.affinity.mean(axis=2) @ weights / weights.sum() ** 2)
