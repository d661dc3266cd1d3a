"""An undirected, binary multi-layer network without self-loops."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from privnet_core.budgets import checked_preferences, preference_for_cap
from privnet_core.support.bits import empty_bits, row_blocks, unpack
from privnet_core.support.by_name import PerPerson, aligned_columns, in_node_order, named, names_of
from privnet_core.support.checks import is_unknown
from privnet_core.support.errors import NetworkError
from privnet_core.support.lazy import cached_property
from privnet_core.support.limits import check_size
from privnet_core.support.summary import Summarised, first_few


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Details:
    """What is known of a network besides its names and links. Flipping leaves it behind."""

    groups: np.ndarray | None = None  # each node's known community; None where unknown
    preferences: np.ndarray | None = None  # from a node table; NaN where it gave none
    pair_budgets: np.ndarray | None = None  # a node table's pair_epsilon; NaN likewise
    attributes: Mapping[str, np.ndarray] = field(default_factory=dict)  # a node table's columns
    # Everyone who was read, including anyone cut since. The first column has their names, and
    # each further one has what else the files call them, such as an id.
    roster: tuple[Sequence[str | None], ...] = ()
    is_merged: bool = False  # its one layer was made by `merge_layers`
    # Everyone's number of links before each merge or cut, by name, so that a later cut or a new
    # order leaves them right. A release refuses preferences that rank them.
    earlier_degrees: tuple[Mapping[str, int], ...] = ()
    has_noise_layers: bool = False  # a what-if added made-up edges, so it is never released
    was_directed: bool = False  # the files said who named whom, which is not kept
    has_export_order: bool = False  # the file's rows were sorted as those of an export are
    # Any of these four stops a release: see privnet_tools/publishing/conditions.py.
    node_list_leaks: tuple[str, ...] = ()  # each way in which the list of people rests on links
    layer_list_leaks: tuple[str, ...] = ()  # undeclared layers that only a handful of links name
    doubts: tuple[str, ...] = ()  # each way in which the files may have been misread
    is_flipped: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Network(Details, Summarised):
    """Layers of edges over one set of nodes. Build one with a `from_` method or a reader.

    Groups, preferences and attributes may be given as a dict or a Series, and are then matched by
    name. Two networks are equal when their names, edges, groups and preferences are.

    >>> network = pn.Network.from_tensor([[0, 1], [1, 0]], nodes=["Ana", "Bo"])
    >>> network.n_nodes, network.n_layers, network.edge_counts
    (2, 1, (1,))
    """

    nodes: tuple[str, ...]
    layers: tuple[str, ...]
    bits: np.ndarray  # the adjacency matrices, a bit an entry; see privnet_core.support.bits

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", _names("node", self.nodes))
        object.__setattr__(self, "layers", _names("layer", self.layers))
        if self.bits.shape != (self.n_layers, self.n_nodes, -(-self.n_nodes // 8)):
            raise NetworkError(
                f"{self.n_nodes} node names and {self.n_layers} layer names do not fit the data. "
                "Give one name for each node and each layer."
            )
        self.bits.flags.writeable = False
        if self.groups is not None:
            object.__setattr__(self, "groups", _checked_groups(self.groups, self.nodes))
        if self.preferences is not None:
            preferences = checked_preferences(self.preferences, self.nodes, allow_nan=True)
            object.__setattr__(self, "preferences", preferences)
        columns = {name: _column(name, v, self.nodes) for name, v in self.attributes.items()}
        object.__setattr__(self, "attributes", columns)
        object.__setattr__(self, "is_merged", self.is_merged and self.n_layers == 1)

    @classmethod
    def from_tensor(
        cls,
        array: ArrayLike,
        *,
        nodes: Iterable[object] | None = None,
        layers: Iterable[object] | None = None,
        groups: PerPerson | None = None,
    ) -> Network:
        """A network from zeros and ones of shape n x n x L (n x n for one layer).

        Each layer must be symmetric, its diagonal is dropped, and a masked entry is no edge. Names
        default to a DataFrame's labels, or else to "0", "1", ...
        """
        tensor, nodes = _named_tensor(array, nodes)
        n_nodes, _, n_layers = tensor.shape
        check_size(n_nodes, n_layers)
        bits = empty_bits(n_nodes, n_layers)
        for rows in row_blocks(n_nodes):
            block = _checked_rows(tensor, rows)
            block[np.arange(len(block)), np.arange(rows.start, rows.stop)] = False
            bits[:, rows] = np.packbits(block.transpose(2, 0, 1), axis=2)
        return cls(
            nodes,
            tuple(map(str, range(n_layers) if layers is None else layers)),
            bits,
            groups=None if groups is None else _checked_groups(groups, nodes),
        )

    @classmethod
    def from_indices(
        cls,
        nodes: Iterable[str],
        layers: Iterable[str],
        *,
        layer: np.ndarray,
        source: np.ndarray,
        target: np.ndarray,
    ) -> Network:
        """A network from edges given as positions in `layers` and `nodes`.

        An edge given twice, or in both directions, counts once, and self-loops are dropped.
        """
        nodes, layers = tuple(nodes), tuple(layers)
        check_size(len(nodes), len(layers))
        bits = empty_bits(len(nodes), len(layers))
        keep = source != target
        layer, source, target = layer[keep], source[keep], target[keep]
        for row, column in (source, target), (target, source):
            mask = np.uint8(128) >> (column & 7).astype(np.uint8)
            np.bitwise_or.at(bits, (layer, row, column >> 3), mask)
        return cls(nodes, layers, bits)

    @property
    def n_nodes(self) -> int:
        """The number of people, with or without edges."""
        return len(self.nodes)

    @property
    def n_layers(self) -> int:
        """The number of layers, with or without edges."""
        return len(self.layers)

    @cached_property
    def degrees(self) -> np.ndarray:
        """Each node's number of neighbours in each layer, n x L."""
        degrees = np.empty((self.n_nodes, self.n_layers), dtype=np.int64)
        for rows in row_blocks(self.n_nodes):
            degrees[rows] = np.bitwise_count(self.bits[:, rows]).sum(axis=2, dtype=np.int64).T
        degrees.flags.writeable = False
        return degrees

    @property
    def edge_counts(self) -> tuple[int, ...]:
        """The number of undirected edges in each layer."""
        return tuple(int(total) // 2 for total in self.degrees.sum(axis=0))

    @property
    def own_preferences(self) -> np.ndarray:
        """What each person chose, for these layers; NaN for anyone who chose nothing.

        Whoever gave both a preference and a pair budget has the more private of the two.
        """
        own = np.full(self.n_nodes, np.nan)
        if self.pair_budgets is not None:
            given = ~np.isnan(self.pair_budgets)
            own[given] = preference_for_cap(self.pair_budgets[given] / self.n_layers)
        return named(
            own if self.preferences is None else np.fmin(own, self.preferences), self.nodes
        )

    @cached_property
    def digest(self) -> str:
        """A hash of everything a what-if depends on, to key caches and checkpoints."""
        known = () if self.groups is None else self.groups
        # Groups are hashed as text, so that a network stays equal when saved and read back.
        groups = [None if group is None else str(group) for group in known]
        preferences = None if self.preferences is None else self.preferences.tolist()
        digest = hashlib.sha256(ascii((self.nodes, self.layers, groups, preferences)).encode())
        digest.update(np.ascontiguousarray(self.bits).data)
        if self.pair_budgets is not None:
            digest.update(ascii(self.pair_budgets.tolist()).encode())
        return digest.hexdigest()

    def rows(self, layer: int, rows: slice | np.ndarray = slice(None)) -> np.ndarray:
        """Rows of one layer's adjacency matrix, as uint8. By default all of them."""
        return unpack(self.bits[layer, rows], self.n_nodes)

    def edges(self, layer: int) -> np.ndarray:
        """One layer's edges as an m x 2 array of node positions, the smaller first."""
        found = []
        for rows in row_blocks(self.n_nodes):
            # Only the bytes that hold an edge are unpacked, and a sparse layer has few of them.
            block = self.bits[layer, rows]
            row, byte = np.nonzero(block)
            hit, bit = np.nonzero(np.unpackbits(block[row, byte, None], axis=1))
            ends = np.column_stack([row[hit] + rows.start, byte[hit] * 8 + bit])
            found.append(ends[ends[:, 0] < ends[:, 1]])
        return np.concatenate(found)

    def only_layers(self, part: slice) -> Network:
        """The same people with only these layers, and none of the details."""
        return Network(self.nodes, self.layers[part], self.bits[part])

    def to_tensor(self) -> np.ndarray:
        """Zeros and ones of shape n x n x L, as int8. It takes eight times the network's memory."""
        return unpack(self.bits, self.n_nodes).view(np.int8).transpose(1, 2, 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def _facts(self) -> dict[str, object]:
        edges = f"{sum(self.edge_counts):,}"
        facts = {"people": f"{self.n_nodes:,}", "layers": first_few(self.layers), "edges": edges}
        known = set(() if self.groups is None else self.groups.tolist()) - {None}
        return {**facts, "known groups": len(known)} if known else dict(facts)


def _names(kind: str, given: Iterable[object]) -> tuple[str, ...]:
    names = tuple(map(str, given))
    if not names:
        raise NetworkError(f"The network has no {kind}s. Give at least one.")
    if len(set(names)) < len(names):
        name, count = Counter(names).most_common(1)[0]
        raise NetworkError(f'{count} {kind}s are named "{name}". Give each its own name.')
    return names


def _column(name: str, given: PerPerson, nodes: tuple[str, ...]) -> np.ndarray:
    values = in_node_order(given, nodes, f'"{name}" value', NetworkError)
    return named(values if isinstance(values, np.ndarray) else np.array(values, object), nodes)


def _checked_groups(given: PerPerson, nodes: tuple[str, ...]) -> np.ndarray:
    """An array of integers if all groups are; otherwise one of objects, with None for unknown."""
    given = in_node_order(given, nodes, "group", NetworkError)
    groups = np.array(given)
    if groups.shape != (len(nodes),):
        raise NetworkError(
            f"groups has shape {groups.shape} for {len(nodes)} nodes. "
            "Give one group a node, and None where it is unknown."
        )
    if groups.dtype.kind not in "iu":
        groups = np.array(given, dtype=object)
        groups[[is_unknown(group) for group in groups]] = None
    groups.flags.writeable = False
    return named(groups, nodes)


def _named_tensor(array: Any, nodes: Iterable[object] | None) -> tuple[np.ndarray, tuple[str, ...]]:
    """The tensor and its nodes. A labelled DataFrame is put in the order of the nodes."""
    tensor = _checked_shape(aligned_columns(array, NetworkError))
    labels = names_of(array.iloc[:, 0]) if hasattr(array, "iloc") and tensor.size else None
    names = tuple(map(str, (labels or range(len(tensor))) if nodes is None else nodes))
    if labels and list(names) != labels and set(labels) == set(names):
        order = in_node_order({n: row for row, n in enumerate(labels)}, names, "row", NetworkError)
        tensor = tensor[np.ix_(order, order)]
    return tensor, names


def _checked_shape(array: ArrayLike) -> np.ndarray:
    try:
        tensor = np.ma.filled(array, 0) if np.ma.isMaskedArray(array) else np.asarray(array)
    except ValueError as error:
        raise NetworkError("The tensor's rows differ in length. Give n x n x L.") from error
    if tensor.dtype.kind not in "biuf":
        raise NetworkError(f"The tensor holds {tensor.dtype} values. Give zeros and ones.")
    if tensor.ndim not in (2, 3) or tensor.shape[0] != tensor.shape[1]:
        raise NetworkError(
            f"The tensor has shape {tensor.shape}, not n x n x L. "
            "If the layers come first, pass np.moveaxis(array, 0, -1)."
        )
    return np.atleast_3d(tensor)


def _checked_rows(tensor: np.ndarray, rows: slice) -> np.ndarray:
    """Some rows as booleans, after checking that they are binary and symmetric."""
    block = tensor[rows]
    present = block == 1
    if (not_binary := ~present & (block != 0)).any():
        i, j, layer = np.argwhere(not_binary)[0] + (rows.start, 0, 0)
        raise NetworkError(
            f"Entry [{i}, {j}, {layer}] is {tensor[i, j, layer]}, not 0 or 1. "
            "Make weights binary first, for example with array > 0."
        )
    if (one_way := present & (tensor[:, rows].transpose(1, 0, 2) == 0)).any():
        i, j, layer = np.argwhere(one_way)[0] + (rows.start, 0, 0)
        raise NetworkError(
            f"Layer {layer} is not symmetric: entry [{i}, {j}] is 1 and [{j}, {i}] is 0. "
            "Merge the directions first: np.maximum(array, array.swapaxes(0, 1))."
        )
    return present
