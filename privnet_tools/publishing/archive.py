"""Writing the release file. docs/release-format.md describes it."""

import hashlib
import json
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, BinaryIO

import numpy as np

from privnet_core.mechanism import FlippedNetwork
from privnet_core.merging import MERGED_LAYER
from privnet_core.support.errors import ReleaseError
from privnet_core.support.progress import Progress, silent
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.upper_triangle import pack_triangles

FORMAT = "privnet-release"
VERSION = 1
MECHANISM = "personalised-edge-flipping"
MANIFEST, LAYERS, STATEMENT, CHECKSUMS = "manifest.json", "layers.bin", "README.txt", "SHA256SUMS"
MEMBERS = (MANIFEST, LAYERS, STATEMENT, CHECKSUMS)
MAX_TEXT_BYTES = 16 * 2**20  # of any member but the layers
_README = """A PrivNet release

These are not the true links. Each person has a preference f, from 0 (fully
private) to 1 (fully open). In each layer, each pair was flipped (a link to no
link, or the reverse) with probability (1 - f_i f_j) / 2, rounded up, using a
secure random generator. Its budget there is log((1 + f_i f_j) / (1 - f_i f_j)).

How to analyse it
Counting these links as they stand gives wrong answers. PrivNet's estimators
allow for the flips (see docs/analyse.md in PrivNet). Open this zip in PrivNet's
dashboard, or in Python:

    import privnet_core as pn
    flipped = pn.read_release("release.zip")
    pn.detect(flipped)                   # communities
    pn.estimate_statistics(flipped)      # links, degrees, triangles, clustering
    pn.best_connected(flipped)           # who has the most links
    pn.estimate_mixing(flipped, groups)  # links within and between your groups

{}
manifest.json lists the people, layers and preferences. layers.bin holds each
layer's matrix above the diagonal, row by row, a bit a pair, highest bit first;
each layer starts on a new byte. SHA256SUMS detects damage, not forgery.
"""


def write_archive(flipped: FlippedNetwork, file: BinaryIO, progress: Progress = silent) -> None:
    """Write the zip, with the same bytes on every call and every system.

    Nothing is compressed or dated, so sizes and offsets depend on the names and preferences alone.
    """
    network, f = flipped.network, flipped.preferences
    contents: dict[str, Iterable[bytes]] = {
        MANIFEST: [manifest_bytes(network.nodes, network.layers, f, network.is_merged)],
        LAYERS: pack_triangles(network, progress),
        STATEMENT: [_README.format(Guarantee.of_network(network, f).summary()).encode()],
    }
    with zipfile.ZipFile(file, "w") as archive:
        digests = {name: _add(archive, name, pieces) for name, pieces in contents.items()}
        _add(archive, CHECKSUMS, [checksum_bytes(digests)])


def manifest_bytes(
    nodes: Sequence[str], layers: Sequence[str], preferences: np.ndarray, is_merged: bool = False
) -> bytes:
    """The manifest, or an error if it is one that `read_release` would refuse."""
    manifest: dict[str, object] = {
        "format": FORMAT,
        "version": VERSION,
        "mechanism": MECHANISM,
        "nodes": nodes,
        "layers": layers,
        "preferences": preferences.tolist(),
    }
    if is_merged != says_merged(manifest):
        manifest["merged"] = is_merged
    try:
        encoded = json.dumps(manifest, ensure_ascii=False, indent=1).encode() + b"\n"
    except UnicodeEncodeError as error:
        raise ReleaseError(
            f"A name holds {error.object[error.start]!a}, which is not a character. Rename it."
        ) from error
    if len(encoded) > MAX_TEXT_BYTES:
        raise ReleaseError(
            f"The names take {len(encoded):,} bytes; a release holds {MAX_TEXT_BYTES:,}. "
            "Use shorter names, or pseudonyms."
        )
    return encoded


def says_merged(manifest: Mapping[str, Any]) -> bool:
    """Whether PrivNet merged the layers. Without a "merged" field, the layer's name says so."""
    return manifest.get("merged", list(manifest["layers"]) == [MERGED_LAYER]) is True


def checksum_bytes(digests: Mapping[str, str]) -> bytes:
    """The checksums as `sha256sum` prints them."""
    return "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode()


def _add(archive: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> str:
    entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
    entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a Unix file, wherever written
    digest = hashlib.sha256()
    with archive.open(entry, "w") as member:
        for piece in pieces:
            member.write(piece)
            digest.update(piece)
    return digest.hexdigest()
