"""Rows stored by their nonzeros. SciPy's class would be a dependency, and slow to import."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike


@dataclass(frozen=True, eq=False)
class SparseRows:
    """Row r has `values[starts[r] : starts[r + 1]]`, none of them 0, in rising `columns`.

    The arrays are shared between instances, so they are never written to.
    """

    starts: np.ndarray  # int64[rows + 1]
    columns: np.ndarray  # int32[entries]
    values: np.ndarray  # [entries]
    width: int

    @staticmethod
    def from_dense(matrix: np.ndarray) -> "SparseRows":
        height, width = matrix.shape
        columns = np.broadcast_to(np.arange(width, dtype=np.int32), matrix.shape)
        kept = matrix != 0
        if kept.all():
            return SparseRows(
                np.arange(height + 1) * width, columns.flatten(), matrix.ravel(), width
            )
        return SparseRows(starts_of(kept.sum(axis=1)), columns[kept], matrix[kept], width)

    @staticmethod
    def from_entries(
        rows: ArrayLike, columns: ArrayLike, values: ArrayLike, shape: tuple[int, int]
    ) -> "SparseRows":
        """From entries in any sequence. Those in one place add up, and one value stands for all."""
        height, width = map(int, shape)
        places = np.asarray(rows, np.int64) * width + np.asarray(columns, np.int64)
        ranks = np.argsort(places, kind="stable")
        places, amounts = places[ranks], np.broadcast_to(values, places.shape)[ranks]
        first = np.flatnonzero(np.diff(places, prepend=-1))
        if len(first) < len(places):
            places, amounts = places[first], np.add.reduceat(amounts, first)
        starts = np.searchsorted(places, np.arange(height + 1) * width)
        return SparseRows(starts, (places % width).astype(np.int32), amounts, width).nonzero()

    @staticmethod
    def from_terms(terms: Sequence[Mapping[int, float]], width: int) -> "SparseRows":
        """From each row's values by column, as floats."""
        rows = np.repeat(np.arange(len(terms)), [len(row) for row in terms])
        columns = np.fromiter((column for row in terms for column in row), np.int64)
        values = np.fromiter((value for row in terms for value in row.values()), np.float64)
        return SparseRows.from_entries(rows, columns, values, (len(terms), width))

    @staticmethod
    def stack(parts: Sequence["SparseRows"]) -> "SparseRows":
        """The rows of all parts, which have one width."""
        starts = starts_of(np.concatenate([part.lengths for part in parts]))
        columns = np.concatenate([part.columns for part in parts])
        values = np.concatenate([part.values for part in parts])
        return SparseRows(starts, columns, values, parts[0].width)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SparseRows) and all(
            map(np.array_equal, self.__reduce__()[1], other.__reduce__()[1])
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return SparseRows, (self.starts, self.columns, self.values, self.width)

    def __matmul__(self, vector: np.ndarray) -> np.ndarray:
        if self.is_full:
            return self.dense() @ vector
        terms = vector.astype(np.result_type(vector, self.values), copy=False)[self.columns]
        return self.sums(np.multiply(terms, self.values, out=terms))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), self.width

    @property
    def is_full(self) -> bool:
        return len(self.values) == len(self) * self.width

    @cached_property
    def lengths(self) -> np.ndarray:
        return self.starts[1:] - self.starts[:-1]

    @cached_property
    def transposed(self) -> "SparseRows":
        """Its rows are the columns, and its `columns` the row numbers."""
        if 3 * len(self.values) >= 2 * len(self) * self.width:  # quicker than a sort, and no larger
            return SparseRows.from_dense(np.ascontiguousarray(self.dense().T))
        # NumPy sorts 16 bits in linear time.
        keys = self.columns.astype(np.uint16) if self.width <= 2**16 else self.columns
        ranks = np.argsort(keys, kind="stable")
        starts = starts_of(np.bincount(self.columns, minlength=self.width))
        rows = self.spread(np.arange(len(self), dtype=np.int32))
        return SparseRows(starts, rows[ranks], self.values[ranks], len(self))

    def row(self, index: int) -> tuple[np.ndarray, np.ndarray]:
        """The columns and values of one row."""
        own = slice(self.starts[index], self.starts[index + 1])
        return self.columns[own], self.values[own]

    def terms(self, index: int) -> dict[int, float]:
        """The values of one row by column, as Python's numbers."""
        columns, values = self.row(index)
        return dict(zip(columns.tolist(), values.tolist(), strict=True))

    def dense(self) -> np.ndarray:
        """Takes memory for every cell, unless the rows are full. Never write to it."""
        return self.values.reshape(self.shape) if self.is_full else self._cells

    @cached_property
    def _cells(self) -> np.ndarray:
        matrix = np.zeros(self.shape, self.values.dtype)
        places = self.spread(np.arange(len(self)) * self.width)
        places += self.columns
        matrix.ravel()[places] = self.values
        return matrix

    def entry_rows(self) -> np.ndarray:
        return self.spread(np.arange(len(self)))

    def spread(self, per_row: np.ndarray) -> np.ndarray:
        """A figure of each row, repeated for each of its entries."""
        return per_row.repeat(self.lengths)

    def reduce(self, operation: np.ufunc, per_entry: np.ndarray) -> np.ndarray:
        """A figure of each entry, reduced over each row. An empty row gives 0."""
        if self.lengths.all():
            return operation.reduceat(per_entry, self.starts[:-1])
        filled = np.flatnonzero(self.lengths)
        reduced = operation.reduceat(per_entry, self.starts[filled])
        result = np.zeros(len(self), reduced.dtype)
        result[filled] = reduced
        return result

    def sums(self, per_entry: np.ndarray) -> np.ndarray:
        return self.reduce(np.add, per_entry)

    def column_sums(self, per_entry: np.ndarray) -> np.ndarray:
        """In floats."""
        if self.is_full:
            return per_entry.reshape(self.shape).sum(axis=0, dtype=float)
        return np.bincount(self.columns, per_entry, self.width)

    def magnitudes(self) -> np.ndarray:
        """The largest absolute value in each row."""
        greatest, least = self.reduce(np.maximum, self.values), self.reduce(np.minimum, self.values)
        return np.maximum(greatest, -least)

    def activity_range(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest product of each row with a vector of zeros and ones."""
        total = self.sums(self.values)
        if self.values.min(initial=0) >= 0:
            return np.zeros_like(total), total
        least = self.sums(np.minimum(self.values, 0))
        return least, total - least

    def astype(self, dtype: DTypeLike) -> "SparseRows":
        return self.with_values(self.values.astype(dtype))

    def with_values(self, values: np.ndarray) -> "SparseRows":
        """Other values in the same places, less those that are 0."""
        return SparseRows(self.starts, self.columns, values, self.width).nonzero()

    def nonzero(self) -> "SparseRows":
        return self.take_entries(self.values != 0)

    def take_entries(self, kept: np.ndarray) -> "SparseRows":
        """Rows of the same shape, with the entries that a mask picks."""
        if kept.all():
            return self
        starts = starts_of(self.sums(kept))
        return SparseRows(starts, self.columns[kept], self.values[kept], self.width)

    def block(self, first: int, end: int) -> "SparseRows":
        """A view of the rows from `first` to before `end`."""
        starts = self.starts[first : end + 1]
        own = slice(starts[0], starts[-1])
        return SparseRows(starts - starts[0], self.columns[own], self.values[own], self.width)

    def take_rows(self, rows: np.ndarray) -> "SparseRows":
        """By a mask, or by numbers in any sequence."""
        lengths = self.lengths[rows]
        if rows.dtype == bool and len(lengths) == len(self):
            return self
        kept = self.spread(rows) if rows.dtype == bool else runs(self.starts[rows], lengths)
        return SparseRows(starts_of(lengths), self.columns[kept], self.values[kept], self.width)

    def take_columns(self, columns: np.ndarray) -> "SparseRows":
        """By a mask, or by numbers in any sequence, which may repeat."""
        if columns.dtype == bool:
            columns = np.flatnonzero(columns)
        if (columns[1:] < columns[:-1]).any():
            return self.transposed.take_rows(columns).transposed
        copies = np.bincount(columns, minlength=self.width)
        if (copies == 1).all():
            return self
        if copies.max() <= 1:
            kept = self.take_entries(copies.astype(bool).take(self.columns))
            places = starts_of(copies).astype(np.int32).take(kept.columns)
            return SparseRows(kept.starts, places, kept.values, len(columns))
        counts, first = copies.take(self.columns), starts_of(copies).take(self.columns)
        places = runs(first, counts).astype(np.int32)
        starts = starts_of(self.sums(counts))
        return SparseRows(starts, places, self.values.repeat(counts), len(columns))


def starts_of(lengths: np.ndarray) -> np.ndarray:
    """Where runs of these lengths start when laid end to end, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def runs(firsts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges of these lengths from these first numbers, laid end to end."""
    starts = starts_of(lengths)
    return (firsts - starts[:-1]).repeat(lengths) + np.arange(starts[-1])
