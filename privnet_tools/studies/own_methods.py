"""The detection methods of a study: ours by name, and `function(flipped, n_communities, seed)`."""

from collections import ChainMap
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from privnet_core.detection import METHODS, detect, k_medians, tucker_embedding, unit_rows
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.by_name import in_node_order
from privnet_core.support.errors import SettingError
from privnet_tools.studies.own_functions import (
    Entrant,
    Role,
    Sources,
    call_own,
    entrants,
    source_of,
)

Methods = Sources
# These two detect nothing. The genie is told the model and everyone else's community, so it
# bounds every method, and the prediction is computed without drawing a network.
GENIE, PREDICTED = "genie", "predicted"
METHOD = Role(
    noun="method",
    built_in=METHODS,
    arguments="(flipped, n_communities, seed)",
    remedy="Return a whole number or a name for each node, in the order of flipped.network.nodes.",
    seed_purpose="detection",
)
# Both roles hold METHODS itself and no copy, so they also know a method that is added later.
SWEEP_METHOD = replace(METHOD, built_in=ChainMap[str, Any]({GENIE: None, PREDICTED: None}, METHODS))


def checked_methods(methods: Methods) -> tuple[str, ...]:
    """The names of our own methods, for a study that takes no others."""
    chosen = entrants(METHOD, methods)
    names = tuple(method for method in chosen if isinstance(method, str))
    if names != chosen:
        raise SettingError(
            f"This study takes only PrivNet's methods, by name: {', '.join(METHODS)}. "
            "To run your own, use sweep."
        )
    return names


def labels_by(
    method: Entrant, seen: FlippedNetwork | np.ndarray, n_communities: int, seed: int
) -> np.ndarray:
    """The method's label for each node. Only Algorithm 1 is ever given a mechanism's array."""
    if isinstance(seen, np.ndarray):
        directions = unit_rows(tucker_embedding(seen, n_communities, seed))
        return k_medians(directions, n_communities, seed=seed)
    if isinstance(source := source_of(method), str):
        return detect(seen, n_communities, source, seed).labels
    read = partial(_labels_in, seen.network.nodes)
    return call_own(METHOD, method, (seen, n_communities), seed, read)


def _labels_in(nodes: tuple[str, ...], answer: Any) -> np.ndarray:
    """Codes from 0, one a node. The ValueError completes a sentence about the method."""
    try:
        answer = in_node_order(getattr(answer, "labels", answer), nodes, "label")
    except SettingError as error:
        raise ValueError(f"gave labels by name. {str(error).rstrip('.')}") from None
    labels = np.asarray(answer, dtype=object)
    if labels.ndim == 0:
        raise ValueError(f"returned {'None' if answer is None else type(answer).__name__}")
    if labels.shape != (len(nodes),):
        size = f"{len(labels):,} labels" if labels.ndim == 1 else f"the shape {labels.shape}"
        raise ValueError(f"returned {size} for {len(nodes):,} nodes")
    for node, label in zip(nodes, labels, strict=True):
        is_whole = isinstance(label, Real | np.bool_) and float(label).is_integer()
        if not is_whole and not isinstance(label, str):
            raise ValueError(f'gave node "{node}" the label {label}')
    return pd.factorize(labels)[0]
