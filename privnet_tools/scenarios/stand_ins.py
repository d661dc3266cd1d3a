"""Algorithm 1 with a naive stand-in for any of its steps, to show what each step buys."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.cluster.vq import kmeans2

from privnet_core.detection import Layers, debias, k_medians, tucker_embedding, unit_rows
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.support.progress import Progress, silent
from privnet_core.support.seeds import stream

_RESTARTS = 10  # as many as K-medians starts with, so that the comparison is fair
_K_MEANS_STEPS = 15


@dataclass(frozen=True)
class Switches:
    """Which steps run as in the paper. The defaults are Algorithm 1."""

    debias: bool = True  # otherwise the layers as they were published
    combine: Literal["tucker", "sum", "one"] = "tucker"  # or the layers' sum, or one layer alone
    normalise: bool = True  # otherwise the embedding's rows as they are
    medians: bool = True  # otherwise K-means


@dataclass(frozen=True, eq=False)
class Stages:
    """What each step handed to the next."""

    embedding: np.ndarray  # n x K
    points: np.ndarray  # n x K: what was clustered
    labels: np.ndarray


def run_steps(
    flipped: FlippedNetwork,
    n_communities: int,
    seed: int,
    switches: Switches,
    layer: int = 0,
    progress: Progress = silent,
) -> Stages:
    """Each stage of the chain. `layer` is the position of the one that "one" keeps."""
    if switches.combine == "one":
        alone = flipped.network.only_layers(slice(layer, layer + 1))
        flipped = FlippedNetwork(alone, flipped.preferences)
    # Debiasing subtracts nothing if it is told that everyone was fully open.
    layers: Layers = debias(flipped if switches.debias else unflipped(flipped.network))
    if switches.combine == "sum":
        layers = _Summed(layers)
    # Of a single layer, the Tucker factor is just the leading eigenvectors.
    embedding = tucker_embedding(layers, n_communities, seed, progress)
    points = unit_rows(embedding) if switches.normalise else embedding
    cluster = k_medians if switches.medians else k_means
    return Stages(embedding, points, cluster(points, n_communities, seed))


def k_means(points: np.ndarray, n_clusters: int, seed: int) -> np.ndarray:
    """Each row's cluster, under the least sum of squared distances that the restarts find."""
    rng = stream(seed, "k-means")
    n_clusters = min(n_clusters, len(np.unique(points.round(9), axis=0)))
    with warnings.catch_warnings():
        # A restart that empties a cluster simply loses to the others.
        warnings.filterwarnings("ignore", "One of the clusters is empty")
        fits = [
            kmeans2(points, n_clusters, _K_MEANS_STEPS, minit="++", seed=rng)
            for _ in range(_RESTARTS)
        ]
    return min(fits, key=lambda fit: np.square(points - fit[0][fit[1]]).sum())[1].astype(int)


class _Summed(Layers):
    def __init__(self, layers: Layers) -> None:
        self._layers, self.n_nodes, self.n_layers = layers, layers.n_nodes, 1

    def times(self, block: np.ndarray) -> np.ndarray:
        return self._layers.times(block).sum(axis=0, keepdims=True)
