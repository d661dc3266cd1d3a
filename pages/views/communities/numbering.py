"""One number for each community: in the ladder, the pictures, the table and the downloads."""

from dataclasses import replace

import numpy as np

from pages.state import results
from privnet_core import match
from privnet_tools import Case


def numbered(labels: np.ndarray, chosen: Case) -> np.ndarray:
    """Returns the labels renumbered as the groups that every page colours people by."""
    if truth := results.truth(chosen):
        return match(labels, truth.groups).labels
    return numbered_like(labels, results.detected(chosen, "likelihood").labels)


def numbered_like(labels: np.ndarray, model: np.ndarray) -> np.ndarray:
    """Returns the labels with the numbers of `model`'s communities; extra ones come after."""
    numbers = np.r_[np.unique(model), model.max() + 1 + np.arange(labels.max() + 1)]
    return numbers[match(labels, model).labels]


def ladder(chosen: Case, picked: int | None) -> dict[int, np.ndarray]:
    """Returns each level's labels, while the page shows the `picked` one, if any."""
    levels = results.suggestion(chosen).levels
    if not chosen.has_original and chosen.n_sought is None:
        return levels  # the pages' groups are themselves one of these levels
    if picked and chosen.has_original:
        chosen = replace(chosen, n_sought=picked)  # without known groups, the truth depends on K
    return {level: numbered(labels, chosen) for level, labels in levels.items()}
