"""Who is best connected, ranked with regard to each person's noise."""

import numpy as np
import pandas as pd

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.support.errors import SettingError
from privnet_tools.analysis.counts import estimate_statistics
from privnet_tools.analysis.entries import (
    LOWEST_USABLE,
    Z_95,
    centred_product,
    others,
)


def best_connected(
    flipped: FlippedNetwork, layer: str | None = None, *, min_preference: float = 0.0
) -> pd.DataFrame:
    """Everyone in order of how many links they are likely to have, the best connected first.

    Args:
        layer: a layer's name. By default the links of all layers are added up.
        min_preference: 0 to 1, as in `estimate_statistics`. Those below it are not listed, and
            links to them are not counted.

    Returns:
        A row a person, with `node`; `rank`, from 1; `likely_degree`, which is drawn toward the
        average as far as the person's noise requires, and sets the rank; the unbiased `degree`,
        with its 95% interval from `low` to `high`; and `preference`.

    >>> network = pn.sample_network("karate")
    >>> pn.best_connected(pn.flip(network, [1.0] * 34)).degree.head(3).tolist()
    [17.0, 16.0, 12.0]
    """
    names = checked_flipped(flipped).network.layers
    if layer is not None and layer not in names:
        raise SettingError(f"layer is {layer!r}. Give a layer's name, such as {names[0]!r}.")
    layers = list(range(len(names))) if layer is None else [names.index(layer)]
    counts = estimate_statistics(flipped, min_preference=min_preference)
    degrees = counts.degrees[:, layers].sum(axis=1)
    margins = Z_95 * np.linalg.norm(counts.degrees_standard_error[:, layers], axis=1)
    table = pd.DataFrame(
        {
            "node": flipped.network.nodes,
            "likely_degree": likely_degrees(flipped, layers, counts.kept),
            "degree": degrees,
            "low": degrees - margins,
            "high": degrees + margins,
            "preference": flipped.preferences,
        }
    )[counts.kept]
    table.insert(
        1, "rank", table.likely_degree.round(6).rank(method="min", ascending=False).astype(int)
    )
    return table.sort_values("rank", kind="stable", ignore_index=True)


def likely_degrees(flipped: FlippedNetwork, layers: list[int], kept: np.ndarray) -> np.ndarray:
    """Each person's links to the `kept` people in these layers, by empirical Bayes.

    A person's rate of links is read mostly from their pairs with open people, each weighted by f^2.
    It is then drawn toward the mean, as in a random-effects meta-analysis: the spread of the true
    rates is estimated by DerSimonian and Laird's method of moments.
    """
    f = np.where(kept, flipped.preferences, 0).clip(min=LOWEST_USABLE**2)
    weight = others(f**2)
    centred = np.mean([centred_product(flipped.network, one, f) for one in layers], axis=0)
    rates = 0.5 + centred / (f * weight)
    noise = (weight / f**2 - others(f**4)) / (4 * weight**2 * len(layers))
    noise = noise.clip(min=1e-12)  # with no flipping, the precisions below would be infinite
    mean = np.average(rates, weights=1 / noise)
    excess = np.sum((rates - mean) ** 2 / noise, where=kept) - (kept.sum() - 1)
    # Where noise hides the spread, a trace of it still orders people by their evidence.
    spread = max(excess, 1e-3) / np.average(others(1 / noise), weights=1 / noise)
    mean = np.average(rates, weights=1 / (noise + spread))
    likely = mean + (rates - mean) * spread / (spread + noise)
    return likely * (kept.sum() - 1) * len(layers)
