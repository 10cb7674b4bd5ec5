"""Turns the arguments of a Problem into read-only arrays and tables, or says what is wrong."""

import json
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.base.sizes import (
    MAX_CELLS,
    MAX_CHOICES,
    MAX_COEFFICIENT,
    MAX_NONZEROS,
    MAX_ROWS,
    MAX_VARIABLES,
)
from core.base.sparse import SparseRows


def require_size(variables: int, rows: int, nonzeros: int | None = None) -> None:
    """Without a count of `nonzeros` the rows are taken to be stored with their zeros."""
    cells = (variables * rows, MAX_CELLS, "cells (rows x columns)")
    for count, limit, what in (
        (variables, MAX_VARIABLES, "variables"),
        (rows, MAX_ROWS, "rows"),
        cells if nonzeros is None else (nonzeros, MAX_NONZEROS, "nonzeros"),
    ):
        if count > limit:
            raise InputError(f"the problem has {count:,} {what}; the limit is {limit:,}")


def as_dense(rows: SparseRows) -> np.ndarray:
    if len(rows) * rows.width > MAX_CELLS:
        raise InputError(
            f"{len(rows):,} rows of {rows.width:,} columns are too many for a dense matrix; "
            f"the limit is {MAX_CELLS:,} cells"
        )
    return rows.dense()


def matrix_rows(given: Any, variables: int) -> SparseRows:
    """A read-only float64 copy of a dense matrix, a SciPy sparse one, or sparse rows."""
    if isinstance(given, SparseRows):
        rows = _from_entries(
            given.entry_rows(), given.columns, given.values, given.shape, variables
        )
    elif hasattr(given, "tocoo"):
        entries = (given.reshape(1, -1) if len(given.shape) == 1 else given).tocoo(copy=True)
        entries.sum_duplicates()
        rows = _from_entries(entries.row, entries.col, entries.data, entries.shape, variables)
    else:
        cells = given.toarray() if hasattr(given, "toarray") else given
        matrix = numbers("matrix", [] if cells is None else cells, large=True)
        if matrix.ndim == 1:
            matrix = matrix[np.newaxis] if len(matrix) else matrix.reshape(0, variables)
        nonzeros = matrix.size if matrix.size <= MAX_NONZEROS else int(np.count_nonzero(matrix))
        _require_shape(matrix.shape, variables, nonzeros)
        rows = SparseRows.from_dense(matrix)
    for array in (rows.starts, rows.columns, rows.values):
        frozen(array)
    return rows


def _from_entries(
    rows: np.ndarray, columns: np.ndarray, values: Any, shape: tuple[int, int], variables: int
) -> SparseRows:
    _require_shape(shape, variables, len(values))
    if len(values) and not 0 <= columns.min() <= columns.max() < variables:
        raise InputError("matrix has an entry outside its columns")
    checked = numbers("matrix", values, large=True, places=(rows, columns))
    return SparseRows.from_entries(rows, columns, checked, shape)


def _require_shape(shape: tuple[int, ...], variables: int, nonzeros: int) -> None:
    if len(shape) != 2 or shape[1] != variables:
        raise InputError(
            f"matrix has shape {shape}, but needs a column for each of {variables} variables"
        )
    require_size(variables, shape[0], nonzeros)


