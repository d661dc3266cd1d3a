"""The paper's generator: a degree-corrected multi-layer stochastic block model."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np

from privnet_core.network import Network
from privnet_core.support.bits import symmetric_bits
from privnet_core.support.checks import number, whole_number
from privnet_core.support.limits import MAX_COMMUNITIES, check_size
from privnet_core.support.progress import Progress, silent
from privnet_core.support.seeds import stream

_PEOPLE_PER_HUB = 10


@dataclass(frozen=True, eq=False)
class BlockModel:
    """A planted truth: P[i, j, l] = d_i d_j B[c_i, c_j, l]."""

    communities: np.ndarray  # c: each node's community
    activity: np.ndarray  # d: how readily each node forms edges
    affinity: np.ndarray  # B: K x K x L, how readily two communities link in each layer

    def sample(self, seed: int | None = 0, progress: Progress = silent) -> Network:
        """A network whose edges are drawn independently with these probabilities."""
        rng = stream(seed, "edges")
        n_nodes, n_layers = len(self.communities), self.affinity.shape[2]
        activity = self.activity.astype(np.float32)
        # toward[l, k, j] = B[k, c_j, l] d_j. Row i of P is d_i times the row for community c_i.
        toward = self.affinity.astype(np.float32).transpose(2, 0, 1)[:, :, self.communities]
        toward = np.ascontiguousarray(toward * activity)

        def draw(rows: slice, columns: slice) -> Iterator[np.ndarray]:
            for layer in toward:
                probability = layer[self.communities[rows], columns] * activity[rows, None]
                yield rng.random(probability.shape, dtype=np.float32) < probability

        return Network(
            tuple(map(str, range(n_nodes))),
            tuple(map(str, range(n_layers))),
            symmetric_bits(n_nodes, n_layers, draw, progress, "Simulating the network"),
            groups=self.communities,
        )


def plant_model(
    n_nodes: int = 400,
    n_layers: int = 8,
    n_communities: int = 4,
    sparsity: float = 1.0,
    seed: int | None = 0,
    *,
    separation: float = 0.5,
    degree_spread: float = 0.5,
    imbalance: float = 1.0,
    disagreement: float = 0.0,
    hub_ratio: float = 1.0,
) -> BlockModel:
    """The model that `simulate_network` samples under the same arguments."""
    n_nodes = whole_number("n_nodes", n_nodes, 1)
    n_layers = whole_number("n_layers", n_layers, 1)
    check_size(n_nodes, n_layers)
    n_communities = whole_number("n_communities", n_communities, 1, min(n_nodes, MAX_COMMUNITIES))
    sparsity = number("sparsity", sparsity, 0, 1)
    separation = number("separation", separation, -0.5, 0.5)
    degree_spread = number("degree_spread", degree_spread, 0, 1)
    imbalance = number("imbalance", imbalance, 1, 1000)
    disagreement = number("disagreement", disagreement, 0, 1)
    hub_ratio = number("hub_ratio", hub_ratio, 1, 1000)

    shares = np.geomspace(imbalance, 1, n_communities)
    communities = stream(seed, "communities").choice(
        n_communities, n_nodes, p=shares / shares.sum()
    )
    activity = 1 - degree_spread * stream(seed, "activity").random(n_nodes)
    # An activity cannot pass 1, so hubs stand out by everyone else becoming less active.
    everyone_else = stream(seed, "hubs").permutation(n_nodes)[ceil(n_nodes / _PEOPLE_PER_HUB) :]
    activity[everyone_else] /= hub_ratio

    background = stream(seed, "affinity").uniform(0, 0.5, (n_layers, n_communities, n_communities))
    background = np.triu(background) + np.triu(background, 1).swapaxes(1, 2)
    within = np.eye(n_communities)
    disagrees = np.arange(n_layers) >= n_layers - round(disagreement * n_layers)
    links_between = disagrees != (separation < 0)
    favoured = np.where(links_between[:, None, None], 1 - within, within)
    affinity = sparsity * (background + abs(separation) * favoured)
    return BlockModel(communities, activity, affinity.transpose(1, 2, 0))


def simulate_network(
    n_nodes: int = 400,
    n_layers: int = 8,
    n_communities: int = 4,
    sparsity: float = 1.0,
    seed: int | None = 0,
    *,
    separation: float = 0.5,
    degree_spread: float = 0.5,
    imbalance: float = 1.0,
    disagreement: float = 0.0,
    hub_ratio: float = 1.0,
    progress: Progress = silent,
) -> Network:
    """A network with planted communities, which are its `groups`. Defaults are the paper's.

    Args:
        sparsity: 0 to 1; multiplies every edge probability.
        separation: -0.5 to 0.5; added to the random affinity within communities or, when
            negative, between them (disassortative layers).
        degree_spread: 0 to 1; each node's activity d is uniform on [1 - degree_spread, 1].
        imbalance: 1 to 1000; the largest community's expected size over the smallest's.
        disagreement: 0 to 1; this share of the layers, the last ones, reverse the sign of
            `separation`. They link between communities where the others link within.
        hub_ratio: 1 to 1000; a random tenth of the nodes are hubs, and the activity of
            everyone else is divided by this.

    >>> network = pn.simulate_network(n_nodes=60, n_layers=3, n_communities=2)
    >>> network.n_nodes, network.n_layers, len(set(network.groups))
    (60, 3, 2)
    """
    model = plant_model(
        n_nodes,
        n_layers,
        n_communities,
        sparsity,
        seed,
        separation=separation,
        degree_spread=degree_spread,
        imbalance=imbalance,
        disagreement=disagreement,
        hub_ratio=hub_ratio,
    )
    return model.sample(seed, progress)
