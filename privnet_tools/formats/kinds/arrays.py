"""Networks as arrays (.npy, .npz, .mat): one tensor, a variable a layer, or a list of edges."""

import io
import math
import sys
from typing import Any

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_array_header_2_0, read_magic
from scipy import sparse

from privnet_core.support.errors import LimitError
from privnet_tools.formats.common import damage_reported, quoted, vocabulary
from privnet_tools.formats.common.cells import as_text, each_distinct, texts
from privnet_tools.formats.kinds.graph import TWO_MODE
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.kinds.matlab import mat_variables
from privnet_tools.formats.unpack.delimited import Grid
from privnet_tools.formats.unpack.limits import bytes_left, charge
from privnet_tools.formats.unpack.sources import is_npz, unzipped

_NPY = b"\x93NUMPY"
_PEOPLE = vocabulary.words("nodes nodenames names nodelabels actors ids nodeids")
_LAYERS = vocabulary.words("layers layernames layerlabels")
_GROUPS = vocabulary.words("c y gnd label labels truelabel truelabels")


def recognises(file: InputFile) -> bool:
    is_mat = file.data.startswith(b"MATLAB ") and b"MAT-file" in file.data[:30]
    # Pajek also calls its matrices .mat.
    is_mat |= file.suffix == ".mat" and b"\0" in file.data[:200]
    return is_mat or file.data.startswith(_NPY) or is_npz(file)


