"""Who is best connected, ranked with regard to each person's noise."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.support.errors import SettingError
from privnet_tools.analysis.counts import estimate_statistics
from privnet_tools.analysis.entries import LOWEST_USABLE, Z_95, centred_product, others, shrunk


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
    likely = pd.Series(likely_degrees(flipped, layers, counts.kept), np.flatnonzero(counts.kept))
    table = pd.DataFrame(
        {
            "node": pd.Series(flipped.network.nodes),
            "rank": likely.round(6).rank(method="min", ascending=False),
            "likely_degree": likely,
            "degree": degrees,
            "low": degrees - margins,
            "high": degrees + margins,
            "preference": flipped.preferences,
        }
    ).dropna()
    return table.astype({"rank": int}).sort_values("rank", kind="stable", ignore_index=True)


def likely_degrees(
    flipped: FlippedNetwork, layers: Sequence[int] = (), kept: np.ndarray | None = None
) -> np.ndarray:
    """The links of each `kept` person to the others in these layers, by empirical Bayes.

    A person's rate of links is read mostly from their pairs with open people, each weighted by f^2.
    The defaults are every layer and everyone.
    """
    layers = layers or range(flipped.network.n_layers)
    kept = flipped.preferences >= 0 if kept is None else kept
    f = np.where(kept, flipped.preferences, 0).clip(min=LOWEST_USABLE**2)
    weight = others(f**2)
    centred = np.mean([centred_product(flipped.network, one, f) for one in layers], axis=0)
    rates = 0.5 + centred / (f * weight)
    noise = (weight / f**2 - others(f**4)) / (4 * weight**2 * len(layers))
    likely, _ = shrunk(rates[kept], noise[kept])
    return likely * (kept.sum() - 1) * len(layers)
