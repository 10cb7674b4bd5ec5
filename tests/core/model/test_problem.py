import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from core.base.decimals import as_digits, rows_as_digits
from core.base.errors import InputError
from core.base.sizes import MAX_ROWS
from core.base.sparse import SparseRows
from core.model.problem import Function, Problem
from tests.core.random_problems import KINDS, domains_of, feasible_points, with_functions

GOOD = {"objective": [1, 2], "matrix": [[3, 4]], "row_upper": [5]}


def test_defaults():
    problem = Problem([1, 2], [3, 4], 5)
    assert (problem.n, problem.m, problem.is_binary, problem.maximise) == (2, 1, True, True)
    assert (problem.names, problem.row_names) == (("x1", "x2"), ("row1",))
    assert problem.row_lower.tolist() == [-math.inf]
    assert Problem([1], [], []).matrix.shape == (0, 1)


@pytest.mark.parametrize("layout", [sparse.csr_matrix, sparse.csc_array, sparse.lil_array])
def test_sparse_matrices_are_kept_by_their_nonzeros(layout):
    entries = sparse.coo_array(([1, 2, 0, 2**53], ([1, 1, 0, 0], [0, 0, 1, 2])))
    problem = Problem([1, 2, 3], layout(entries), 5)
    assert problem.rows.values.tolist() == [2**53, 3]
    assert problem.matrix.tolist() == [[0, 0, 2**53], [3, 0, 0]]
    with pytest.raises(ValueError, match="read-only"):
        problem.matrix[0, 0] = 9