def numbers(
    what: str,
    given: Any,
    *,
    infinite: bool = False,
    large: bool = False,
    places: tuple[np.ndarray, ...] = (),
) -> np.ndarray:
    """A float64 copy of `given`. `infinite` allows +-inf; `large` allows floats past 2**53.

    `places` has the rows and the columns of a sparse matrix's entries, for messages.
    """
    try:
        source = np.asarray(given)
        if source.dtype.kind not in "biufO" or (
            source.dtype.kind == "O" and any(isinstance(x, str | bytes) for x in source.flat)
        ):
            raise TypeError
        # A float32 0.1 stands for one tenth too, which widening it would lose.
        narrow = source.dtype.kind == "f" and source.dtype.itemsize < 8
        inexact = narrow and (source != np.rint(source)).any()
        array = np.array(source.astype(str) if inexact else source, np.float64, order="C")
    except OverflowError:
        raise InputError(f"{what}: a number is too large; the limit is 2**53") from None
    except (TypeError, ValueError):
        raise InputError(f"{what} must be numbers, in rows of equal length") from None
    if array.max(initial=0) < MAX_COEFFICIENT and array.min(initial=0) > -MAX_COEFFICIENT:
        return array
    size = np.where(np.isinf(array), 0, np.abs(array))
    too_large = f"is too large; the limit is 2**53 = {MAX_COEFFICIENT:,}"
    for wrong, cause in (
        (np.isnan(array), "is not a number (NaN)"),
        (np.isinf(array) & (not infinite), "is infinite"),
        ((size > MAX_COEFFICIENT) & (not large), too_large),
        (_rounded_integers(given, np.asarray(size >= MAX_COEFFICIENT)), too_large),
    ):
        if wrong.any():
            place = np.argwhere(wrong)[0].tolist()
            place = [int(axis[place[0]]) for axis in places] or place
            raise InputError(f"{what}{place or ''} {cause}")
    return array


def _rounded_integers(given: Any, suspects: np.ndarray) -> np.ndarray:
    """Which of the `suspects` are integers that no float holds."""
    rounded = suspects.copy()
    if suspects.any():
        rounded[suspects] = [
            isinstance(number, Integral) and int(number) != float(number)
            for number in np.asarray(given, dtype=object)[suspects]
        ]
    return rounded


def number(what: str, given: Any) -> float:
    array = numbers(what, given, large=True)
    if array.ndim:
        raise InputError(f"{what} must be one number")
    return float(array)


def one_each(what: str, given: Any, count: int, of: str) -> np.ndarray:
    """One limit for each row or variable; a single number stands for all."""
    array = numbers(what, given, infinite=True, large=True)
    if array.ndim == 0:
        return np.full(count, array)
    if array.shape != (count,):
        raise InputError(f"{what} has shape {array.shape}, but there are {count} {of}")
    return array


def mask(what: str, given: Any, count: int) -> np.ndarray:
    """True or False for each variable; a single one stands for all."""
    array = one_each(what, given, count, "variables")
    if not np.isin(array, (0, 1)).all():
        raise InputError(f"{what} must be True or False, for each variable or once for all")
    return frozen(array.astype(bool))


def names(what: str, given: Iterable[Any] | None, count: int, prefix: str) -> tuple[str, ...]:
    if given is None:
        return tuple([f"{prefix}{k}" for k in range(1, count + 1)])
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of names")
    listed = tuple(map(str, given))
    if len(listed) != count:
        raise InputError(f"{what} has {len(listed)} entries, but {count} are needed")
    return listed


def mapping(what: str, given: Any) -> Mapping[Any, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{what} must be a dict, not {type(given).__name__}")
    return given or {}


def index(what: str, given: Any, count: int) -> int:
    if not isinstance(given, Integral) or not 0 <= int(given) < count:
        raise InputError(f"{what}: {given!r} is not an index from 0 to {count - 1}")
    return int(given)


def value_set(what: str, given: Any) -> np.ndarray:
    """The allowed values, rising, each once."""
    if isinstance(given, range) and given[MAX_CHOICES:]:
        raise InputError(f"{what}: more than {MAX_CHOICES:,} values; use lower and upper")
    listed = list(given) if isinstance(given, Iterable) and not hasattr(given, "shape") else given
    array = numbers(what, listed)
    if array.ndim != 1 or not 1 <= len(array) <= MAX_CHOICES:
        raise InputError(f"{what} must be a list of 1 to {MAX_CHOICES:,} numbers")
    return frozen(np.unique(array))


def table(what: str, given: Any) -> dict[float, float]:
    entries = mapping(what, given)
    keys, amounts = numbers(what, list(entries)), numbers(what, list(entries.values()))
    if keys.ndim != 1 or amounts.ndim != 1:
        raise InputError(f"{what} must give one amount for each value")
    return dict(zip(keys.tolist(), amounts.tolist(), strict=True))


def json_data(what: str, given: Any) -> Any:
    """A copy that is the same after it has been stored and read back."""
    try:
        return given if given is None else json.loads(json.dumps(given))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be data that JSON can hold: {error}") from None


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array
