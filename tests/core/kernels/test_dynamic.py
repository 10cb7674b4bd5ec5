"""Dynamic programming over one row, against enumeration and the textbook's table."""

import math

import numpy as np
import pytest

import core
from core.encoding import encode
from core.generate import generate
from core.kernels.data import Data
from core.kernels.dynamic import driver
from core.kernels.dynamic.stages import weighted_rows
from core.strategies.dynamic import DYNAMIC
from tests.core.random_problems import enumerate_optimum
from tests.core.side_problems import one_row
from tests.core.steering import assert_proves


def solve_by_stages(data):
    """The best score found, or None, and the bound at the end."""
    dynamic, best = driver.DynamicProgram(data.integers), None
    cutoff = np.array([data.least_score])
    while not dynamic.exhausted:
        point = dynamic.advance(cutoff, 10**6, 3)
        if point is not None:
            bits = data.integers.bits(point)
            best = int(data.form.profits @ bits)
            assert data.form.fits(bits)
            assert best >= cutoff[0]
            cutoff[0] = best + 1
    return best, dynamic.bound


def table_optimum(problem):
    best = np.zeros(int(problem.row_upper[0]) + 1, np.int64)
    for profit, weight in zip(problem.objective, problem.matrix[0].astype(int), strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + int(profit))
    return int(best[-1])


def test_optimum_and_bound_equal_enumeration():
    solved = 0
    for problem in map(one_row, range(240)):
        data = Data(encode(problem))
        program = data.integers
        if program.size and not program.impossible and len(weighted_rows(program)) <= 1:
            best, bound = solve_by_stages(data)
            optimum, solved = enumerate_optimum(problem), solved + 1
            assert optimum == (None if best is None else data.form.objective(best))
            assert bound == (data.least_score - 1 if best is None else best)
    assert solved > 150


def correlated(seed):
    weights = np.random.default_rng(seed).integers(1, 2000, 80)
    return core.Problem(weights + 200, [weights], [weights.sum() // 2])


@pytest.mark.parametrize("seed", range(3))
def test_points_survive_short_merges_and_a_compacted_trail(monkeypatch, seed):
    monkeypatch.setattr(driver, "STATES_AT_ONCE", 500)
    monkeypatch.setattr(driver, "FIRST_NODES", 4)
    problem = correlated(seed)
    data = Data(encode(problem))
    assert {data.form.objective(score) for score in solve_by_stages(data)} == {
        table_optimum(problem)
    }


@pytest.mark.parametrize("cap", ["MAX_STATES", "MAX_NODES"])
def test_past_its_memory_it_proves_nothing_and_auto_goes_on(monkeypatch, cap):
    monkeypatch.setattr(driver, cap, 20)
    problem = correlated(0)
    assert solve_by_stages(Data(encode(problem)))[1] == math.inf
    assert_proves(core.solve(problem, threads=2), problem, table_optimum(problem))


@pytest.mark.parametrize("kind", ["single-spanner", "single-ceiling"])
def test_auto_proves_what_lp_bounds_cannot(kind):
    problem = generate(kind, 200, 1, 0.5, 3)
    result = core.solve(problem, threads=2, step_limit=10**6)
    assert_proves(result, problem, table_optimum(problem))


def test_two_variables_with_tables_of_values():
    rng, values = np.random.default_rng(0), range(300)
    profits, weights = rng.integers(1, 10**4, (2, 2, 300))
    problem = core.Problem(
        [0, 0],
        [[0, 0]],
        [9000],
        upper=299,
        objective_tables={j: dict(zip(values, profits[j], strict=True)) for j in (0, 1)},
        row_tables={(0, j): dict(zip(values, weights[j], strict=True)) for j in (0, 1)},
    )
    optimum = np.add.outer(*profits)[np.add.outer(*weights) <= 9000].max()
    assert not DYNAMIC.unsuitable(encode(problem))
    assert_proves(core.solve(problem, threads=1, step_limit=10**4), problem, int(optimum))
