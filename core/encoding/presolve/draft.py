"""A program while it is being reduced, and what its rows force.

A literal is `2 * item + value`, and says that the item has this value. `literal ^ 1` denies it.
"""

from functools import cached_property

import numpy as np

from core.base.sizes import MAX_ROW_SUM
from core.base.sparse import SparseRows
from core.encoding.program import Program
from core.encoding.rows import Rows

FREE = -1
NO_LOWER = -MAX_ROW_SUM

_PROPAGATION_WORK = 50_000_000
_WORK_OF_A_CALL = 1000


class Packings:
    """Each side that can bind, as positive weights of literals that must fit its `room`."""

    def __init__(self, rows: Rows) -> None:
        least, most = rows.activity_range()
        capped, floored = np.flatnonzero(rows.upper < most), np.flatnonzero(rows.lower > least)
        self.source = np.concatenate([capped, floored])
        self.room = np.concatenate([(rows.upper - least)[capped], (most - rows.lower)[floored]])
        sides = rows.weights.take_rows(self.source)
        loads_when_taken = (sides.values > 0) == sides.spread(np.arange(len(sides)) < len(capped))
        literals = 2 * sides.columns + loads_when_taken
        self.weights = SparseRows(sides.starts, literals, np.abs(sides.values), 2 * sides.width)

    @cached_property
    def heaviest(self) -> np.ndarray:
        return self.weights.magnitudes()


class Draft:
    """Fixed items keep their columns, which are empty. Between steps the draft is settled."""

    def __init__(self, program: Program, is_bit: np.ndarray) -> None:
        self.profits, self._is_bit = program.profits, is_bit
        self.fixed = np.full(program.size, FREE, np.int8)
        self._work = _PROPAGATION_WORK
        self._set_rows(program.rows, program.row_lower, program.row_upper, program.impossible)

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
        while not self.rows.impossible and self._work > 0:
            rows = self.rows
            least, most = rows.activity_range()
            room = np.minimum(rows.upper - least, most - rows.lower)
            if (rows.weights.magnitudes() <= room).all():
                return
            self._work -= 10 * len(rows.weights.values)
            self.fix(self._forced(Packings(rows)))

    def _forced(self, packings: Packings) -> np.ndarray:
        """Follows only the rows that each wave of literals loads, so a long chain stays cheap."""
        weights, room = packings.weights, packings.room
        is_true, touched = np.zeros(weights.width, bool), np.arange(len(room))
        while len(touched) and room[touched].min() >= 0 and self._work > 0:
            tight = np.unique(touched[packings.heaviest[touched] > room[touched]])
            sides = weights.take_rows(tight)
            heavy = sides.columns[sides.values > sides.spread(room[tight])]
            wave = np.unique(heavy[~is_true[heavy] & ~is_true[heavy ^ 1]] ^ 1)
            is_true[wave] = True
            loads = weights.transposed.take_rows(wave)
            touched = loads.columns
            np.subtract.at(room, touched, loads.values)
            self._work -= _WORK_OF_A_CALL + len(sides.values) + len(touched)
        return np.flatnonzero(is_true)

    def _set_rows(
        self, weights: SparseRows, lower: np.ndarray, upper: np.ndarray, impossible: bool
    ) -> None:
        widths = np.ones(weights.width, np.int64)
        self.rows = Rows(weights, lower, upper, widths, np.arange(len(upper)), impossible)
        self.rows.normalise()
