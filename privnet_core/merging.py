"""Joining the layers before flipping, so that a pair of people has one entry to protect."""

from dataclasses import replace

import numpy as np

from privnet_core.mechanism import FlippedNetwork, checked_network
from privnet_core.network import Network
from privnet_core.support.bits import empty_bits, row_blocks, unpack
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import NetworkError, SettingError

# A release publishes this name, so it must not reveal the original layers or the threshold.
MERGED_LAYER = "merged"


def merge_layers(network: Network, at_least: int = 1) -> Network:
    """A network of one layer, linking the pairs who are linked in at least `at_least` layers.

    `at_least` runs from 1 to L. People, groups and preferences carry over. A pair then spends its
    whole budget on one layer in place of L; what is given up is which layer a link was in.

    >>> pn.merge_layers(pn.sample_network("aucs")).edge_counts
    (353,)
    """
    # A release keeps its flipped network in the attribute `flipped`.
    if isinstance(getattr(network, "flipped", network), FlippedNetwork):
        raise NetworkError(
            "This network is already flipped, and its preferences would not describe the noise of "
            "merged layers. Merge the original network, then flip it."
        )
    network = checked_network(network)
    check_threshold("at_least", at_least, network.n_layers)
    bits = empty_bits(network.n_nodes, 1)
    for rows in row_blocks(network.n_nodes):
        counts = np.zeros((rows.stop - rows.start, network.n_nodes), dtype=np.int32)
        for layer in network.bits:
            counts += unpack(layer[rows], network.n_nodes)
        bits[0, rows] = np.packbits(counts >= at_least, axis=1)
    degrees = dict(zip(network.nodes, network.degrees.sum(axis=1).tolist(), strict=True))
    return replace(
        network,
        layers=(MERGED_LAYER,),
        bits=bits,
        earlier_degrees=(*network.earlier_degrees, degrees),
        is_merged=True,
        layer_list_leaks=(),
    )


def check_threshold(name: str, at_least: int, n_layers: int) -> None:
    """Raise an error, which calls the argument `name`, unless it is from 1 to `n_layers`."""
    if whole_number(name, at_least, 1) > n_layers:
        raise SettingError(
            f"{name} is {at_least}, but no pair can be linked in more layers than the network "
            f"has. Give at most {n_layers}."
        )
