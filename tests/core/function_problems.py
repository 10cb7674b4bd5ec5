"""Any small problem with functions added, and with each kind of promise about them.

The functions are jitted here, so that all the tests together compile each of them once.
"""

import numpy as np
from numba import njit

from core import Function, Problem


@njit
def squares(x):
    """Whole for whole values, with many ties."""
    total = 0.0
    for j in range(len(x)):
        total += (-1) ** j * (x[j] - j % 3) ** 2
    return total


@njit
def most_squares(low, high):
    total = 0.0
    for j in range(len(low)):
        nearest = min(max(j % 3, low[j]), high[j])
        farthest = max((low[j] - j % 3) ** 2, (high[j] - j % 3) ** 2)
        total += -((nearest - j % 3) ** 2) if j % 2 else farthest
    return total


@njit
def least_squares(low, high):
    total = 0.0
    for j in range(len(low)):
        nearest = min(max(j % 3, low[j]), high[j])
        farthest = max((low[j] - j % 3) ** 2, (high[j] - j % 3) ** 2)
        total += -farthest if j % 2 else (nearest - j % 3) ** 2
    return total


@njit
def slope(x):
    """Never whole. It rises with the even variables and falls with the odd ones."""
    total = 0.3
    for j in range(len(x)):
        total += (-1) ** j * x[j] * (1 + j) / 7
    return 25 * total / (1 + abs(total))


@njit
def crowding(x):
    total = 0.0
    for value in x:
        total += value
    return total * abs(total) - 1.5 * len(x) ** 2 / 4


@njit
def least_crowding(low, high):
    return crowding(low)


PROMISES = ("none", "bound", "monotone", "mixed")


def add_functions(problem, promise, objective=True, constraint=True):
    signs = [(-1) ** j for j in range(problem.n)]
    best_squares = most_squares if problem.maximise else least_squares
    term, limit = {
        "none": (Function(squares), Function(crowding)),
        "bound": (Function(squares, best_squares), Function(crowding, least_crowding)),
        "monotone": (Function(slope, monotone=signs), Function(crowding, monotone="increasing")),
        "mixed": (Function(slope), Function(crowding, least_crowding, "increasing")),
    }[promise]
    plain = ("row_lower", "maximise", "constant", "lower", "upper", "values")
    return Problem(
        problem.objective,
        problem.matrix,
        problem.row_upper,
        **{key: getattr(problem, key) for key in (*plain, "objective_tables", "row_tables")},
        objective_function=term if objective else None,
        constraint_functions=[limit] if constraint else [],
    )


def free_variables(n, **options):
    """No rows and no linear objective: only the functions tell points apart."""
    return Problem(np.zeros(n), **options)
