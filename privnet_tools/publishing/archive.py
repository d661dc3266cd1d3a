"""Writing the release file. docs/release-format.md describes it."""

import hashlib
import json
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import BinaryIO

import numpy as np

from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.errors import ReleaseError
from privnet_core.support.progress import Progress, silent
from privnet_tools.publishing.guarantee import Guarantee
from privnet_tools.publishing.upper_triangle import bytes_per_layer, pack_triangles

FORMAT = "privnet-release"
VERSION = 1
MECHANISM = "personalised-edge-flipping"
MANIFEST, LAYERS, STATEMENT, CHECKSUMS = "manifest.json", "layers.bin", "README.txt", "SHA256SUMS"
MEMBERS = (MANIFEST, LAYERS, STATEMENT, CHECKSUMS)
MAX_TEXT_BYTES = 16 * 2**20  # of any member but the layers


def write_archive(flipped: FlippedNetwork, file: BinaryIO, progress: Progress = silent) -> None:
    """The same bytes on every call and every system.

    Nothing is compressed or dated, so sizes and offsets depend on the names and preferences alone.
    """
    network = flipped.network
    contents: dict[str, Iterable[bytes]] = {
        MANIFEST: [manifest_bytes(network.nodes, network.layers, flipped.preferences)],
        LAYERS: pack_triangles(network, progress),
        STATEMENT: [_statement_bytes(flipped.preferences, network.layers)],
    }
    with zipfile.ZipFile(file, "w") as archive:
        digests = {name: _add(archive, name, pieces) for name, pieces in contents.items()}
        _add(archive, CHECKSUMS, [checksum_bytes(digests)])


def archive_size(nodes: Sequence[str], layers: Sequence[str], preferences: np.ndarray) -> int:
    """The size of the file in bytes, which is known before anything is drawn."""
    zip_records = 22 + sum(30 + 46 + 2 * len(name) for name in MEMBERS)
    return (
        zip_records
        + len(manifest_bytes(nodes, layers, preferences))
        + len(layers) * bytes_per_layer(len(nodes))
        + len(_statement_bytes(preferences, layers))
        + len(checksum_bytes(dict.fromkeys(MEMBERS[:-1], "0" * 64)))
    )


def manifest_bytes(nodes: Sequence[str], layers: Sequence[str], preferences: np.ndarray) -> bytes:
    """The manifest, or an error if it is one that `read_release` would refuse."""
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "mechanism": MECHANISM,
        "nodes": nodes,
        "layers": layers,
        "preferences": preferences.tolist(),
    }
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


def checksum_bytes(digests: Mapping[str, str]) -> bytes:
    """As `sha256sum` prints them."""
    return "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode()


def _statement_bytes(preferences: np.ndarray, layers: Sequence[str]) -> bytes:
    layout = (
        f"\n{MANIFEST} lists the nodes, layers and preferences. {LAYERS} holds each\n"
        "layer's entries above the diagonal, row by row, a bit each, highest bit first;\n"
        f"each layer starts on a new byte. {CHECKSUMS} detects damage, not forgery.\n"
    )
    return (Guarantee.of_layers(preferences, layers).statement() + layout).encode()


def _add(archive: zipfile.ZipFile, name: str, pieces: Iterable[bytes]) -> str:
    entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
    entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a Unix file, wherever written
    digest = hashlib.sha256()
    with archive.open(entry, "w") as member:
        for piece in pieces:
            member.write(piece)
            digest.update(piece)
    return digest.hexdigest()
