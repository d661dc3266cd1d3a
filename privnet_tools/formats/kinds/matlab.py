"""The variables of a MATLAB file.

scipy's `loadmat` unpacks without a limit, and a damaged type code in a version 5 file can crash
the interpreter, which would end every session of a server. So that version is parsed here.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import damage_reported
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.sources import Source

_DTYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_DTYPES |= {13: "u8", 16: "u1", 17: "u2", 18: "u4"}
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16  # types of element
_CELL, _STRUCT, _CHAR, _SPARSE, _NUMERIC = 1, 2, 4, 5, range(6, 16)  # classes of matrix
_COMPLEX = 0x800

Element = tuple[int, memoryview]  # its type and its bytes


def mat_variables(source: Source) -> dict[str, Any]:
    """Arrays by name. A cell array of matrices gives "A{1}", "A{2}", and a struct "s.field"."""
    if source.data.startswith(b"MATLAB 7.3"):
        raise FormatError(
            f"{source.name} is a version 7.3 MAT-file, which PrivNet does not read. "
            "In MATLAB, save it again with save(name, '-v7')."
        )
    with damage_reported(source.name, "MAT-file"):
        order = {b"IM": "<", b"MI": ">"}.get(source.data[126:128])
        if order is None:
            raise ValueError("it has no version 5 header; in MATLAB or Octave, save it with -v7")
        return dict(_Reader(source.name, order).variables(memoryview(source.data)[128:]))


class _Reader:
    def __init__(self, name: str, order: str) -> None:
        self.name, self.order = name, order

    def variables(self, data: memoryview) -> Iterator[tuple[str, Any]]:
        for kind, body in self._elements(data):
            if kind == _COMPRESSED:
                yield from self.variables(self._inflated(body))
            elif kind == _MATRIX:
                yield from self._matrix(body, None)

    def _inflated(self, body: memoryview) -> memoryview:
        # The element inside starts with its own size, so a large one is refused unread.
        size = 8 + struct.unpack(self.order + "II", zlib.decompressobj().decompress(body, 8))[1]
        limits.charge(self.name, bytes=2 * size)  # zlib briefly holds a second copy
        stream = zlib.decompressobj()
        data = stream.decompress(body, size + 8)
        if not stream.eof:
            raise ValueError("a variable is cut short")
        return memoryview(data)

    def _elements(self, data: memoryview) -> Iterator[Element]:
        while len(data) >= 8:
            limits.charge(self.name, names=2)
            kind, size = struct.unpack(self.order + "II", data[:8])
            if kind >> 16:  # A small element keeps its data, up to four bytes, inside its tag.
                yield kind & 0xFFFF, data[4:8][: kind >> 16]
                data = data[8:]
                continue
            if size > len(data) - 8:
                raise ValueError("it is cut short")
            yield kind, data[8 : 8 + size]
            data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]

    def _array(self, element: Element) -> np.ndarray:
        return np.frombuffer(element[1], self.order + _DTYPES[element[0]])

    def _matrix(self, body: memoryview, name: str | None) -> Iterator[tuple[str, Any]]:
        if not body:
            return
        flags, dimensions, own_name, *parts = self._elements(body)
        flag = int(self._array(flags)[0])
        kind, shape = flag & 0xFF, self._array(dimensions)[:64].tolist()
        name = (name or bytes(own_name[1][:200]).decode("latin-1"))[-200:]
        if kind == _CELL:
            yield from self._cells(name, parts)
        elif kind == _STRUCT and len(parts) > 2:
            yield from self._fields(name, parts, is_array=math.prod(shape) > 1)
        elif kind == _CHAR:
            yield name, self._strings(parts[0], n_rows=shape[0])
        elif kind == _SPARSE and not flag & _COMPLEX:
            yield name, self._sparse(parts, shape)
        elif kind in _NUMERIC and name and not flag & _COMPLEX:
            yield name, self._array(parts[0]).reshape(shape, order="F")

    def _cells(self, name: str, parts: list[Element]) -> list[tuple[str, Any]]:
        """A variable for each cell, or one vector if each holds a string."""
        inner = [v for i, (_, p) in enumerate(parts, 1) for v in self._matrix(p, f"{name}{{{i}}}")]
        if not inner or not all(v.dtype.kind == "U" and v.shape == (1,) for _, v in inner):
            return inner
        limits.charge(self.name, characters=len(inner) * max(v.itemsize for _, v in inner))
        return [(name, np.concatenate([value for _, value in inner]))]

    def _fields(self, name: str, parts: list[Element], is_array: bool) -> Iterator[tuple[str, Any]]:
        length, names = int(self._array(parts[0])[0]), bytes(parts[1][1])
        limits.charge(self.name, words=2 * len(names))
        fields = [names[i : i + length].strip(b"\0").decode() for i in range(0, len(names), length)]
        for i, (_, part) in enumerate(parts[2:]):
            index = f"({i // len(fields) + 1})" if is_array else ""
            yield from self._matrix(part, f"{name}{index}.{fields[i % len(fields)]}")

    def _strings(self, part: Element, n_rows: int) -> np.ndarray:
        """The rows of a matrix of letters, which is stored column by column."""
        kind, data = part
        limits.charge(self.name, words=2 * len(data))
        text = str(data, "utf-8") if kind == _UTF8 else "".join(map(chr, self._array(part)))
        return np.array([text[row::n_rows] for row in range(min(n_rows, len(text)))] or [""])

    def _sparse(self, parts: list[Element], shape: list[int]) -> Any:
        rows, starts = self._array(parts[0]), self._array(parts[1])
        count = int(starts[-1])
        # MATLAB stores logical values as bytes, whatever type it states.
        values = self._array((2, parts[2][1]) if len(parts[2][1]) == count else parts[2])
        return checked_sparse(
            sparse.csc_array((values[:count].astype(float), rows[:count], starts), tuple(shape))
        )


def checked_sparse(matrix: Any) -> Any:
    """The matrix, once its indices are known to fit. scipy's own routines would crash on others."""
    if matrix.format not in ("coo", "csr", "csc") or matrix.ndim != 2:
        raise ValueError("save each layer as a matrix in CSR form")
    if matrix.format != "coo":
        matrix.check_format(full_check=True)
        if (np.diff(matrix.indptr) < 0).any():  # scipy skips this in a matrix without entries.
            raise ValueError("its indices are inconsistent")
    return matrix.astype(float)
