"""How the links fall within and between the groups of an attribute that the recipient holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import softmax

from privnet_core.mechanism import FlippedNetwork, checked_flipped
from privnet_core.metrics import encode_groups
from privnet_core.support.by_name import (
    PerPerson,
    as_names,
    has_only_row_numbers,
    in_node_order,
    names_of,
    with_remembered_names,
)
from privnet_core.support.errors import SettingError
from privnet_core.support.summary import first_few
from privnet_tools.analysis.entries import (
    Estimates,
    gains_of,
    ratio,
    unbiased_product,
    variance_product,
)

MAX_GROUPS = 200


@dataclass(frozen=True, eq=False, repr=False)
class Mixing(Estimates):
    """Links within and between groups. Noise can take a count or a share out of its range."""

    groups: tuple[str, ...]
    links: np.ndarray  # G x G x L and symmetric, with the links within each group on the diagonal
    links_standard_error: np.ndarray
    within_share: np.ndarray  # one a layer; NaN in a layer with no links
    within_share_standard_error: np.ndarray
    chance_share: float  # the within share if links took no notice of the groups

    def to_frame(self) -> pd.DataFrame:
        """A row for each layer and pair of groups: layer, group, other, links, standard_error."""
        sizes = self.network.n_layers, len(self.groups), len(self.groups)
        layer, group, other = np.triu(np.ones(sizes)).nonzero()
        return pd.DataFrame(
            {
                "layer": np.take(self.network.layers, layer),
                "group": np.take(self.groups, group),
                "other": np.take(self.groups, other),
                "links": self.links[group, other, layer],
                "standard_error": self.links_standard_error[group, other, layer],
            }
        )

    def _facts(self) -> dict[str, object]:
        shares = [f"{share:.2f}" for share in self.within_share]
        return {
            "covers": self.covers,
            "groups": first_few(self.groups),
            "within share by layer": first_few(shares),
        }


def estimate_mixing(
    flipped: FlippedNetwork, attribute: PerPerson, *, min_preference: float = 0.0
) -> Mixing:
    """The share of the true links that lie within a group, and the table between the groups.

    Args:
        attribute: each person's group, as a dict or a Series, matched by name. The estimates cover
            everyone who has a value.
        min_preference: 0 to 1, as in `estimate_statistics`.

    Returns:
        `within_share`, one a layer, and `links`, G x G x L in the order of `groups`, each with a
        `_standard_error`; `chance_share`; `to_frame()`; and `covers`, `kept` and `left_out`.

    >>> network = pn.sample_network("karate")
    >>> clubs = dict(zip(network.nodes, network.groups))
    >>> mixing = pn.estimate_mixing(pn.flip(network, [1.0] * 34), clubs)
    >>> mixing.within_share.round(2).tolist()
    [0.86]
    """
    network = checked_flipped(flipped).network
    codes, groups = _groups_of(attribute, network.nodes)
    gains = gains_of(flipped, min_preference, among=codes >= 0)
    kept = gains > 0
    members = kept[:, None] * (codes[:, None] == np.arange(len(groups))) * 1.0
    within = np.eye(len(groups), dtype=bool)
    between = np.triu(~within)

    def by_groups(product: np.ndarray) -> np.ndarray:
        # A pair within a group is met from both of its ends.
        return members.T @ product / np.where(within, 2, 1)

    layers = range(network.n_layers)
    links = np.dstack([by_groups(unbiased_product(network, one, gains, members)) for one in layers])
    noise = by_groups(variance_product(gains, members)).clip(min=0)
    inside, total = links[within].sum(axis=0), links[within | between].sum(axis=0)
    sizes = members.sum(axis=0)
    return Mixing(
        network,
        kept,
        groups,
        links,
        np.broadcast_to(np.sqrt(noise)[..., None], links.shape),
        ratio(inside, total),
        _share_error(inside, total, noise[within].sum(), noise[between].sum()),
        chance_share=float(sizes @ (sizes - 1) / (kept.sum() * (kept.sum() - 1))),
    )


def mixing_attributes(columns: Mapping[str, np.ndarray]) -> list[str]:
    """The columns that put people in groups, unlike a name or a constant."""
    return [
        title
        for title, values in columns.items()
        if 2 <= pd.Series(values).nunique() <= min(MAX_GROUPS, max(len(values) / 2, 2))
    ]


def _share_error(
    inside: np.ndarray, total: np.ndarray, within_noise: float, between_noise: float
) -> np.ndarray:
    """The standard error of inside / total, which is that of inside - share x total, rescaled.

    It depends on the true share. Taking the estimate for it gives intervals that are too short when
    the total is noisy. So every share is tried and weighted by its likelihood, as in Fieller's
    test, and a root mean square leans toward the larger variances.
    """
    shares = np.linspace(0, 1, 201)[:, None]
    variances = (1 - shares) ** 2 * within_noise + shares**2 * between_noise
    misfits = (inside - shares * total) ** 2 / variances.clip(min=1e-12)
    weights = softmax(-misfits / 2, axis=0)
    return ratio((weights * variances**2).sum(axis=0) ** 0.25, np.abs(total))


def _groups_of(attribute: PerPerson, nodes: tuple[str, ...]) -> tuple[np.ndarray, tuple[str, ...]]:
    """Each person's position among the groups, or -1 without a value, and the groups' names."""
    given: Any = with_remembered_names(attribute)
    # If everyone has a value, no name is misspelt, and the other names are of other people.
    if set(names := names_of(given) or ()) > (people := set(nodes)):
        given = pd.Series(given).set_axis(names).loc[list(nodes)]
    values = np.array(in_node_order(given, nodes, "group", allow_missing=True), dtype=object)
    # A release sorts its people, so a table's row numbers say nothing of who is who.
    is_nameless = has_only_row_numbers(given) and set(as_names(given.index)) != people
    if values.shape != (len(nodes),) or is_nameless:
        raise SettingError(
            f"The attribute does not name a value for each of the {len(nodes):,} people. Give it "
            f'by name, such as {{"{nodes[0]}": "F"}} or table.set_index("name")["gender"].'
        )
    n_groups = pd.Series(values).nunique()
    if not 2 <= n_groups <= MAX_GROUPS:
        raise SettingError(
            f"The attribute has {n_groups:,} different values, and mixing needs 2 to {MAX_GROUPS}. "
            "Choose another attribute, or put its values in bands."
        )
    return encode_groups(values)
