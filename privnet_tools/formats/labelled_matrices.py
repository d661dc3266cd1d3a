"""Matrices in memory, brought into one order by the labels of those that are DataFrames."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from privnet_core.support.errors import NetworkError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import texts

Labels = tuple[list[str], list[str]]  # of the rows, and of the columns


def is_labelled_frame(frame: Any) -> bool:
    """Whether it is a DataFrame with the same people in its index as in its columns."""
    if not isinstance(frame, pd.DataFrame) or _is_default(frame.index):
        return False
    columns = texts(frame.columns).tolist()
    if vocabulary.sure_ends(columns) or len(frame) > 100 * len(columns):
        return False
    rows = set(texts(frame.index))
    if rows == set(columns):
        return True
    # The rows that are left of an edge list may be numbered like its few columns.
    could_be_list = _is_default(frame.columns) and len(columns) <= 5
    return not could_be_list and len(rows.intersection(columns)) > min(frame.shape) / 2


def aligned(
    layers: Mapping[str, Any], nodes: list[str] | None, report: Report
) -> tuple[list[Any], list[str] | None]:
    """Square matrices of one size in one order, and the names in that order if there are any."""
    matrices = {name: _numbers(name, matrix) for name, matrix in layers.items()}
    labels = {name: found for name, m in layers.items() if (found := _labels(name, m, report))}
    people = list(dict.fromkeys(chain.from_iterable(chain(*labels.values()))))
    for name, matrix in layers.items():  # beside labels 2, 0, 1 the default 0, 1, 2 are labels too
        if labels and name not in labels and isinstance(matrix, pd.DataFrame):
            rows, columns = (texts(axis).tolist() for axis in matrix.axes)
            labels |= {name: (rows, columns)} if set(rows) == set(people) else {}

    is_renaming = nodes is not None and len(nodes) == len(people) and set(nodes).isdisjoint(people)
    if nodes is not None and not is_renaming:
        if unknown := sorted(set(people) - set(nodes)):
            raise NetworkError(
                f"The matrices have the labels {quoted(unknown)}, which are not among the nodes. "
                "List everyone in `nodes`, or leave it out."
            )
        people = nodes
    elif len(labels) < len(layers) and any(own != (people, people) for own in labels.values()):
        raise NetworkError(
            f"Layer {quoted(layers.keys() - labels.keys(), 1)} has no labels, and the others are "
            "in several orders. Label it too, or give the order of its rows as `nodes`."
        )
    position = {name: i for i, name in enumerate(people)}
    for name, (rows, columns) in labels.items():
        entries = sparse.coo_array(matrices[name])
        row, column = (np.array([position[n] for n in axis], int) for axis in (rows, columns))
        ends = row[entries.row], column[entries.col]
        matrices[name] = sparse.coo_array((entries.data, ends), shape=(len(people),) * 2)
    size = next(iter(matrices.values())).shape[0]
    for name, matrix in matrices.items():
        if matrix.shape != (size, size):
            raise _not_square(name, matrix)
    return list(matrices.values()), people if nodes is None and labels else nodes


def _numbers(name: str, matrix: Any) -> Any:
    """The entries, with NaN for those that are masked or missing."""
    if isinstance(matrix, pd.DataFrame):
        frame = matrix.infer_objects()
        is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
        matrix = frame.to_numpy(float, na_value=np.nan) if is_numeric else frame.to_numpy()
    elif not sparse.issparse(matrix):
        matrix = np.ma.asarray(matrix)
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise _not_square(name, matrix)
    if np.ma.isMaskedArray(matrix):
        entries, is_masked = np.asarray(np.ma.getdata(matrix)), np.ma.getmask(matrix)
        return np.where(is_masked, np.nan, entries) if np.any(is_masked) else entries
    return matrix


def _labels(name: str, matrix: Any, report: Report) -> Labels | None:
    if not isinstance(matrix, pd.DataFrame) or all(map(_is_default, matrix.axes)):
        return None
    rows, columns = (texts(axis).tolist() for axis in matrix.axes)
    if any(len(set(axis) - {""}) < len(axis) for axis in (rows, columns)):
        raise NetworkError(f'Layer "{name}" has a label twice, or an empty one. Give each once.')
    if set(rows) == set(columns):
        return rows, columns
    is_half_labelled = any(map(_is_default, matrix.axes))
    if not is_half_labelled and not set(rows).isdisjoint(columns):
        only_rows, only_columns = sorted({*rows} - {*columns}), sorted({*columns} - {*rows})
        if only_rows and only_columns:
            report.doubts.append(
                f'Layer "{name}": {quoted(only_rows)} had a row but no column, and '
                f"{quoted(only_columns)} a column but no row. If they are the same people, spell "
                "them alike."
            )
        return rows, columns
    if len(rows) != len(columns):
        raise _not_square(name, matrix.to_numpy())
    if not is_half_labelled:
        report.doubts.append(
            f'Layer "{name}": the columns ({quoted(columns)}) are not named like the rows '
            f"({quoted(rows)}), and were matched to them in order. Check that they are the same."
        )
    return (columns, columns) if _is_default(matrix.index) else (rows, rows)


def _is_default(axis: pd.Index) -> bool:
    return isinstance(axis, pd.RangeIndex) and axis.equals(pd.RangeIndex(len(axis)))


def _not_square(name: str, matrix: Any) -> NetworkError:
    return NetworkError(
        f'Layer "{name}" holds {matrix.dtype} in the shape {matrix.shape}. '
        "Give square matrices of numbers, all of one size."
    )
