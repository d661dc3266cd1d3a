"""Opening a release, which may be damaged or come from a stranger."""

import hashlib
import io
import json
import os
import struct
import zipfile
import zlib
from typing import Any, BinaryIO

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.errors import PrivNetError, ReleaseError
from privnet_core.support.limits import MAX_UNPACKED_BYTES, check_size
from privnet_core.support.progress import Progress, silent
from privnet_tools.publishing.archive import (
    CHECKSUMS,
    FORMAT,
    LAYERS,
    MANIFEST,
    MAX_TEXT_BYTES,
    MECHANISM,
    MEMBERS,
    STATEMENT,
    VERSION,
    checksum_bytes,
)
from privnet_tools.publishing.upper_triangle import bytes_per_layer, unpack_triangles
from privnet_tools.support.files import PathLike, open_input

# What zipfile raises on a broken archive. RuntimeError covers encryption and unknown features.
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_MAX_INDEX_BYTES = 2**16
_HEAD_BYTES = 128
_NOT_A_RELEASE = (
    "this is not a PrivNet release. Give the zip file that `privnet release` wrote. Exported edges "
    "need their table of preferences too (`privnet detect --preferences`)."
)


def read_release(source: PathLike | BinaryIO, *, progress: Progress = silent) -> FlippedNetwork:
    """The flipped network and preferences in a release, given as a path or a binary stream.

    A truncated, altered, oversized or newer file raises a `PrivNetError`. The checksums detect
    damage, not forgery: whoever rewrites a release can rewrite them too.
    """
    is_path = isinstance(source, str | os.PathLike)
    if not is_path and (isinstance(source, io.TextIOBase) or not hasattr(source, "read")):
        raise ReleaseError(
            f"Expected a path or a binary stream, not {type(source).__name__}. "
            'Wrap bytes in io.BytesIO, and open files with "rb".'
        )
    name = source if is_path else getattr(source, "name", "The file")
    try:
        if isinstance(source, str | os.PathLike):
            with open_input(source) as file:
                return _read(file, progress)
        return _read(source, progress)
    except OSError as error:
        raise ReleaseError(
            f"{name} cannot be read: {error.strerror or error}. Check the path."
        ) from error
    except PrivNetError as error:
        raise ReleaseError(f"{name}: {error}") from error


def is_release(content: bytes | BinaryIO) -> bool:
    """Whether a file is meant as a release. True for a damaged or newer one too."""
    file = io.BytesIO(content) if isinstance(content, bytes | bytearray | memoryview) else content
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"PK") and MANIFEST.encode() in head and FORMAT.encode() in head:
        return True
    try:
        with _open_zip(file) as archive:  # unpacked and zipped again, perhaps in a folder
            return {MANIFEST, LAYERS} <= {name.split("/")[-1] for name in archive.namelist()}
    except _ZIP_FAULTS:
        return False


def _read(file: BinaryIO, progress: Progress) -> FlippedNetwork:
    if not file.seekable():
        file = io.BytesIO(file.read(MAX_UNPACKED_BYTES + 1))
    if file.seek(0, os.SEEK_END) > MAX_UNPACKED_BYTES:
        raise ReleaseError(
            f"it is over {MAX_UNPACKED_BYTES // 2**20:,} MiB, larger than any release. "
            "Check that it is the right file."
        )
    try:
        with _open_zip(file) as archive:
            manifest, stored = _checked_contents(archive)
    except PrivNetError:
        raise
    except _ZIP_FAULTS as error:
        if not is_release(file):
            raise ReleaseError(_NOT_A_RELEASE) from error
        raise _damaged("the zip is cut short or corrupt") from error
    nodes, layers = tuple(manifest["nodes"]), tuple(manifest["layers"])
    bits = unpack_triangles(stored, len(nodes), len(layers), progress)
    return FlippedNetwork(Network(nodes, layers, bits), manifest["preferences"])


