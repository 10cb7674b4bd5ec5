import highspy
import numpy as np
import pytest

from core.model.problem import Problem
from core.model.ranges import derive_ranges
from core.model.ranges.simplex import Budget, Polyhedron


def highs_maximum(rows, gains):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("presolve", "off")
    y = highs.addVariables(len(gains))
    for *weights, side in rows:
        highs.addRow(-np.inf, side, len(weights), np.arange(len(weights)), weights)
    highs.maximize((y * gains).sum())
    return highs.modelStatusToString(highs.getModelStatus()), highs.getObjectiveValue()


def test_simplex_agrees_with_highs():
    outcomes = set()
    for seed in range(60):
        rng = np.random.default_rng(seed)
        rows = rng.integers(-4, 7, (rng.integers(1, 8), 5)).tolist()
        polyhedron = Polyhedron(rows, 4, Budget(10**6))
        for gains in rng.integers(-3, 4, (2, 4)):
            status, best = highs_maximum(rows, gains)
            outcomes.add(status)
            assert polyhedron.empty == (status == "Infeasible")
            if not polyhedron.empty:
                vertex = polyhedron.maximise(gains.tolist())
                assert (vertex is None) == (status == "Unbounded")
                assert vertex is None or float(gains @ vertex) == pytest.approx(best)
    assert outcomes == {"Optimal", "Infeasible", "Unbounded"}


def test_bounds_pass_along_a_chain_of_rows():
    steps = np.eye(299, 300) - np.eye(299, 300, 1)
    ranges = derive_ranges(Problem(np.ones(300), steps, -1, upper=[np.inf] * 299 + [400]))
    assert ranges.high.tolist() == list(range(101, 401))


def test_tables_leave_room_for_their_most_helpful_amount():
    problem = Problem([1, 1], [[0, 2]], 3, upper=[1, np.inf], row_tables={(0, 0): {1: -5}})
    assert derive_ranges(problem).high.tolist() == [1, 4]


def test_an_endless_search_for_a_point_gives_up():
    odd = Problem([1, 1], [[2, -2]], 1, row_lower=1, upper=np.inf, maximise=False)
    assert not derive_ranges(odd).settled


def test_a_variable_covers_the_least_helpful_amount_of_a_table():
    problem = Problem([9, -1], [[0, -1]], 0, upper=[1, np.inf], row_tables={(0, 0): {1: 5}})
    assert 5 <= derive_ranges(problem).high[1] <= 6  # with the margin


def best_within(problem, low, high):
    points = np.indices((high - low + 1).astype(int)).reshape(problem.n, -1).T + low
    feasible = (points @ problem.matrix.T <= problem.row_upper).all(axis=1)
    return (points[feasible] @ problem.objective).max(initial=-np.inf)


def test_a_direction_without_cost_is_cut_short_and_an_optimum_stays():
    compared = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        ray, matrix = np.append(rng.integers(0, 3, 2), 1), rng.integers(-3, 4, (3, 3))
        matrix[:, 2] -= matrix @ ray + [0, 0, 1]
        # Gains that are a sum of rows are bounded, and the first two rows are level along the ray.
        gains = rng.integers(0, 3, 2) @ matrix[:2]
        lower = rng.choice([0, 0, -np.inf], 3)
        problem = Problem(gains, matrix, rng.integers(-4, 9, 3), lower=lower, upper=np.inf)
        ranges = derive_ranges(problem)
        if ranges.settled and not ranges.empty and np.prod(ranges.high - ranges.low + 1) < 1e5:
            around = np.maximum(lower, ranges.low - 8), ranges.high + 8
            assert best_within(problem, ranges.low, ranges.high) == best_within(problem, *around)
            compared += 1
    assert compared >= 40
