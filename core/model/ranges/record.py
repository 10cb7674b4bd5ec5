"""Bounds that hold for every point that is no worse than a first feasible one.

A simplex method in floats suggests the point, and the multiples of rows that add up to each bound.
Both are verified in whole numbers, so its errors can cost a bound but never make a false one.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, exact
from core.base.sizes import MAX_COEFFICIENT
from core.base.sparse import SparseRows
from core.model.definition import Definition
from core.model.ranges.simplex import Budget, OutOfWork, as_whole
from core.model.ranges.tableau import PIVOT_OVERHEAD, RangeTableau

# Work is in cells of a pivot. Both budgets together last about a third of a second.
_DIVE_WORK, _BOUND_WORK = 40_000_000, 80_000_000
_READING, _ADDING = 1_500, 40  # an entry as a fraction, and into an exact sum
_NEARLY_WHOLE = 1e-7


class RecordLp:
    """The LP relaxation of a linear problem within ranges. Raises OutOfWork if it is too large."""

    def __init__(self, problem: Definition, low: np.ndarray, high: np.ndarray) -> None:
        self._problem, self._low, self._high = problem, low, high
        self._budget = Budget(_BOUND_WORK)
        entries = len(problem.rows.values) + problem.n
        self._budget.spend(_READING * entries)
        # There is no use in starting unless each missing bound can have a few pivots.
        pivot = (problem.m + 1) * problem.n + PIVOT_OVERHEAD
        Budget(_BOUND_WORK).spend(3 * pivot * max(int(np.isinf([low, high]).sum()), problem.m))
        gains = problem.objective if problem.maximise else -problem.objective
        self._lines = SparseRows.stack([problem.rows, SparseRows.from_dense(gains[np.newaxis])])
        fractions = [exact(value) for value in self._lines.values.tolist()]
        self._scale, *digits = as_whole([1, *fractions])
        self._digits = self._lines.with_values(np.array(digits, object))

    def find_point(
        self,
        known: np.ndarray | None,
        loose: np.ndarray | None = None,
        complete: Callable[[np.ndarray], np.ndarray | None] = lambda point: point,
    ) -> np.ndarray | None:
        """An exactly feasible point, no worse than `known`. `complete` sets the `loose` values."""
        whole = np.ones(self._problem.n, bool) if loose is None else ~loose
        for guess in reversed(self._dive(whole)[-3:]):
            point = complete(guess)
            if point is not None and self._fits(point := np.clip(point, self._low, self._high)):
                is_better = known is None or self._totals(point)[-1] > self._totals(known)[-1]
                return point if is_better else known
        return known

    def no_worse_than(
        self, point: np.ndarray, wanted: np.ndarray | bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        """The ranges, narrowed where a bound is missing or `wanted`. Raises OutOfWork.

        Take a feasible x that is no worse than `point`, and let M be its largest |value| among the
        variables that lack a bound. `_certify` shows of each missing side that +-x[k] <= b + e * M.
        So M <= B + E * M, where B is the greatest of those b and of these variables' other bounds,
        and E is the greatest e. If E < 1 then M <= B / (1 - E), which makes each bound a number.
        """
        problem, worth = self._problem, self._totals(point)[-1]
        tableau = self._tableau(self._budget)
        tableau.limit(slice(-1, None), float(worth), np.inf)
        ends = {
            1: _exact_ends([*self._high, *problem.row_upper, np.inf]),
            -1: [*_exact_ends([*self._low, *problem.row_lower]), worth],
        }
        ranges = {1: self._high.copy(), -1: self._low.copy()}
        is_open = np.isinf(self._high - self._low)
        found: dict[tuple[int, int], tuple[Exact, Exact]] = {}
        for sign, bounds in ranges.items():
            for variable in np.flatnonzero(np.isinf(bounds) | wanted).tolist():
                if math.isfinite(tableau.maximise(variable, sign)):
                    found[sign, variable] = self._certify(variable, sign, tableau.prices, ends)
                elif math.isinf(bounds[variable]):
                    return self._low, self._high
        given = [ends[sign][k] for sign in ends for k in np.flatnonzero(is_open).tolist()]
        sizes = [max(end, -end) for end in given if end] + [b for b, _ in found.values()]
        largest = max([0, *sizes])
        leak = max((e for _, e in found.values()), default=0)
        if leak < 1:
            for (sign, variable), (b, e) in found.items():
                bound = math.floor(b + e * Fraction(largest) / (1 - leak))
                if abs(bound) <= MAX_COEFFICIENT and bound < sign * ranges[sign][variable]:
                    ranges[sign][variable] = sign * bound
        return ranges[-1], ranges[1]

    def _certify(
        self, variable: int, sign: int, prices: np.ndarray, ends: dict[int, list[Exact | None]]
    ) -> tuple[Exact, Exact]:
        """(b, e) with `sign` * x[variable] <= b + e * M.

        Whatever the multipliers y, sign * x[variable] = y @ lines(x) + rest @ x, where `rest` is
        what y leaves of each coefficient. Each term is greatest at one end of its line's or its
        variable's range. A line without that end gets no multiplier; a variable is within M.
        """
        n = self._problem.n
        self._budget.spend(_ADDING * len(self._digits.values) + 300 * len(prices))
        ratios = {
            line: price.as_integer_ratio()
            for line, price in enumerate(prices[n:].tolist())
            if price and math.isfinite(price) and ends[1 if price > 0 else -1][n + line] is not None
        }
        divisor = max((below for _, below in ratios.values()), default=1)  # all are powers of 2
        factors = np.zeros(len(prices), object)  # of each unknown, times divisor * scale
        factors[variable] = sign * divisor * self._scale
        for line, (above, below) in ratios.items():
            columns, digits = self._digits.row(line)
            factors[columns] -= above * (divisor // below) * digits
            factors[n + line] = above * (divisor // below) * self._scale
        terms = [(f, ends[1 if f > 0 else -1][k]) for k, f in enumerate(factors.tolist()) if f]
        unit = Fraction(1, divisor * self._scale)
        bounded = sum(factor * end for factor, end in terms if end)
        return bounded * unit, sum(abs(factor) for factor, end in terms if end is None) * unit

    def _dive(self, whole: np.ndarray) -> list[np.ndarray]:
        """Ever better points that seem to fit, from a short branch and bound.

        It is depth first until it has a point. Then each dive starts from the most promising box.
        """
        n, tableau = self._problem.n, self._tableau(Budget(_DIVE_WORK))
        boxes, best, is_diving = [(np.inf, self._low, self._high)], -np.inf, False
        points: list[np.ndarray] = []
        with suppress(OutOfWork):
            while boxes:
                if points and not is_diving:
                    boxes.sort(key=lambda box: box[0])
                hope, low, high = boxes.pop()
                tableau.limit(slice(n), low, high)
                worth = tableau.maximise(n + self._problem.m, 1) if hope > best else hope
                is_diving = False
                if not best < worth < np.inf:
                    continue
                point = np.clip(tableau.point, low, high)
                misses = np.abs(point - np.rint(point)) * whole
                if misses.max() <= _NEARLY_WHOLE:
                    best = worth
                    points.append(np.rint(point) + 0.0)
                    continue
                split = np.where(misses > _NEARLY_WHOLE, misses, 1).argmin()
                raised, lowered = low.copy(), high.copy()
                raised[split], lowered[split] = np.ceil(point[split]), np.floor(point[split])
                halves = [(worth, low, lowered), (worth, raised, high)]
                boxes += halves if np.rint(point[split]) > point[split] else halves[::-1]
                is_diving = True
        return points

    def _tableau(self, budget: Budget) -> RangeTableau:
        low = np.concatenate([self._low, self._problem.row_lower, [-np.inf]])
        high = np.concatenate([self._high, self._problem.row_upper, [np.inf]])
        return RangeTableau(self._lines.dense(), low, high, budget)

    def _fits(self, point: np.ndarray) -> bool:
        sides = _exact_ends(self._problem.row_lower), _exact_ends(self._problem.row_upper)
        return bool(np.abs(point).max() <= MAX_COEFFICIENT) and all(
            (lower is None or lower <= total) and (upper is None or total <= upper)
            for total, lower, upper in zip(self._totals(point)[:-1], *sides, strict=True)
        )

    def _totals(self, point: np.ndarray) -> list[Fraction]:
        """Each row's use, and last the gain."""
        digits = self._digits
        values = np.array([int(value) for value in point.tolist()], object)
        sums = digits.sums(digits.values * values[digits.columns])
        return [Fraction(total, self._scale) for total in sums.tolist()]


def _exact_ends(ends: list[float] | np.ndarray) -> list[Exact | None]:
    return [exact(end) if math.isfinite(end) else None for end in ends]
