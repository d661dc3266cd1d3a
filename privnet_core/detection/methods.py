"""`detect`, the registry of methods that it runs, and the paper's Algorithm 1."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.detection.debiasing import debias
from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.likelihood.fit import detect_by_likelihood
from privnet_core.detection.likelihood.levels import detect_levels
from privnet_core.detection.result import Detection
from privnet_core.detection.threads import one_blas_thread
from privnet_core.detection.tucker import tucker_embedding
from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.support.by_name import in_node_order
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, part_of, silent
from privnet_core.support.seeds import stream

# method(flipped, n_communities, rng, progress) gives each node a label from 0 to K - 1,
# or a whole Detection if it has more to tell, such as an embedding or probabilities.
Method = Callable[[FlippedNetwork, int, np.random.Generator, Progress], Detection | ArrayLike]


def algorithm_1(
    flipped: FlippedNetwork, n_communities: int, rng: np.random.Generator, progress: Progress
) -> Detection:
    """The communities that Algorithm 1 of Zhen, Xu and Wang (2024) finds."""
    layers = debias(flipped)
    embedding = tucker_embedding(layers, rank=n_communities, seed=rng, progress=progress)
    directions = unit_rows(embedding)
    labels = k_medians(directions, n_communities, seed=rng)
    return _detection("tucker", flipped, labels, embedding)


METHODS: dict[str, Method] = {"tucker": algorithm_1, "likelihood": detect_by_likelihood}
# What studies and pages compare unless told otherwise. A new method does not change their tables.
DEFAULT_METHODS = ("tucker", "likelihood")


@one_blas_thread()
def detect(
    flipped: FlippedNetwork,
    n_communities: int | None = None,
    method: str = "likelihood",
    seed: int | None = 0,
    *,
    progress: Progress = silent,
) -> Detection:
    """The communities found from the flipped edges and the preferences alone.

    Args:
        n_communities: 1 to 50, and at most one a node. With None, the likelihood method
            finds nested `levels` and suggests one. It does so alike under every seed.
        method: "likelihood" weighs each entry by its noise and gives probabilities. "tucker" is
            the paper's Algorithm 1, which errs far more under strong privacy.

    >>> network = pn.simulate_network(n_nodes=120, n_communities=3)
    >>> found = pn.detect(pn.flip(network, [0.9] * 120, seed=0))
    >>> found.n_communities, found.labels.shape
    (3, (120,))
    """
    if not isinstance(method, str) or method not in METHODS:
        choices = " or ".join(f'"{name}"' for name in METHODS)
        raise SettingError(f"method is {method!r}. Choose {choices}.")
    rng = stream(seed, "detection")
    if n_communities is not None:
        most = min(checked_flipped(flipped).network.n_nodes, MAX_COMMUNITIES)
        n_communities = whole_number("n_communities", n_communities, 1, most)
        found = _run(method, flipped, n_communities, rng, progress)
    elif method == "likelihood":  # its search for K ends with the communities themselves
        found, _ = detect_levels(flipped, progress)
    else:
        chosen, _ = detect_levels(flipped, part_of(progress, 0, 0.7))
        found = replace(
            _run(method, flipped, chosen.n_communities, rng, part_of(progress, 0.7, 1)),
            _structure=chosen.has_structure,
            suggested=chosen.suggested,
            reached_cap=chosen.reached_cap,
        )
    progress(1, "Communities found")
    return found


def _run(
    method: str,
    flipped: FlippedNetwork,
    n_communities: int,
    rng: np.random.Generator,
    progress: Progress,
) -> Detection:
    answer = METHODS[method](flipped, n_communities, rng, progress)
    if isinstance(answer, Detection):
        return replace(answer, method=method)
    nodes, n_nodes = flipped.network.nodes, flipped.network.n_nodes
    labels = np.asarray(in_node_order(answer, nodes, "label"))
    if labels.shape != (n_nodes,) or not np.isin(labels, range(n_communities)).all():
        raise SettingError(
            f'The method "{method}" must give each of the {n_nodes:,} nodes a label from 0 to '
            f"{n_communities - 1}. It gave {np.array2string(labels, threshold=8)}."
        )
    labels = labels.astype(int)
    return _detection(method, flipped, labels, embedding=np.eye(n_communities)[labels])


def _detection(
    method: str, flipped: FlippedNetwork, labels: np.ndarray, embedding: np.ndarray
) -> Detection:
    """The result of a method that has no probabilities, and no test for structure of its own."""
    test = partial(_shows_structure, flipped, embedding.shape[1])
    return Detection(method, labels, embedding, None, test, nodes=flipped.network.nodes)


def _shows_structure(flipped: FlippedNetwork, n_communities: int) -> bool:
    return detect(flipped, n_communities, "likelihood").has_structure