def read(file: InputFile) -> None:
    variables = _variables(file)
    n_values = sum(value.size for value in variables.values())
    charge(file.name, columns=len(variables), characters=n_values // 2)
    sides = {name: side for name, value in variables.items() if (side := _side(value))}
    if not sides:
        file.grids[file.stem] = _edge_list(file, variables)
        return
    # The network is the tensor if there is one, or else the largest square matrix.
    _, n_people = max((variables[name].ndim, side) for name, side in sides.items())
    used = [name for name, side in sides.items() if side == n_people]
    graph = file.new_graph("arrays", has_labels=False, settings={"missing": False})
    graph.group_names = _GROUPS
    for name in used:
        graph.matrices += _layers(file, name, variables.pop(name), is_alone=len(used) == 1)
    graph.number_people(n_people, first=0)
    if names := _take_names(file, variables, _PEOPLE, n_people):
        graph.nodes, graph.is_numbered = [{"id": name} for name in names], False
    if names := _take_names(file, variables, _LAYERS, len(graph.matrices)):
        graph.matrices = [(name, m) for name, (_, m) in zip(names, graph.matrices, strict=True)]
    columns = {name: _column(file, value, n_people) for name, value in variables.items()}
    for name, cells in columns.items():
        for person, cell in zip(graph.nodes, cells, strict=False):
            person.setdefault(name, cell)
    if unused := [name for name, cells in columns.items() if not cells]:
        said = f"the variables {quoted(unused)} do not fit {n_people:,} people, and were not used."
        file.note(said, is_doubt=any(name in sides for name in unused))  # They could be layers.


def _variables(file: InputFile) -> dict[str, Any]:
    if not (file.data.startswith(_NPY) or is_npz(file)):
        return _mat(file)
    variables = {}
    for path, data in (unzipped(file) if is_npz(file) else {file.stem: file.data}).items():
        with damage_reported(file.name, ".npy array"):
            array = _npy(data)
        if array is None:
            said = f'"{path}" holds pickled objects, which could run code and are never opened.'
            file.note(f"{said} If it is needed, save it as numbers or strings.", is_doubt=True)
        else:
            variables[path.removesuffix(".npy")] = array
    if {"format", "shape", "data"} <= variables.keys():
        with damage_reported(file.name, "sparse matrix"):
            return {file.stem: _checked(sparse.load_npz(io.BytesIO(file.data)))}
    return variables


def _mat(file: InputFile) -> dict[str, Any]:
    if file.data.startswith(b"MATLAB 7.3"):
        raise file.error("it is of version 7.3. In MATLAB, save it again with save(name, '-v7').")
    with damage_reported(file.name, "MAT-file"):
        if (found := mat_variables(file.data, bytes_left())) is None:
            raise LimitError(
                f"{file.name} unpacks to more than the limit on time and memory allows. Save each "
                "layer as a sparse matrix, or save a part of it."
            )
        charge(file.name, bytes=sum(value.size * value.dtype.itemsize for value in found.values()))
        return {name: _checked(value) for name, value in found.items()}


def _npy(data: bytes) -> np.ndarray | None:
    """The array, or None for a pickle. numpy.load would allocate what a false header declares."""
    stream = io.BytesIO(data)
    read_header = read_array_header_1_0 if read_magic(stream) == (1, 0) else read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        return None
    values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    if dtype.kind == "U" and (values.view(f"{dtype.byteorder}u4") > sys.maxunicode).any():
        raise ValueError("its text is damaged")
    return values.reshape(shape, order="F" if is_fortran else "C")


def _checked(matrix: Any) -> Any:
    """The array, once any sparse indices are known to fit. scipy would crash on others."""
    if not sparse.issparse(matrix):
        return matrix
    if matrix.format not in ("coo", "csr", "csc") or matrix.ndim != 2:
        raise ValueError("save each layer as a matrix in CSR form")
    if matrix.format != "coo":
        matrix.check_format(full_check=True)
        if (np.diff(matrix.indptr) < 0).any():  # scipy skips this in a matrix without entries.
            raise ValueError("its indices are inconsistent")
    return matrix


def _side(value: Any) -> int:
    """The side of the array's square layers, or 0 if it has none."""
    shape = value.shape
    if value.dtype.kind not in "biuf" or len(shape) not in (2, 3) or 0 in shape:
        return 0
    return shape[1] if shape[1] > 1 and shape.count(shape[1]) > 1 else 0


def _layers(file: InputFile, name: str, value: Any, is_alone: bool) -> list[tuple[str, Any]]:
    if value.ndim == 2:
        return [("" if is_alone and name in ("arr_0", "A") else name, value)]
    layers_last = value.shape[0] == value.shape[1]
    if layers_last and value.shape[1] == value.shape[2]:
        last, first = (np.array_equal(value, value.swapaxes(*axes)) for axes in ((0, 1), (1, 2)))
        layers_last = last or not first
        if last == first:
            file.note(
                f'"{name}" is a cube, so its layers could come first or last. They were taken to '
                "come last. If that is wrong, save np.moveaxis(array, 0, -1).",
                is_doubt=True,
            )
    stack = np.moveaxis(value, -1, 0) if layers_last else value
    charge(file.name, names=5 * len(stack))
    return [(str(i) if is_alone else f"{name} {i}", matrix) for i, matrix in enumerate(stack)]


def _take_names(
    file: InputFile, variables: dict[str, Any], words: tuple[str, ...], count: int
) -> list[str]:
    """Remove and return the first variable with such a name and one distinct value for each."""
    names = list(variables)
    has_text = [name for name in names if variables[name].dtype.kind in "US"]
    found = [names[i] for i in vocabulary.find([n.rpartition(".")[2] for n in names], words)]
    for name in found + (has_text if words == _PEOPLE else []):
        if len(set(column := _column(file, variables[name], count)) - {""}) == count:
            del variables[name]
            return column
    return []


def _column(file: InputFile, value: Any, n_rows: int) -> list[str]:
    """A vector, or the one-hot rows of a membership matrix, as text. Anything else is empty."""
    size = math.prod(value.shape)
    if value.dtype.kind not in "biufUS" or n_rows not in value.shape or size > n_rows * 100:
        return []
    charge(file.name, cells=size, names=n_rows // 2)
    value = value.toarray() if sparse.issparse(value) else value
    if size == n_rows:
        return texts(value.ravel().tolist()).tolist()
    is_one_hot = value.shape == (n_rows, size // n_rows) and np.isin(value, (0, 1)).all()
    return texts(value.argmax(1)).tolist() if is_one_hot and (value.sum(1) == 1).all() else []


def _edge_list(file: InputFile, variables: dict[str, Any]) -> Grid:
    """The one narrow array, as a table. Some libraries save it with a column for each edge."""
    flat = [value for value in variables.values() if value.ndim == 2]
    narrow = [v for v in flat if isinstance(v, np.ndarray) and 2 <= min(v.shape) <= 5]
    charge(file.name, words=10 * sum(value.size for value in narrow))
    lists = [value for value in (v if v.shape[1] <= 5 else v.T for v in narrow) if _has_ids(value)]
    if len(lists) != 1:
        found = quoted((f"{name} {value.shape}" for name, value in variables.items()), 6)
        raise file.error(
            f"it holds {found or 'nothing that can be opened (pickles never are)'}. Save numbers "
            "of shape n x n x L, an n x n matrix for each layer, or one edge list."
            + (f" If it is a matrix that is not square, {TWO_MODE}" if flat else "")
        )
    cells = each_distinct(lists[0].astype(object), as_text)
    return Grid(file.name, cells, np.arange(1, len(cells) + 1))


def _has_ids(value: np.ndarray) -> bool:
    """Whether it holds names or whole numbers. Only zeros and ones would be a two-mode matrix."""
    if value.dtype.kind not in "iuf":
        return value.dtype.kind in "US"
    return bool(value.max() > 1 and (value == np.round(value)).all(axis=0).sum() >= 2)
