"""Continuous variables counted in grid steps, against enumeration with an LP for the rest."""

import itertools
import pickle
from fractions import Fraction

import highspy
import numpy as np
import pytest

from core.base.errors import InputError
from core.encoding import encode
from core.encoding.grid import grid_steps, is_unimodular
from core.model.problem import Problem
from core.solving import solve
from lextui import lex_max

INTEGERS = 6
# The signs of the continuous variables in each row, and which rows are equations.
SHAPES = {
    "largest load": ([[-1], [-1], [-1]], []),
    "slack pairs": ([[1, -1, 0, 0], [0, 0, 1, -1]], [0, 1]),
    "one slack": ([[1, 0], [0, 1]], [0]),
    "largest miss": ([[1, -1, 0], [1, 0, -1], [0, 1, -1]], [0]),
    "spread": ([[-1, 0], [0, 1], [-1, 0], [0, 1], [-1, 1]], []),
    "odd cycle": ([[-1, -1, 0], [0, -1, -1], [-1, 0, -1]], []),
}


def mixed(shape, seed):
    rng = np.random.default_rng(seed)
    signs, equations = SHAPES[shape]
    m, k = np.shape(signs)
    places = rng.choice([0, 1, 2, 7])
    weights = rng.uniform(-3, 9, (m, INTEGERS)).round(places)
    block = (signs * rng.choice([1, 1, 3, 0.7], (m, 1)) * rng.choice([1, 1, 2, 0.3], k)).round(2)
    sides = rng.uniform(0, 20, m).round(places)
    sense = rng.choice([1, -1])
    costs = np.append(rng.integers(-6, 4, INTEGERS) / 2, rng.integers(1, 9, k) / 4)
    return Problem(
        -sense * costs,
        np.hstack([weights, block]),
        sides,
        row_lower=np.where(np.isin(range(m), equations), sides, -np.inf),
        maximise=bool(sense > 0),
        constant=0.1,
        lower=[0] * INTEGERS + rng.choice([0, 0, -1.25], k).tolist(),
        upper=[1] * INTEGERS + rng.choice([np.inf, np.inf, 1e30, 7.5], k).tolist(),
        continuous=np.arange(INTEGERS + k) >= INTEGERS,
    )


def completions(problem):
    """For each choice of the integers that can be completed, the best point."""
    highs, columns = highspy.Highs(), np.arange(problem.n)
    highs.silent()
    highs.addVars(problem.n, problem.lower, problem.upper)
    highs.changeColsCost(problem.n, columns, problem.objective * (-1 if problem.maximise else 1))
    for row, lower, upper in zip(problem.matrix, problem.row_lower, problem.row_upper, strict=True):
        highs.addRow(lower, upper, problem.n, columns, row)
    for choice in itertools.product([0.0, 1.0], repeat=INTEGERS):
        highs.changeColsBounds(INTEGERS, columns[:INTEGERS], choice, choice)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            yield np.clip(highs.getSolution().col_value, problem.lower, problem.upper)


@pytest.mark.parametrize("shape", list(SHAPES)[:-1])
def test_the_form_keeps_the_optimum_and_takes_every_feasible_point(shape):
    for seed in range(8):
        problem = mixed(shape, seed)
        form, points = encode(problem), list(completions(problem))
        sense, rng = (1 if problem.maximise else -1), np.random.default_rng(seed)
        worths = [sense * (problem.objective @ point + 0.1) for point in points]
        result = solve(problem, threads=1)
        assert result.status == ("optimal" if points else "infeasible"), seed
        if points:
            assert sense * result.objective == pytest.approx(max(worths), abs=1e-7), seed
            assert problem.check(result.solution).feasible
        for point in points[::4]:
            nudged = point + problem.continuous * rng.choice([0, 1e-8, 0.013, 1e6])
            point = nudged if problem.check(nudged).feasible else point
            bits = form.encode(point)
            check = problem.check(form.decode(bits))
            assert form.fits(bits) and check.feasible, seed
            assert check.objective == pytest.approx(form.objective(form.profits @ bits))
            assert sense * (check.objective - problem.check(point).objective) > -1e-6, seed
            assert (form.encode(form.decode(bits)) == bits).all()


