"""The real networks that come with PrivNet. Their credit is in assets/ and in `SAMPLES`."""

from functools import cache

import numpy as np

from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.formats import read_network
from privnet_tools.support.locations import ASSETS

SAMPLES = {
    "aucs": "61 university employees, 5 kinds of link, 8 research groups (Rossi and Magnani 2015).",
    "karate": "34 members of a karate club that split in two, 1 layer (Zachary 1977).",
}


@cache
def sample_network(name: str) -> Network:
    """A bundled network with its known groups: "aucs" or "karate".

    >>> pn.sample_network("aucs").layers
    ('coauthor', 'facebook', 'leisure', 'lunch', 'work')
    """
    if name == "aucs":
        return read_network(
            ASSETS / name / "edges.csv", ASSETS / name / "nodes.csv", groups="group"
        )
    if name == "karate":
        import networkx as nx  # imported here because it is slow, and most commands never need it

        club = nx.karate_club_graph()
        return Network.from_tensor(
            nx.to_numpy_array(club, weight=None),
            layers=["friendship"],
            groups=np.array([side for _, side in club.nodes(data="club")]),
        )
    raise SettingError(f'There is no sample named "{name}". Choose from: {", ".join(SAMPLES)}.')
