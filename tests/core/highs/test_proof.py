"""HiGHS's word, as its process checks it, against enumeration. No process is started here."""

import math

import numpy as np
import pytest

import core
from core.highs.messages import LinearModel, Relax
from core.highs.proof import prove
from core.highs.session import Session
from tests.core.highs.models import enumerated_optimum, small_mixed


def proved(problem):
    sides = problem.row_lower, problem.row_upper, problem.lower, problem.upper
    model = LinearModel(problem.objective, problem.rows, *sides, problem.continuous, math.inf, 0)
    session = Session(model, lambda message: None)
    return prove(session), session.best


@pytest.mark.parametrize("first", range(0, 200, 100))
def test_badly_scaled_models_agree_with_enumeration(first):
    for seed in range(first, first + 100):
        problem = small_mixed(seed)
        (verdict, point), optimum = proved(problem), enumerated_optimum(problem)
        if verdict.kind != "proved":
            sizes = np.ma.masked_equal(np.abs(problem.matrix), 0)
            assert (sizes.max(axis=1) / sizes.min(axis=1)).max() >= 1e15, seed
        elif optimum is None:
            assert point is None, seed
        else:
            size = np.abs(problem.objective) @ np.abs(point)
            assert problem.check(point).feasible, seed
            assert verdict.worth == pytest.approx(optimum, abs=1e-6 * size), seed


@pytest.mark.parametrize(
    ("row_lower", "kind"), [([0.2, -np.inf], "proved"), ([-1, -np.inf], "unbounded")]
)
def test_unbounded_needs_a_point_as_well_as_a_ray(row_lower, kind):
    matrix, is_real = [[1, -1, 0], [1, 0, -1]], [False, False, True]
    problem = core.Problem(
        [0, 0, 1], matrix, [0.8, 0], row_lower=row_lower, upper=[3, 3, np.inf], continuous=is_real
    )
    verdict, point = proved(problem)
    assert (verdict.kind, point is None) == (kind, kind == "proved")


def test_a_model_that_highs_cannot_see_whole_ends_unproved_and_says_why():
    problem = core.Problem([1, 1e-19], [[1, 1]], [1e9], upper=[1, np.inf], continuous=[False, True])
    verdict, point = proved(problem)
    assert (verdict.kind, verdict.why) == ("unproved", "the costs differ too much in size")
    assert problem.check(point).feasible


def test_dives_find_checked_points_of_a_partition():
    rng = np.random.default_rng(0)
    cells = np.hstack([rng.random((25, 300)) < 0.15, np.eye(25)])
    problem = core.Problem(-rng.integers(50, 100, 325), cells, row_lower=1, row_upper=1)
    sides = problem.row_lower, problem.row_upper, problem.lower, problem.upper
    model = LinearModel(problem.objective, problem.rows, *sides, problem.continuous, 1.0, 0)
    session = Session(model, lambda message: None)
    root = session.relax(Relax()).values
    assert session.best is None
    for _ in range(5):
        session.relax(Relax(dive_seconds=60))
    assert problem.check(session.best).feasible
    assert session.worth <= problem.objective @ root
