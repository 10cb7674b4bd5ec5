"""The limits of a problem, and what "a little" more or less is for each."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.base.decimals import Exact, as_digits, exact
from core.model.problem import Problem

STEP_SHARE = Fraction(1, 100)


class Limit(NamedTuple):
    row: int
    side: str  # "upper", "lower" or "equal"
    amount: Exact
    step: Exact


def limits_of(problem: Problem) -> Iterator[Limit]:
    """A row with two different sides has two."""
    tabled: dict[int, list[float]] = {}
    for (row, _), table in problem.row_tables.items():
        tabled.setdefault(row, []).extend(table.values())
    # The side of an indicator row holds a big M.
    switched = {each.row for each in problem.stated[1].indicators} if problem.stated else set()
    for row in range(problem.own_size[1]):
        lower, upper = problem.row_lower[row], problem.row_upper[row]
        if row in switched or (lower == upper and _is_a_bound(problem, row)):
            continue
        sides = {"equal": upper} if lower == upper else {"lower": lower, "upper": upper}
        grain = _grain(problem, row, tabled.get(row, []))
        for side, amount in sides.items():
            if math.isfinite(amount):
                yield Limit(row, side, exact(amount), _step(exact(amount), grain))


def _is_a_bound(problem: Problem, row: int) -> bool:
    """A reader may fix a variable by an equation that has no other, and it would not follow."""
    variables = problem.rows.row(row)[0]
    return len(variables) == 1 and problem.lower[variables[0]] == problem.upper[variables[0]]


def _step(amount: Exact, grain: Exact) -> Exact:
    """1 % of the limit, in whole grains and at least one, as less might change nothing."""
    share = STEP_SHARE * abs(Fraction(amount))
    return max(math.floor(share / grain + Fraction(1, 2)), 1) * grain if grain else share or 1


def _grain(problem: Problem, row: int, tabled: list[float]) -> Exact:
    """The largest number that divides the row's coefficients; 0 if its total has no such steps."""
    variables, coefficients = problem.rows.row(row)
    scaled = as_digits(np.append(coefficients, tabled))
    if scaled is None or problem.continuous[variables].any():
        return 0
    return Fraction(int(np.gcd.reduce(scaled[0])), 10 ** scaled[1])
