"""Bounds that follow from one row at a time, or from a cost that no row makes worth paying.

The work is in floats. It is exact, or has a margin that only ever leaves a range too wide:
`_Inequalities._room` has the derivation.
"""

import numpy as np

from core.base.sizes import MAX_COEFFICIENT
from core.base.sparse import SparseRows
from core.model.definition import Definition

# Rows of narrower variables cannot overflow before the exact tightening gets to them.
_WIDE = 256
# Ranges that creep a unit a round would take for ever. This is enough to halve any to nothing.
_ROUNDS = 64


def propagate(
    problem: Definition, low: np.ndarray, high: np.ndarray, *, by_costs: bool = True
) -> tuple[np.ndarray, np.ndarray]:
    """Narrower ranges. Clipping a feasible point to them keeps it feasible and no worse."""
    low, high = low.copy(), high.copy()
    wide = wide_variables(problem, low, high)
    if not wide.any() or (low > high).any():
        return low, high
    rows = _Inequalities(problem)
    missing = _count_missing(low, high)
    while True:
        rows.narrow(low, high, wide)
        if _count_missing(low, high) == missing and by_costs and not problem.has_functions:
            low, high = rows.worth_having(low, high, np.isinf(low), np.isinf(high))
        before, missing = missing, _count_missing(low, high)
        if missing in (0, before) or (low > high).any():
            return low, high


def propagate_fully(
    problem: Definition, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Like `propagate`, but a derived bound is narrowed again for as long as it moves."""
    rows, wide = _Inequalities(problem), wide_variables(problem, low, high)
    for _ in range(_ROUNDS):
        before = low, high
        low, high = low.copy(), high.copy()
        rows.narrow(low, high, wide)
        if not problem.has_functions and (low <= high).all():
            low, high = rows.worth_having(
                low, high, np.isinf(problem.lower), np.isinf(problem.upper)
            )
        if (low > high).any() or np.array_equal(before, (low, high)):
            break
    return low, high


def wide_variables(problem: Definition, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    wide = high - low > _WIDE
    wide[[*problem.values, *problem.objective_tables, *(v for _, v in problem.row_tables)]] = False
    return wide


def _count_missing(low: np.ndarray, high: np.ndarray) -> int:
    return int(np.isinf(low).sum() + np.isinf(high).sum())


class _Inequalities:
    """Every finite side as `weights @ x <= side`, stored by nonzero entry."""

    def __init__(self, problem: Definition) -> None:
        upper, lower = problem.row_upper.copy(), problem.row_lower.copy()
        rows = problem.rows
        self.gains = problem.objective if problem.maximise else -problem.objective
        has_value_set = np.isin(rows.columns, list(problem.values))
        inexact = (rows.values != np.rint(rows.values)) | has_value_set
        whole = rows.sums(inexact) == 0
        table_size, table_spread = np.zeros((2, problem.m))
        for (row, _), table in problem.row_tables.items():
            upper[row] -= min([0, *table.values()])
            lower[row] -= max([0, *table.values()])
            table_size[row] += max(map(abs, table.values()), default=0)
            table_spread[row] += max([0, *table.values()]) - min([0, *table.values()])
        whole &= table_size == 0
        if problem._counts_on_tables:
            table_spread[:] = 0
        capped, floored = np.isfinite(upper), np.isfinite(lower)
        below = rows.take_rows(floored)
        both = SparseRows.stack([rows.take_rows(capped), below.with_values(-below.values)])
        self.sides = np.concatenate([upper[capped], -lower[floored]])
        self.whole = np.concatenate([whole[capped], whole[floored]])
        self.sides[self.whole] = np.floor(self.sides[self.whole])
        # `sides` has each table at its most helpful amount, and `sure_sides` at its least.
        self.sure_sides = self.sides - np.append(table_spread[capped], table_spread[floored])
        self.fixed_size = np.abs(self.sides) + np.append(table_size[capped], table_size[floored])
        self.rows, self.variables, self.weights = both.entry_rows(), both.columns, both.values

    def narrow(self, low: np.ndarray, high: np.ndarray, wide: np.ndarray) -> None:
        """No variable may use more than what the others leave when they use least."""
        rising = self.weights > 0
        least = self.weights * np.where(rising, low[self.variables], high[self.variables])
        with np.errstate(over="ignore"):
            limits = np.floor(self._room(self.sides, least, -np.inf) / np.abs(self.weights))
        usable = wide[self.variables] & (np.abs(limits) <= MAX_COEFFICIENT)
        np.minimum.at(high, self.variables[usable & rising], limits[usable & rising])
        np.maximum.at(low, self.variables[usable & ~rising], -limits[usable & ~rising])

    def worth_having(
        self, low: np.ndarray, high: np.ndarray, open_low: np.ndarray, open_high: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The ranges, cut at their open ends where going further gains nothing and helps no row."""
        high = np.where(open_high, self._enough(low, high, 1), high)
        return np.where(open_low, -self._enough(-high, -low, -1), low), high

    def _enough(self, low: np.ndarray, high: np.ndarray, sign: int) -> np.ndarray:
        """The value of each variable above which nothing is gained.

        With `sign` -1 the arguments and the result are those of the negated variables.
        """
        weights, gains = sign * self.weights, sign * self.gains
        most = weights * np.where(weights > 0, high[self.variables], low[self.variables])
        helps = weights < 0
        with np.errstate(over="ignore"):
            needs = np.ceil(self._room(self.sure_sides, most, np.inf)[helps] / weights[helps])
        needed = low.copy()
        np.maximum.at(needed, self.variables[helps], needs)
        needed[(needed == -np.inf) & (gains == 0)] = 0
        usable = (needed < high) & (gains <= 0) & (np.abs(needed) <= MAX_COEFFICIENT)
        return np.where(usable, needed, high)

    def _room(self, sides: np.ndarray, terms: np.ndarray, extreme: float) -> np.ndarray:
        """Per entry, its side less the row's other terms, erring away from `extreme`.

        A whole row of a size below 2**50 is summed exactly, and the quotient of two such whole
        numbers never rounds to or past a whole one. Any other row has at most 10**6 terms. Their
        sums, the products, the gaps between floats and their decimals, and the caller's division
        err by less than 4 * 10**6 * 2**-53 < 5e-10 of the size, which the margin covers twice.
        """
        endless = np.isinf(terms)
        finite = np.where(endless, 0, terms)

        def by_row(entries: np.ndarray) -> np.ndarray:
            return np.bincount(self.rows, entries, len(self.sides))

        size = by_row(np.abs(finite)) + self.fixed_size
        margin = np.where(self.whole & (size < 2.0**50), 0, size * 1e-9)
        room = (sides - by_row(finite) - np.sign(extreme) * margin)[self.rows] + finite
        return np.where(by_row(endless)[self.rows] > endless, -extreme, room)
