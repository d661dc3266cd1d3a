"""Opening a release, which may be damaged or come from a stranger."""

import hashlib
import io
import json
import lzma
import os
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, Protocol, runtime_checkable

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.errors import PrivNetError, ReleaseError
from privnet_core.support.limits import check_size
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
    says_merged,
)
from privnet_tools.publishing.upper_triangle import bytes_per_layer, unpack_triangles
from privnet_tools.support.archives import is_clutter, member_bytes, open_zip, zip_files
from privnet_tools.support.files import PathLike, open_input
from privnet_tools.support.limits import MAX_UNPACKED_BYTES

# What zipfile raises on a broken archive. RuntimeError covers encryption and unknown features.
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_HEAD_BYTES = 128
_NOT_A_RELEASE = (
    "this is not a PrivNet release. Give the zip that its publisher drew. Exported links need "
    "their table of preferences too (`FlippedNetwork(network, preferences)`)."
)


@runtime_checkable
class InMemory(Protocol):
    """The readers' `Source`, described here so that opening a release does not load pandas."""

    @property
    def name(self) -> str: ...
    @property
    def data(self) -> bytes: ...


File = PathLike | InMemory
_FILE = (str, os.PathLike, InMemory)


@dataclass(frozen=True)
class _Member:
    """One file of a release, in a zip or outside one."""

    name: str
    size: int
    content: Callable[[], bytes]

    def read(self, max_bytes: int) -> bytes:
        if self.size > max_bytes:
            raise _damaged(f"{self.name} is too large, at {self.size:,} bytes for {max_bytes:,}")
        return self.content()


def read_release(
    source: File | BinaryIO | Sequence[File], *, progress: Progress = silent
) -> FlippedNetwork:
    """The flipped network and preferences in a release.

    Give the zip, as a path or a binary stream. If it was unpacked, give the folder, a list of its
    four files, or any one of them.

    A truncated, altered, oversized or newer release raises a `PrivNetError`. The checksums detect
    damage, not forgery: whoever rewrites a release can rewrite them too.

    >>> pn.release(pn.sample_network("karate"), epsilon=3).save("karate.zip")
    >>> pn.read_release("karate.zip").network.n_nodes
    34
    """
    files: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    for file in files or [None]:
        is_stream = hasattr(file, "read") and not isinstance(file, io.TextIOBase)
        if not (isinstance(file, _FILE) or (is_stream and len(files) == 1)):
            raise ReleaseError(
                f"Expected a path or a binary stream, not {type(file).__name__}. "
                'Wrap bytes in io.BytesIO, and open files with "rb".'
            )
    name = _name(files[0]) if len(files) == 1 else "The files"
    try:
        if (loose := _loose_files(files)) is not None:
            return _unpacked(*_checked_contents(loose), progress)
        if not isinstance(files[0], _FILE):
            return _read_zip(files[0], progress)
        with _opened(files[0]) as stream:
            return _read_zip(stream, progress)
    except OSError as error:
        raise ReleaseError(
            f"{error.filename or name} cannot be read: {error.strerror or error}. Check the path."
        ) from error
    except PrivNetError as error:
        raise ReleaseError(f"{name}: {error}") from error


def holds_release(files: Iterable[File]) -> bool:
    """Whether any of these is a release, an unpacked one's folder, or one of its files."""
    for file in files:
        with suppress(OSError):
            if not isinstance(file, InMemory):
                file = Path(file)
                if file.is_dir() or file.name in (LAYERS, CHECKSUMS):
                    file = _innermost(file if file.is_dir() else file.parent) / MANIFEST
                if not file.is_file():
                    continue  # looking into a pipe would use it up
            with _opened(file) as stream:
                is_manifest = FORMAT.encode() in stream.read(_HEAD_BYTES)
                base = _base_name(_name(file))
                if base == LAYERS or (base == MANIFEST and is_manifest) or is_release(stream):
                    return True
    return False


def is_release(file: BinaryIO) -> bool:
    """Whether a file is meant as a release. True for a damaged or newer one too."""
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"PK") and MANIFEST.encode() in head and FORMAT.encode() in head:
        return True
    try:
        with open_zip(file) as archive:  # unpacked and zipped again, perhaps in a folder
            return {MANIFEST, LAYERS} <= set(map(_base_name, archive.namelist()))
    except _ZIP_FAULTS:
        return False


def _name(file: Any) -> str:
    return str(file if isinstance(file, str | os.PathLike) else getattr(file, "name", "The file"))


def _some(names: Iterable[str]) -> str:
    first, *others = names
    more = f" and {len(others):,} more" if others else ""
    return f'"{first[:60]}"{more}'


