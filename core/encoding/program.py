"""A linear program over 0-1 items in whole numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.sparse import SparseRows
from core.model.validation import as_dense


@dataclass(frozen=True, eq=False, repr=False)
class Program:
    """Maximise `profits @ x` over 0-1 vectors x with `row_lower <= rows @ x <= row_upper`.

    A missing side equals the row's least or greatest activity. When `impossible` is true no point
    is feasible, whatever the rows say.
    """

    profits: np.ndarray  # int64[size]
    rows: SparseRows  # of int64
    row_lower: np.ndarray  # int64[rows]
    row_upper: np.ndarray  # int64[rows]
    impossible: bool

    @property
    def size(self) -> int:
        return len(self.profits)

    @cached_property
    def is_knapsack(self) -> bool:
        """Whether leaving an item out always keeps a point feasible, and never gains."""
        least = min(self.rows.values.min(initial=0), self.profits.min(initial=0))
        is_packing = least >= 0 and self.row_lower.max(initial=0) <= 0
        return bool(is_packing and not self.impossible)

    @property
    def weights(self) -> np.ndarray:
        """The rows as int64[rows, size]. Raises InputError if that is too many cells."""
        return as_dense(self.rows)

    def fits(self, bits: np.ndarray) -> bool:
        activity = self.rows @ bits.astype(np.int64)
        within = (self.row_lower <= activity) & (activity <= self.row_upper)
        return bool(within.all()) and not self.impossible

    def efficiency(self) -> np.ndarray:
        """Profit per use of the rows, each row counted against its own room."""
        shares = self.rows.spread(np.maximum(np.abs(self.row_upper), 1).astype(float))
        np.abs(np.divide(self.rows.values, shares, out=shares), out=shares)
        return self.profits / np.maximum(self.rows.column_sums(shares), 1e-30)
