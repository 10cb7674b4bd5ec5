"""Sparse rows as the named tuple that kernels take."""

from typing import NamedTuple

import numpy as np

from core.base.sparse import SparseRows


class Nonzeros(NamedTuple):
    """A matrix by row, whose `indices` are columns; or by column, whose `indices` are rows."""

    starts: np.ndarray  # int64[rows or columns + 1]
    indices: np.ndarray  # int32[entries]
    weights: np.ndarray  # int64[entries]


def both_ways(rows: SparseRows) -> tuple[Nonzeros, Nonzeros]:
    """By row, and by column."""
    return _nonzeros(rows), _nonzeros(rows.transposed)


def _nonzeros(rows: SparseRows) -> Nonzeros:
    """To numba a read-only or strided array is another type, which would cost a compile."""
    arrays = rows.starts, rows.columns, rows.values
    return Nonzeros(*(np.require(array, None, ["C", "W"]) for array in arrays))
