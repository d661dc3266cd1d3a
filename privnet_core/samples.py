"""The real networks that come with PrivNet. Their credit is in assets/ and in `SAMPLES`."""

from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np

from privnet_core.errors import SettingError
from privnet_core.locations import ASSETS
from privnet_core.network import Network

SAMPLES = {
    "aucs": "61 university employees, 5 kinds of tie, 8 research groups (Rossi and Magnani 2015).",
    "karate": "34 members of a karate club that split in two, 1 layer (Zachary 1977).",
}


@cache
def sample_network(name: str) -> Network:
    """A bundled network with its known groups: "aucs" or "karate"."""
    if name == "aucs":
        import pandas as pd

        e = pd.read_csv(ASSETS / "aucs" / "edges.csv")
        v = pd.read_csv(ASSETS / "aucs" / "nodes.csv")
        layer, layers = pd.factorize(e.layer)
        i = pd.Index(v.node)
        network = Network.from_indices(
            v.node,
            layers,
            layer=layer,
            source=i.get_indexer(e.source),
            target=i.get_indexer(e.target),
        )
        return replace(network, groups=v.group.to_numpy())
    if name == "karate":
        club = nx.karate_club_graph()
        return Network.from_tensor(
            nx.to_numpy_array(club, weight=None),
            layers=["friendship"],
            groups=np.array([side for _, side in club.nodes(data="club")]),
        )
    raise SettingError(f'There is no sample named "{name}". Choose from: {", ".join(SAMPLES)}.')
