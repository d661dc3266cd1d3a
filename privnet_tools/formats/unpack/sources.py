"""Files as bytes in memory, out of their folders and archives."""

import bz2
import copy
import gzip
import io
import lzma
import os
import re
import shutil
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from privnet_core.support import limits
from privnet_core.support.errors import FormatError, LimitError
from privnet_tools.formats.common import damage_reported
from privnet_tools.formats.common.cells import natural_key
from privnet_tools.formats.unpack import allowance
from privnet_tools.support.files import PathLike, open_input

_COMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    # After the level comes the mark of a block, or of the end.
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_MAX_NESTING = 3
_SLOW_BYTE = allowance.Price("bytes", 1 / 8)  # bzip2 unpacks several times slower than the rest


@dataclass(frozen=True)
class Source:
    """A file in memory. Its name is only ever shown and compared, never opened."""

    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        # A name in another encoding arrives with unprintable characters, and may become a layer's.
        object.__setattr__(self, "name", str(self.name).encode(errors="replace").decode())

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @property
    def stem(self) -> str:
        """What the file would call a layer. KONECT puts the name last, after "out."."""
        if self.path.stem == "out" and len(self.suffix) > len(".edges"):
            return self.path.suffix[1:]
        return self.path.stem


File = Source | PathLike


def _in_memory(file: File) -> Source:
    if isinstance(file, str | os.PathLike):
        try:
            with open_input(file) as stream:  # a pipe has no size until it is read
                file = Source(str(file), stream.read(limits.MAX_FILE_BYTES + 1))
        except OSError as error:
            cause = f"{file} cannot be opened: {error.strerror}"
            raise FormatError(f"{cause}. Check the path.") from error
    if not isinstance(file, Source):
        raise FormatError(
            f"Expected a path, not {type(file).__name__}. For data in memory use from_pandas, "
            "from_networkx, from_scipy or formats.Source(name, data)."
        )
    if len(file.data) > limits.MAX_FILE_BYTES:
        raise LimitError(
            f"{file.name} is past the limit of {limits.MAX_FILE_BYTES / 2**20:,.0f} MB a file. "
            "Compress it as .gz or .zip, or drop the columns you do not need."
        )
    return file


@allowance.allowance()
def gather(files: Iterable[File]) -> list[Source]:
    """Every file given, with folders listed and archives unpacked."""
    given = []
    for source in (_in_memory(file) for path in files for file in _listed(path)):
        allowance.earn(len(source.data))
        allowance.check_bytes(source.name, len(source.data))
        given.append(source)
    return [source for packed in given for source in _unpacked(packed, depth=0)]


def _zip_members(source: Source) -> list[zipfile.ZipInfo]:
    """What is inside a zip; nothing for any other file."""
    if not source.data.startswith(b"PK\x03\x04"):
        return []
    allowance.spend(source.name, source.data.count(b"PK\x01\x02"), allowance.PART)
    with damage_reported(source.name, "zip"), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return archive.infolist()


def unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """A member's bytes, cut near its declared size. zipfile alone does that only for deflate."""
    if member.compress_type == zipfile.ZIP_BZIP2:
        raw = copy.copy(member)
        raw.compress_type, raw.file_size = zipfile.ZIP_STORED, member.compress_size
        del raw.CRC  # bzip2 has its own checksum
        with bz2.open(archive.open(raw)) as unpacking:
            return unpacking.read(member.file_size)
    with archive.open(member) as stream:
        shutil.copyfileobj(stream, data := io.BytesIO(), 2**13)
        return data.getvalue()


