import numpy as np
import pytest
from scipy.optimize import linprog

from core.model.problem import Problem
from core.model.ranges.record import RecordLp
from core.model.ranges.tableau import RangeTableau


def endless(seed, n, m):
    """No row bounds a variable alone, and some variables have neither bound."""
    rng = np.random.default_rng(seed)
    matrix = rng.uniform(-3, 5, (m, n)).round(6)
    lower = rng.choice([0, 0, -2, -np.inf], n)
    gains = rng.uniform(0, 1, m) @ matrix - rng.uniform(0, 2, n) * np.isfinite(lower)
    upper = rng.choice([np.inf, np.inf, 3], n)
    return Problem(gains.round(4), matrix, rng.uniform(5, 30, m).round(3), lower=lower, upper=upper)


def reach(problem, witness):
    """The least and greatest value of each variable in the LP of points that are no worse."""
    rows = np.vstack([problem.matrix, -problem.objective])
    sides = np.append(problem.row_upper, -problem.objective @ witness)
    box = np.column_stack([problem.lower, problem.upper])
    ends = [
        [sign * linprog(sign * unit, rows, sides, bounds=box).fun for unit in np.eye(problem.n)]
        for sign in (1, -1)
    ]
    return np.ceil(np.array(ends[0]) - 1e-7), np.floor(np.array(ends[1]) + 1e-7)


def test_the_bounds_are_those_of_the_lp_with_the_objective_as_a_row():
    for seed in range(12):
        problem = endless(seed, 6, 8)
        relaxation = RecordLp(problem, problem.lower, problem.upper)
        witness = relaxation.find_point(None)
        assert problem.check(witness).feasible
        assert np.array_equal(relaxation.no_worse_than(witness, True), reach(problem, witness))


@pytest.mark.parametrize("noise", [1e-3, 0.05, 3])
def test_wrong_prices_never_make_a_false_bound(monkeypatch, noise):
    rng, maximise = np.random.default_rng(0), RangeTableau.maximise

    def blurred(self, unknown, sign):
        value = maximise(self, unknown, sign)
        self.prices *= 1 + rng.normal(0, noise, len(self.prices))
        return value

    monkeypatch.setattr(RangeTableau, "maximise", blurred)
    for seed in range(6):
        problem = endless(seed, 4, 6)
        relaxation = RecordLp(problem, problem.lower, problem.upper)
        witness = relaxation.find_point(None)
        (low, high), (least, most) = relaxation.no_worse_than(witness), reach(problem, witness)
        assert (low <= least).all() and (most <= high).all()


def test_a_point_that_fits_only_in_floats_is_no_witness():
    problem = Problem([1], [[1]], 2.99999999, upper=np.inf)
    witness = RecordLp(problem, problem.lower, problem.upper).find_point(None)
    assert witness is None or witness[0] <= 2


def test_an_endless_direction_leaves_the_ranges_open():
    problem = Problem([-1, 1], [[-1, 1]], 3, upper=np.inf)
    relaxation = RecordLp(problem, problem.lower, problem.upper)
    assert np.isinf(relaxation.no_worse_than(relaxation.find_point(None))[1]).all()


def test_ranges_are_derived_where_fractions_run_out_of_work(monkeypatch):
    monkeypatch.setattr("core.model.ranges.rational_lp._WORK", 0)
    problem = endless(0, 12, 16)
    ranges = problem.scaling.ranges
    least, most = reach(problem, ranges.witness)
    assert ranges.settled and (ranges.low <= least).all() and (most <= ranges.high).all()
