"""Networks as arrays (.npy, .npz, .mat): one tensor, or a variable a layer."""

import io
import math
import re
import sys
from typing import Any

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_array_header_2_0, read_magic
from scipy import sparse

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, View, damage_reported, quoted, vocabulary
from privnet_tools.formats.common.cells import as_text, each_distinct, texts
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.kinds.matlab import checked_sparse, mat_variables
from privnet_tools.formats.tables.matrix import matrix_edges
from privnet_tools.formats.tables.pieces import Nodes, Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.sources import Source, is_npz, unzipped

_NPY = b"\x93NUMPY"
_NAMES = ("nodes", "nodenames", "names", "nodelabels", "actors", "ids", "nodeids")
_TRUTHS = ("c", "y", "gnd", "label", "labels", "truelabel", "truelabels")


def is_array_file(file: InputFile) -> bool:
    is_mat = file.data.startswith(b"MATLAB ") and b"MAT-file" in file.data[:30]
    # Pajek also calls its matrices .mat.
    is_mat |= file.suffix == ".mat" and b"\0" in file.data[:200]
    return is_mat or file.data.startswith(_NPY) or is_npz(file)


def read_arrays(file: InputFile, draft: Draft) -> None:
    """Add the layers and what is known of their nodes; or a table, if the one array is a list."""
    report = draft.report
    variables = _variables(file, report)
    n_values = sum(value.size for value in variables.values())
    limits.charge(file.name, columns=len(variables), characters=n_values // 2)
    sizes = {name: _n_nodes(value) for name, value in variables.items()}
    # The network is the tensor if there is one, or else the largest square matrix.
    ranks = [(variables[name].ndim, size) for name, size in sizes.items() if size]
    if not ranks:
        draft.add_table(_as_table(file, variables))
        return
    n_nodes = max(ranks)[1]
    used = dict.fromkeys(name for name, size in sizes.items() if size == n_nodes)
    layers: dict[str, Any] = {}
    for name in used:
        layers |= _layers(file, name, variables[name], len(used) == 1, report)
    rest = {name: value for name, value in variables.items() if name not in used}
    nodes = _take_names(file, rest, _NAMES, n_nodes)
    layer_names = _take_names(file, rest, ("layers", "layernames", "layerlabels"), len(layers))
    edges = matrix_edges(file.name, [*layers.values()], layer_names or [*layers], nodes, report)
    edges.is_named_by_file = not layer_names

    vectors = {name: _column(file, value, n_nodes) for name, value in rest.items()}
    columns = {name: cells for name, cells in vectors.items() if cells is not None}
    if unused := [name for name in rest if name not in columns]:
        report.add(
            f"{file.name}: the variables {quoted(unused)} do not fit {n_nodes:,} nodes, and "
            "were not used.",
            is_doubt=any(sizes[name] for name in unused),  # these could be layers
        )
    roles = {"layers": tuple(used), "node attributes": tuple(columns)}
    report.views.append(View(file.name, "arrays", roles={k: v for k, v in roles.items() if v}))
    cells = np.array([edges.nodes, *columns.values()], dtype=object).T
    pieces = Pieces([edges], [Nodes(Table(file.name, ("node", *columns), cells), key=0)])
    pieces.group_names = [list(columns)[i] for i in vocabulary.find(list(columns), _TRUTHS)]
    draft.add(pieces)


def _variables(source: Source, report: Report) -> dict[str, Any]:
    if source.data.startswith(_NPY):
        array = _npy(source.name, source.data)
        if array is None:
            raise FormatError(
                f"{source.name} holds pickled objects, which could run code and are never opened. "
                "Save a numeric array with numpy.save."
            )
        return {source.stem: array}
    if not is_npz(source):
        return mat_variables(source)
    variables = {}
    for path, data in unzipped(source).items():
        name = path.removesuffix(".npy")
        if (array := _npy(source.name, data)) is not None:
            variables[name] = array
        else:
            report.doubts.append(
                f'{source.name}: "{name}" holds pickled objects, which are never opened. '
                "If it is needed, save it as numbers or strings."
            )
    if {"format", "shape", "data"} <= variables.keys():
        with damage_reported(source.name, "sparse matrix"):
            return {source.stem: _saved_by_scipy(source.name, variables)}
    return variables


def _npy(name: str, data: bytes) -> np.ndarray | None:
    """The array, or None for a pickle. It shares the bytes, so a false header allocates nothing."""
    with damage_reported(name, ".npy array"):
        stream = io.BytesIO(data)
        read = read_array_header_1_0 if read_magic(stream) == (1, 0) else read_array_header_2_0
        shape, is_fortran, dtype = read(stream)
        if dtype.hasobject:
            return None
        values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        if dtype.kind == "U" and (values.view(f"{dtype.byteorder}u4") > sys.maxunicode).any():
            raise ValueError("its text is damaged")
        return values.reshape(shape, order="F" if is_fortran else "C")


def _saved_by_scipy(name: str, parts: dict[str, np.ndarray]) -> Any:
    layout, shape, values = as_text(parts["format"].item()), parts["shape"].tolist(), parts["data"]
    if layout in ("csr", "csc"):
        return checked_sparse(name, layout, values, parts["indices"], parts["indptr"], shape)
    if layout != "coo":
        raise ValueError(f"it is in {layout} form; save matrix.tocsr()")
    ends = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
    return sparse.coo_array((values, tuple(ends)), shape=tuple(shape))


def _n_nodes(value: Any) -> int:
    """The side of the array's square layers, or 0 if it has none."""
    shape = value.shape
    if value.dtype.kind not in "biuf" or len(shape) not in (2, 3) or 0 in shape:
        return 0
    return shape[1] if shape[1] > 1 and shape.count(shape[1]) > 1 else 0


def _layers(
    source: Source, name: str, value: Any, is_alone: bool, report: Report
) -> dict[str, Any]:
    if value.ndim == 2:
        return {source.stem if is_alone and re.fullmatch(r"arr_0|A", name) else name: value}
    if sparse.issparse(value):
        limits.charge(source.name, cells=math.prod(value.shape))
        value = value.toarray()
    layers_last = value.shape[0] == value.shape[1]
    if layers_last and value.shape[1] == value.shape[2]:
        last, first = (np.array_equal(value, value.swapaxes(*axes)) for axes in ((0, 1), (1, 2)))
        layers_last = last or not first
        if last == first:
            report.doubts.append(
                f'{source.name}: "{name}" is a cube, so its layers could come first or last. They '
                "were taken to come last. If that is wrong, save np.moveaxis(array, 0, -1)."
            )
    stack = np.moveaxis(value, -1, 0) if layers_last else value
    limits.charge(source.name, names=5 * len(stack))
    return {str(i) if is_alone else f"{name} {i}": matrix for i, matrix in enumerate(stack)}


def _take_names(
    source: Source, variables: dict[str, Any], words: tuple[str, ...], count: int
) -> list[str] | None:
    """Removes and returns the first variable with such a name and one distinct value for each."""
    names = list(variables)
    has_text = [name for name in names if variables[name].dtype.kind in "US"]
    found = [names[i] for i in vocabulary.find([n.rpartition(".")[2] for n in names], words)]
    for name in found + (has_text if words == _NAMES else []):
        column = _column(source, variables[name], count)
        if column is not None and len(set(column) - {""}) == count:
            del variables[name]
            return column.tolist()
    return None


def _column(source: Source, value: Any, n_rows: int) -> np.ndarray | None:
    """A vector, or the one-hot rows of a membership matrix, as text."""
    size = math.prod(value.shape)
    if value.dtype.kind not in "biufUS" or n_rows not in value.shape or size > n_rows * 100:
        return None
    limits.charge(source.name, cells=size, names=n_rows // 2)
    value = value.toarray() if sparse.issparse(value) else value
    if value.size == n_rows:
        return texts(value.ravel().tolist())
    if value.ndim == 2 and len(value) == n_rows and value.dtype.kind not in "US":
        is_one_hot = np.isin(value, (0, 1)).all() and (value.sum(axis=1) == 1).all()
        return texts(value.argmax(axis=1)) if is_one_hot else None
    return None


def _as_table(source: Source, variables: dict[str, Any]) -> Table:
    narrow = [
        value if value.shape[1] <= 5 else value.T
        for value in variables.values()
        if isinstance(value, np.ndarray) and value.ndim == 2 and 2 <= min(value.shape) <= 5
    ]
    limits.charge(source.name, words=10 * sum(value.size for value in narrow))
    lists = [value for value in narrow if value.dtype.kind in "iuUS" or _has_whole_columns(value)]
    if len(lists) != 1:
        found = quoted((f"{name} {value.shape}" for name, value in variables.items()), 6)
        raise FormatError(
            f"{source.name} holds {found or 'nothing that can be opened (pickles never are)'}. "
            "Save numbers of shape n x n x L, an n x n matrix for each layer, or one edge list."
        )
    cells = each_distinct(lists[0].astype(object), as_text)
    return Table(source.name, None, cells, stem=source.stem)


def _has_whole_columns(value: np.ndarray) -> bool:
    return value.dtype.kind == "f" and bool((value == np.round(value)).all(axis=0).sum() >= 2)
