"""Opening a zip that may come from a stranger. The readers and releases both come through here."""

import bz2
import copy
import io
import os
import re
import shutil
import zipfile
from typing import BinaryIO

_MAX_INDEX_BYTES = 2**20  # room for several thousand entries
_CLUTTER = re.compile(r"(?i)/$|(^|/)(\.[^./]|~\$|__MACOSX(/|$)|Thumbs\.db$|desktop\.ini$)")


def is_clutter(name: str) -> bool:
    """Whether it is a folder's entry, a hidden file, or one that a file manager adds unasked."""
    return bool(_CLUTTER.search(name.replace("\\", "/")))


def open_zip(file: BinaryIO) -> zipfile.ZipFile:
    """The archive. zipfile builds an object for every entry, so the index is measured first."""
    file.seek(max(file.seek(0, os.SEEK_END) - 2**16 - 128, 0))
    before, _, end_record = file.read().rpartition(b"PK\x05\x06")
    is_zip64 = before[-20:].startswith(b"PK\x06\x07")
    index_size = before[-36:-28] if is_zip64 else end_record[8:12]
    if int.from_bytes(index_size, "little") > _MAX_INDEX_BYTES:
        raise zipfile.BadZipFile("it lists far too many files")
    return zipfile.ZipFile(file)


def zip_files(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """The entries, without clutter."""
    return [entry for entry in archive.infolist() if not is_clutter(entry.filename)]


def member_bytes(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """An entry's bytes. Little more than its `file_size` is unpacked, even if that is false."""
    if entry.compress_type == zipfile.ZIP_BZIP2:
        # zipfile would unpack a whole block at once, which can be gigabytes.
        raw = copy.copy(entry)
        raw.compress_type, raw.file_size = zipfile.ZIP_STORED, entry.compress_size
        del raw.CRC  # bzip2 has its own checksum
        with bz2.open(archive.open(raw)) as unpacking:
            return unpacking.read(entry.file_size)
    with archive.open(entry) as stream:
        shutil.copyfileobj(stream, data := io.BytesIO(), 2**13)
        return data.getvalue()
