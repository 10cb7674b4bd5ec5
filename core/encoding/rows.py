"""Whole-number rows, and rewritings of them that keep the same feasible points."""

from dataclasses import dataclass

import numpy as np

from core.encoding.lines import divide_by_gcd

# Narrowing can creep along one unit a round, and most of its gain comes in the first few.
_ROUNDS = 12


@dataclass
class Rows:
    """`lower <= weights @ z <= upper`, over whole numbers `0 <= z <= widths`."""

    weights: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    widths: np.ndarray
    source: np.ndarray  # each row's index in the problem, or -1 if the encoding added it
    impossible: bool = False

    def activity_range(self) -> tuple[np.ndarray, np.ndarray]:
        total = self.weights @ self.widths
        if self.weights.min(initial=0) >= 0:
            return np.zeros_like(total), total
        least = np.minimum(self.weights, 0) @ self.widths
        return least, total - least

    def is_packing(self) -> bool:
        """Whether lowering a column always keeps a point feasible."""
        return bool(self.weights.min(initial=0) >= 0 and self.lower.max(initial=0) <= 0)

    def append(self, weights: np.ndarray, upper: np.ndarray) -> None:
        """Add rows of non-negative weights that have an upper side only."""
        self.weights = np.vstack([self.weights, weights])
        self.lower = np.append(self.lower, np.zeros_like(upper))
        self.upper = np.append(self.upper, upper)
        self.source = np.append(self.source, np.full_like(upper, -1))

    def normalise(self) -> None:
        """Lowest terms, sides within reach, no row that never binds, and no lone lower side."""
        divisors = divide_by_gcd(self.weights)
        least, most = self.activity_range()
        lower = np.maximum(-(-self.lower // divisors), least)
        upper = np.minimum(self.upper // divisors, most)
        possible = lower <= upper
        self.impossible |= not possible.all()
        turned = (lower > least) & (upper == most)
        keep = possible & ((lower > least) | (upper < most))
        if turned.any():
            self.weights[turned] *= -1
            lower[turned], upper[turned] = -upper[turned], -lower[turned]
        self.lower, self.upper, self.source = lower[keep], upper[keep], self.source[keep]
        if not keep.all():
            self.weights = self.weights[keep]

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
            shift = self.weights[:, wide] @ low
            self.lower, self.upper = self.lower - shift, self.upper - shift
            self.widths = self.widths.copy()
            self.widths[wide] = high - low
            self.weights[:, self.widths == 0] = 0
            raised[wide] += low
            self.normalise()
        return raised

    def _implied_ranges(self, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        least, most = self.activity_range()
        weights, widths = self.weights[:, columns], self.widths[columns]
        rows, places = np.nonzero(weights)
        entries = weights[rows, places]
        # How far a column can move from the end of its range where the row is least, or greatest.
        from_least = (self.upper - least)[rows] // np.abs(entries)
        from_most = (most - self.lower)[rows] // np.abs(entries)
        high, depth = widths.copy(), widths.copy()
        np.minimum.at(high, places, np.where(entries > 0, from_least, from_most))
        np.minimum.at(depth, places, np.where(entries > 0, from_most, from_least))
        return widths - depth, high

    def tighten_coefficients(self) -> None:
        """Strengthen the LP relaxation of the one-sided rows.

        Say a row can exceed its side by `excess` at most. One step of a column with a larger
        weight than that already satisfies the row, and so does one with a weight of `excess`.
        """
        for _ in range(_ROUNDS):
            least, most = self.activity_range()
            excess = most - self.upper
            largest = np.abs(self.weights).max(axis=1, initial=0)
            loose = np.flatnonzero((self.lower == least) & (largest > excess))
            if not len(loose):
                return
            limit = excess[loose, np.newaxis]
            self.weights[loose] = np.clip(self.weights[loose], -limit, limit)
            least, most = self.activity_range()
            self.lower[loose], self.upper[loose] = least[loose], (most - excess)[loose]
            self.normalise()