def test_arrays_are_read_only_copies():
    objective = np.array([1.0, 2.0])
    problem = Problem(objective)
    objective[0] = 9
    assert problem.objective.tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        problem.objective[0] = 9


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"objective": []}, "at least one variable"),
        ({"objective": ["1", "2"]}, "objective must be numbers"),
        ({"objective": [1, 2j]}, "objective must be numbers"),
        ({"objective": [1, math.nan]}, r"objective\[1\] is not a number"),
        ({"objective": [0.5, 2**53 + 1]}, r"objective\[1\] is too large"),
        ({"objective": np.array([1, 2**53 + 1])}, "too large"),
        ({"objective": [1, 10**400]}, "too large"),
        ({"matrix": [[1, math.inf]]}, r"matrix\[0, 1\] is infinite"),
        ({"matrix": [[1, 2], [3]]}, "equal length"),
        ({"matrix": [[1], [2]]}, "a column for each of 2"),
        ({"matrix": np.zeros((MAX_ROWS + 1, 2))}, "the limit is 1,000,000"),
        ({"matrix": sparse.csc_array([[0, 0], [0, math.nan]])}, r"matrix\[1, 1\] is not a number"),
        ({"matrix": sparse.csr_array([[0, 2**53 + 1]])}, r"matrix\[0, 1\] is too large"),
        ({"matrix": sparse.eye_array(3)}, "a column for each of 2"),
        ({"table": {1, 2}}, "table must be data that JSON can hold"),
        ({"matrix": None}, "no rows"),
        ({"row_upper": None}, "needs row_upper"),
        ({"row_upper": [1, 2]}, "there are 1 rows"),
        ({"row_upper": 2**60 + 1}, "too large"),
        ({"row_upper": -math.inf}, "cannot be -inf"),
        ({"lower": math.inf}, "cannot be inf"),
        ({"constant": [1, 2]}, "one number"),
        ({"maximise": "min"}, "True or False"),
        ({"names": ["a"]}, "2 are needed"),
        ({"values": {2: [1]}}, "not an index"),
        ({"values": {0: []}}, "the values of x1"),
        ({"values": {0: range(10**30)}}, "use lower and upper"),
        ({"values": [[1, 2]]}, "must be a dict"),
        ({"objective_tables": {0: {2: 1}}}, "lists 2, which x1 cannot take"),
        ({"objective_tables": {0: {1: 1}}, "upper": math.inf}, "at most 10,000 values"),
        ({"row_tables": {0: {1: 1}}}, "pair"),
        ({"objective_function": 3}, "must be functions"),
        ({"constraint_functions": [Function(sum, monotone=[1])]}, "1 signs"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        Problem(**GOOD | changes)


@pytest.mark.parametrize("monotone", ["up", [2, 1], 1])
def test_bad_monotone(monotone):
    with pytest.raises(InputError, match="monotone"):
        Function(sum, monotone=monotone)


@pytest.mark.parametrize("make", [*KINDS.values(), with_functions])
def test_check_agrees_with_enumeration(make):
    for seed in range(8):
        problem = make(seed)
        expected = feasible_points(problem)
        points = list(itertools.product(*domains_of(problem)))
        for point in points[:: len(points) // 25 + 1] + list(expected)[:5]:
            check = problem.check(point)
            assert check.feasible == (point in expected)
            if check.feasible:
                assert repr(check.objective) == repr(expected[point])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_decimals_are_taken_as_written(dtype):
    tenths = np.array([0.1, 0.2], dtype)
    check = Problem(tenths, [tenths], 0.3, row_lower=0.3, constant=0.7).check([1, 1])
    assert (check.feasible, repr(check.objective), check.activities) == (True, "1", (0.3,))


def test_sums_past_int64_are_exact():
    problem = Problem([2**53, 1], [[2**53, 1]], 2**73, upper=2**20)
    assert problem.check([2**20, 0]).feasible
    check = problem.check([2**20, 1])
    assert (check.feasible, check.objective) == (False, 2**73 + 1)


def test_violations_name_their_cause():
    problem = Problem(
        [1] * 4,
        [[1] * 4] * 2,
        [2, 99],
        row_lower=[0, 9],
        values={3: [1, 2.5]},
        names=list("abcd"),
        row_names=["cost", "demand"],
        constraint_functions=[Function(lambda x: x[0])],
        objective_function=Function(lambda x: math.nan),
    )
    assert problem.check([2, -1, 0.5, 2]).violations == (
        "a is 2, above its upper bound 1",
        "b is -1, below its lower bound 0",
        "c is 0.5, not a whole number",
        "d is 2, not one of its allowed values",
        "cost is 3.5, above its limit 2",
        "demand is 3.5, below its limit 9",
        "the objective function gives nan",
        "constraint function 1 gives 2, not 0 or less",
    )


@pytest.mark.parametrize("solution", [[1], [[1, 0]], [1, math.nan], None, "10"])
def test_malformed_solution(solution):
    with pytest.raises(InputError, match="solution"):
        Problem(**GOOD).check(solution)


def test_a_checked_problem_can_be_sent_to_another_process():
    problem = KINDS["tables"](1)
    check = problem.check(problem.lower)
    assert pickle.loads(pickle.dumps(problem)).check(problem.lower) == check


def test_digits_are_the_shortest_decimals():
    rng = np.random.default_rng(0)
    for _ in range(200):
        texts = [f"{rng.integers(-(10**8), 10**8)}e-{rng.integers(10)}" for _ in range(4)]
        digits, places = as_digits(np.array(texts, float))
        assert [Fraction(d, 10**places) for d in digits.tolist()] == list(map(Fraction, texts))
    assert as_digits(np.array([1 / 3])) is None
    assert as_digits(np.array([1e15, 1e-9])) is None


def test_digits_of_all_rows_are_those_of_each():
    rng = np.random.default_rng(0)
    numbers = [0, 1, -7, 0.5, 0.001, 1e-9, 1e-22, 1e-23, 1 / 3, 1e15, 123456789.012345]
    matrix = rng.choice(numbers, (400, 2))
    rows = SparseRows.from_dense(matrix)
    digits, places = rows_as_digits(rows)
    for row, *found in zip(matrix, rows.with_values(digits).dense(), places, strict=True):
        np.testing.assert_equal(found, as_digits(row) or ([0, 0], -1))
