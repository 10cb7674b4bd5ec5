"""From the names and values in a solution file to a point of the problem."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial

import numpy as np

from core.formats.models.parsed import RANGE_VARIABLE
from core.formats.solutions.dialects import solutions_in
from core.formats.tables.amounts import typed_amount
from core.formats.text.names import VariableFinder
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FilePath, SourceFile, quoted
from core.model.helpers import with_helpers_set
from core.model.problem import Problem
from core.model.tolerance import RELATIVE

# Solvers that work in floating point write 0.9999999997 for 1.
WHOLE_WITHIN = 1e-6


def read_solution(path: FilePath, problem: Problem) -> np.ndarray:
    """The variables' values; 0 for those that the file leaves out. They need not be feasible.

    Of a list, the first.
    """
    return next(read_solutions(path, problem))


def read_solutions(path: FilePath, problem: Problem) -> Iterator[np.ndarray]:
    """Each solution of the file, as `read_solution` gives one."""
    source, variables = SourceFile(path), VariableFinder(problem)
    # A list has the same few names and values again and again.
    find, value_of = cache(variables.find), cache(partial(_value, problem))
    for entries in solutions_in(source, problem, variables):
        values, seen = np.zeros(problem.n), set[int]()
        for line, name, text in entries:
            variable = find(name)
            if variable is None and RANGE_VARIABLE.fullmatch(name) and _has_ranged_rows(problem):
                continue  # It was folded into its row.
            if variable is None:
                raise source.error(f"the problem has no variable {quoted(name)}", line)
            if variable in seen:
                raise source.error(f"{quoted(name)} is given twice", line)
            seen.add(variable)
            with source.blamed(line):
                values[variable] = value_of(variable, text)
        yield _completed(problem, values)


def _value(problem: Problem, variable: int, text: str) -> float:
    is_float = problem.continuous[variable] and NUMBER.fullmatch(text)
    value = float(text) if is_float and math.isfinite(float(text)) else typed_amount(text)
    if problem.continuous[variable]:
        return value
    allowed = problem.values.get(variable, np.rint([value]))
    nearest = float(allowed[np.abs(allowed - value).argmin()])
    return nearest if abs(nearest - value) <= WHOLE_WITHIN else value


def _completed(problem: Problem, values: np.ndarray) -> np.ndarray:
    bounded = np.clip(values, problem.lower, problem.upper)
    is_near = np.abs(bounded - values) <= WHOLE_WITHIN * np.maximum(np.abs(values), 1)
    values = np.where(problem.continuous & is_near, bounded, values)
    return with_helpers_set(problem, values)


def rounding_of(problem: Problem, values: np.ndarray) -> float:
    """The share by which continuous values may be off, if they were written with few digits.

    Fractions that all have under six digits are taken to be meant as they stand.
    """
    fractions = values[problem.continuous & (values != np.rint(values))].tolist()
    digits = max((len(Decimal(repr(value)).as_tuple().digits) for value in fractions), default=0)
    return max(float(f"5e-{digits}"), RELATIVE) if digits >= 6 else RELATIVE


def _has_ranged_rows(problem: Problem) -> bool:
    return bool((np.isfinite(problem.row_lower) & np.isfinite(problem.row_upper)).any())
