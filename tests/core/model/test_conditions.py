"""A big M must not change the row that it switches off."""

import itertools
import json

import numpy as np
import pytest

from core import Problem, solve
from core.formats import read_solution, write_result
from core.model.conditions import Conditions, Indicator, Sos
from core.model.helpers import with_conditions, with_helpers_set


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


def one_of_two(**options):
    problem = Problem([1, 1], [[1, 1]], [3], upper=2, **options)
    return with_conditions(problem, Conditions(sets=[Sos("set", 1, [0, 1])]))


@pytest.mark.parametrize("favourite", [[1, 0], [0, 1]])
def test_further_objectives_are_kept(favourite):
    result = solve(one_of_two(then=[("maximise", favourite)]))
    assert result.by_name == {"x1": 2 * favourite[0], "x2": 2 * favourite[1]}


@pytest.mark.parametrize("best", [None, 2])
def test_what_is_written_has_no_helpers_and_can_be_read_back(best, tmp_path):
    result = solve(problem := one_of_two(), best=best)
    assert sorted(result.to_json()["solution"]) == [0, 2]
    (tmp_path / "out.json").write_text(json.dumps(result.to_json()))
    write_result(tmp_path / "out.csv", problem, result)
    assert "set" not in (tmp_path / "out.csv").read_text() + str(result)
    for name in ("out.json", "out.csv"):
        check = problem.check(read_solution(tmp_path / name, problem))
        assert (check.feasible, check.objective) == (True, 2)
