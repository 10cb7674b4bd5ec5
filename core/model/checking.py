"""The check of a point. It never looks at the 0-1 form that the search works on."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, as_digits, exact, plain
from core.messages.events import Number
from core.model.definition import Definition
from core.model.digits import DecimalLines
from core.model.scaling import LOOSEST, Scaling
from core.model.tolerance import LAST_BITS, broken_rows

_LARGEST_FLOAT = int(np.finfo(float).max)


@dataclass(frozen=True)
class Check:
    """`activities` is the use of each row, and `violations` has a sentence for each fault."""

    feasible: bool
    objective: Number
    activities: tuple[Number, ...]
    violations: tuple[str, ...]


def check(
    problem: Definition,
    decimal: DecimalLines,
    scaling: Callable[[], Scaling],
    point: np.ndarray,
    relative: float,
) -> Check:
    """`scaling` derives ranges, which can be slow, so it is called only for a near miss."""
    *activities, total = _totals(problem, decimal, point)
    misses = dict(_exact_misses(problem, decimal, activities))
    broken = [
        row
        for row, miss in misses.items()
        if not _is_forgiven(problem, decimal, scaling, point, row, miss)
    ]
    if (is_mixed := decimal.is_mixed[:-1]).any():
        sides = problem.row_lower, problem.row_upper
        is_broken = broken_rows(problem.rows, *sides, problem.continuous, point, relative)
        broken += np.flatnonzero(is_broken & is_mixed).tolist()
    violations = [*_domain_faults(problem, point)]
    violations += (_row_fault(problem, row, activities[row]) for row in sorted(broken))
    objective = plain(total + exact(problem.constant))
    if problem.objective_function is not None:
        term = float(problem.objective_function.evaluate(point.copy()))
        if math.isfinite(term):
            objective = plain(total + exact(problem.constant) + exact(term))
        else:
            objective = term
            violations.append(f"the objective function gives {term}")
    for number, function in enumerate(problem.constraint_functions, 1):
        excess = float(function.evaluate(point.copy()))
        if not excess <= 0:
            violations.append(f"constraint function {number} gives {plain(excess)}, not 0 or less")
    return Check(not violations, objective, tuple(map(plain, activities)), tuple(violations))


def _totals(problem: Definition, decimal: DecimalLines, point: np.ndarray) -> list[Exact | float]:
    """The value of each row and then of the objective, tables included. A float is inexact."""
    totals: list[Exact | float] = [0] * (problem.m + 1)
    is_done = np.zeros(problem.m + 1, bool)
    if (scaled := as_digits(np.where(problem.continuous, 0, point))) is not None:
        digits, places = scaled
        reach = decimal.largest_digits * np.abs(digits).sum(dtype=float)
        is_done = (decimal.places >= 0) & (reach < 2.0**62) & ~decimal.is_mixed
        totals = (decimal.digits @ digits).tolist()
        shifts = decimal.places + places
        lower, upper = problem.row_lower.tolist(), problem.row_upper.tolist()
        for line in np.flatnonzero(is_done & (shifts > 0)).tolist():
            total, unit = int(totals[line]), 10 ** int(shifts[line])
            # Fractions are slow, and the nearest float is strictly inside only if the total is.
            is_plain = line < problem.m and not decimal.tables
            fits = is_plain and lower[line] < total / unit < upper[line]
            totals[line] = total / unit if fits and abs(total) < 2**53 else Fraction(total, unit)
    if not is_done.all():
        sums, will_do = _float_totals(problem, decimal, point)
        for line in np.flatnonzero(will_do & ~is_done).tolist():
            totals[line] = sums[line]
        is_done |= will_do
    for line in np.flatnonzero(~is_done).tolist():
        variables, coefficients = decimal.lines.row(line)
        used = point[variables] != 0
        pairs = zip(coefficients[used], point[variables[used]], strict=True)
        totals[line] = sum(exact(a) * exact(x) for a, x in pairs)
    for (line, variable), table in decimal.tables.items():
        totals[line] += exact(table.get(point[variable], 0))
    return totals


def _float_totals(
    problem: Definition, decimal: DecimalLines, point: np.ndarray
) -> tuple[list[float], np.ndarray]:
    """Each line's sum, and whether it will do: for mixed lines, and long decimals that fit well."""
    lines = decimal.lines
    with np.errstate(over="ignore", invalid="ignore"):
        terms = lines.values * point[lines.columns]
        sums, sizes = lines.sums(terms), lines.sums(np.abs(terms))
        doubt = (sizes * (lines.lengths + 1) * LAST_BITS)[:-1]
        fits = (sums[:-1] + doubt <= problem.row_upper) & (sums[:-1] - doubt >= problem.row_lower)
    will_do = np.append(fits, False) & (decimal.places < 0) & problem.is_linear
    will_do = (will_do | decimal.is_mixed) & np.isfinite(sizes)
    if will_do[-1]:
        sums[-1] = math.fsum(terms[lines.starts[-2] :].tolist())
    return sums.tolist(), will_do


