"""Scoring detected communities against known groups, and counting what flipping changed."""

from dataclasses import dataclass, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linear_sum_assignment

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.by_name import (
    has_only_row_numbers,
    in_node_order,
    names_of,
    with_remembered_names,
)
from privnet_core.support.checks import is_unknown
from privnet_core.support.errors import SettingError
from privnet_core.support.seeds import stream


@dataclass(frozen=True, eq=False)
class Matching:
    """Detected labels paired one to one with known groups so that most nodes agree."""

    group_names: tuple[str, ...]
    groups: np.ndarray  # each node's position in group_names; -1 where unknown
    labels: np.ndarray  # each label has its paired group's number; unpaired ones come last

    @property
    def known(self) -> np.ndarray:
        """For each node, whether its group is known."""
        return self.groups >= 0

    @property
    def misplaced(self) -> np.ndarray:
        """For each node, whether its label is paired with another group than its own."""
        return self.known & (self.labels != self.groups)

    @property
    def error(self) -> float:
        """The share of the nodes with a known group that are misplaced."""
        return float(self.misplaced.sum() / self.known.sum())

    @property
    def confusion(self) -> np.ndarray:
        """A table of node counts, with a row for each known group and a column for each label."""
        return _cross_count(self.groups, self.labels)


def match(labels: Any, groups: Any) -> Matching:
    """The best pairing of labels with groups, which are given as for `hamming_error`.

    Its arrays follow the order of `groups`.
    """
    labels, groups = _in_one_order(labels, groups)
    group_codes, group_names = encode_groups(groups)
    label_codes, label_names = _encode("labels", labels)
    if len(label_codes) != len(group_codes):
        raise SettingError(
            f"There are {len(label_codes)} labels and {len(group_codes)} groups. "
            "Give one of each for every node."
        )
    if (label_codes < 0).any():
        raise SettingError(f"labels[{label_codes.argmin()}] is missing. Give every node a label.")
    paired_groups, paired_labels = linear_sum_assignment(
        _cross_count(group_codes, label_codes), maximize=True
    )
    renumbered = np.full(len(label_names), -1)
    renumbered[paired_labels] = paired_groups
    unpaired = renumbered < 0
    renumbered[unpaired] = len(group_names) + np.arange(unpaired.sum())
    return Matching(group_names, group_codes, renumbered[label_codes])


def hamming_error(labels: Any, groups: Any) -> float:
    """The share of nodes misplaced under the best one-to-one pairing of labels with groups.

    People are matched by name. `labels` is what `detect` found, its `.labels` or its table, and
    `groups` is a network, its `.groups` or one of its `.attributes`. Either may also be a dict or
    a labelled Series. A plain list has no names, so it is matched by position.

    Nodes whose group is None or NaN are not scored. A label left without a group is wrong.

    >>> pn.hamming_error({"Ana": 0, "Bo": 0, "Cy": 1, "Di": 0}, ["x", "x", "y", "y"])
    0.25
    """
    return match(labels, groups).error


def chance_error(groups: ArrayLike, n_communities: int) -> float:
    """The mean Hamming error of labels drawn at random, over a fixed set of 20 guesses."""
    codes, _ = encode_groups(groups)
    codes = codes[codes >= 0]
    guesses = stream(0, "chance").integers(n_communities, size=(20, len(codes)))
    tables = (_cross_count(codes, guess) for guess in guesses)
    agreeing = [table[linear_sum_assignment(table, maximize=True)].sum() for table in tables]
    return float(1 - np.mean(agreeing) / len(codes))


def encode_groups(groups: ArrayLike | None) -> tuple[np.ndarray, tuple[str, ...]]:
    """Each node's position among the sorted group names (-1 if unknown), and those names."""
    if groups is not None:
        codes, names = _encode("groups", groups)
        if names:
            return codes, names
    raise SettingError(
        "No node has a known group to score against. Add a node table with a group column, "
        "or compare with detection on the unflipped network."
    )


def flipped_share(original: Network, flipped: Network) -> float:
    """The share of all pairs, over all layers, whose entry differs."""
    if original.nodes != flipped.nodes:
        raise SettingError("The networks list their nodes differently. Compare with flip's result.")
    changed = sum(
        int(np.bitwise_count(before ^ after).sum())
        for before, after in zip(original.bits, flipped.bits, strict=True)
    )
    return changed / max(original.n_nodes * (original.n_nodes - 1) * original.n_layers, 1)


def _in_one_order(labels: Any, groups: Any) -> tuple[Any, Any]:
    """Both as plain sequences, with the same person at each position if both have names."""
    labels, groups = _by_name(labels), _by_name(groups)
    label_names, group_names = names_of(labels), names_of(groups)
    if group_names and has_only_row_numbers(labels) and labels.name == "community":
        raise SettingError(
            'The column "community" alone does not say who is who, and a release sorts its '
            'people. Pass the whole table, with its column "node".'
        )
    if label_names and group_names and set(label_names).isdisjoint(group_names):
        raise SettingError(
            f'The labels are for people such as "{label_names[0]}", and the groups for others, '
            f'such as "{group_names[0]}". If a release gave them pseudonyms, put the real names '
            "back first: dict(zip(map(drawn.key.get, found.nodes), found.labels))."
        )
    names = group_names or label_names or []
    if label_names not in (None, names) and len(set(names)) < len(names):
        names = list(dict.fromkeys(names))  # so that the repeated name is reported below
    return in_node_order(labels, names, "label"), in_node_order(groups, names, "group")


def _by_name(given: Any) -> Any:
    """A detection's labels or a network's groups under their names; anything else as it is."""
    if hasattr(given, "iloc") and {"node", "community"} <= set(getattr(given, "columns", ())):
        return given.set_index("node")["community"]  # the table that `privnet detect` writes
    given = getattr(given, "flipped", given) if is_dataclass(given) else given
    if isinstance(given, FlippedNetwork):
        return None  # it holds no groups
    if isinstance(given, Network):
        given = given.groups
    elif is_dataclass(given):
        given = getattr(given, "labels", given)
    return with_remembered_names(given)


def _encode(name: str, given: ArrayLike) -> tuple[np.ndarray, tuple[str, ...]]:
    values = given if isinstance(given, np.ndarray) else np.array(given, dtype=object)
    if values.ndim != 1:
        raise SettingError(f"{name} has shape {values.shape}. Give one value a node.")
    listed = values.tolist()
    known = (value for value in set(listed) if not is_unknown(value))
    names = sorted(known, key=lambda name: (isinstance(name, str), name))  # numbers, then text
    positions = {name: position for position, name in enumerate(names)}
    return np.array([positions.get(value, -1) for value in listed], int), tuple(map(str, names))


def _cross_count(groups: np.ndarray, labels: np.ndarray) -> np.ndarray:
    counts = np.zeros((groups.max() + 1, labels.max() + 1), dtype=int)
    known = groups >= 0
    np.add.at(counts, (groups[known], labels[known]), 1)
    return counts
