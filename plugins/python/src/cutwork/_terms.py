"""The terms of an objective as arrays, and those of a matrix."""

from __future__ import annotations

import copy
import numbers
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

CONSTANT = -1  # as both indexes of a term


@dataclass(frozen=True)
class Terms:
    """Coefficients, and the two variables of each."""

    rows: NDArray[Any]
    columns: NDArray[Any]
    values: NDArray[Any]
    twice: bool = False
    """Each stands for its mirror image too."""

    def where(self, wanted: NDArray[np.bool_]) -> Terms:
        """Return some of them."""
        if wanted.all():
            return self
        return Terms(self.rows[wanted], self.columns[wanted], self.values[wanted], self.twice)


def array_of(values: Sequence[Any]) -> NDArray[Any]:
    """Return an array of objects, unless one of numbers loses nothing."""
    types = set(map(type, values))
    if len(types) == 1 and issubclass(types.pop(), int | float | np.number):
        array = np.array(values)
        if array.dtype.kind != "f" or not isinstance(values[0], int):
            return array
    return np.fromiter(values, object, len(values))


def is_square(rows: Sequence[Any]) -> bool:
    """Say whether some rows make a square."""
    return len(rows) > 0 and all(hasattr(row, "__len__") and len(row) == len(rows) for row in rows)


def array_of_rows(rows: Sequence[Any]) -> NDArray[Any]:
    """Return a matrix, as `array_of` would."""
    return array_of([value for row in rows for value in row]).reshape(len(rows), -1)


def unmasked(matrix: Any) -> NDArray[Any]:
    """Return a plain array, in which a masked entry is 0 and so no term."""
    is_masked = isinstance(matrix, np.ma.MaskedArray)
    return np.asarray(matrix.filled(0) if is_masked else matrix)


def array_of_column(column: Any) -> NDArray[Any]:
    """Return a Series in its own precision, which pandas drops for a nullable type."""
    dtype = None if column.hasnans else getattr(column.dtype, "numpy_dtype", None)
    return np.asarray(column.to_numpy(dtype))


def _array_of_frame(frame: Any) -> NDArray[Any]:
    if any(hasattr(dtype, "numpy_dtype") for dtype in frame.dtypes):
        return np.column_stack([array_of_column(column) for _, column in frame.items()])
    return np.asarray(frame)


def of_matrix(matrix: Any, *, add_up: bool = True) -> tuple[Sequence[Hashable], Terms, Terms]:
    """Return the labels, the diagonal and the other entries.

    It halves a symmetric matrix, and puts a dense one in the order that spares the program a sort.
    With `add_up`, it may join (i, j) and (j, i), which the program would warn of in a graph.
    """
    if isinstance(matrix, list | tuple) and is_square(matrix):
        matrix = array_of_rows(matrix)
    shape: Sequence[int] = getattr(matrix, "shape", ())
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"a matrix must be square, and this {type(matrix).__name__} is not")
    labels: Sequence[Hashable] = range(shape[0])
    if hasattr(matrix, "columns"):
        labels = list(matrix.index)
        columns = {str(column): column for column in matrix.columns}  # read_csv makes them text
        if len(columns) != len(labels) or set(map(str, labels)) != columns.keys():
            raise InputError("a table's rows and columns must have the same labels, once each")
        matrix = _array_of_frame(matrix[[columns[str(label)] for label in labels]])
    if hasattr(matrix, "tocsr"):
        matrix = _widened(matrix).tocsr()  # which adds up the repeats of a coo matrix
        pairs = _sparse_pairs(matrix)
    else:
        matrix = unmasked(matrix)
        if matrix.dtype.kind not in "biufc":
            for entry in matrix.flat:
                if not isinstance(entry, numbers.Number | np.bool_):
                    raise InputError(f"the matrix holds {entry!r}, which is not a number")
        pairs = _dense_pairs(matrix, add_up)
    every = np.arange(shape[0])
    diagonal = Terms(every, every, matrix.diagonal())
    return labels, diagonal.where(diagonal.values != 0), pairs.where(pairs.values != 0)


def _widened(sparse: Any) -> Any:
    """Return a matrix whose repeated entries can add up without overflow."""
    if sparse.dtype.kind not in "iu" or sparse.dtype.itemsize == 8:
        return sparse
    if sparse.format not in ("coo", "csr", "csc", "bsr"):  # no other can hold repeats
        return sparse
    wide = copy.copy(sparse)  # astype would add them up first
    wide.data = sparse.data.astype(np.int64)
    if sparse.format != "coo":
        wide.indices, wide.indptr = sparse.indices.copy(), sparse.indptr.copy()
    return wide


def _dense_pairs(matrix: NDArray[Any], add_up: bool) -> Terms:
    every = np.arange(len(matrix), dtype=np.int32)
    above = every[:, None] < every
    rows, columns = (np.broadcast_to(ends, above.shape)[above] for ends in (every[:, None], every))
    upper, lower = matrix[above], matrix.T[above]
    if np.array_equal(upper, lower):
        return Terms(rows, columns, upper, twice=True)
    if not (lower != 0).any():
        return Terms(rows, columns, upper)
    if add_up and _are_small_integers(upper) and _are_small_integers(lower):  # so it is exact
        return Terms(rows, columns, upper.astype(np.int64) + lower.astype(np.int64))
    both = [(rows, columns), (columns, rows), (upper, lower)]
    first, second, values = (np.column_stack(pair).ravel() for pair in both)
    return Terms(first, second, values)


def _are_small_integers(values: NDArray[Any]) -> bool:
    if values.dtype.kind not in "biuf" or not -(2**24) < values.min() <= values.max() < 2**24:
        return False
    return bool((values == values.astype(np.int32)).all())


def _sparse_pairs(csr: Any) -> Terms:
    rows = np.repeat(np.arange(csr.shape[0], dtype=np.int32), np.diff(csr.indptr))
    entries = Terms(rows, csr.indices[: len(rows)], csr.data[: len(rows)])
    upper, lower = entries.where(rows < entries.columns), entries.where(rows > entries.columns)
    if len(upper.rows) == len(lower.rows):
        if not csr.has_canonical_format:
            upper = _sorted(upper, csr)
        mirror = _sorted(Terms(lower.columns, lower.rows, lower.values), csr)
        ours, theirs = ((half.rows, half.columns, half.values) for half in (upper, mirror))
        if all(map(np.array_equal, ours, theirs)):
            return Terms(*ours, twice=True)
    return entries.where(rows != entries.columns)


def _sorted(terms: Terms, like: Any) -> Terms:
    csr = type(like)((terms.values, (terms.rows, terms.columns)), shape=like.shape)
    coo = csr.tocoo(copy=False)
    return Terms(coo.row, coo.col, coo.data)