def _domain_faults(problem: Definition, point: np.ndarray) -> Iterator[str]:
    wrong = (point < problem.lower) | (point > problem.upper)
    wrong |= (point != np.rint(point)) & ~problem.continuous
    for variable, allowed in problem.values.items():
        wrong[variable] = point[variable] not in allowed
    for variable in np.flatnonzero(wrong).tolist():
        value = point[variable]
        if variable in problem.values:
            fault = "not one of its allowed values"
        elif value < problem.lower[variable]:
            fault = f"below its lower bound {plain(problem.lower[variable])}"
        elif value > problem.upper[variable]:
            fault = f"above its upper bound {plain(problem.upper[variable])}"
        else:
            fault = "not a whole number"
        yield f"{problem.names[variable]} is {plain(value)}, {fault}"


def _exact_misses(
    problem: Definition, decimal: DecimalLines, activities: list[Exact | float]
) -> Iterator[tuple[int, Exact | float]]:
    """Each row without a continuous variable that is outside its limits, and by how much."""
    try:
        rounded = np.array(activities, float)
    except OverflowError:
        rounded = np.array(
            [min(max(a, -_LARGEST_FLOAT), _LARGEST_FLOAT) for a in activities], float
        )
    # Rounding to floats keeps the sequence of numbers, so only these rows can be at fault.
    suspects = (rounded >= problem.row_upper) | (rounded <= problem.row_lower)
    for row in np.flatnonzero(suspects & ~decimal.is_mixed[:-1]).tolist():
        use, lower, upper = activities[row], problem.row_lower[row], problem.row_upper[row]
        if isinstance(use, float):
            continue  # It fits.
        if upper < math.inf and use > exact(upper):
            yield row, use - exact(upper)
        elif lower > -math.inf and use < exact(lower):
            yield row, exact(lower) - use


def _is_forgiven(
    problem: Definition,
    decimal: DecimalLines,
    scaling: Callable[[], Scaling],
    point: np.ndarray,
    row: int,
    miss: Exact | float,
) -> bool:
    """Decimals that are too long for whole numbers, such as a third, cannot be met exactly."""
    variables, coefficients = decimal.lines.row(row)
    is_far = miss > LOOSEST * float(np.abs(coefficients).max(initial=0))
    if problem.is_linear and (is_far or not decimal.places[row]):
        return False
    if not problem.obstacle_to_bits:
        if miss <= exact(scaling().tolerances[row]):
            return True
        if scaling().ranges.settled:
            return False
    # With no 0-1 form to agree with, each long decimal may be wrong in its last bits.
    is_fraction = (coefficients != np.rint(coefficients)) & (decimal.places[row] < 0)
    size = np.abs(coefficients[is_fraction]) @ (LAST_BITS * np.abs(point[variables[is_fraction]]))
    return miss <= float(size)


def _row_fault(problem: Definition, row: int, use: Exact | float) -> str:
    lower, upper = float(problem.row_lower[row]), float(problem.row_upper[row])
    # A float sum that misses a side may round to it.
    is_above = upper < math.inf and (use > exact(upper) or lower == -math.inf)
    limit = f"above its limit {plain(upper)}" if is_above else f"below its limit {plain(lower)}"
    return f"{problem.row_names[row]} is {plain(use)}, {limit}"