def test_rows_that_just_miss_the_rule_are_refused():
    with pytest.raises(InputError, match="keeps it on a grid"):
        encode(mixed("odd cycle", 0))
    # With x = 0 the optimum is y = (1/3, 1/3), though every number is whole.
    rows = [[1, 1, 2, 1], [1, 1, 1, 2]]
    thirds = Problem([9, 9, 1, 1], rows, row_lower=1, continuous=[0, 0, 1, 1], maximise=False)
    with pytest.raises(InputError, match="keeps it on a grid"):
        encode(thirds)


def test_what_passes_for_unimodular_has_no_larger_determinant():
    rng, passed = np.random.default_rng(0), 0
    for _ in range(300):
        signs = rng.choice([-1, 0, 1], (4, 4), p=[0.25, 0.45, 0.3])
        if is_unimodular(signs):
            passed += 1
            for size in (2, 3, 4):
                picks = list(itertools.combinations(range(4), size))
                minors = [signs[np.ix_(rows, columns)] for rows in picks for columns in picks]
                assert np.abs(np.linalg.det(minors)).max() < 1.5
    assert 50 < passed < 250


def machines(**changes):
    """Jobs of 7, 5 and 4 on machines of speeds 2 and 3."""
    given = {
        "objective": [0, 0, 0, 1],
        "matrix": [[7, 5, 4, -2], [-7, -5, -4, -3]],
        "row_upper": [0, -16],
        "upper": [1, 1, 1, np.inf],
        "continuous": [False, False, False, True],
        "names": ["a", "b", "c", "end"],
    }
    return Problem(**given | changes, maximise=False)


def test_a_form_speaks_in_the_users_units():
    problem = machines()
    form = pickle.loads(pickle.dumps(encode(problem)))
    assert grid_steps(problem) == {3: Fraction(1, 6)}
    bits = form.encode([1, 0, 0, 3.5])
    assert form.decode(bits).tolist() == [1, 0, 0, 3.5]
    assert form.objective(form.profits @ bits) == 3.5
    assert form.items_for(3, 3.49) == list(enumerate(bits.tolist()))[3:]
    assert form.labels[:3] == ("a", "b", "c") and form.labels[-1] in (
        "end+0.16666666666666666",
        "end=3.5",
    )
    with pytest.raises(InputError, match="end cannot be -1"):
        form.items_for(3, -1)
    with pytest.raises(InputError, match="end is continuous"):
        lex_max(machines(upper=[1, 1, 1, 9]))


def test_a_fixed_variable_and_a_bound_refine_the_grid():
    problem = machines(lower=[0, 0, 0.1, 0.01], upper=[1, 1, 0.1, 9], continuous=[0, 0, 1, 1])
    assert grid_steps(problem) == {2: Fraction(1, 10), 3: Fraction(1, 300)}
    assert solve(problem, threads=1).solution.tolist() == [0, 1, 0.1, 10.6 / 3]


def test_integers_that_fit_only_by_the_tolerance_give_a_point_that_fits():
    problem = machines(
        matrix=[[7.0000001, 5, 4, -1], [1, 1, 1, 0]], row_upper=[0, 2], upper=[1, 1, 1, 7]
    )
    form = encode(problem)
    assert problem.check([1, 0, 0, 7]).feasible and form.fits(form.encode([1, 0, 0, 7]))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"continuous": [0, 1, 1, 1]}, "only a few"),
        ({"matrix": [[-9, 0, 0, 1], [0, -9, 0, 1]]}, "single integers switch"),
        ({"matrix": [[7, 5, 4, -1]] * 61, "row_upper": 0}, "too large"),
        ({"matrix": [[7, 5, 4 / 3, -1], [-7, -5, -4, -1]]}, "too many digits"),
        ({"matrix": [[7e11, 5, 4, -1], [-7, -5, -4, -1]], "row_upper": 0.1}, "too many digits"),
        ({"objective": [0, 0, 0, -1]}, "end has no upper bound"),
    ],
)
def test_a_refusal_gives_its_reason(changes, reason):
    with pytest.raises(InputError, match=reason):
        encode(machines(**changes))
