"""Whole-number rows, and rewritings of them that keep the same feasible points."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.base.sparse import SparseRows
from core.encoding.lines import in_lowest_terms

# Narrowing can creep along one unit a round, and most of its gain comes in the first few.
_ROUNDS = 12


@dataclass
class Rows:
    """`lower <= weights @ z <= upper`, over whole numbers `0 <= z <= widths`."""

    weights: SparseRows
    lower: np.ndarray
    upper: np.ndarray
    widths: np.ndarray
    source: np.ndarray  # each row's index in the problem, or -1 if the encoding added it
    impossible: bool = False

    @classmethod
    def of_items(cls, weights: SparseRows, lower: np.ndarray, upper: np.ndarray) -> Self:
        return cls(weights, lower, upper, np.ones(weights.width, np.int64), np.arange(len(upper)))

    def activity_range(self) -> tuple[np.ndarray, np.ndarray]:
        weights = self.weights
        if (self.widths != 1).any():
            weights = weights.with_values(weights.values * self.widths.take(weights.columns))
        return weights.activity_range()

    def is_packing(self) -> bool:
        """Whether lowering a column always keeps a point feasible."""
        return bool(self.weights.values.min(initial=0) >= 0 and self.lower.max(initial=0) <= 0)

    def append(self, weights: SparseRows, upper: np.ndarray) -> None:
        """Add rows of non-negative weights that have an upper side only."""
        self.weights = SparseRows.stack([self.weights, weights])
        self.lower = np.append(self.lower, np.zeros_like(upper))
        self.upper = np.append(self.upper, upper)
        self.source = np.append(self.source, np.full_like(upper, -1))

    def normalise(self) -> None:
        """Lowest terms, sides within reach, no row that never binds, and no lone lower side."""
        self.weights, divisors = in_lowest_terms(self.weights)
        least, most = self.activity_range()
        lower = np.maximum(-(-self.lower // divisors), least)
        upper = np.minimum(self.upper // divisors, most)
        possible = lower <= upper
        self.impossible |= not possible.all()
        turned = (lower > least) & (upper == most)
        binds = (lower > least) | (upper < most)
        if turned.any():
            signs = self.weights.spread(np.where(turned, -1, 1))
            self.weights = self.weights.with_values(self.weights.values * signs)
            lower[turned], upper[turned] = -upper[turned], -lower[turned]
        self.lower, self.upper = lower, upper
        self.keep(possible & binds)

    def keep(self, mask: np.ndarray) -> None:
        self.lower, self.upper, self.source = self.lower[mask], self.upper[mask], self.source[mask]
        self.weights = self.weights.take_rows(mask)

    def narrow_ranges(self) -> np.ndarray:
        """Cut off values that no feasible point has. Returns how far each column's 0 moved up.

        Columns that are 0-1 from the start stay, so that such a variable is always one item.
        """
        raised = np.zeros_like(self.widths)
        wide = np.flatnonzero(self.widths > 1)
        for _ in range(_ROUNDS if len(wide) else 0):
            low, high = self._implied_ranges(wide)
            self.impossible |= bool((low > high).any())
            if self.impossible or (high - low == self.widths[wide]).all():
                break
            shift = self.weights.take_columns(wide) @ low
            self.lower, self.upper = self.lower - shift, self.upper - shift
            self.widths = self.widths.copy()
            self.widths[wide] = high - low
            self.weights = self.weights.take_entries((self.widths > 0)[self.weights.columns])
            raised[wide] += low
            self.normalise()
        return raised

    def forced(self) -> np.ndarray:
        """Of 0-1 columns, `2 * column + value` where a row rules out the other value."""
        least, most = self.activity_range()
        is_tight = self.weights.magnitudes() > np.minimum(self.upper - least, most - self.lower)
        if not is_tight.any():
            return np.zeros(0, np.int64)
        tight = replace(self)
        tight.keep(is_tight)
        low, high = tight._implied_ranges(np.arange(len(self.widths)))
        return np.append(2 * np.flatnonzero(high < 1), 2 * np.flatnonzero(low > 0) + 1)

    def _implied_ranges(self, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        least, most = self.activity_range()
        weights, widths = self.weights.take_columns(columns), self.widths[columns]
        rows, places, entries = weights.entry_rows(), weights.columns, weights.values
        # How far a column can move from the end of its range where the row is least, or greatest.
        from_least = (self.upper - least)[rows] // np.abs(entries)
        from_most = (most - self.lower)[rows] // np.abs(entries)
        high, depth = widths.copy(), widths.copy()
        np.minimum.at(high, places, np.where(entries > 0, from_least, from_most))
        np.minimum.at(depth, places, np.where(entries > 0, from_most, from_least))
        return widths - depth, high

    def tighten_coefficients(self) -> None:
        for _ in range(_ROUNDS):
            if not self.shrink_weights():
                return
            self.normalise()

    def shrink_weights(self) -> bool:
        """Strengthen the LP relaxation of the one-sided rows. False if none has changed.

        Say a row can pass its side by `excess` at most. One step of a column with a larger
        weight than that already satisfies the row, and so does one with a weight of `excess`.
        """
        (least, most), largest = self.activity_range(), self.weights.magnitudes()
        below, above = (self.lower - least).clip(0), (most - self.upper).clip(0)
        excess = np.where((below > 0) == (above > 0), largest, below + above)
        if (largest <= excess).all():
            return False
        limits = self.weights.spread(excess)
        self.weights = self.weights.with_values(self.weights.values.clip(-limits, limits))
        least, most = self.activity_range()
        self.lower, self.upper = least + below, most - above
        return True
