"""The exact check of a point. It never looks at the 0-1 form that the search works on."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, as_digits, exact, plain
from core.messages.events import Number
from core.model.definition import Definition
from core.model.scaling import Scaling


@dataclass(frozen=True)
class Check:
    """`activities` is the use of each row, and `violations` has a sentence for each fault."""

    feasible: bool
    objective: Number
    activities: tuple[Number, ...]
    violations: tuple[str, ...]


def check(problem: Definition, scaling: Scaling, point: np.ndarray) -> Check:
    *activities, total = _totals(problem, scaling, point)
    violations = [*_domain_faults(problem, point), *_row_faults(problem, scaling, activities)]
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


def _totals(problem: Definition, scaling: Scaling, point: np.ndarray) -> list[Exact]:
    """The value of each row and then of the objective, tables included."""
    scaled = as_digits(point)
    quick = np.zeros(problem.m + 1, bool)
    totals: list[Exact] = [0] * (problem.m + 1)
    if scaled is not None:
        digits, places = scaled
        reach = scaling.largest_digits * np.abs(digits).sum(dtype=float)
        quick = (scaling.places >= 0) & (reach < 2.0**62)
        totals = (scaling.digits @ digits).tolist()
        for line in np.flatnonzero(quick & (scaling.places + places > 0)).tolist():
            totals[line] = Fraction(totals[line], 10 ** (int(scaling.places[line]) + places))
    for line in np.flatnonzero(~quick).tolist():
        variables, coefficients = scaling.lines.row(line)
        used = point[variables] != 0
        coefficients, values = coefficients[used], point[variables[used]]
        if line < problem.m and scaling.tolerances[line]:
            # The error of this sum is a small part of the row's tolerance.
            totals[line] = exact(math.fsum((coefficients * values).tolist()))
        else:
            totals[line] = sum(
                exact(a) * exact(x) for a, x in zip(coefficients, values, strict=True)
            )
    for (line, variable), table in scaling.tables.items():
        totals[line] += exact(table.get(point[variable], 0))
    return totals


def _domain_faults(problem: Definition, point: np.ndarray) -> Iterator[str]:
    wrong = (point < problem.lower) | (point > problem.upper) | (point != np.rint(point))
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


def _row_faults(problem: Definition, scaling: Scaling, activities: list[Exact]) -> Iterator[str]:
    # Rounding to floats keeps the sequence of numbers, so only these rows can be at fault.
    rounded = np.array(activities, float)
    suspects = (rounded >= problem.row_upper) | (rounded <= problem.row_lower)
    for row in np.flatnonzero(suspects).tolist():
        name, use = problem.row_names[row], activities[row]
        tolerance = exact(scaling.tolerances[row])
        lower, upper = float(problem.row_lower[row]), float(problem.row_upper[row])
        if upper < math.inf and use > exact(upper) + tolerance:
            yield f"{name} is {plain(use)}, above its limit {plain(upper)}"
        elif lower > -math.inf and use < exact(lower) - tolerance:
            yield f"{name} is {plain(use)}, below its limit {plain(lower)}"
