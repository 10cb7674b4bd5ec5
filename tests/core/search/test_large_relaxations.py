import highspy
import numpy as np
import pytest

from core.encoding import encode
from core.encoding.plan import plan_for
from core.generate import generate
from core.kernels.data import Data
from core.kernels.exact.driver import LpReviewer
from core.kernels.smoothing import smoothed_root
from core.model.problem import Problem
from core.ordering.intervals import Interval
from core.solving import solve
from tests.core.audit import run


def lp_value(form):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    items = np.arange(form.size, dtype=np.int32)
    highs.addVars(form.size, np.zeros(form.size), np.ones(form.size))
    highs.changeColsCost(form.size, items, -form.profits.astype(float))
    for row, capacity in zip(form.weights, form.row_upper, strict=True):
        highs.addRow(-np.inf, float(capacity), form.size, items, row.astype(float))
    highs.run()
    return -highs.getInfo().objective_function_value


def awkward():
    """A row that nothing fits, a nearly idle one, many zeros and rows of very different size."""
    rng = np.random.default_rng(1)
    weights = rng.integers(0, 50, (14, 4000)) * (rng.random((14, 4000)) < 0.3)
    weights[1] *= 10**6
    capacities = weights.sum(axis=1) // 4
    capacities[0], capacities[2] = 0, weights[2].sum() - 1
    return Problem(rng.integers(0, 100, 4000), weights, capacities)


@pytest.mark.parametrize(
    "problem",
    [
        generate("chu-beasley", 4000, 12, 0.25, 1),
        generate("glover-kochenberger", 4000, 15),
        awkward(),
    ],
)
def test_the_smoothed_bound_is_true_and_as_tight_as_the_lp(problem):
    form = encode(problem)
    assert plan_for(form).root_lp == "smoothing"
    relaxation = run(smoothed_root(form))
    value = lp_value(form)
    assert value * (1 - 1e-9) <= relaxation.bound <= value * (1 + 1e-5)


def test_a_problem_too_large_for_hyperplanes_comes_near_its_bound():
    problem = generate("glover-kochenberger", 21_000, 50)
    result = solve(problem, threads=1, step_limit=5000)
    assert problem.check(result.solution).objective == result.objective
    assert 0 <= result.bound - result.objective < 2e-4 * result.bound


def test_two_workers_that_pass_a_long_lp_back_and_forth_finish_it():
    data, cutoff = Data(encode(generate("chu-beasley", 300, 30))), np.zeros(1, np.int64)
    reviewers, interval = [LpReviewer(data), LpReviewer(data)], Interval.whole((0, 300))
    for reviewer in reviewers * 500:
        reviewer.load(interval)
        reviewer.advance(cutoff, 1, 1)
        interval = reviewer.remainder()
        if interval.depth:
            break
    assert interval.depth == 1
