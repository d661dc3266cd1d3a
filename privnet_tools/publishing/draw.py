"""Drawing a release, once, and saving it."""

import io
import secrets
import warnings
from collections.abc import Mapping, Sequence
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
from privnet_core.support.summary import Summarised, first_few
from privnet_tools.publishing.archive import write_archive
from privnet_tools.publishing.export import export_outputs, export_warnings
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.layer_names import LayerNames
from privnet_tools.publishing.node_list import known_leak
from privnet_tools.publishing.plan import ReleasePlan, preview_release
from privnet_tools.publishing.secure_flips import securely_flipped_bits
from privnet_tools.support.all_or_none import Output, write_together
from privnet_tools.support.files import PathLike
from privnet_tools.support.spreadsheet import csv_bytes


@dataclass(frozen=True, eq=False, repr=False)
class Release(Summarised):
    """One draw, as `release` gives it. It holds no true edge, and its key never enters the zip."""

    flipped: FlippedNetwork
    key: Mapping[str, str] | None = None  # each pseudonym, with the real name
    layer_names: Mapping[str, str] = field(default_factory=dict)  # old names, with published ones

    @property
    def guarantee(self) -> Guarantee:
        """The budgets that this release promises."""
        return Guarantee.of_network(self.flipped.network, self.flipped.preferences)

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
    preferences: PerPerson | None = None,
    *,
    epsilon: float | None = None,
    pair_epsilon: float | None = None,
    default: float | None = None,
    allow_exact: bool = False,
    pseudonyms: bool = False,
    layer_names: LayerNames | None = None,
    keep_layer_names: bool = False,
    progress: Progress = silent,
) -> Release:
    """A `Release`: the network flipped with the operating system's secure generator, to publish.

    There is no seed. Every call is a new draw, and the budgets of published draws add up. They
    hold only if the list of nodes was fixed without looking at the edges. `preview_release` shows
    what would be published, without drawing.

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
        layer_names: a dict from layers' names to the names to publish, or "numbers" for "layer 1"
            and so on, in a random order. `.layer_names` records them.
        keep_layer_names: with pseudonyms, accept layer names that seem to hold a person's name.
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
    check_consent(plan, allow_exact=allow_exact, keep_layer_names=keep_layer_names)
    if notice := known_leak(network):
        warnings.warn(notice, PrivNetWarning, stacklevel=2)
    return draw_release(
        plan, allow_exact=allow_exact, keep_layer_names=keep_layer_names, progress=progress
    )


def draw_release(
    plan: ReleasePlan,
    *,
    allow_exact: bool = False,
    keep_layer_names: bool = False,
    progress: Progress = silent,
) -> Release:
    """A new draw of a plan. The other arguments are those of `release`."""
    check_consent(plan, allow_exact=allow_exact, keep_layer_names=keep_layer_names)
    network, f = plan.network, plan.preferences
    node_order, layer_order = _sorting(network.nodes), _sorting(network.layers)
    if plan.pseudonyms:
        secrets.SystemRandom().shuffle(node_order)
    bits = securely_flipped_bits(network, f, np.array(node_order), layer_order, progress)
    published = Network(plan.nodes, plan.layers, bits, is_merged=network.is_merged)
    key = dict(zip(published.nodes, (network.nodes[node] for node in node_order), strict=True))
    flipped = FlippedNetwork(published, f[node_order])
    return Release(flipped, key if plan.pseudonyms else None, plan.layer_names)


def check_consent(plan: ReleasePlan, *, allow_exact: bool, keep_layer_names: bool) -> None:
    """Raise an error if the plan gives away something that the publisher has not accepted."""
    if plan.guarantee.exact_pairs and not allow_exact:
        raise ReleaseError(
            f"{plan.guarantee.exact_notice()} Lower those preferences, or accept it with "
            "`allow_exact=True`."
        )
    if plan.named_layers and not keep_layer_names:
        raise ReleaseError(
            f"{plan.named_layers_notice()} Replace the name (`layer_names={{old: new}}`), number "
            'all the layers (`layer_names="numbers"`), or merge them. If it names nobody, say so '
            "(`keep_layer_names=True`)."
        )


def default_key_path(path: PathLike) -> Path:
    """Where the key goes unless another place is named: release.key.csv for release.zip."""
    return Path(path).parent / f"{Path(path).stem}.key.csv"


def _sorting(names: Sequence[str]) -> list[int]:
    """The positions that sort the names. Their order of first appearance would leak edges."""
    return sorted(range(len(names)), key=names.__getitem__)
