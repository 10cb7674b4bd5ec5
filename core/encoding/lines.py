"""The rows and the objective ("lines") as whole numbers over the columns."""

import math
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, as_digits, exact
from core.base.errors import InputError
from core.base.sizes import MAX_ROW_SUM
from core.base.sparse import SparseRows, runs, starts_of
from core.encoding.columns import Columns, require_nonzeros
from core.model.problem import Problem

# Beyond the activity of every row, and still safe to negate and shift in an int64.
_FAR = MAX_ROW_SUM + 1


class Lines:
    """A line's value is (`offsets` + `divisors` * `weights` @ columns) / `scales`."""

    def __init__(self, problem: Problem, columns: Columns, *, empty: bool) -> None:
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
        self.weights = coefficients.take_columns(columns.owner)
        self.offsets = _exact_product(coefficients, columns.base)
        if scaling.listed and not empty:
            self._add_listed_variables()
        self.weights, divisors = in_lowest_terms(self.weights)
        self.divisors = divisors.tolist()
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

    def _range_coefficients(self) -> SparseRows:
        """Scaled coefficients per variable, without those that have listed values."""
        scaling = self._problem.scaling
        lines, is_rounded = scaling.lines, scaling.tolerances > 0
        if not (scaling.listed or is_rounded.any()):
            return scaling.digits
        is_range = ~np.isin(lines.columns, scaling.listed)
        coefficients = np.zeros(len(lines.values), np.int64)
        coefficients[lines.spread(scaling.places >= 0)] = scaling.digits.values
        finer = np.where(is_rounded, 0, scaling.exponents - scaling.places)
        coefficients *= is_range * lines.spread(10**finer)
        rounded = lines.spread(is_rounded) & is_range
        exponents = lines.spread(scaling.exponents)[rounded]
        coefficients[rounded] = np.rint(np.ldexp(lines.values[rounded], exponents))
        return lines.with_values(coefficients)

    def _add_listed_variables(self) -> None:
        problem, owner, weights = self._problem, self._columns.owner, self.weights
        by_variable = problem.scaling.lines.transposed
        touched = {variable: by_variable.terms(variable) for variable in problem.scaling.listed}
        for line, variable in problem.scaling.tables:
            touched[variable].setdefault(line, 0)
        counts = np.bincount(owner, minlength=problem.n)
        in_rows = sum(counts[key] * len(own.keys() - {problem.m}) for key, own in touched.items())
        require_nonzeros(int(in_rows))
        entries = [(weights.entry_rows(), weights.columns, weights.values)]
        for variable, own in touched.items():
            choices = problem.choices(variable)
            scaled = as_digits(choices)
            columns = np.searchsorted(owner, variable) + np.arange(counts[variable])
            for line, coefficient in own.items():
                least, *others = self._amounts(line, variable, coefficient, choices, scaled)
                steps = [amount - least for amount in reversed(others)]
                if max(map(abs, steps), default=0) > MAX_ROW_SUM:
                    raise too_large(line_name(problem, line))
                self.offsets[line] += least
                entries.append((np.full(len(steps), line), columns, np.array(steps, np.int64)))
        lines, columns, values = map(np.concatenate, zip(*entries, strict=True))
        self.weights = SparseRows.from_entries(lines, columns, values, weights.shape)

    def _amounts(
        self,
        line: int,
        variable: int,
        coefficient: float,
        choices: np.ndarray,
        scaled: tuple[np.ndarray, int] | None,
    ) -> list[int]:
        """What each of a variable's values adds to a line, scaled."""
        scaling, scale = self._problem.scaling, self.scales[line]
        table = scaling.tables.get((line, variable), {})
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


def oversized(weights: SparseRows, widths: np.ndarray) -> list[int]:
    """The rows in which the sum of |weight| * width is past the limit."""
    suspects = np.flatnonzero(weights.magnitudes() * widths.sum(dtype=float) > MAX_ROW_SUM / 2)
    if not len(suspects):
        return []
    rows = weights.take_rows(suspects)
    sums = rows.with_values(np.abs(rows.values).astype(object)) @ widths.astype(object)
    return suspects[sums > MAX_ROW_SUM].tolist()


def in_lowest_terms(weights: SparseRows) -> tuple[SparseRows, np.ndarray]:
    """Each row over its greatest common divisor, and those divisors."""
    lengths = np.minimum(weights.lengths, 16)  # a few entries settle most rows
    heads = runs(weights.starts[:-1], lengths)
    sample = SparseRows(starts_of(lengths), heads, weights.values[heads], weights.width)
    divisors = np.abs(sample.reduce(np.gcd, sample.values))
    if (unsettled := (divisors > 1) & (weights.lengths > lengths)).any():
        rest = weights.take_rows(unsettled)
        divisors[unsettled] = rest.reduce(np.gcd, rest.values)
    divisors = np.maximum(divisors, 1)
    if (divisors > 1).any():
        weights = weights.with_values(weights.values // weights.spread(divisors))
    return weights, divisors


def _exact_product(coefficients: SparseRows, base: np.ndarray) -> list[int]:
    if not base.any():
        return [0] * len(coefficients)
    point = base.astype(np.int64)
    if coefficients.magnitudes().max() * np.abs(base).sum() < 2.0**62:
        return (coefficients @ point).tolist()
    return (coefficients.astype(object) @ point.astype(object)).tolist()
