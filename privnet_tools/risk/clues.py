"""What the rest of a flipped network suggests about an entry, leaving that entry itself out.

An entry's "surprise" is its flipped value minus the value expected from its layer's density alone.
Flipping shrinks the mean surprise by f_i f_j, so each clue weights the surprises it sums by that.
"""

import numpy as np

from privnet_core.detection.debiasing import DebiasedLayers
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.bits import row_blocks, unpack
from privnet_core.support.progress import Progress, silent
from privnet_tools.risk.entries import Entries

_LEAST_LIFT = -0.9  # no single clue rules an edge out


class Clues:
    """Each clue is a "lift": 0 if an edge looks as likely as any in its layer, 1 if twice as."""

    def __init__(self, flipped: FlippedNetwork, memberships: np.ndarray) -> None:
        """`memberships` is each node's probability of each community, n x K."""
        self._network, self._memberships = flipped.network, memberships
        self._f = f = flipped.preferences
        squares = f**2
        # Both sum over the nodes j of community k: weight[i, k] sums (f_i f_j)^2, and
        # signal[l, i, k] sums f_i f_j times the debiased entry of i and j in layer l.
        weight = squares[:, None] * (squares @ memberships - squares[:, None] * memberships)
        signal = f[:, None] * DebiasedLayers(flipped).times(f[:, None] * memberships)

        # One made-up edge and non-edge keep every density off 0 and 1.
        total = weight.sum() + 4
        self.densities = np.clip((signal.sum(axis=(1, 2)) + 2) / total, 2 / total, 1 - 2 / total)
        excess = signal - self.densities[:, None, None] * weight
        self._node_excess, self._node_weight = excess.sum(axis=2), weight.sum(axis=1)
        self._block_excess, self._block_weight = memberships.T @ excess, memberships.T @ weight
        # The mean variance that flipping gives each node's entries.
        self._noise = (1 - squares * (squares @ squares) / (squares.sum() or 1)) / 4

    def about(self, entries: Entries, progress: Progress = silent) -> np.ndarray:
        """A row an entry, and a column a clue, as log(1 + lift)."""
        own = self._excess(entries, entries.layer)
        pair = np.zeros(len(own))
        for layer in range(len(self.densities)):
            pair += self._excess(entries, layer)
        lifts = np.stack(
            [
                self._communities(entries, own),
                *self._activity(entries, entries.first, own, pair),
                *self._activity(entries, entries.second, own, pair),
                self._other_layers(entries, pair - own),
                self._common_neighbours(entries, progress),
            ],
            axis=1,
        )
        return np.log1p(np.maximum(lifts, _LEAST_LIFT))

    def _excess(self, entries: Entries, layer: int | np.ndarray) -> np.ndarray:
        """The pairs' weighted surprises in a layer."""
        strength, shown = entries.strengths(self._f), entries.read(self._network, layer)
        return strength * (shown - 0.5 + strength * (0.5 - self.densities[layer]))

    def _communities(self, entries: Entries, own: np.ndarray) -> np.ndarray:
        """How densely the two nodes' likely communities are linked in this layer."""
        lifts = np.empty(len(own))
        signed = entries.strengths(self._f) * np.where(entries.read(self._network), 1, -1)
        sides = 1 + np.eye(len(self._block_weight))  # within a community, each pair counts twice
        for layer, density in enumerate(self.densities):
            here = entries.layer == layer
            gain = _gain(self._block_weight, sides * (self._noise.mean() + density), density)
            lift = gain * self._block_excess[layer]
            rates = np.clip(density * (1 + lift), density / 10, 0.99)
            a, b = self._memberships[entries.first[here]], self._memberships[entries.second[here]]
            # The memberships were fitted to this entry too. Take its influence out of them and
            # of the lift, or the entry would seem to predict itself.
            a, b = (
                _normalised(mine / (0.5 + signed[here, None] * (theirs @ rates - 0.5)))
                for mine, theirs in ((a, b), (b, a))
            )
            echo = own[here] * (_between(a * a, gain, b * b) + _between(a * b, gain, a * b))
            lifts[here] = _between(a, lift, b) - echo
        return lifts

    def _activity(
        self, entries: Entries, node: np.ndarray, own: np.ndarray, pair: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """How many other edges one of the two nodes has: in this layer, and in all of them."""
        weight = self._node_weight[node] - entries.strengths(self._f) ** 2
        density, overall = self.densities[entries.layer], self.densities.mean()
        noise = self._noise[node]
        return (
            _gain(weight, noise + density, density)
            * (self._node_excess[entries.layer, node] - own),
            _gain(len(self.densities) * weight, noise + overall, overall)
            * (self._node_excess.sum(axis=0)[node] - pair),
        )

    def _other_layers(self, entries: Entries, excess: np.ndarray) -> np.ndarray:
        weight, overall = entries.strengths(self._f) ** 2, self.densities.mean()
        noise = (1 - weight) / 4 + overall
        return _gain((len(self.densities) - 1) * weight, noise, overall) * excess

    def _common_neighbours(self, entries: Entries, progress: Progress) -> np.ndarray:
        """From the sum, over third nodes k, of f_k^2 times both nodes' surprises at k."""
        f, slopes = self._f.astype(np.float32), (0.5 - self.densities).astype(np.float32)
        i, j, density = entries.first, entries.second, self.densities[entries.layer]
        shared = np.empty(len(i))
        for part in row_blocks(len(shared)):
            layer = entries.layer[part]
            product = np.ones((len(layer), len(f)), dtype=np.float32)
            for node in i[part], j[part]:
                surprise = np.outer(slopes[layer] * f[node], f)
                surprise -= 0.5
                surprise += unpack(self._network.bits[layer, node], len(f))
                surprise[np.arange(len(node)), node] = 0
                product *= surprise
            shared[part] = product @ f**2
            progress(part.stop / len(shared), "Counting common neighbours")
        strength, fourth = entries.strengths(self._f), self._f**4
        weight = strength**2 * (fourth.sum() - fourth[i] - fourth[j])
        noise = (self._noise[i] + density) * (self._noise[j] + density)
        return _gain(weight, noise, density**2) * strength * shared


def _gain(weight: np.ndarray, noise: np.ndarray, base: np.ndarray | float) -> np.ndarray:
    """The factor from summed surprises to a lift over the rate `base`. Noise makes it smaller."""
    return base / (base**2 * weight + noise)


def _between(left: np.ndarray, matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
    return ((left @ matrix) * right).sum(axis=1)


def _normalised(rows: np.ndarray) -> np.ndarray:
    return rows / rows.sum(axis=1, keepdims=True)
