"""The floor under every method's error on a simulated network."""

import numpy as np

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.simulate import BlockModel
from privnet_core.support.bits import row_blocks
from privnet_core.support.errors import SettingError

_LEAST_CHANCE = 1e-7  # keeps the log of an impossible entry finite


def genie_labels(flipped: FlippedNetwork, model: BlockModel) -> np.ndarray:
    """Each node's likeliest community, told B, d, the community sizes and all other labels.

    It uses the exact likelihood of every entry, so no method can expect a lower error.
    """
    network, communities = checked_flipped(flipped).network, model.communities
    n_communities, _, n_layers = model.affinity.shape
    if (network.n_nodes, network.n_layers) != (len(communities), n_layers):
        raise SettingError(
            f"The model has {len(communities)} nodes and {n_layers} layers, unlike {network}. "
            "Give the model that the network was sampled from."
        )
    f = flipped.preferences.astype(np.float32)
    reach = f * model.activity.astype(np.float32)
    toward = np.ascontiguousarray(model.affinity.transpose(2, 0, 1)[:, :, communities], np.float32)
    sizes = np.bincount(communities, minlength=n_communities)
    scores = np.tile(np.log(sizes + _LEAST_CHANCE), (network.n_nodes, 1))
    for rows in row_blocks(network.n_nodes):
        flip_chance = (1 - np.outer(f[rows], f)) / 2
        pair_reach = np.outer(reach[rows], reach)
        np.fill_diagonal(pair_reach[:, rows], 0)
        for layer, affinities in enumerate(toward):
            # An entry has chance p if it is 1 and 1 - p if it is 0, which is |p - (1 - entry)|.
            offset = flip_chance - (1 - network.rows(layer, rows))
            for community, affinity in enumerate(affinities):
                chance = pair_reach * affinity
                chance += offset
                np.abs(chance, out=chance)
                chance += _LEAST_CHANCE
                scores[rows, community] += np.log(chance, out=chance).sum(axis=1)
    return scores.argmax(axis=1)
