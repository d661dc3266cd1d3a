"""Drawing a release, once, and saving it."""

import io
import secrets
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from privnet_core.mechanism import FlippedNetwork, checked_network
from privnet_core.network import Network
from privnet_core.support.checks import number
from privnet_core.support.errors import PreferenceError, PrivNetWarning, ReleaseError
from privnet_core.support.progress import Progress, silent
from privnet_core.support.summary import Summarised, first_few
from privnet_tools.publishing.archive import manifest_bytes, write_archive
from privnet_tools.publishing.export import export_outputs, export_warnings
from privnet_tools.publishing.given_preferences import Preferences, preferences_for
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.node_list import known_leak
from privnet_tools.publishing.secure_flips import securely_flipped_bits
from privnet_tools.rounding import preference_for_all
from privnet_tools.support.all_or_none import Output, write_together
from privnet_tools.support.files import PathLike
from privnet_tools.support.spreadsheet import csv_bytes

NEVER_TWICE = (
    "A release is never flipped again: its preferences would no longer describe its noise. "
    "Pass it on as it is, or draw from the original network."
)


@dataclass(frozen=True, eq=False, repr=False)
class Release(Summarised):
    """One draw, as `release` gives it. It holds no true edge, and its key never enters the zip."""

    flipped: FlippedNetwork
    key: Mapping[str, str] | None = None  # pseudonym -> real name

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee.of_layers(self.flipped.preferences, self.flipped.network.layers)

    def _facts(self) -> dict[str, object]:
        network = self.flipped.network
        return {
            "nodes": f"{network.n_nodes:,}" + " (pseudonyms)" * (self.key is not None),
            "layers": first_few(network.layers),
            "budget": f"{self.guarantee.in_brief()}, given the node list",
        }

    def to_bytes(self) -> bytes:
        """The zip file; the same bytes on every call."""
        file = io.BytesIO()
        write_archive(self.flipped, file)
        return file.getvalue()

    def key_bytes(self) -> bytes:
        """The key as CSV, for the publisher alone."""
        if self.key is None:
            raise ReleaseError("This release has no key. Draw it with pseudonyms to get one.")
        return csv_bytes(pd.DataFrame(list(self.key.items()), columns=["pseudonym", "node"]))

    def save(
        self,
        path: PathLike,
        *,
        key_path: PathLike | None = None,
        exports: Sequence[PathLike] = (),
        force: bool = False,
        progress: Progress = silent,
    ) -> None:
        """Write the zip, any key and any exports: all of them or none.

        Args:
            key_path: with pseudonyms, where the key goes, readable by its owner alone. For
                release.zip the default is release.key.csv.
            exports: .csv, .mpx or .graphml files for the same flipped edges. Beside flipped.csv
                goes flipped.preferences.csv. A name that a format changes is a `PrivNetWarning`.
            force: overwrite existing files.
        """
        outputs = [Output(Path(path), partial(write_archive, self.flipped, progress=progress))]
        if self.key is not None or key_path is not None:
            key = self.key_bytes()
            key_path = Path(key_path or default_key_path(path))
            outputs.append(Output(key_path, lambda file: file.write(key), mode=0o600))
        write_together(outputs + export_outputs(self.flipped, exports), force=force)
        for message in export_warnings(self.flipped, exports):
            warnings.warn(message, PrivNetWarning, stacklevel=2)


def release(
    network: Network,
    preferences: Preferences | None = None,
    *,
    epsilon: float | None = None,
    pair_epsilon: float | None = None,
    default: float | None = None,
    allow_exact: bool = False,
    pseudonyms: bool = False,
    progress: Progress = silent,
) -> Release:
    """Flip a network for publication, with the operating system's secure generator.

    There is no seed. Every call is a new draw, and the budgets of published draws add up. They
    hold only if the list of nodes was fixed without looking at the edges.

    Args:
        preferences: from 0 (fully private) to 1 (fully open); one value a node in the order of
            `network.nodes`, or a mapping or Series by name. They are published, so they must
            not be derived from the edges.
        epsilon: in place of `preferences`, the budget of every entry; 0 or more.
        pair_epsilon: in place of either, the budget of every pair over all the layers, which
            share it equally. To spend it on one layer, pass `merge_layers(network)`.
        default: the preference of nodes that have none. Without it, they are an error.
        allow_exact: accept that pairs who are both at 1 are published unflipped.
        pseudonyms: replace node names at random; `.key` maps them back. This is not anonymity.
    """
    if isinstance(network, FlippedNetwork | Release):
        raise ReleaseError(f"This network is already flipped. {NEVER_TWICE}")
    network = checked_network(network)
    f = _chosen_preferences(network, preferences, epsilon, pair_epsilon, default)
    guarantee = Guarantee.of_layers(f, network.layers)
    if guarantee.exact_pairs and not allow_exact:
        raise ReleaseError(
            f"{guarantee.exact_notice()} Lower those preferences, or accept it with "
            "--allow-exact (allow_exact=True in Python)."
        )
    if notice := known_leak(network):
        warnings.warn(notice, PrivNetWarning, stacklevel=2)

    node_order, layer_order = _sorting(network.nodes), _sorting(network.layers)
    if pseudonyms:
        secrets.SystemRandom().shuffle(node_order)
    real_names = tuple(network.nodes[node] for node in node_order)
    nodes = pseudonyms_for(network.n_nodes) if pseudonyms else real_names
    layers = tuple(network.layers[layer] for layer in layer_order)
    manifest_bytes(nodes, layers, f)  # refuses names that could not be saved, before the draw

    bits = securely_flipped_bits(network, f, np.array(node_order), layer_order, progress)
    flipped = FlippedNetwork(Network(nodes, layers, bits), f[node_order])
    return Release(flipped, dict(zip(nodes, real_names, strict=True)) if pseudonyms else None)


def pseudonyms_for(n_nodes: int) -> tuple[str, ...]:
    """Of one width, so that their order by name is their order by number."""
    return tuple(f"p{serial:0{len(str(n_nodes))}}" for serial in range(1, n_nodes + 1))


def default_key_path(path: PathLike) -> Path:
    return Path(path).parent / f"{Path(path).stem}.key.csv"


def _chosen_preferences(
    network: Network,
    preferences: Preferences | None,
    epsilon: float | None,
    pair_epsilon: float | None,
    default: float | None,
) -> np.ndarray:
    ways = {"preferences": preferences, "epsilon": epsilon, "pair_epsilon": pair_epsilon}
    if len(given := [name for name, value in ways.items() if value is not None]) != 1:
        raise PreferenceError(
            f"{' and '.join(given)} contradict each other. "
            * bool(given)
            + "Give either preferences, one a node, or one epsilon for every edge, or one "
            "pair_epsilon for every pair."
        )
    if preferences is not None:
        return preferences_for(network.nodes, preferences, default)
    if pair_epsilon is not None:
        if default is not None:
            raise PreferenceError("pair_epsilon gives everyone a preference. Leave out default.")
        epsilon = number("pair_epsilon", pair_epsilon, 0) / network.n_layers
    return np.full(network.n_nodes, preference_for_all(number("epsilon", epsilon, 0)))


def _sorting(names: Sequence[str]) -> list[int]:
    """By code point, the same in every locale. The order of first appearance would leak edges."""
    return sorted(range(len(names)), key=names.__getitem__)
