"""A program while it is being reduced, and what its rows force.

A literal is `2 * item + value`, and says that the item has this value. `literal ^ 1` denies it.
"""

import numpy as np

from core.base.sizes import MAX_ROW_SUM
from core.base.sparse import SparseRows
from core.encoding.form import BinaryForm
from core.encoding.rows import Rows

FREE = -1
NO_LOWER = -MAX_ROW_SUM

# A chain of implications takes a wave for each link. What is left of one, the search follows.
_PROPAGATION_WORK, _WORK_OF_A_WAVE = 3_000_000, 10_000


class Draft:
    """Fixed items keep their columns, which are empty. Between steps the draft is settled."""

    def __init__(self, form: BinaryForm) -> None:
        self._is_bit, self._work = form.is_bit, _PROPAGATION_WORK
        self.fixed = np.full(form.size, FREE, np.int8)
        self._set_rows(form.rows, form.row_lower, form.row_upper, form.impossible)

    def has_bits(self) -> np.ndarray:
        """The rows with bits of an integer. They are not rewritten, so these stay in proportion."""
        weights = self.rows.weights
        return weights.reduce(np.logical_or, self._is_bit.take(weights.columns))

    def rewritable(self) -> np.ndarray:
        """The one-sided rows without bits."""
        return (self.rows.lower == self.rows.activity_range()[0]) & ~self.has_bits()

    def replace(
        self, dropped: np.ndarray, weights: SparseRows, lower: np.ndarray | int, upper: np.ndarray
    ) -> None:
        """Take the rows of a mask out and put others in."""
        rows, kept = self.rows, ~dropped
        self._set_rows(
            SparseRows.stack([rows.weights.take_rows(kept), weights]),
            np.append(rows.lower[kept], np.full(len(upper), lower)),
            np.append(rows.upper[kept], upper),
            rows.impossible,
        )

    def fix(self, literals: np.ndarray) -> None:
        """Make literals of free items true."""
        if not len(literals):
            return
        rows, items, values = self.rows, literals >> 1, literals & 1
        self.fixed[items] = values
        clash = bool((self.fixed[items] != values).any())
        shift = rows.weights @ (self.fixed == 1).astype(np.int64)
        weights = rows.weights.take_entries((self.fixed == FREE).take(rows.weights.columns))
        self._set_rows(weights, rows.lower - shift, rows.upper - shift, rows.impossible or clash)

    def settle(self) -> None:
        """Fix what single rows force, until nothing more follows."""
        while not self.rows.impossible and self._work > 0 and len(forced := self.rows.forced()):
            self._work -= _WORK_OF_A_WAVE + len(self.rows.weights.values)
            self.fix(forced)

    def _set_rows(
        self, weights: SparseRows, lower: np.ndarray, upper: np.ndarray, impossible: bool
    ) -> None:
        self.rows = Rows.of_items(weights, lower, upper)
        self.rows.impossible = impossible
        self.rows.normalise()
