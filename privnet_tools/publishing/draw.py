"""Drawing a release, once, and saving it."""

import io
import secrets
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.by_name import PerPerson
from privnet_core.support.errors import PrivNetWarning, ReleaseError
from privnet_core.support.progress import Progress, silent
from privnet_core.support.summary import Summarised
from privnet_tools.formats import export_notes
from privnet_tools.publishing.archive import write_archive
from privnet_tools.publishing.conditions import check_accepted
from privnet_tools.publishing.earlier_files import earlier_files
from privnet_tools.publishing.export import export_outputs, export_paths
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.layer_names import LayerNames
from privnet_tools.publishing.plan import ReleasePlan, preview_release
from privnet_tools.publishing.secure_flips import securely_flipped_bits
from privnet_tools.support.all_or_none import Output, write_together
from privnet_tools.support.files import PathLike
from privnet_tools.support.spreadsheet import csv_bytes


@dataclass(frozen=True, eq=False, repr=False)
class Release(Summarised):
    """One draw, as `release` gives it. It holds no true link, and its key never enters the zip."""

    flipped: FlippedNetwork
    key: Mapping[str, str] | None = None  # each pseudonym, with the real name
    layer_names: Mapping[str, str] = field(default_factory=dict)  # old names, with published ones

    @property
    def guarantee(self) -> Guarantee:
        """The budgets that this release promises."""
        return Guarantee.of_network(self.flipped.network, self.flipped.preferences)

    def _facts(self) -> dict[str, object]:
        return self.flipped._facts() | {"budget": self.guarantee.in_brief()}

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
            exports: .csv, .mpx or .graphml files for the same flipped links. Beside flipped.csv
                goes flipped.preferences.csv. A name that a format changes is a `PrivNetWarning`.
            force: overwrite existing files. If a release is overwritten, its key and its exports
                in that folder are removed.
        """
        outputs = [Output(Path(path), partial(write_archive, self.flipped, progress=progress))]
        if self.key is not None or key_path is not None:
            key = self.key_bytes()
            key_path = Path(key_path or default_key_path(path))
            outputs.append(Output(key_path, lambda file: file.write(key), mode=0o600))
        outputs += export_outputs(self.flipped, exports)
        earlier = earlier_files(Path(path), default_key_path(path)) if force else []
        written = [output.path.resolve() for output in outputs]
        removed = [file for file in earlier if file.resolve() not in written]
        write_together(outputs, force=force, remove=removed)
        for export in export_paths(exports)[0]:
            for note in export_notes(self.flipped.network, export.suffix, edges_only=True):
                warnings.warn(f"{export}: {note}", PrivNetWarning, stacklevel=2)


def release(
    network: Network,
    preferences: PerPerson | None = None,
    *,
    epsilon: float | None = None,
    pair_epsilon: float | None = None,
    default: float | None = None,
    accept: Iterable[str] = (),
    allow_exact: bool = False,
    pseudonyms: bool = False,
    layer_names: LayerNames | None = None,
    keep_layer_names: bool = False,
    progress: Progress = silent,
) -> Release:
    """A `Release`: the network flipped with the operating system's secure generator, to publish.

    There is no seed. Every call is a new draw, and the budgets of published draws add up. Each
    person gets the lowest of their own preference, from the node table, and any given here.
    Nothing is drawn while a condition of the guarantee is unmet: the error lists them.

    Args:
        preferences: from 0 (fully private) to 1 (fully open); a mapping or Series by name, or a
            value a person in the order of `network.nodes`. They are published, so ones made from
            the links or the groups are refused.
        epsilon: a ceiling on the budget of every link; 0 or more.
        pair_epsilon: in place of it, a ceiling on the budget of every pair over all the layers,
            which share it equally. To spend it on one layer, pass `merge_layers(network)`.
        default: the preference of anyone who has none.
        accept: the conditions to draw in spite of: "reading", "node-list", "layer-list",
            "layer-names" or "exact".
        allow_exact, keep_layer_names: the same as accepting "exact" and "layer-names".
        pseudonyms: replace people's names at random; `.key` maps them back. This is not anonymity.
        layer_names: a dict from layers' names to the names to publish, or "numbers" for "layer 1"
            and so on, in a random order. `.layer_names` records them.

    >>> merged = pn.merge_layers(pn.sample_network("aucs"))
    >>> drawn = pn.release(merged, {"U4": 0.0}, pair_epsilon=3)
    >>> drawn.guarantee.in_brief()
    'epsilon 3 a link and 3 a pair'
    """
    plan = preview_release(
        network,
        preferences,
        epsilon=epsilon,
        pair_epsilon=pair_epsilon,
        default=default,
        pseudonyms=pseudonyms,
        layer_names=layer_names,
    )
    accepted = [accept] if isinstance(accept, str) else list(accept)
    if allow_exact:
        accepted.append("exact")
    if keep_layer_names:
        accepted.append("layer-names")
    return draw_release(plan, accepted, progress)


def draw_release(plan: ReleasePlan, accept: Iterable[str], progress: Progress = silent) -> Release:
    """A new draw of a plan, once each unmet condition is accepted. All releases come here."""
    check_accepted(plan.unmet, accept)
    network, f, nodes = plan.network, plan.preferences, plan.nodes
    node_order, layer_order = _sorting(network.nodes), _sorting(network.layers)
    if plan.pseudonyms:
        secrets.SystemRandom().shuffle(node_order)
        # No two draws share a pseudonym, so the key of another draw matches nobody.
        code = secrets.token_hex(4)
        nodes = tuple(f"{serial}-{code}" for serial in nodes)
    bits = securely_flipped_bits(network, f, np.array(node_order), layer_order, progress)
    published = Network(nodes, plan.layers, bits, is_merged=network.is_merged)
    key = dict(zip(published.nodes, (network.nodes[node] for node in node_order), strict=True))
    flipped = FlippedNetwork(published, f[node_order])
    return Release(flipped, key if plan.pseudonyms else None, plan.layer_names)


def default_key_path(path: PathLike) -> Path:
    """Where the key goes unless another place is named: release.key.csv for release.zip."""
    return Path(path).parent / f"{Path(path).stem}.key.csv"


def _sorting(names: Sequence[str]) -> list[int]:
    """The positions that sort the names. Their order of first appearance would leak links."""
    return sorted(range(len(names)), key=names.__getitem__)
