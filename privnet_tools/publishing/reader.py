"""Opening a release, which may be damaged or come from a stranger."""

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, Protocol, runtime_checkable

from privnet_core.mechanism import FlippedNetwork
from privnet_core.network import Network
from privnet_core.support.errors import PrivNetError, ReleaseError
from privnet_core.support.limits import check_size
from privnet_core.support.phrases import quoted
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
from privnet_tools.support.files import open_input
from privnet_tools.support.limits import MAX_UNPACKED_BYTES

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


File = str | os.PathLike | InMemory
# One file of a release, in a zip or outside one: its name, and a function that reads it given the
# most bytes that it should hold.
Member = tuple[str, Callable[[int], bytes]]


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
        if not (isinstance(file, File) or (is_stream and len(files) == 1)):
            raise ReleaseError(
                f"Expected a path or a binary stream, not {type(file).__name__}. "
                'Wrap bytes in io.BytesIO, and open files with "rb".'
            )
    name = _name(files[0]) if len(files) == 1 else "The files"
    try:
        if (loose := _loose_files(files)) is not None:
            manifest, stored = _checked_contents(_loose_members(loose))
        else:
            with _opened(files[0]) as stream:
                manifest, stored = _zip_contents(stream)
        nodes, layers = tuple(manifest["nodes"]), tuple(manifest["layers"])
        bits = unpack_triangles(stored, len(nodes), len(layers), progress)
        network = Network(nodes, layers, bits, is_merged=says_merged(manifest))
        return FlippedNetwork(network, manifest["preferences"])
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
                    file = _folder_of(file) / MANIFEST
                if not file.is_file():
                    continue  # looking into a pipe would use it up
            with _opened(file) as stream:
                is_manifest = FORMAT.encode() in stream.read(_HEAD_BYTES)
                base = _base_name(_name(file))
                if base == LAYERS or (base == MANIFEST and is_manifest) or _is_release(stream):
                    return True
    return False


def _is_release(file: BinaryIO) -> bool:
    """Whether a file is meant as a release. True for a damaged or newer one too."""
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"PK") and MANIFEST.encode() in head and FORMAT.encode() in head:
        return True
    # It may have been unpacked and zipped again, perhaps in a folder.
    with suppress(Exception), open_zip(file) as archive:  # A broken zip can raise nearly anything.
        return {MANIFEST, LAYERS} <= set(map(_base_name, archive.namelist()))
    return False


def _name(file: Any) -> str:
    return str(file if isinstance(file, str | os.PathLike) else getattr(file, "name", "The file"))


def _base_name(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


def _opened(file: Any) -> AbstractContextManager[BinaryIO]:
    if not isinstance(file, File):
        return nullcontext(file)  # The caller's stream stays open.
    return io.BytesIO(file.data) if isinstance(file, InMemory) else open_input(file)


def _loose_files(files: list[Any]) -> list[File] | None:
    """The files of an unpacked release; None if this is one file that should be its zip."""
    if len(files) == 1 and isinstance(files[0], str | os.PathLike):
        path = Path(files[0])
        if not (path.is_dir() or (path.name in MEMBERS and path.is_file())):
            return None
        # The recipient may have saved their own work beside them.
        return [file for name in MEMBERS if (file := _folder_of(path) / name).is_file()]
    return files if len(files) > 1 or _base_name(_name(files[0])) in MEMBERS else None


def _loose_members(files: list[File]) -> list[Member]:
    names = [_base_name(_name(file)) for file in files]
    if others := [name for name in names if name not in MEMBERS and not is_clutter(name)]:
        if not holds_release(files):
            raise ReleaseError(_NOT_A_RELEASE)
        raise ReleaseError(
            f"a release opens on its own, but these are {len(files)} files, with "
            f"{quoted(others, 1)}. Give only its zip, or only the four files that were in it."
        )
    if missing := [name for name in MEMBERS if name not in names]:
        if MANIFEST in missing and LAYERS in missing:
            raise ReleaseError(_NOT_A_RELEASE)
        raise ReleaseError(
            f"this unpacked release lacks {', '.join(missing)}. Give all four of its files, "
            "or the zip that they came in."
        )
    given = zip(names, files, strict=True)
    return [(name, partial(_loose_bytes, file)) for name, file in given if name in MEMBERS]


def _loose_bytes(file: File, most: int) -> bytes:
    with _opened(file) as stream:
        return stream.read(most + 1)  # With the extra byte, a longer file fails its checks.


def _folder_of(path: Path) -> Path:
    """A file's folder, or a folder itself. Some programs unpack into a folder in a folder."""
    if not path.is_dir():
        return path.parent
    inside = [each for each in path.iterdir() if not is_clutter(each.name)]
    is_wrapper = len(inside) == 1 and inside[0].is_dir() and not inside[0].is_symlink()
    return _folder_of(inside[0]) if is_wrapper else path


def _zip_contents(file: BinaryIO) -> tuple[dict[str, Any], bytes]:
    if not file.seekable():
        file = io.BytesIO(file.read(MAX_UNPACKED_BYTES + 1))
    if file.seek(0, os.SEEK_END) > MAX_UNPACKED_BYTES:
        raise ReleaseError(
            f"it is over {MAX_UNPACKED_BYTES // 2**20:,} MiB, larger than any release. "
            "Check that it is the right file."
        )
    try:
        with open_zip(file) as archive:
            return _checked_contents(_zip_members(archive))
    except PrivNetError:
        raise
    except Exception as error:  # A broken zip can raise nearly anything.
        if not _is_release(file):
            raise ReleaseError(_NOT_A_RELEASE) from error
        raise _damaged("the zip is cut short or corrupt") from error


def _zip_members(archive: zipfile.ZipFile) -> list[Member]:
    """What the zip holds, without clutter, and without any folder that encloses the release."""

    def read(entry: zipfile.ZipInfo, most: int) -> bytes:
        if entry.file_size > most:
            raise _damaged(
                f"{entry.filename} is too large, at {entry.file_size:,} bytes for {most:,}"
            )
        return member_bytes(archive, entry)

    entries = zip_files(archive)
    manifest = next(e.filename for e in entries if _base_name(e.filename) == MANIFEST)
    folder = manifest.removesuffix(MANIFEST)
    return [(entry.filename.removeprefix(folder), partial(read, entry)) for entry in entries]


def _checked_contents(members: list[Member]) -> tuple[dict[str, Any], bytes]:
    """The manifest and the stored layers, once everything matches its checksum."""
    read = dict(members)
    contents = {MANIFEST: read[MANIFEST](MAX_TEXT_BYTES)}
    # The manifest is checked first, because a newer version may differ in everything else.
    manifest = _checked_manifest(contents[MANIFEST])
    if sorted(name for name, _ in members) != sorted(MEMBERS):
        added = [name for name in read if name not in MEMBERS]
        also = f", but also has {quoted(added, 1)}" if added else ""
        raise _damaged(f"it should hold exactly {', '.join(MEMBERS)}{also}")
    size = len(manifest["layers"]) * bytes_per_layer(len(manifest["nodes"]))
    contents[LAYERS] = read[LAYERS](size)
    if len(contents[LAYERS]) != size:
        raise _damaged(f"{LAYERS} is too short or too long for the nodes and layers in {MANIFEST}")
    contents[STATEMENT] = read[STATEMENT](MAX_TEXT_BYTES)
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    if read[CHECKSUMS](MAX_TEXT_BYTES) != checksum_bytes(digests):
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
