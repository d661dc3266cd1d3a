"""Both detection methods on the same flipped networks."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

import privnet_core as pn
from privnet_core.detection import detect
from privnet_core.mechanism import FlippedNetwork
from privnet_core.metrics import encode_groups

# Preferences for so many nodes, under a seed.
Preferences = Callable[[int, int], np.ndarray]


def uniform(low: float, high: float) -> Preferences:
    return lambda n_nodes, seed: pn.preferences.uniform(n_nodes, low, high, seed=seed)


def polarised(n_nodes: int, seed: int) -> np.ndarray:
    """20% at 0.02 and the rest at 0.98."""
    return pn.preferences.polarised(n_nodes, 0.2, seed=seed)


def errors(flipped: FlippedNetwork, groups: np.ndarray | None, seed: int) -> dict[str, float]:
    """Each method's Hamming error, seeking as many communities as there are known groups."""
    n_groups = len(encode_groups(groups)[1])
    paper, found = (detect(flipped, n_groups, name, seed) for name in ("tucker", "likelihood"))
    return {
        "tucker": pn.hamming_error(paper.labels, groups),
        "likelihood": pn.hamming_error(found.labels, groups),
        "implied": found.implied_error or 0.0,
        "structure": found.has_structure,
    }


def summary(runs: Iterable[dict[str, float]], against: str) -> pd.Series:
    """Means, and how far "likelihood" is above the column `against`, with its standard error."""
    table = pd.DataFrame(runs)
    gap = table["likelihood"] - table[against]
    return pd.Series({**table.mean(), f"above {against}": gap.mean(), "s.e.": gap.sem()})


def show(rows: dict[str, pd.Series]) -> None:
    print(pd.DataFrame(rows).T.round(3).to_string())
