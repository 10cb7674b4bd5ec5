"""A big M must not change the row that it switches off."""

import itertools

import numpy as np
import pytest

from core import Problem, solve
from core.model.conditions import Conditions, Indicator, with_conditions, with_helpers_set


def switched(rate, side, most, value, **options):
    """The switch is held where the row counts."""
    bounds = {"lower": [0, value], "upper": [most, value]}
    problem = Problem([1, 0], [[rate, 0]], [side], **bounds, **options)
    return with_conditions(problem, Conditions(indicators=[Indicator(0, 1, value)]))


@pytest.mark.parametrize("value", [0, 1])
def test_a_far_bound_leaves_the_side_its_digits(value):
    assert solve(switched(0.1, 0.29, 1e15, value)).objective == 2
    for problem, fits, misses in (
        (switched(1, 0.3, 1e12, value, continuous=[True, False]), 0.3, 0.30001),
        (switched(100, 299, 1e15, value), 2, 3),
    ):
        points = (np.pad([x, value], (0, problem.helpers)) for x in (fits, misses))
        verdicts = [problem.check(with_helpers_set(problem, p)).feasible for p in points]
        assert verdicts == [True, False]


def test_rows_with_decimals_hold_just_where_their_switch_says():
    rows = {"matrix": [[0.5, 0.2], [0.1, 0]], "row_lower": [0.7, 0.2], "row_upper": [1.7, np.inf]}
    indicators = [Indicator(0, 1, 1), Indicator(1, 1, 1)]
    problem = with_conditions(
        Problem([1, 0], **rows, upper=[6, 1]), Conditions(indicators=indicators)
    )
    for x, switch in itertools.product(range(7), (0, 1)):
        point = with_helpers_set(problem, np.pad([x, switch], (0, problem.helpers)))
        assert problem.check(point).feasible == (not switch or x in (2, 3))
