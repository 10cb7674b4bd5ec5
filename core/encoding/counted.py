"""A problem with a few continuous variables as a discrete one, which counts their grid steps."""

import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from core.base.decimals import exact, rows_as_digits
from core.base.errors import InputError
from core.base.sizes import MAX_COEFFICIENT
from core.encoding.columns import require_bounded
from core.encoding.grid import common_divisor, grid_steps
from core.encoding.lines import line_name
from core.model.problem import Problem
from core.model.ranges import Ranges
from core.model.ranges.propagation import propagate
from core.model.ranges.record import RecordLp
from core.model.ranges.simplex import Budget, OutOfWork, Polyhedron
from core.model.tolerance import ABSOLUTE

# Past these a general MIP solver is the better tool. They also keep a refusal quick.
_MOST_CONTINUOUS, _MOST_HARD_ROWS, _MOST_CONTINUOUS_ROWS, _MOST_ENTRIES = 64, 60, 120, 25_000
_MOST_STEPS = 2**50  # so that a value's float still tells its count


class Counted:
    """`whole` has the user's integers and a count for each of `steps`, all with finite bounds.

    Its objective times `cost_unit` is the user's, less the constant. Raises InputError.
    """

    def __init__(self, problem: Problem) -> None:
        _require_our_field(problem)
        self._problem, self.steps = problem, grid_steps(problem)
        self._is_mixed = problem.rows.sums(problem.continuous[problem.rows.columns]) > 0
        self._write_lines()
        self._lower, self._upper = np.ceil(problem.lower), np.floor(problem.upper)
        for variable, step in self.steps.items():
            self._lower[variable] = -self._limit(variable, -problem.lower[variable], step)
            self._upper[variable] = self._limit(variable, problem.upper[variable], step)
        ranges = self._ranges()
        self.whole, self.witness = self._within(ranges.low, ranges.high), ranges.witness
        if not ranges.empty:
            require_bounded(problem, ranges.low, ranges.high)
            self._require_precision(np.maximum(-ranges.low, ranges.high))

    def complete(self, point: np.ndarray) -> np.ndarray | None:
        """The point's integers with the best counts for them. None if no counts fit exactly."""
        counts = list(self.steps)
        rows = self._rows.take_rows(self._is_mixed)
        held = np.array([int(value) for value in point.tolist()], object)
        # Each count is an anchor plus or minus moves of 0 or more.
        low, high = self._lower[counts], self._upper[counts]
        anchors = np.where(np.isfinite(low), low, np.where(np.isfinite(high), high, 0))
        held[counts] = anchors.astype(np.int64).tolist()
        unit = np.eye(len(counts), dtype=np.int64)
        moves = np.hstack([unit[:, np.isfinite(low) | np.isinf(high)], -unit[:, np.isinf(low)]])
        weights = np.vstack([rows.take_columns(np.array(counts)).dense().astype(np.int64), unit])
        used = [*rows.sums(rows.values.astype(np.int64) * held[rows.columns]), *held[counts]]
        upper = np.append(self._row_upper[self._is_mixed], high)
        lower = np.append(self._row_lower[self._is_mixed], np.full_like(low, -np.inf))
        limits = [
            [*(sign * row).tolist(), sign * (int(side) - use)]
            for sign, sides in ((1, upper), (-1, lower))
            for row, side, use in zip(weights @ moves, sides, used, strict=True)
            if math.isfinite(side)
        ]
        region = Polyhedron(limits, moves.shape[1], Budget(2**62))
        gains = self._costs[counts].astype(np.int64) * (1 if self._problem.maximise else -1)
        lengths = None if region.empty else region.maximise((gains @ moves).tolist())
        if lengths is None:
            return None
        held[counts] += moves @ np.array(lengths, object)  # A vertex is whole, as `grid` shows.
        return held.astype(np.float64)

    def _write_lines(self) -> None:
        """The objective, and each row with a continuous variable, in whole numbers."""
        problem, rows = self._problem, self._problem.rows
        values = rows.values.copy()
        self._row_lower, self._row_upper = problem.row_lower.copy(), problem.row_upper.copy()
        for row in np.flatnonzero(self._is_mixed).tolist():
            own = slice(rows.starts[row], rows.starts[row + 1])
            values[own], unit = self._whole_line(row, rows.terms(row))
            for sign, sides in ((1, self._row_upper), (-1, self._row_lower)):
                if math.isfinite(sides[row]):
                    side = math.floor(sign * exact(sides[row]) / unit)
                    sides[row] = sign * self._held_exactly(row, [side])[0]
        self._rows = rows.with_values(values)
        costs, self.cost_unit = self._whole_line(problem.m, dict(enumerate(problem.objective)))
        self._costs = np.array(costs, np.float64)
        # Such a row would get a tolerance in `whole` that it has not in the user's problem.
        for row in np.flatnonzero(rows_as_digits(self._rows)[1] < 0).tolist():
            raise self.too_fine(row)

    def _whole_line(self, line: int, terms: dict[int, float]) -> tuple[list[int], Fraction]:
        amounts = [exact(coefficient) * self.steps.get(k, 1) for k, coefficient in terms.items()]
        unit = common_divisor(amounts)
        return self._held_exactly(line, [amount // unit for amount in amounts]), unit

    def _held_exactly(self, line: int, numbers: list[int]) -> list[int]:
        if max(map(abs, numbers)) > MAX_COEFFICIENT:
            raise self.too_fine(line)
        return numbers

    def _limit(self, variable: int, bound: float, step: Fraction) -> float:
        """A far bound is left out. The final ranges are all nearer, so they keep it anyway."""
        count = exact(bound) // step if math.isfinite(bound) else math.inf
        if count < -_MOST_STEPS:
            raise self._too_many_steps(variable)
        return count if count <= _MOST_STEPS else math.inf

    def _within(self, lower: np.ndarray, upper: np.ndarray) -> Problem:
        problem = self._problem
        whole = Problem(
            self._costs,
            self._rows,
            self._row_upper,
            row_lower=self._row_lower,
            maximise=problem.maximise,
            lower=lower,
            upper=upper,
            names=problem.names,
            row_names=problem.row_names,
        )
        if whole.obstacle_to_bits:
            raise InputError(whole.obstacle_to_bits)
        return whole

    def _ranges(self) -> Ranges:
        """Counts are narrowed by a first point's cost even where they have bounds, to save bits."""
        given, loose = self._within(self._lower, self._upper), self._problem.continuous
        ranges = Ranges(*propagate(given, self._lower, self._upper))
        if not ranges.empty:
            with suppress(OutOfWork):
                relaxation = RecordLp(given, ranges.low, ranges.high)
                witness = relaxation.find_point(None, loose, self.complete)
                if witness is not None:
                    ranges = ranges._replace(witness=witness)
                    ranges = Ranges(*relaxation.no_worse_than(witness, loose), witness)
        return ranges

    def _require_precision(self, sizes: np.ndarray) -> None:
        """`check` sums the user's rows in floats, and must accept every point that fits exactly.

        Its tolerance covers the rounding of continuous terms. That of the others, and of the side,
        is nothing if all are whole, and else at most 2**-53 of their size for each term and 2 more.
        """
        for variable in self.steps:
            if sizes[variable] > _MOST_STEPS:
                raise self._too_many_steps(variable)
        problem = self._problem
        for row in np.flatnonzero(self._is_mixed).tolist():
            variables, coefficients = problem.rows.row(row)
            loose = problem.continuous[variables]
            sides = np.array([problem.row_lower[row], problem.row_upper[row]])
            numbers = np.append(coefficients[~loose], sides[np.isfinite(sides)])
            size = np.abs(coefficients[~loose]) @ sizes[variables[~loose]]
            size += np.abs(sides[np.isfinite(sides)]).max(initial=0)
            is_exact = size < 2.0**53 and (numbers == np.rint(numbers)).all()
            doubt = 0 if is_exact else (len(variables) + 2) * 2.0**-53 * size
            if doubt > ABSOLUTE * np.abs(coefficients[loose]).min():
                raise self.too_fine(row)

    def too_fine(self, line: int) -> InputError:
        return InputError(
            f"{self._problem.names[next(iter(self.steps))]} is continuous, and "
            f"{line_name(self._problem, line)} has too many digits to count it in whole steps"
        )

    def _too_many_steps(self, variable: int) -> InputError:
        return InputError(
            f"{self._problem.names[variable]} is continuous, and its range has too many steps of "
            f"{float(self.steps[variable]):g} to count them"
        )


def _require_our_field(problem: Problem) -> None:
    """The continuous variables must be few, and measure what a few rows of integers come to.

    Where they are decisions that an integer switches on, as with set-up costs, the proof needs
    cutting planes, and counting would only add bits.
    """
    rows = problem.rows
    is_free = problem.continuous & (problem.lower != problem.upper)
    count = int(is_free.sum())
    name = problem.names[(is_free if count else problem.continuous).argmax()]
    if count > min(_MOST_CONTINUOUS, (~problem.continuous).sum()):
        others = f" (and so for {count - 1:,} more)" if count > 1 else ""
        raise InputError(f"{name} is continuous{others}, and only a few can be counted in steps")
    reals = rows.sums(is_free[rows.columns])
    integers = rows.sums(~problem.continuous[rows.columns])
    is_tied = (reals > 0) & (integers > 0)
    if integers[is_tied].sum() < max(2 * is_tied.sum(), reals[is_tied].sum()):
        raise InputError(f"{name} is continuous, and single integers switch such variables")
    # Rows such as "one of these" cost the search little, unless they overlap much.
    is_simple = (rows.sums(np.abs(rows.values) != 1) == 0) & (integers == rows.lengths)
    if integers[is_simple].sum() > 2 * problem.n:
        is_simple[:] = False
    if (
        ((integers > 0) & ~is_simple).sum() > _MOST_HARD_ROWS
        or (integers < rows.lengths).sum() > _MOST_CONTINUOUS_ROWS
        or len(rows.values) + problem.n > _MOST_ENTRIES
    ):
        raise InputError(f"{name} is continuous, and the model is too large to count it in steps")
