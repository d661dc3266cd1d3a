"""A network as a list of edges, which can be cut down before the size limit applies."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import compress

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from privnet_core.mechanism import checked_network
from privnet_core.network import Details, Network
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import SettingError
from privnet_tools.formats.assembly.result_checks import doubts_about_edges
from privnet_tools.formats.common import Report, quoted

IN_MEMORY = ("networkx", "matrices")  # These kinds of input cannot be misread.


@dataclass(frozen=True)
class Preparation:
    """Steps that cut a network down, in the order in which they apply."""

    layers: Sequence[str] | None = None
    giant_components: bool = False  # the nodes that are in every layer's largest component
    min_degree: int = 0  # counted over all layers, before this cut
    best_connected: int | None = None


@dataclass(frozen=True, eq=False)
class SparseNetwork(Details):
    """A `Network` of any size. `edges` has one row of (layer, node, node) for each edge."""

    nodes: tuple[str, ...]
    layers: tuple[str, ...]
    edges: np.ndarray

    def to_network(self, steps: Preparation, report: Report) -> Network:
        """The network after these steps. It is refused if it is still past the size limit."""
        cut = self._prepared(steps, report)
        if cut is not self:
            degrees = dict(zip(self.nodes, self._degrees().tolist(), strict=True))
            cut = replace(cut, earlier_degrees=(*self.earlier_degrees, degrees))
        layer, source, target = cut.edges.T
        bare = Network.from_indices(
            cut.nodes, cut.layers, layer=layer, source=source, target=target
        )
        cut = replace(cut, doubts=(*cut.doubts, *report.doubts))
        return replace(bare, **_details(cut))

    def _prepared(self, steps: Preparation, report: Report) -> "SparseNetwork":
        cut = self if steps.layers is None else self._with_layers(steps.layers)
        if len(cut.layers) < len(self.layers):
            report.notes.append(f"Kept {len(cut.layers):,} of {len(self.layers):,} layers.")
        # This comes after the choice of layers, so that one that was left out raises no doubt.
        if any(view.kind not in IN_MEMORY for view in report.views):
            report.doubts += doubts_about_edges(cut.nodes, cut.layers, cut.edges)
        if steps.giant_components:
            cut = cut._only(cut._in_giants(), "people in every layer's giant component", report)
        if least := whole_number("min_degree", steps.min_degree, 0):
            cut = cut._only(
                cut._degrees() >= least, f"people with at least {least:,} links", report
            )
        if steps.best_connected is not None:
            most = whole_number("best_connected", steps.best_connected, 2)
            ranks = np.argsort(-cut._degrees(), kind="stable").argsort()
            if most < len(cut.nodes):
                cut = cut._only(ranks < most, f"the {most:,} best-connected people", report)
        return cut

    def _with_layers(self, names: Sequence[str]) -> "SparseNetwork":
        names = list(dict.fromkeys([names] if isinstance(names, str) else map(str, names)))
        if (unknown := [name for name in names if name not in self.layers]) or not names:
            cause = f"There is no layer {quoted(unknown)}" if unknown else "No layer is chosen"
            raise SettingError(f"{cause}. Choose from {quoted(self.layers, 20)}.")
        position = np.full(len(self.layers), -1)
        position[[self.layers.index(name) for name in names]] = range(len(names))
        edges = np.column_stack([position[self.edges[:, 0]], self.edges[:, 1:]])
        # Naming the layers to keep declares them.
        return replace(
            self, layers=tuple(names), edges=edges[edges[:, 0] >= 0], layer_list_leaks=()
        )

    def _degrees(self) -> np.ndarray:
        return np.bincount(self.edges[:, 1:].ravel(), minlength=len(self.nodes))

    def _in_giants(self) -> np.ndarray:
        n_nodes = len(self.nodes)
        inside = np.ones(n_nodes, dtype=bool)
        for layer in range(len(self.layers)):
            _, source, target = self.edges[self.edges[:, 0] == layer].T
            graph = coo_array((np.ones(len(source), bool), (source, target)), (n_nodes, n_nodes))
            component = connected_components(graph, directed=False)[1]
            inside &= component == np.bincount(component).argmax()
            if inside.sum() < 2:
                break
        return inside

    def _only(self, keep: np.ndarray, which: str, report: Report) -> "SparseNetwork":
        if keep.sum() < 2:
            raise SettingError(
                f"Keeping only {which} leaves {keep.sum()} of {len(keep):,} people. "
                "Loosen that step, or choose other layers."
            )
        report.notes.append(f"Kept only {which}: {keep.sum():,} of {len(keep):,}.")
        edges = self.edges[keep[self.edges[:, 1:]].all(axis=1)]
        edges[:, 1:] = (keep.cumsum() - 1)[edges[:, 1:]]
        columns = {name: getattr(self, name) for name in ("groups", "preferences", "pair_budgets")}
        return replace(
            self,
            nodes=tuple(compress(self.nodes, keep)),
            edges=edges,
            **{name: values[keep] for name, values in columns.items() if values is not None},
            attributes={name: values[keep] for name, values in self.attributes.items()},
            # Even a cut that removes nobody says something about everyone's edges.
            node_list_leaks=(*self.node_list_leaks, f"only {which} were kept"),
            roster=self.roster or (self.nodes,),
        )


def prepare(
    network: Network,
    *,
    layers: Sequence[str] | None = None,
    giant_components: bool = False,
    min_degree: int = 0,
    best_connected: int | None = None,
) -> Network:
    """Part of a network: some layers, then the people who pass each of the other steps in turn.

    >>> pn.prepare(pn.sample_network("aucs"), layers=["work", "lunch"], best_connected=20).n_nodes
    20
    """
    network = checked_network(network)
    edges = [np.insert(network.edges(i), 0, i, axis=1) for i in range(network.n_layers)]
    sparse = SparseNetwork(
        network.nodes, network.layers, np.concatenate(edges), **_details(network)
    )
    steps = Preparation(layers, giant_components, min_degree, best_connected)
    return sparse.to_network(steps, Report())


def _details(network: Details) -> dict:
    return {each.name: getattr(network, each.name) for each in fields(Details)}
