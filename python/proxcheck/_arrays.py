"""Numbers and arrays in the few forms that the native module takes. No value is rounded."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._catalogue import MOST_ENTRIES
from ._errors import InputError, wrong_type

Array = NDArray[Any]
LEAST_INEXACT_INTEGER = 2**53


# Whoever holds a frame or a sparse matrix has imported its package, so neither is imported here.
def is_frame(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def scalar_in(value: object) -> _core.Scalar | None:
    """A real number or text. None for anything else, a bool included."""
    if isinstance(value, np.ndarray) and value.ndim == 0 and value.dtype != object:
        value = value[()]
    if isinstance(value, (str, float)):
        return value
    if isinstance(value, (bool, np.timedelta64)):
        return None
    if isinstance(value, Decimal):
        return str(value)  # as a fraction, 1e999999999 would fill the memory
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.floating):
        return Fraction(*value.as_integer_ratio()) if np.isfinite(value) else float(value)
    return None


def require_room(name: str, shape: tuple[int, ...]) -> None:
    if math.prod(max(length, 1) for length in shape) > MOST_ENTRIES:
        raise InputError(f"{name}: has shape {shape}, above the limit of {MOST_ENTRIES} entries")


def may_be_inexact(array: Array) -> bool:
    """Whether it has an entry so large that, as a double, it may not be the integer that it was."""
    large = (array >= LEAST_INEXACT_INTEGER) | (array <= -LEAST_INEXACT_INTEGER)
    return bool(large.any())


def as_array(name: str, value: Any) -> Array:
    """An array of float64 if that loses nothing, and else of objects. None is a missing value."""
    if isinstance(shape := getattr(value, "shape", None), tuple):
        require_room(name, shape)
    if is_sparse(value):
        value = value.toarray()
    if isinstance(value, np.ma.MaskedArray) and np.ma.getmaskarray(value).any():
        value = value.tolist()
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"{name}: is no array, or its rows differ in length: {error}") from error
    if array.ndim == 0:
        raise wrong_type(name, "an array", value)
    kind = array.dtype.kind
    if kind not in "biufOUT":
        raise InputError(f"{name}: expected real numbers, found {array.dtype}")
    if kind in "biuf" and array.itemsize <= 8:
        doubles = array.astype(np.float64)
        if (kind == "f" and isinstance(value, np.ndarray)) or not may_be_inexact(doubles):
            return doubles
    # NumPy gave the entries a common type, so go back to what they were.
    return np.array(value.astype(object) if is_frame(value) else value, dtype=object)


def entry_in(name: str, value: object) -> _core.Scalar | None:
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    scalar = int(value) if isinstance(value, (bool, np.bool_)) else scalar_in(value)
    if scalar is None:
        raise wrong_type(name, "real numbers, in rows of one length", value)
    return scalar


def entries_of(name: str, array: Array) -> _core.Entries:
    """Of a result of as_array, row after row."""
    if array.dtype != object:
        return np.ascontiguousarray(array).ravel()
    return [entry_in(name, value) for value in array.flat]


def as_vector(name: str, value: object) -> Array:
    """A row or a column will do."""
    array = as_array(name, value)
    if sum(length != 1 for length in array.shape) > 1:
        raise InputError(f"{name}: has shape {array.shape}, but a vector has one axis")
    return array.ravel()


def as_rows(name: str, value: object) -> Array:
    """Later axes of length 1 do not count: a list of column vectors has one."""
    array = as_array(name, value)
    if sum(length != 1 for length in array.shape[1:]) > 1:
        raise InputError(f"{name}: has shape {array.shape}, but needs one row for each step")
    return array.reshape(len(array), math.prod(array.shape[1:]))


def simplified(value: Any) -> object:
    """One level of a problem, as a dict, a list, a scalar, a bool or None; else NotImplemented."""
    if value is None or type(value) in (dict, list, str, int, float, bool):
        return value
    if (scalar := scalar_in(value)) is not None:
        return scalar
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (list, tuple)):
        return list(value)
    if not isinstance(value, np.generic) and (is_sparse(value) or hasattr(value, "__array__")):
        return as_array("problem", value).tolist()
    return NotImplemented


def compressed_rows(name: str, value: Any) -> tuple[int, Array, Array, _core.Entries]:
    """A matrix as its width, where its rows start, and the columns and values of its entries."""
    matrix: Any = value if is_sparse(value) else as_array(name, value)
    if len(matrix.shape) != 2:
        raise InputError(f"{name}: has shape {matrix.shape}, but needs a row for each sample and "
                         "a column for each feature")
    rows, width = map(int, matrix.shape)
    if is_sparse(matrix):
        require_room(name, (rows,))
        try:
            matrix = matrix.copy()
            if hasattr(matrix, "check_format"):
                matrix.check_format()  # SciPy's own loops trust the indices
            matrix = matrix.tocsr()
        except ValueError as error:
            raise InputError(f"{name}: {error}") from error
        matrix.sum_duplicates()
        starts, columns, entries = matrix.indptr, matrix.indices, as_array(name, matrix.data)
    else:
        kept = np.full(matrix.shape, True) if matrix.dtype == object else matrix != 0
        starts = np.concatenate([[0], kept.sum(axis=1).cumsum()])
        columns, entries = kept.nonzero()[1], matrix[kept]
    return (width, np.ascontiguousarray(starts, np.int64), np.ascontiguousarray(columns, np.int64),
            entries_of(name, entries))
