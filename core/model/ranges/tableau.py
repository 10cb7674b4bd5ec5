"""A small simplex method in floats. It only suggests; whoever uses an answer has to verify it.

HiGHS would be quicker, but its answers change with its version, and a resumed run must get the
same ranges. Here every operation is one that IEEE 754 defines to the last bit: no matrix products.
"""

import numpy as np

from core.model.ranges.simplex import Budget

PIVOT_OVERHEAD = 25_000  # in cells, the cost of NumPy's calls
_TINY = 1e-9


class RangeTableau:
    """Unknowns are the variables and then the lines `matrix @ x`, each from `low` to `high`."""

    def __init__(
        self, matrix: np.ndarray, low: np.ndarray, high: np.ndarray, budget: Budget
    ) -> None:
        height, width = matrix.shape
        # Powers of two that bring each row, then each column, and then the last line near 1.
        by_row = _unit(np.abs(matrix).max(axis=1))
        by_column = _unit(np.abs(matrix / by_row[:, None])[:-1].max(axis=0, initial=0))
        by_row[-1] = _unit(np.abs(matrix[-1] / by_column).max())
        self._scales = np.append(by_column, 1 / by_row)
        self._cells = matrix / by_row[:, None] / by_column  # the basis per unit of those outside
        self._outside, self._basis = np.arange(width), width + np.arange(height)
        self._low, self._high = low * self._scales, high * self._scales
        self._levels, self._budget = np.zeros(width + height), budget
        self.prices = np.zeros(width + height)

    @property
    def point(self) -> np.ndarray:
        return (self._levels / self._scales)[: len(self._outside)]

    def limit(self, unknowns: slice, low: np.ndarray | float, high: np.ndarray | float) -> None:
        scales = self._scales[unknowns]
        self._low[unknowns], self._high[unknowns] = low * scales, high * scales

    def maximise(self, unknown: int, sign: int) -> float:
        """The greatest `sign` * unknown: inf if endless, -inf if nothing fits. Raises OutOfWork.

        At an optimum, `sign` * unknown is about `prices` @ unknowns, wherever they stand.
        """
        outside, basis, levels = self._outside, self._basis, self._levels
        levels[outside] = np.clip(levels[outside], self._low[outside], self._high[outside])
        levels[basis] = np.add.accumulate(self._cells * levels[outside], axis=1)[:, -1]
        while True:
            self._budget.spend(self._cells.size + PIVOT_OVERHEAD)
            below = levels[basis] < self._low[basis] - _TINY
            above = levels[basis] > self._high[basis] + _TINY
            fits = not (below.any() or above.any())
            # Until all fit, the aim is to shrink the sum of the misses.
            aims = sign * (basis == unknown) if fits else 1 * below - above
            gains = sign * (outside == unknown) * float(fits)
            for row in np.flatnonzero(aims).tolist():
                gains += aims[row] * self._cells[row]
            ends = np.where(gains > 0, self._high[outside], self._low[outside])
            promise = np.abs(gains) * (ends != levels[outside])
            column = int(promise.argmax())
            if promise[column] <= _TINY:
                self.prices[:] = 0
                self.prices[outside] = gains * self._scales[outside] / self._scales[unknown]
                return float(sign * levels[unknown] / self._scales[unknown]) if fits else -np.inf
            if not self._move(column, np.sign(gains[column]), ends[column], below, above):
                return np.inf if fits else -np.inf

    def _move(
        self, column: int, sign: float, end: float, below: np.ndarray, above: np.ndarray
    ) -> bool:
        """Move one from outside the basis until an unknown meets a limit. False if none does."""
        basis, levels, entering = self._basis, self._levels, self._outside[column]
        rates = sign * self._cells[:, column]
        rising = rates > 0
        stops = np.where(np.where(rising, ~below, above), self._high[basis], self._low[basis])
        rows = np.flatnonzero((np.abs(rates) > _TINY) & ~np.where(rising, above, below))
        lengths = np.maximum((stops[rows] - levels[basis[rows]]) / rates[rows], 0)
        own = abs(end - levels[entering])
        length = min(lengths.min(initial=np.inf), own)
        if not length < np.inf:
            return False
        levels[basis] += length * rates
        if length == own:
            levels[entering] = end
            return True
        row = int(rows[np.argmax(np.abs(rates[rows]) * (lengths <= length + _TINY / 1000))])
        levels[entering] += sign * length
        levels[basis[row]] = stops[row]
        self._pivot(row, column)
        return True

    def _pivot(self, row: int, column: int) -> None:
        cells, pivot = self._cells, self._cells[row, column]
        line, factors = cells[row].copy(), cells[:, column] / pivot
        cells -= factors[:, None] * line
        cells[row], cells[:, column] = -line / pivot, factors
        cells[row, column] = 1 / pivot
        self._basis[row], self._outside[column] = self._outside[column], self._basis[row]


def _unit(sizes: np.ndarray) -> np.ndarray:
    return np.ldexp(1.0, np.frexp(sizes)[1])