def _base_name(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


def _opened(file: File) -> BinaryIO:
    return io.BytesIO(file.data) if isinstance(file, InMemory) else open_input(file)


def _loose_files(files: list[Any]) -> list[_Member] | None:
    """The members of an unpacked release; None if this is one file that should be its zip."""
    if len(files) == 1 and isinstance(files[0], str | os.PathLike):
        path = Path(files[0])
        if path.is_dir():
            files = _in_folder(path)
        elif path.name in MEMBERS and path.is_file():
            files = [file for name in MEMBERS if (file := path.with_name(name)).is_file()]
        else:
            return None
    elif len(files) == 1 and _base_name(_name(files[0])) not in MEMBERS:
        return None
    names = [_base_name(_name(file)) for file in files]
    if others := [name for name in names if name not in MEMBERS and not is_clutter(name)]:
        if not holds_release(files):
            raise ReleaseError(_NOT_A_RELEASE)
        raise ReleaseError(
            f"a release opens on its own, but these are {len(files)} files, with "
            f"{_some(others)}. Give only its zip, or only the four files that were in it."
        )
    if missing := [name for name in MEMBERS if name not in names]:
        if MANIFEST in missing and LAYERS in missing:
            raise ReleaseError(_NOT_A_RELEASE)
        raise ReleaseError(
            f"this unpacked release lacks {', '.join(missing)}. Give all four of its files, "
            "or the zip that they came in."
        )
    return [_loose_member(name, f) for name, f in zip(names, files, strict=True) if name in MEMBERS]


def _loose_member(name: str, file: File) -> _Member:
    size = len(file.data) if isinstance(file, InMemory) else Path(file).stat().st_size

    def content() -> bytes:
        with _opened(file) as stream:
            return stream.read(size + 1)  # A device or a pipe may hold more than its size says.

    return _Member(name, size, content)


def _listed(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not is_clutter(path.name))


def _innermost(folder: Path) -> Path:
    """The folder, or the only one inside it: some programs unpack into a folder in a folder."""
    inside = _listed(folder)
    is_wrapper = len(inside) == 1 and inside[0].is_dir() and not inside[0].is_symlink()
    return _innermost(inside[0]) if is_wrapper else folder


def _in_folder(folder: Path) -> list[Path]:
    """A release's files in a folder. The recipient may have saved their own work beside them."""
    return [path for path in _listed(_innermost(folder)) if path.name in MEMBERS]


def _read_zip(file: BinaryIO, progress: Progress) -> FlippedNetwork:
    if not file.seekable():
        file = io.BytesIO(file.read(MAX_UNPACKED_BYTES + 1))
    if file.seek(0, os.SEEK_END) > MAX_UNPACKED_BYTES:
        raise ReleaseError(
            f"it is over {MAX_UNPACKED_BYTES // 2**20:,} MiB, larger than any release. "
            "Check that it is the right file."
        )
    try:
        with open_zip(file) as archive:
            manifest, stored = _checked_contents(_zip_members(archive))
    except PrivNetError:
        raise
    except _ZIP_FAULTS as error:
        if not is_release(file):
            raise ReleaseError(_NOT_A_RELEASE) from error
        raise _damaged("the zip is cut short or corrupt") from error
    return _unpacked(manifest, stored, progress)


def _unpacked(manifest: dict[str, Any], stored: bytes, progress: Progress) -> FlippedNetwork:
    nodes, layers = tuple(manifest["nodes"]), tuple(manifest["layers"])
    bits = unpack_triangles(stored, len(nodes), len(layers), progress)
    network = Network(nodes, layers, bits, is_merged=says_merged(manifest))
    return FlippedNetwork(network, manifest["preferences"])


def _zip_members(archive: zipfile.ZipFile) -> list[_Member]:
    """What the zip holds, without clutter, and without any folder that encloses the release."""
    entries = zip_files(archive)
    manifests = [e.filename for e in entries if _base_name(e.filename) == MANIFEST]
    if not manifests:
        raise zipfile.BadZipFile("no manifest")
    folder = manifests[0].removesuffix(MANIFEST)
    return [
        _Member(e.filename.removeprefix(folder), e.file_size, partial(member_bytes, archive, e))
        for e in entries
    ]


def _checked_contents(members: list[_Member]) -> tuple[dict[str, Any], bytes]:
    """The manifest and the stored layers, once everything matches its checksum."""
    named = {member.name: member for member in members}
    contents = {MANIFEST: named[MANIFEST].read(MAX_TEXT_BYTES)}
    # The manifest is checked first, because a newer version may differ in everything else.
    manifest = _checked_manifest(contents[MANIFEST])
    if sorted(member.name for member in members) != sorted(MEMBERS):
        added = [name for name in named if name not in MEMBERS]
        also = f", but also has {_some(added)}" if added else ""
        raise _damaged(f"it should hold exactly {', '.join(MEMBERS)}{also}")
    size = len(manifest["layers"]) * bytes_per_layer(len(manifest["nodes"]))
    contents[LAYERS] = named[LAYERS].read(size)
    if len(contents[LAYERS]) != size:
        raise _damaged(f"{LAYERS} is too short for the nodes and layers in {MANIFEST}")
    contents[STATEMENT] = named[STATEMENT].read(MAX_TEXT_BYTES)
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    if named[CHECKSUMS].read(MAX_TEXT_BYTES) != checksum_bytes(digests):
        raise _damaged("its contents do not match their checksums")
    return manifest, contents[LAYERS]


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
