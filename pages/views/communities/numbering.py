"""One number for each community: in the levels, the pictures, the table and the downloads."""

from dataclasses import replace

import numpy as np

from pages.state import results
from privnet_core import match
from privnet_tools import Case


def numbered_like(labels: np.ndarray, model: np.ndarray) -> np.ndarray:
    """Returns the labels with the numbers of `model`'s communities; extra ones come after."""
    numbers = np.r_[np.unique(model), model.max() + 1 + np.arange(labels.max() + 1)]
    return numbers[match(labels, model).labels]


def numbered_levels(chosen: Case, picked: int | None) -> dict[int, np.ndarray]:
    """Returns each level's labels, numbered as the groups that every page colours people by."""
    levels = results.suggestion(chosen).levels
    # Without known groups, the truth depends on the number of communities.
    if truth := results.truth(replace(chosen, n_sought=picked or chosen.n_sought)):
        return {level: match(labels, truth.groups).labels for level, labels in levels.items()}
    if chosen.n_sought is None:
        return levels  # The pages' groups are themselves one of these levels.
    model = results.detected(chosen, "likelihood").labels
    return {level: numbered_like(labels, model) for level, labels in levels.items()}