def _unpacked(source: Source, depth: int) -> Iterator[Source]:
    if depth > _MAX_NESTING:
        raise LimitError(f"{source.name} is packed too many times over. Unpack it first.")
    for member in _zip_members(source):
        allowance.check_bytes(source.name, member.file_size)
        is_slow = member.compress_type == zipfile.ZIP_BZIP2
        allowance.spend(source.name, member.file_size * is_slow, _SLOW_BYTE)
    inside: Iterable[Source]
    if opener := next((o for m, o in _COMPRESSORS.items() if re.match(m, source.data)), None):
        inside = [_decompressed(source, opener)]
    elif source.data[257:262] == b"ustar" and b"\0" in source.data[:257]:
        inside = _tar_files(source)
    elif _zip_members(source) and not is_workbook(source) and not is_npz(source):
        inside = _zip_files(source)
    else:
        allowance.check_file(source.name)
        if source.path.name == "manifest.json" and b'"privnet-release"' in source.data[:128]:
            raise FormatError(
                f"{source.name} is part of a release, whose edges are already flipped. Open the "
                "release on its own, with `read_release()`."
            )
        yield source
        return
    for inner in inside:
        yield from _unpacked(inner, depth + 1)


def _decompressed(source: Source, opener: Callable[..., Any]) -> Source:
    # A file may be millions of empty streams in a row, which cost time but give no bytes.
    allowance.spend(source.name, len(source.data), allowance.Price("bytes", 1))
    data = io.BytesIO()
    with damage_reported(source.name, "archive"), opener(io.BytesIO(source.data)) as stream:
        while block := stream.read(2**18):  # The unpacked size is known only by reading.
            allowance.check_bytes(source.name, len(block))
            allowance.spend(source.name, len(block) * (opener is bz2.open), _SLOW_BYTE)
            data.write(block)
    return Source(re.sub(r"(?i)\.(gz|bz2|xz)$", "", source.name), data.getvalue())


def _tar_files(source: Source) -> Iterator[Source]:
    class PaidHeader(tarfile.TarInfo):
        @classmethod
        def frombuf(cls, *arguments: Any) -> Any:
            header = super().frombuf(*arguments)
            allowance.spend(source.name, 10, allowance.PART)
            # These headers hold long names and other extensions.
            if header.type in b"xXgLK" and header.size > 5_000:
                raise ValueError("a header is far too long")
            return header

    with (
        damage_reported(source.name, "archive"),
        tarfile.open(fileobj=io.BytesIO(source.data), mode="r:", tarinfo=PaidHeader) as tar,
    ):
        for member in sorted(tar, key=lambda member: natural_key(member.name)):
            if member.isfile() and not member.issparse() and not _is_hidden(member.name):
                allowance.spend(source.name, member.size, allowance.BYTE)
                data = source.data[member.offset_data : member.offset_data + member.size]
                yield Source(f"{source.name}/{member.name}", data)


def _zip_files(source: Source) -> Iterator[Source]:
    with damage_reported(source.name, "zip"), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = sorted(archive.infolist(), key=lambda member: natural_key(member.filename))
        if {"mimetype", "content.xml"} <= {member.filename for member in members}:
            raise FormatError(f"{source.name} is an OpenDocument file. Save it as .xlsx or CSV.")
        for member in members:
            if not member.is_dir() and not _is_hidden(member.filename):
                yield Source(f"{source.name}/{member.filename}", unzipped(archive, member))


def is_workbook(source: Source) -> bool:
    """Whether it is an Excel workbook."""
    return any(member.filename == "xl/workbook.xml" for member in _zip_members(source))


def is_npz(source: Source) -> bool:
    """Whether it is a zip of numpy arrays."""
    members = _zip_members(source)
    return bool(members) and all(member.filename.endswith(".npy") for member in members)


def _listed(file: File) -> list[File]:
    if not isinstance(file, str | os.PathLike) or not os.path.isdir(file):  # noqa: PTH112
        return [file]
    with damage_reported(str(file), "folder"):
        inside = [p for p in Path(file).iterdir() if p.is_file() and not _is_hidden(p.name)]
    return sorted(inside, key=lambda path: natural_key(str(path)))


def _is_hidden(name: str) -> bool:
    return bool(re.search(r"(^|/)(\.[^./]|~\$|__MACOSX/|Thumbs\.db|desktop\.ini)", name))