def _open_zip(file: BinaryIO) -> zipfile.ZipFile:
    """zipfile builds an object for every entry in the index, so measure the index first."""
    file.seek(max(file.seek(0, os.SEEK_END) - 2**16 - 64, 0))
    before, _, end_record = file.read().rpartition(b"PK\x05\x06")
    is_zip64 = before[-20:].startswith(b"PK\x06\x07")
    if is_zip64 or int.from_bytes(end_record[8:12], "little") > _MAX_INDEX_BYTES:
        raise zipfile.BadZipFile("the index is too large for a release")
    return zipfile.ZipFile(file)


def _checked_contents(archive: zipfile.ZipFile) -> tuple[dict[str, Any], bytes]:
    names = archive.namelist()
    if MANIFEST not in names:
        raise zipfile.BadZipFile("no manifest")
    contents = {MANIFEST: _member(archive, MANIFEST, MAX_TEXT_BYTES)}
    manifest = _checked_manifest(contents[MANIFEST])  # first: a newer version may differ in all
    if sorted(names) != sorted(MEMBERS):
        raise _damaged(f"it should hold exactly {', '.join(MEMBERS)}")
    size = len(manifest["layers"]) * bytes_per_layer(len(manifest["nodes"]))
    contents[LAYERS] = _member(archive, LAYERS, size)
    if len(contents[LAYERS]) != size:
        raise _damaged(f"{LAYERS} is too short for the nodes and layers in {MANIFEST}")
    contents[STATEMENT] = _member(archive, STATEMENT, MAX_TEXT_BYTES)
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    if _member(archive, CHECKSUMS, MAX_TEXT_BYTES) != checksum_bytes(digests):
        raise _damaged("its contents do not match their checksums")
    return manifest, contents[LAYERS]


def _member(archive: zipfile.ZipFile, name: str, max_bytes: int) -> bytes:
    entry = archive.getinfo(name)
    if entry.file_size > max_bytes:
        raise _damaged(f"{name} is too large, at {entry.file_size:,} bytes for {max_bytes:,}")
    # zipfile cannot bound what the other methods unpack to.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _damaged(f"{name} was compressed by another program")
    with archive.open(entry) as member:
        return member.read(entry.file_size + 1)  # bounded, even if the size is a lie


def _checked_manifest(content: bytes) -> dict[str, Any]:
    try:
        manifest = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise _damaged(f"{MANIFEST} is not valid JSON") from error
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise ReleaseError(_NOT_A_RELEASE)
    version = manifest.get("version")
    if type(version) is not int or version < 1:
        raise _damaged(f"{MANIFEST} gives no valid version")
    if version > VERSION:
        raise ReleaseError(
            f"this release has format version {version}, newer than the version {VERSION} that "
            "this PrivNet reads. Upgrade PrivNet."
        )
    if manifest.get("mechanism") != MECHANISM:
        raise _damaged(f"{MANIFEST} names an unknown mechanism")
    for field, is_valid in ("nodes", _is_name), ("layers", _is_name), ("preferences", _is_level):
        values = manifest.get(field)
        if not isinstance(values, list) or not values or not all(map(is_valid, values)):
            raise _damaged(f'"{field}" in {MANIFEST} is missing or invalid')
    if len(manifest["preferences"]) != len(manifest["nodes"]):
        raise _damaged(f"{MANIFEST} does not give one preference a node")
    check_size(len(manifest["nodes"]), len(manifest["layers"]))
    return manifest


def _is_name(value: object) -> bool:
    """JSON can spell half a surrogate pair, which no file could then hold."""
    return isinstance(value, str) and value.encode(errors="replace").decode() == value


def _is_level(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= 1


def _damaged(cause: str) -> ReleaseError:
    return ReleaseError(
        f"this release is damaged or was altered: {cause}. "
        "Download it again, or ask its publisher for the file as it was written."
    )
