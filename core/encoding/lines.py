"""The rows and the objective ("lines") as whole numbers over the columns."""

import math
from collections import defaultdict
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, as_digits, exact
from core.base.errors import InputError
from core.base.sizes import MAX_ROW_SUM
from core.encoding.columns import Columns
from core.model.problem import Problem

# Beyond the activity of every row, and still safe to negate and shift in an int64.
_FAR = MAX_ROW_SUM + 1


class Lines:
    """A line's value is (`offsets` + `divisors` * `weights` @ columns) / `scales`."""

    def __init__(self, problem: Problem, columns: Columns) -> None:
        self._problem, self._columns = problem, columns
        scaling = problem.scaling
        if scaling.unscalable:
            raise InputError(
                f"{line_name(problem, scaling.unscalable[0])} has too many decimals for the "
                "ranges of its variables; round its coefficients or narrow the ranges"
            )
        self.scales: list[Exact] = [
            Fraction(2) ** exponent if rounded else 10**exponent
            for exponent, rounded in zip(
                scaling.exponents.tolist(), scaling.tolerances.tolist(), strict=True
            )
        ]
        coefficients = self._range_coefficients()
        self.weights = coefficients.take(columns.owner, axis=1)
        self.offsets = _exact_product(coefficients, columns.base)
        self._add_listed_variables()
        self.divisors = divide_by_gcd(self.weights).tolist()
        for line in oversized(self.weights, columns.widths):
            raise too_large(line_name(problem, line))

    def sides(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and greatest `weights @ columns` that each row allows."""
        problem = self._problem
        lower = [-self._side(row, -side, -1) for row, side in enumerate(problem.row_lower.tolist())]
        upper = [self._side(row, side, 1) for row, side in enumerate(problem.row_upper.tolist())]
        return np.array(lower, np.int64), np.array(upper, np.int64)

    def _side(self, row: int, side: float, sign: int) -> int:
        if side == math.inf:
            return _FAR
        limit, scaling = exact(side), self._problem.scaling
        if scaling.tolerances[row]:
            # Wide enough to lose no exactly feasible point, and short of what `check` accepts.
            limit += exact(scaling.tolerances[row]) - exact(1.5 * scaling.errors[row])
        whole = (limit * self.scales[row] - sign * self.offsets[row]) // self.divisors[row]
        return max(-_FAR, min(whole, _FAR))

    def _range_coefficients(self) -> np.ndarray:
        """Scaled coefficients per variable, left 0 for those with listed values."""
        scaling = self._problem.scaling
        inexact = np.flatnonzero(scaling.tolerances).tolist()
        finer = np.flatnonzero((scaling.exponents > scaling.places) & (scaling.tolerances == 0))
        if not (scaling.listed or inexact or len(finer)):
            return scaling.digits
        coefficients = scaling.digits.copy()
        coefficients[:, scaling.listed] = 0
        for line in finer.tolist():
            if coefficients[line].any():
                coefficients[line] *= 10 ** int(scaling.exponents[line] - scaling.places[line])
        for line in inexact:
            floats = scaling.coefficients(line).copy()
            floats[scaling.listed] = 0
            coefficients[line] = np.rint(floats * float(self.scales[line]))
        return coefficients

    def _add_listed_variables(self) -> None:
        problem, owner = self._problem, self._columns.owner
        if problem.scaling.ranges.empty:
            return
        tabled = defaultdict(set)
        for line, variable in problem.scaling.tables:
            tabled[variable].add(line)
        for variable in problem.scaling.listed:
            choices = problem.choices(variable)
            scaled = as_digits(choices)
            first = int(np.searchsorted(owner, variable))
            column = np.append(problem.matrix[:, variable], problem.objective[variable])
            for line in tabled[variable].union(np.flatnonzero(column).tolist()):
                least, *others = self._amounts(line, variable, choices, scaled)
                steps = [amount - least for amount in reversed(others)]
                if max(map(abs, steps), default=0) > MAX_ROW_SUM:
                    raise too_large(line_name(problem, line))
                self.offsets[line] += least
                self.weights[line, first : first + len(steps)] = steps

    def _amounts(
        self, line: int, variable: int, choices: np.ndarray, scaled: tuple[np.ndarray, int] | None
    ) -> list[int]:
        """What each of a variable's values adds to a line, scaled."""
        scaling, scale = self._problem.scaling, self.scales[line]
        table = scaling.tables.get((line, variable), {})
        coefficient = scaling.coefficients(line)[variable]
        if scaling.tolerances[line]:
            floats = coefficient * choices + [table.get(value, 0) for value in choices.tolist()]
            return [round(amount) for amount in (floats * float(scale)).tolist()]
        amounts = [0] * len(choices)
        if coefficient and scaled is not None:
            digits, places = scaled
            factor = exact(coefficient) * scale // 10**places
            amounts = [factor * value for value in digits.tolist()]
        if table:
            for k, value in enumerate(choices.tolist()):
                amounts[k] += int(exact(table.get(value, 0)) * scale)
        return amounts


def line_name(problem: Problem, line: int) -> str:
    return f"row {problem.row_names[line]}" if line < problem.m else "the objective"


def too_large(name: str) -> InputError:
    return InputError(
        f"{name} is too large: over the ranges of its variables its terms add up to more than "
        "2**62; use larger units or narrower ranges"
    )


def oversized(weights: np.ndarray, widths: np.ndarray) -> list[int]:
    """The rows in which the sum of |weight| * width is past the limit."""
    largest = np.maximum(weights.max(axis=1, initial=0), -weights.min(axis=1, initial=0))
    suspects = np.flatnonzero(largest * widths.sum(dtype=float) > MAX_ROW_SUM / 2).tolist()
    return [row for row in suspects if np.abs(weights[row]).astype(object) @ widths > MAX_ROW_SUM]


def divide_by_gcd(weights: np.ndarray) -> np.ndarray:
    """Divide each row in place by its greatest common divisor, and return those."""
    divisors = np.gcd.reduce(weights[:, :16], axis=1)  # a few entries settle most rows
    unsettled = np.flatnonzero(divisors != 1)
    if len(unsettled):
        divisors[unsettled] = np.maximum(np.gcd.reduce(weights[unsettled], axis=1), 1)
        shared = np.flatnonzero(divisors > 1)
        weights[shared] //= divisors[shared, np.newaxis]
    return divisors


def _exact_product(coefficients: np.ndarray, base: np.ndarray) -> list[int]:
    used = np.flatnonzero(base)
    part, point = coefficients[:, used], base[used].astype(np.int64)
    if np.abs(part).max(initial=0) * np.abs(base).sum() < 2.0**62:
        return (part @ point).tolist()
    return (part.astype(object) @ point.astype(object)).tolist()
